# Each fuzz_<name>.c is a target (see Support/fuzz.h). ctest runs it briefly with a seeded driver.
# For libFuzzer, configure with clang and -DCOPPICE_PLUGIN=OFF -DCOPPICE_SANITIZE=ON
# -DCOPPICE_LIBFUZZER=ON, and run: fuzz_<name> --write-seeds DIR && libfuzz_<name> DIR
option(COPPICE_LIBFUZZER "Build the fuzz targets for clang's libFuzzer too" OFF)
if(COPPICE_LIBFUZZER)
  target_compile_options(coppice_io PRIVATE -fsanitize=fuzzer-no-link)
endif()

file(GLOB targets CONFIGURE_DEPENDS fuzz_*.c)
if(NOT COPPICE_HDF5)
  list(FILTER targets EXCLUDE REGEX "hdf[^/]*$")
endif()

function(coppice_add_fuzz_program program)
  add_executable(${program} ${ARGN})
  coppice_c_options(${program})
  target_include_directories(${program} PRIVATE Support "${PROJECT_SOURCE_DIR}/Testing/Unit")
  target_link_libraries(${program} PRIVATE coppice_io coppice_hdf5 coppice_test_support)
endfunction()

foreach(source IN LISTS targets)
  get_filename_component(name "${source}" NAME_WE)
  string(REPLACE fuzz_ "" subject "${name}")
  coppice_add_fuzz_program(${name} "${source}" Support/driver.c)
  target_compile_definitions(${name} PRIVATE
    "SEED_FOLDER=\"${CMAKE_CURRENT_SOURCE_DIR}/Seeds/${subject}\"")
  coppice_add_test(fuzz.${subject} COMMAND $<TARGET_FILE:${name}>)
  if(COPPICE_LIBFUZZER)
    coppice_add_fuzz_program(lib${name} "${source}")
    target_link_options(lib${name} PRIVATE -fsanitize=fuzzer)
  endif()
endforeach()
