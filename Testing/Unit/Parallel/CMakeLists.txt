coppice_add_unit_test(test_ranks RANKS 1 2 3 5 SOURCES spreading.c)
