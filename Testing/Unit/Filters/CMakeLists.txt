foreach(subject IN ITEMS coarse contour crop depth grid source threshold)
  coppice_add_unit_test(test_${subject})
endforeach()
