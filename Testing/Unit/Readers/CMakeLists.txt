coppice_add_unit_test(test_load LIBRARIES coppice_io)
coppice_add_unit_test(test_load_xml LIBRARIES coppice_io)
target_compile_definitions(test_load_xml PRIVATE
  "BINARY_SAMPLES=\"${PROJECT_SOURCE_DIR}/Testing/Fuzz/Seeds/xml/\"")
if(COPPICE_HDF5)
  coppice_add_unit_test(test_load_hdf LIBRARIES coppice_io coppice_hdf5)
endif()
