coppice_add_unit_test(test_resample ANY_RANKS 1 3 SOURCES cloud.c)
