coppice_add_unit_test(test_ranks RANKS 1 2 3 5 SOURCES spreading.c)
coppice_add_unit_test(test_without_mpi
  SOURCES "${PROJECT_SOURCE_DIR}/Filters/Core/Grid/cop_transport_none.c")
