if(COPPICE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
endif()

# Registers COMMAND as a test. RANKS runs it under mpiexec, and not at all in a build without MPI.
# DISPLAY gives it a virtual screen, and SPAWNS says that it starts ranks itself. A command
# that exits with 77 was skipped. CI, which has 20 minutes, leaves out an EXTENDED test.
function(coppice_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DISPLAY;EXTENDED;SPAWNS" "RANKS" "COMMAND;ENVIRONMENT")
  set(command ${arg_COMMAND})
  set(environment "COPPICE_DATA_DIR=${COPPICE_DATA_DIR}" OMP_WAIT_POLICY=passive
    "COPPICE_MPIEXEC=${MPIEXEC_EXECUTABLE}" OMPI_ALLOW_RUN_AS_ROOT=1
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader ${arg_ENVIRONMENT})
  if((arg_RANKS OR arg_SPAWNS) AND NOT COPPICE_MPI)
    return()
  endif()
  # Ranks that share cores with another test lose a time slice at each message.
  set(cores 1)
  if(arg_SPAWNS)
    set(cores 3)
  elseif(arg_RANKS)
    set(cores ${arg_RANKS})
    list(PREPEND command "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} ${arg_RANKS})
    list(APPEND environment "LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/Testing/mpi.supp:print_suppressions=0")
  endif()
  find_program(COPPICE_XVFB Xvfb)
  if(arg_DISPLAY AND COPPICE_XVFB)
    list(PREPEND command "${PROJECT_SOURCE_DIR}/Testing/with-display")
  endif()
  add_test(NAME ${name} COMMAND ${command})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 TIMEOUT 600 PROCESSORS ${cores})
  if(arg_EXTENDED)
    set_tests_properties(${name} PROPERTIES LABELS extended)
  endif()
endfunction()

# Adds each folder below the calling one that has a CMakeLists.txt.
function(coppice_add_subjects)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(file IN LISTS lists)
    get_filename_component(folder "${file}" DIRECTORY)
    add_subdirectory("${folder}")
  endforeach()
endfunction()

add_subdirectory(Benchmarks)

find_package(cmocka CONFIG QUIET)
if(NOT cmocka_FOUND)
  message(STATUS "CMocka is not installed, so the tests are left out.")
  return()
endif()

add_subdirectory(Unit)
add_subdirectory(Fuzz)
if(COPPICE_PLUGIN)
  add_subdirectory(ParaView)
endif()
