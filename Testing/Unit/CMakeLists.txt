# The fixture set and the brute-force oracles.
file(GLOB sources CONFIGURE_DEPENDS Support/*.c)
list(FILTER sources EXCLUDE REGEX "write_fixtures")
add_library(coppice_test_support STATIC ${sources})
coppice_c_options(coppice_test_support)
target_include_directories(coppice_test_support PUBLIC Support ${CMOCKA_INCLUDE_DIR})
target_link_libraries(coppice_test_support PUBLIC coppice_core ${CMOCKA_LIBRARIES} m)

# Gives the same fixtures to the Python tests.
add_executable(write_fixtures Support/write_fixtures.c)
coppice_c_options(write_fixtures)
target_link_libraries(write_fixtures PRIVATE coppice_test_support)

# Builds <name>.c of the calling folder and runs it: alone, or on each count of RANKS. With
# ANY_RANKS it runs on those counts, or alone in a build without MPI.
function(coppice_add_unit_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "ANY_RANKS;LIBRARIES;RANKS;SOURCES")
  if(arg_ANY_RANKS AND COPPICE_MPI)
    set(arg_RANKS ${arg_ANY_RANKS})
  endif()
  if(arg_RANKS AND NOT COPPICE_MPI)
    return()
  endif()
  add_executable(${name} ${name}.c ${arg_SOURCES})
  coppice_c_options(${name})
  target_link_libraries(${name} PRIVATE coppice_test_support ${arg_LIBRARIES})
  if(arg_RANKS)
    target_link_libraries(${name} PRIVATE MPI::MPI_C)
    target_compile_definitions(${name} PRIVATE WITH_MPI)
    if(COPPICE_SANITIZE)
      target_sources(${name} PRIVATE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/mpi_leaks.c")
    endif()
    if(COPPICE_SANITIZE AND 3 IN_LIST arg_RANKS)
      set(arg_RANKS 3) # all counts would take minutes
    endif()
    set(tier)
    if(NOT COPPICE_SANITIZE)
      set(tier EXTENDED) # CI runs it under the sanitizers
    endif()
    foreach(ranks IN LISTS arg_RANKS)
      coppice_add_test(unit.${name}.${ranks} ${tier} RANKS ${ranks} COMMAND $<TARGET_FILE:${name}>)
    endforeach()
  else()
    coppice_add_test(unit.${name} COMMAND $<TARGET_FILE:${name}>)
  endif()
endfunction()

coppice_add_subjects()
