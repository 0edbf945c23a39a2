add_executable(storm storm.c adaptor.cxx)
coppice_compile_options(storm)
find_package(MPI REQUIRED COMPONENTS C)
target_link_libraries(storm PRIVATE ParaView::PythonCatalyst VTK::CommonDataModel VTK::mpi MPI::MPI_C m)
