find_package(OpenMP REQUIRED COMPONENTS C)

# Each .c file here is a worker.
file(GLOB workers CONFIGURE_DEPENDS *.c)
if(COPPICE_MPI AND NOT COPPICE_SANITIZE)
  foreach(source IN LISTS workers)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${name} "${source}")
    coppice_c_options(${name})
    target_link_libraries(${name} PRIVATE coppice_render MPI::MPI_C OpenMP::OpenMP_C m)
  endforeach()
endif()
