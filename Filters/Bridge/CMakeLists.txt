file(GLOB sources CONFIGURE_DEPENDS *.cxx)

add_library(coppice_bridge STATIC ${sources})
coppice_cxx_options(coppice_bridge)
target_include_directories(coppice_bridge PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/Filters>")
target_link_libraries(coppice_bridge
  PUBLIC coppice_core VTK::CommonCore VTK::CommonDataModel VTK::CommonExecutionModel
  PRIVATE ParaView::VTKExtensionsCore VTK::ParallelCore)

target_compile_definitions(coppice_bridge PRIVATE COPPICE_PARAVIEW_HAS_MPI=$<BOOL:${COPPICE_MPI}>)
if(COPPICE_MPI)
  target_link_libraries(coppice_bridge PRIVATE VTK::ParallelMPI VTK::mpi)
endif()

set(qt Qt5) # ParaView 5.11 does not say
if(PARAVIEW_QT_MAJOR_VERSION)
  set(qt Qt${PARAVIEW_QT_MAJOR_VERSION})
endif()
if(PARAVIEW_USE_QT)
  find_package(${qt} QUIET COMPONENTS Widgets)
  find_package(X11 QUIET)
endif()
include(CMakeDependentOption)
cmake_dependent_option(COPPICE_ABORT_BUTTON "Let the GUI's Abort button stop a filter" ON
  "${qt}_FOUND;X11_FOUND" OFF)
set_property(SOURCE AbortButton.cxx APPEND PROPERTY COMPILE_DEFINITIONS
  COPPICE_HAS_ABORT_BUTTON=$<BOOL:${COPPICE_ABORT_BUTTON}>)
# The macros of X11 and Qt are not for other files to see.
set_property(SOURCE AbortButton.cxx PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
if(COPPICE_ABORT_BUTTON)
  target_link_libraries(coppice_bridge PRIVATE ${qt}::Widgets X11::X11)
endif()
