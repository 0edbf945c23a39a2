find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_path(COPPICE_LZ4_INCLUDE_DIR lz4.h REQUIRED)
find_library(COPPICE_LZ4_LIBRARY lz4 REQUIRED)
find_path(COPPICE_DEFLATE_INCLUDE_DIR libdeflate.h)
find_library(COPPICE_DEFLATE_LIBRARY deflate)
find_package(HDF5 QUIET COMPONENTS C)
option(COPPICE_HDF5 "Read and write VTKHDF files" ${HDF5_FOUND})

file(GLOB sources CONFIGURE_DEPENDS */*.c)
if(NOT COPPICE_HDF5)
  list(FILTER sources EXCLUDE REGEX "/HDF/[^/]*$|_hdf[^/]*$")
endif()

coppice_add_core_library(coppice_io SOURCES ${sources})
target_include_directories(coppice_io SYSTEM PRIVATE "${COPPICE_LZ4_INCLUDE_DIR}")
target_link_libraries(coppice_io
  PUBLIC coppice_core
  PRIVATE EXPAT::EXPAT ZLIB::ZLIB LibLZMA::LibLZMA "${COPPICE_LZ4_LIBRARY}")
target_compile_definitions(coppice_io PUBLIC COP_HAS_HDF5=$<BOOL:${COPPICE_HDF5}>)

# libdeflate reads and writes zlib's format two to three times as fast as zlib.
if(COPPICE_DEFLATE_INCLUDE_DIR AND COPPICE_DEFLATE_LIBRARY)
  target_compile_definitions(coppice_io PRIVATE COP_HAS_LIBDEFLATE)
  target_include_directories(coppice_io SYSTEM PRIVATE "${COPPICE_DEFLATE_INCLUDE_DIR}")
  target_link_libraries(coppice_io PRIVATE "${COPPICE_DEFLATE_LIBRARY}")
endif()

# Tests that make or inspect HDF5 files link this too.
add_library(coppice_hdf5 INTERFACE)
if(COPPICE_HDF5)
  find_package(HDF5 REQUIRED COMPONENTS C)
  target_include_directories(coppice_hdf5 SYSTEM INTERFACE ${HDF5_C_INCLUDE_DIRS})
  target_link_libraries(coppice_hdf5 INTERFACE ${HDF5_C_LIBRARIES})
  if(HDF5_IS_PARALLEL)
    find_package(MPI REQUIRED COMPONENTS C)
    target_link_libraries(coppice_hdf5 INTERFACE MPI::MPI_C)
  endif()
  target_link_libraries(coppice_io PRIVATE coppice_hdf5)
endif()
