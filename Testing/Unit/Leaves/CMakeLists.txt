coppice_add_unit_test(test_leaves SOURCES leaf_oracle.c)
