coppice_add_unit_test(test_amr SOURCES scene.c)
coppice_add_unit_test(test_amr_ranks RANKS 3 SOURCES scene.c)
