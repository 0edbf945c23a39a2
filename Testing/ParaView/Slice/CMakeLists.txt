coppice_add_paraview_test(test_slice SYMMETRIC RANKS 3)
