# Finds the ParaView that will load the plugin.

# Debian 13 renames ParaView's Python modules, and its CMake files then fail their own check that
# all files exist. The plugin links none of those, so they are taken off the list to check.
function(coppice_spare_python_modules name access targets)
  if(access STREQUAL "MODIFIED_ACCESS")
    list(FILTER targets EXCLUDE REGEX "::vtk.*Python$")
    set(${name} "${targets}" PARENT_SCOPE)
  endif()
endfunction()
variable_watch(_cmake_import_check_targets coppice_spare_python_modules)

find_package(ParaView REQUIRED)
if(ParaView_VERSION VERSION_LESS 5.11)
  message(FATAL_ERROR "Coppice needs ParaView 5.11 or later, and found ${ParaView_VERSION}.")
endif()
get_target_property(pvbatch ParaView::pvbatch LOCATION)
get_filename_component(programs "${pvbatch}" DIRECTORY)
set(COPPICE_PROGRAMS "${programs}" CACHE INTERNAL "The folder of ParaView's programs")
