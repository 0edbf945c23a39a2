coppice_add_unit_test(test_adr ANY_RANKS 1 2 3)
if(COPPICE_SQLITE)
  coppice_add_unit_test(test_database ANY_RANKS 1 2 3 LIBRARIES coppice_io)
endif()
