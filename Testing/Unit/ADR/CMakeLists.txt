coppice_add_unit_test(test_adr ANY_RANKS 1 2 3 LIBRARIES coppice_io)
