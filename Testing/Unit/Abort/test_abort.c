/* Long loops ask whether to go on, within one deep tree too, and stop cleanly. A pass reports zero
 * once, and so does a poll, so more zeros on more cells show that a job asks within its passes. */
#include "testing.h"

#include "AMR/cop_amr.h"
#include "Parallel/cop_redistribute.h"
#include "RAMSES/cop_ramses.h"
#include "Slice/cop_slice.h"
#include "Stored/cop_load.h"
#include "Surface/cop_surface.h"
#include "Writer/cop_write.h"
#include "ramses_output.h"
#include "scratch_folder.h"

#include <limits.h>
#include <pthread.h>

typedef struct watcher {
  pthread_t caller;
  int zeros_left;
  bool misbehaved;
} watcher;

static bool watch(void *user, double fraction) {
  watcher *self = user;
  self->misbehaved |= !pthread_equal(pthread_self(), self->caller);
  return fraction > 0 || self->zeros_left-- > 0;
}

typedef void (*job_fn)(cop_context *context, const void *input);

/* Returns the zeros that the job has reported. */
static int run(job_fn job, const void *input, int threads, int allowed) {
  watcher user = {pthread_self(), allowed, false};
  cop_context context = {.threads = threads, .progress = watch, .progress_user = &user};
  job(&context, input);
  const cop_status expected = user.zeros_left < 0 ? COP_CANCELLED : COP_OK;
  check_that(context.status == expected, "%s", context.message);
  assert_false(user.misbehaved);
  return allowed - user.zeros_left;
}

/* Cancels it at most of the places where it asks, and returns their number. */
static int assert_stops(job_fn job, const void *input) {
  const int zeros = run(job, input, 1, INT_MAX);
  assert_true(zeros > 0);
  for (int allowed = 0; allowed < zeros; allowed += 1 + allowed / 16) {
    (void)run(job, input, 1 + allowed % 2 * 2, allowed);
  }
  return zeros;
}

static void assert_asks(job_fn job, const void *small, const void *large) {
  const int few = run(job, small, 1, INT_MAX);
  const int many = assert_stops(job, large);
  check_that(many > few, "it asked %d times on few cells, and %d times on many", few, many);
}

/* 7 levels are 299,593 cells, over twice COP_POLL_PERIOD. */
static fixture *one_tree(int levels) {
  return fixture_from_spec(&(fixture_spec){
      "deep", {1, 1, 1}, 2, levels, SHAPE_FULL, .values = VALUES_NOISE, .explicit_ids = true});
}

static void exchange(cop_context *context, const void *input) {
  const fixture *grid = input;
  const cop_piece copies[] = {{&grid->grid, &grid->value, 1}, {&grid->grid, &grid->value, 1}};
  cop_forest forest;
  (void)cop_redistribute(context, copies, 2, &(cop_redistribute_options){0}, &forest,
                         &(cop_redistribute_report){0});
  cop_forest_free(&forest);
}

static void surface(cop_context *context, const void *input) {
  const fixture *grid = input;
  cop_digest digest;
  cop_section section;
  (void)cop_digest_create(context, &grid->grid, false, NULL, 0, &digest);
  const cop_face_piece piece = {&grid->grid, &digest, false};
  const cop_piece values = {&grid->grid, &grid->value, 1};
  (void)cop_surface(context, &(cop_surface_input){&piece, 1, &values, false, false}, &section,
                    NULL);
  cop_section_free(&section);
  cop_digest_free(&digest);
}

static void slice(cop_context *context, const void *input) {
  const fixture *grid = input;
  const cop_piece piece = {&grid->grid, &grid->value, 1};
  cop_claim claim;
  cop_section section;
  (void)cop_claim_create(context, &piece, 1, &claim);
  cop_slice_options options = {.normal = {1, 0, 0}, .offsets = (double[]){0}, .offset_count = 1};
  memcpy(options.bounds, claim.bounds, sizeof options.bounds);
  options.origin[0] = claim.bounds[0];
  (void)cop_slice(context, &claim, &piece, 1, &options, &section);
  cop_section_free(&section);
  cop_claim_free(&claim);
}

TEST(given_one_deep_tree_when_filtered_expect_it_to_ask_on_the_way) {
  fixture *small = one_tree(2);
  fixture *large = one_tree(7);
  assert_asks(exchange, small, large);
  (void)assert_stops(surface, large); /* these two visit few of the cells */
  (void)assert_stops(slice, large);
  fixture_free(small);
  fixture_free(large);
}

typedef struct writing {
  const fixture *grid;
  const char *name;
  cop_write_options options;
  bool vectors; /* then a .htg file is version 1 */
} writing;

static void write_file(cop_context *context, const void *input) {
  const writing *self = input;
  const cop_field *field = self->vectors ? &self->grid->vector : &self->grid->typed[COP_INT8];
  const cop_field first = {field->data,  field->type,       self->vectors ? 3 : 1,
                           field->count, field->components, .name = "a"};
  const cop_piece piece = {&self->grid->grid, &first, 1};
  cop_dataset about = {0};
  (void)cop_columns_add(context, &about.cells, "a", COP_NUMBERS, first.type, first.components);
  cop_writer *writer = cop_writer_open(context, self->name, &self->options);
  (void)cop_writer_add(context, writer, &(cop_write_step){&piece, 1, .about = &about});
  (void)cop_writer_close(context, writer);
  cop_dataset_free(&about);
}

static void load_file(cop_context *context, const void *name) {
  cop_dataset dataset;
  (void)cop_load(context, name, &(cop_read_options){0}, &dataset);
  cop_dataset_free(&dataset);
}

TEST(given_one_deep_tree_when_written_and_read_expect_it_to_ask_on_the_way) {
  const writing kinds[] = {{NULL, "text.htg", {.mode = COP_XML_ASCII}, false},
                           {NULL, "trees.htg", {.codec = COP_CODEC_LZ4}, true},
                           {NULL, "grid.vtkhdf", {0}, false}};
  fixture *small = one_tree(2);
  fixture *large = one_tree(7);
  scratch_enter();
  for (int k = 0; k < 2 + COP_HAS_HDF5; ++k) {
    assert_asks(write_file, &(writing){small, kinds[k].name, kinds[k].options, kinds[k].vectors},
                &(writing){large, kinds[k].name, kinds[k].options, kinds[k].vectors});
  }
  assert_int_equal(scratch_count_files(), 2 + COP_HAS_HDF5);
  (void)run(write_file, &(writing){small, "small.htg", kinds[0].options, false}, 1, INT_MAX);
  assert_asks(load_file, "small.htg", "text.htg");
  fixture_free(small);
  fixture_free(large);
}

static void convert(cop_context *context, const void *part) {
  const cop_amr_options one_root = {.fixed_levels = true, .coarse_levels = 30};
  cop_forest forest;
  (void)cop_amr_convert(context, part, 1, &one_root, &forest, &(cop_amr_report){0});
  cop_forest_free(&forest);
}

TEST(given_many_unstructured_cells_when_converted_expect_it_to_ask_on_the_way) {
  enum { CELLS = 1 << 17, LINE = 3 };
  static float points[CELLS + 1][3];
  static int32_t ends[CELLS][2];
  static int32_t offsets[CELLS + 1];
  static uint8_t types[CELLS];
  for (int c = 0; c < CELLS; ++c) {
    points[c + 1][0] = (float)(c + 1);
    ends[c][0] = c;
    ends[c][1] = c + 1;
    offsets[c + 1] = 2 * (c + 1);
    types[c] = LINE;
  }
  const cop_amr_part part = {.cells = {CELLS,
                                       types,
                                       {points, COP_FLOAT32, 3, .count = CELLS + 1},
                                       {offsets, COP_INT32, 1, .count = CELLS + 1},
                                       {ends, COP_INT32, 1, .count = 2 * (int64_t)CELLS}}};
  cop_amr_part few = part;
  few.cells.count = 4;
  assert_asks(convert, &few, &part);
}

static void load_output(cop_context *context, const void *name) {
  cop_dataset dataset;
  (void)cop_ramses_read(context, name, 1, &(cop_read_options){0}, &dataset);
  cop_dataset_free(&dataset);
}

TEST(given_ramses_gravity_when_read_expect_a_clean_stop_anywhere) {
  ramses_enter(&(ramses_spec){3, 1, 2, 2, .gravity = 4});
  (void)assert_stops(load_output, "info_00007.txt");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_one_deep_tree_when_filtered_expect_it_to_ask_on_the_way),
      cmocka_unit_test(given_one_deep_tree_when_written_and_read_expect_it_to_ask_on_the_way),
      cmocka_unit_test(given_many_unstructured_cells_when_converted_expect_it_to_ask_on_the_way),
      cmocka_unit_test(given_ramses_gravity_when_read_expect_a_clean_stop_anywhere)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
