coppice_add_unit_test(test_cast SOURCES ray_oracle.c LIBRARIES coppice_render)
coppice_add_unit_test(test_cast_ranks RANKS 3 SOURCES ray_oracle.c ../Parallel/spreading.c
  LIBRARIES coppice_render)
