/* Outputs whose files are named, saved, missing or damaged in various ways. */
#include "testing.h"

#include "RAMSES/cop_ramses.h"
#include "ramses_output.h"
#include "scratch_folder.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define INFO "info_00007.txt"
#define DESCRIPTOR "hydro_file_descriptor.txt"
#define USUAL "density velocity[3] pressure potential acceleration[3] "

static const ramses_spec plain = {2, 3, 2, 5, .hydro = 4, .gravity = 3};

static double field(const cop_dataset *data, const char *name) {
  const cop_column *column = cop_columns_find(&data->fields, name);
  check_that(column, "%s", name);
  return *(const double *)column->data;
}

static void expect_arrays(const char *path, const char *names, const char *warning) {
  cop_context context = {0};
  cop_dataset data;
  (void)cop_ramses_read(&context, path, 0, &(cop_read_options){0}, &data);
  assert_ok(&context);
  char found[400] = "";
  for (int64_t a = 0; a < data.cells.count; ++a) {
    (void)snprintf(found + strlen(found), sizeof found - strlen(found), "%s%s ",
                   data.cells.items[a].name, data.cells.items[a].components == 3 ? "[3]" : "");
  }
  assert_string_equal(found, names);
  assert_true(warning ? data.warning && strstr(data.warning, warning) : !data.warning);
  assert_true(field(&data, "time") == RAMSES_TIME && field(&data, "unit_l") == 3e21);
  assert_true(field(&data, "unit_d") == 5e-101 && field(&data, "unit_t") == 1);
  assert_true(data.forest.grid.id_count > 16);
  cop_dataset_free(&data);
}

static void expect_failure(cop_status status, const char *file, const char *cause) {
  cop_context context = {0};
  cop_dataset data;
  (void)cop_ramses_read(&context, INFO, 0, &(cop_read_options){0}, &data);
  assert_failed(&context, status, file);
  assert_failed(&context, status, cause);
  cop_dataset_free(&data);
}

static void replace_in(const char *name, const char *old, const char *new) {
  size_t size = 0;
  char *text = scratch_read(name, &size);
  const char *at = strstr(text, old);
  check_that(at, "%s", old);
  char changed[4096];
  (void)snprintf(changed, sizeof changed, "%.*s%s%s", (int)(at - text), text, new,
                 at + strlen(old));
  scratch_text(name, changed);
  free(text);
}

TEST(descriptors_name_the_arrays) {
  ramses_enter(&(ramses_spec){2, 1, 2, 4, .hydro = 8});
  scratch_text(DESCRIPTOR, "# version:  1\n 1, densité, d\n 2, velocity_x, d\n 3, velocity_y, d\n"
                           " 4, B_x_left, d\n 5, B_y_left, d\n 7, flux_x, d\n 6, B_z_left, d\n"
                           " 8, \"hot <gas>\", d\n");
  expect_arrays(INFO, "densité velocity[3] B_left[3] flux_x hot <gas> ", NULL);
  ramses_enter(&plain);
  scratch_text(DESCRIPTOR, "nvar        =          4\nvariable #  1: density\nvariable #  2: "
                           "velocity_x\nvariable #  3: velocity_y\nvariable #  4: potential\n");
  expect_arrays(INFO, "density velocity[3] potential potential (4) acceleration[3] ", NULL);
  scratch_text(DESCRIPTOR, "\"# ivar\",\"name\"\n1;\u00a0density;d\n2\tvelocity_x\td\n,,\n"
                           "\"3\",\"velocity_y\",\"d\"\n4, \"P, total\", d");
  expect_arrays(INFO, "density velocity[3] P, total potential acceleration[3] ", NULL);
}

TEST(many_variables_without_a_descriptor_are_magnetic_with_a_warning) {
  ramses_enter(&(ramses_spec){2, 1, 2, 4, .hydro = 12});
  expect_arrays(INFO, "density velocity[3] B_left[3] B_right[3] pressure scalar_00 ", "MHD");
}

TEST(a_missing_optional_file_takes_only_its_arrays) {
  ramses_enter(&plain);
  expect_arrays(INFO, USUAL, NULL);
  assert_int_equal(unlink("grav_00007.out00002"), 0);
  expect_arrays(INFO, "density velocity[3] pressure ", "grav_00007.out00002' is missing");
  ramses_enter(&(ramses_spec){2, 3, 2, 5, .hydro = 0});
  expect_arrays(INFO, "", NULL);
}

/* With a mark, CRLF, a comment, and the first line moved to the end. */
static void resave_info(int width, bool big_endian) {
  size_t size = 0;
  char *text = scratch_read(INFO, &size);
  char moved[2048];
  const int first = (int)strcspn(text, "\n");
  (void)snprintf(moved, sizeof moved, "# run A\n%s%.*s", text + first + 1, first, text);
  char bytes[8192] = {0};
  size = width == 1 ? 3 : 2;
  memcpy(bytes, width == 1 ? "\xef\xbb\xbf" : big_endian ? "\xfe\xff" : "\xff\xfe", size);
  for (const char *at = moved; *at; ++at, size += width) {
    if (*at == '\n') {
      bytes[size + big_endian] = '\r';
      size += width;
    }
    bytes[size + big_endian] = *at;
  }
  scratch_write("INFO_00007.TXT", bytes, size);
  free(text);
}

TEST(an_info_file_reads_the_same_however_it_is_saved) {
  ramses_enter(&plain);
  for (int form = 0; form < 3; ++form) {
    resave_info(form == 0 ? 1 : 2, form == 2);
    assert_true(cop_ramses_recognize("INFO_00007.TXT"));
    expect_arrays("INFO_00007.TXT", USUAL, NULL);
  }
}

TEST(links_and_group_folders_lead_to_the_files) {
  scratch_enter();
  assert_true(mkdir("group_00001", 0700) == 0 && mkdir("group_00002", 0700) == 0);
  ramses_write(&plain, "group_00001");
  assert_int_equal(chdir("group_00001"), 0);
  assert_int_equal(rename("amr_00007.out00003", "../group_00002/amr_00007.out00003") +
                       rename("hydro_00007.out00003", "../group_00002/hydro_00007.out00003") +
                       rename("grav_00007.out00003", "../group_00002/grav_00007.out00003"),
                   0);
  assert_true(chdir("..") == 0 && symlink("group_00001/" INFO, "info_1.txt") == 0);
  expect_arrays("group_00001/" INFO, USUAL, NULL);
  expect_arrays("info_1.txt", USUAL, NULL);
}

TEST(a_wrong_text_file_is_named_with_its_fault) {
  const char *const cases[][4] = {{"0.25000", "0,25000", INFO, "Line 7 gives time as '0,25"},
                                  {"unit_t", "", INFO, "no line 'unit_t"},
                                  {"  2\nlevelmin", "4\nlevelmin", INFO, "ndim as 4"},
                                  {"  5\n", "51\n", INFO, "2 to 50"},
                                  {"0.4000", "-0.4000", INFO, "positive"},
                                  {"\nboxlen", "time=3\nboxlen", INFO, "time a second value"},
                                  {"DOMAIN", "\xe9", INFO, "Line 13 is not text"},
                                  {"  3\nndim", "2\nndim", "amr_00007.out00001", "ncpu is 3"}};
  for (size_t c = 0; c < sizeof cases / sizeof *cases; ++c) {
    ramses_enter(&plain);
    replace_in(INFO, cases[c][0], cases[c][1]);
    expect_failure(COP_BAD_INPUT, cases[c][2], cases[c][3]);
  }
  ramses_enter(&plain);
  scratch_text(DESCRIPTOR, "1, density, d\n");
  expect_failure(COP_BAD_INPUT, DESCRIPTOR, "names 1 variables, but the hydro files have 4");
  scratch_text(DESCRIPTOR, "1, d\n");
  expect_failure(COP_BAD_INPUT, DESCRIPTOR, "Line 1 is not");
  scratch_text(INFO, "nRTvar = 4\n");
  assert_false(cop_ramses_recognize(INFO));
}

TEST(a_damaged_binary_file_is_named_with_its_fault) {
  const char *const names[] = {"amr_00007.out00002", "hydro_00007.out00003", "grav_00007.out00001"};
  for (int n = 0; n < 3; ++n) {
    ramses_enter(&plain);
    size_t size = 0;
    char *bytes = scratch_read(names[n], &size);
    for (size_t cut = 0; cut < size; cut += 1 + cut / 3) {
      scratch_write(names[n], bytes, cut);
      expect_failure(COP_BAD_INPUT, names[n], "truncated");
    }
    memset(bytes, 'x', 40);
    scratch_write(names[n], bytes, size);
    expect_failure(COP_BAD_INPUT, names[n], "not a file of");
    free(bytes);
  }
  ramses_enter(&plain);
  assert_int_equal(unlink(names[0]), 0);
  expect_failure(COP_IO_ERROR, names[0], "No such file");
}

TEST(files_of_two_outputs_do_not_mix) {
  ramses_enter(&(ramses_spec){2, 3, 2, 5, RAMSES_PLANAR, .hydro = 0});
  size_t size = 0;
  char *bytes = scratch_read("amr_00007.out00002", &size);
  ramses_enter(&(ramses_spec){2, 3, 2, 5, .hydro = 0});
  scratch_write("amr_00007.out00002", bytes, size);
  expect_failure(COP_BAD_INPUT, "_00007.", "inconsistent");
  free(bytes);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(descriptors_name_the_arrays),
      cmocka_unit_test(many_variables_without_a_descriptor_are_magnetic_with_a_warning),
      cmocka_unit_test(a_missing_optional_file_takes_only_its_arrays),
      cmocka_unit_test(an_info_file_reads_the_same_however_it_is_saved),
      cmocka_unit_test(links_and_group_folders_lead_to_the_files),
      cmocka_unit_test(a_wrong_text_file_is_named_with_its_fault),
      cmocka_unit_test(a_damaged_binary_file_is_named_with_its_fault),
      cmocka_unit_test(files_of_two_outputs_do_not_mix)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
