file(GLOB sources CONFIGURE_DEPENDS */*.c)
list(FILTER sources EXCLUDE REGEX "cop_transport_")

coppice_add_core_library(coppice_core
  SOURCES ${sources}
  PUBLIC_HEADERS
    Binning/cop_bins.h
    Binning/cop_samples.h
    Contour/cop_contour.h
    Grid/cop_api.h
    Grid/cop_comm.h
    Grid/cop_context.h
    Grid/cop_field.h
    Grid/cop_forest.h
    Grid/cop_grid.h
    Grid/cop_mesh.h
    Grid/cop_range_index.h
    Parallel/cop_halo.h
    Parallel/cop_piece.h
    Parallel/cop_redistribute.h
    Resample/cop_resample.h
    Source/cop_source.h
    Tree/cop_clip.h
    Tree/cop_coarse.h
    Tree/cop_crop.h
    Tree/cop_depth.h
    Tree/cop_threshold.h)

if(COPPICE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_sources(coppice_core PRIVATE Grid/cop_transport_mpi.c)
  target_link_libraries(coppice_core PRIVATE MPI::MPI_C)
else()
  target_sources(coppice_core PRIVATE Grid/cop_transport_none.c)
endif()
