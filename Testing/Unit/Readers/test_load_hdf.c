/* The layouts of VTKHDF files, and their faults. */
#include "hdf_script.h"
#include "sample_checks.h"

static const char *written(const char *script) {
  hdf_script_write("grid.vtkhdf", script, strlen(script));
  return "grid.vtkhdf";
}

TEST(every_storage_and_partitioning_gives_the_same_grid) {
  assert_sample(written(SAMPLE_HDF), 0, "value");
  assert_sample(written(replaced(SAMPLE_HDF, "plain", "deflated")), 0, "value");
  assert_sample(written(replaced(SAMPLE_HDF, "deflated", "chunked")), 0, "value");
  assert_sample(written(replaced(SAMPLE_HDF, "value d", "value D")), 0, "value");
  assert_sample(written(replaced(SAMPLE_HDF, "Type s", "Type S")), 0, "value");
  assert_sample(written(SAMPLE_HDF_SIDE_BY_SIDE), 0, "value");
  assert_sample(written(SAMPLE_HDF_STEPS), 1, "value");
}

TEST(each_step_has_its_own_trees_strings_and_field_data) {
  cop_context context = {0};
  cop_file_summary summary;
  assert_int_equal(cop_load_summarize(&context, written(SAMPLE_HDF_STEPS), 1, false, &summary),
                   COP_OK);
  assert_int_equal(summary.time_count, 2);
  assert_memory_equal(summary.times, ((double[]){0.25, 4}), 16);
  assert_memory_equal(summary.level_cells, ((int64_t[]){2, 2, 4, 2, 0}), 40);
  cop_file_summary_free(&summary);

  cop_dataset early = loaded("grid.vtkhdf", (cop_read_options){0});
  assert_int_equal(early.forest.grid.id_count, 1);
  assert_true(*(double *)cop_columns_find(&early.cells, "value")->data == -1);
  assert_string_equal(cop_columns_find(&early.fields, "note")->data, "early");
  assert_int_equal(cop_columns_find(&early.fields, "pair")->size, 8);
  cop_dataset_free(&early);

  cop_dataset late = loaded("grid.vtkhdf", (cop_read_options){.step = 1, .levels = 2});
  assert_memory_equal(cop_columns_find(&late.cells, "word")->data, "a\0b\0c\0j", 8);
  assert_string_equal(cop_columns_find(&late.fields, "note")->data, "late");
  assert_memory_equal(cop_columns_find(&late.fields, "pair")->data, ((int64_t[]){2, 3, 4, 5}), 32);
  cop_dataset_free(&late);
  assert_refused("grid.vtkhdf", 2, "grid.vtkhdf", "no time step 2");
}

TEST(each_fault_is_named) {
  static const char *const faults[][3] = {
      {"s HyperTreeGrid", "s ImageData", "holds VTK's ImageData"},
      {". Type", ". Kind", "no group VTKHDF with a Type"},
      {"i 2 4\n", "i 3 0\n", "version 3"},
      {"BranchFactor", "Branch", "no attribute 'BranchFactor'"},
      {"i 3 1 1", "i 3 1", "'Dimensions' must be 3 integers"},
      {"i 3 1 1", "i 2000000000 1 1", "'XCoordinates' is too short"},
      {"plain TreeIds i", "plain Trees i", "no dataset 'TreeIds'"},
      {"plain TreeIds i", "plain TreeIds d", "must hold integers"},
      {"NumberOfCells i 1 1 9", "NumberOfCells i 1 1 8", "declares 8 cells"},
      {"NumberOfTrees i 1 1 1", "NumberOfTrees i 1 1 -1", "impossible size"},
      {"NumberOfTrees i 1 1 1", "NumberOfTrees i 1 1 9999999999", "'TreeIds' is too short"},
      {"b 1 240", "b 1 248", "its descriptor makes 4"},
      {"Descriptors b", "Descriptors d", "not a list or table of bytes"},
      {"plain Descriptors b", "plain Other b", "no descriptor"},
      {"b 1 0 4 0 0", "b 1 0 4 0", "'Mask' is too short"},
      {"Offsets/value i 1 0 1", "Offsets/value i 1 0 2", "'value' is too short"},
      {"deflated CellData/value", "hollow CellData/value", "more data than the file can hold"},
      {"CellData/word", "CellData/word/deeper", "not a dataset"},
      {"Steps/TreeIdsOffsets", "Steps/Other", "no dataset 'Steps/TreeIdsOffsets'"},
      {"NSteps i 2", "NSteps i 3", "'Values' is too short"}};
  for (size_t f = 0; f < sizeof faults / sizeof *faults; ++f) {
    assert_refused(written(replaced(SAMPLE_HDF_STEPS, faults[f][0], faults[f][1])), 1,
                   "'grid.vtkhdf'", faults[f][2]);
  }
  assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE | H5F_OBJ_GROUP | H5F_OBJ_DATASET),
                   0);
}

TEST(a_cut_file_is_claimed_and_refused_and_another_kind_is_left_alone) {
  size_t size = 0;
  char *bytes = scratch_read(written(SAMPLE_HDF), &size);
  scratch_write("grid.h5", bytes, size);
  assert_true(cop_load_recognize("grid.h5"));
  scratch_write("cut.vtkhdf", bytes, size - 1);
  assert_true(cop_load_recognize("cut.vtkhdf"));
  assert_refused("cut.vtkhdf", 0, "cut.vtkhdf", "truncated");
  free(bytes);
  assert_false(cop_load_recognize(written(replaced(SAMPLE_HDF, "HyperTreeGrid", "PolyData"))));
}

/* VTK's parallel writer joins the ranks' files by virtual datasets. */
TEST(a_virtual_dataset_is_read_from_its_source_and_refused_without_it) {
  assert_int_equal(rename(written(SAMPLE_HDF), "part.vtkhdf"), 0);
  const hid_t file = H5Fopen(written(SAMPLE_HDF), H5F_ACC_RDWR, H5P_DEFAULT);
  const hid_t space = H5Screate_simple(1, &(hsize_t){10}, NULL);
  const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
  assert_true(H5Pset_virtual(creation, space, "part.vtkhdf", "VTKHDF/CellData/value", space) >= 0);
  assert_true(H5Dclose(H5Dcreate2(file, "VTKHDF/CellData/far", H5T_IEEE_F64LE, space, H5P_DEFAULT,
                                  creation, H5P_DEFAULT)) >= 0);
  assert_true(H5Pclose(creation) >= 0 && H5Sclose(space) >= 0 && H5Fclose(file) >= 0);
  assert_sample("grid.vtkhdf", 0, "far");
  assert_int_equal(remove("part.vtkhdf"), 0);
  assert_refused("grid.vtkhdf", 0, "part.vtkhdf", "No such file");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_storage_and_partitioning_gives_the_same_grid),
      cmocka_unit_test(each_step_has_its_own_trees_strings_and_field_data),
      cmocka_unit_test(each_fault_is_named),
      cmocka_unit_test(a_cut_file_is_claimed_and_refused_and_another_kind_is_left_alone),
      cmocka_unit_test(a_virtual_dataset_is_read_from_its_source_and_refused_without_it)};
  scratch_enter();
  return cmocka_run_group_tests(tests, NULL, NULL);
}
