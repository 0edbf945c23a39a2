# Each top folder with a vtk.module is the module Coppice<folder>.
file(GLOB module_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/*/vtk.module")
list(TRANSFORM module_files REPLACE "^.*/([^/]+)/vtk.module$" "Coppice\\1" OUTPUT_VARIABLE modules)
file(GLOB proxy_files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.xml)

paraview_add_plugin(Coppice
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  VERSION "${PROJECT_VERSION}"
  MODULES ${modules}
  MODULE_FILES ${module_files}
  SERVER_MANAGER_XML ${proxy_files}
  # Help pages need Qt's tools, which clusters lack; the panel's help text does not.
  XML_DOCUMENTATION OFF)
