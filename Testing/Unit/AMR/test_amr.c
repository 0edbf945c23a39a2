#include "scene.h"
#include "testing.h"

#include <math.h>

static cop_context convert(const cop_amr_part *parts, int count, cop_amr_options options,
                           cop_forest *forest) {
  cop_context context = {0};
  cop_amr_report report;
  (void)cop_amr_convert(&context, parts, count, &options, forest, &report);
  return context;
}

static void expect_refusal(const cop_amr_part *parts, int count, const char *words) {
  cop_forest forest;
  const cop_context context = convert(parts, count, (cop_amr_options){0}, &forest);
  assert_failed(&context, COP_BAD_INPUT, words);
  assert_null(forest.grid.trees);
}

static cop_amr_part square(int cells, double origin, double spacing) {
  const cop_amr_axis axis = {.points = cells + 1, .origin = origin, .spacing = spacing};
  return (cop_amr_part){.axes = {axis, axis, {.points = 1}}};
}

TEST(given_random_hierarchies_when_converted_expect_the_painted_cells) {
  for (int seed = 0; seed < SCENE_SEEDS; ++seed) {
    scene *self = scene_new(seed);
    cop_forest forest;
    const cop_context context = convert(self->parts, SCENE_BLOCKS, self->options, &forest);
    assert_ok(&context);
    int64_t *covers = calloc(self->cells, sizeof *covers);
    scene_check_cells(self, &forest, covers);
    scene_check_covers(self, covers);
    free(covers);
    cop_forest_free(&forest);
    scene_free(self);
  }
}

TEST(given_a_jump_of_forty_levels_when_converted_expect_a_family_for_each) {
  const cop_amr_part parts[] = {square(2, 0, 1), square(2, 0.5, 0x1p-40)};
  cop_forest forest;
  const cop_context context = convert(parts, 2, (cop_amr_options){0}, &forest);
  assert_ok(&context);
  assert_int_equal(forest.grid.id_count, 4 + 40 * 4);
  assert_int_equal(forest.grid.trees[0].levels, 41);
  cop_forest_free(&forest);
}

TEST(given_images_of_any_size_when_converted_expect_few_roots_and_padding_only_if_needed) {
  const int cases[][3] = {{1, 1, 0},   {63, 63, 0},  {64, 8, 0},
                          {65, 33, 1}, {200, 25, 0}, {1001, 63, 1}};
  for (int c = 0; c < 6; ++c) {
    const cop_amr_part part = square(cases[c][0], 0, 1);
    cop_forest forest;
    const cop_context context = convert(&part, 1, (cop_amr_options){0}, &forest);
    assert_ok(&context);
    assert_int_equal(forest.grid.lattice.points[0] - 1, cases[c][1]);
    assert_int_equal(forest.grid.mask != NULL, cases[c][2]);
    cop_forest_free(&forest);
  }
}

TEST(given_more_roots_than_one_pass_sorts_when_converted_expect_them_in_order) {
  const cop_amr_part parts[] = {square(70, 30, 1), square(70, 0, 1)};
  cop_forest forest;
  const cop_context context = convert(parts, 2, (cop_amr_options){.fixed_levels = true}, &forest);
  assert_ok(&context);
  assert_int_equal(forest.grid.tree_count, 2 * 70 * 70 - 40 * 40);
  for (int64_t t = 1; t < forest.grid.tree_count; ++t) {
    assert_true(forest.grid.trees[t - 1].root < forest.grid.trees[t].root);
  }
  cop_forest_free(&forest);
}

TEST(given_blocks_that_are_no_tree_when_converted_expect_the_cause) {
  struct {
    cop_amr_part other;
    const char *words;
  } cases[] = {{square(2, 0, 0.2), "5 times the narrowest"},
               {square(2, 0.3, 0.5), "do not line up"},
               {square(2, 0, 0x1p-60), "2^50"},
               {square(2, 1e15, 0.5), "2^50"},
               {square(2, 0, 0), "repeat"},
               {square(2, NAN, 1), "not finite"},
               {square(-1, 0, 1), "no points"},
               {square(2, 0, 0.5), "divide all axes"},
               {square(2, 0, 1), "flat along Z and some are not"},
               {square(2, 0, 1), "several Z"},
               {square(2, 0, 1), "one rectilinear grid"}};
  cases[7].other.axes[1].spacing = 1;
  cases[8].other.axes[2] = cases[8].other.axes[0];
  cases[9].other.axes[2].origin = 1;
  cases[10].other.axes[0].coordinates = (const double[]){0, 0.3, 2};
  for (size_t c = 0; c < sizeof cases / sizeof *cases; ++c) {
    expect_refusal((cop_amr_part[]){square(4, 0, 1), cases[c].other}, 2, cases[c].words);
  }
  expect_refusal((cop_amr_part[]){square(0, 0, 1)}, 1, "single points");
  expect_refusal((cop_amr_part[]){square(4, 0, 1), square(2, 0, 0.5), square(3, 0, 1 / 9.0)}, 3,
                 "same factor");
}

TEST(given_a_damaged_cell_when_converted_expect_its_number) {
  const char *words[] = {"Cell 0 has VTK type 10", "Cell 0 has a point",  "Cell 0 has a point",
                         "Cell 0 is not a box",    "Cell 0 is not a box", "Cell 0 is not a box",
                         "Cell 0 has a point"};
  for (int fault = 0; fault < 7; ++fault) {
    scene *self = scene_new(84 + 6);
    scene_block *block = &self->blocks[1];
    block->types[0] = fault == 0 ? 10 : block->types[0];
    block->numbers[3] = fault == 1 ? INT32_MAX : fault == 3 ? 2 : 3;
    block->points[0] += fault == 2 ? NAN : fault == 4 ? 0.01 : 0;
    block->offsets[1] -= fault == 5;
    block->offsets[0] -= fault == 6;
    expect_refusal(self->parts, SCENE_BLOCKS, words[fault]);
    scene_free(self);
  }
}

TEST(given_a_short_field_when_converted_expect_a_refusal) {
  scene *self = scene_new(2);
  self->blocks[4].field.count -= 1;
  self->blocks[4].field.name = "short";
  cop_forest forest;
  const cop_context context = convert(self->parts, SCENE_BLOCKS, self->options, &forest);
  assert_failed(&context, COP_BAD_INPUT, "short");
  scene_free(self);
}

TEST(given_a_cancel_at_any_report_when_converting_expect_no_forest) {
  scene *self = scene_new(84 + 2);
  int cancels = 0;
  for (cop_status status = COP_CANCELLED; status == COP_CANCELLED; ++cancels) {
    int left = cancels;
    cop_context context = {.threads = 1, .progress = cancel_after, .progress_user = &left};
    cop_forest forest;
    cop_amr_report report;
    status = cop_amr_convert(&context, self->parts, SCENE_BLOCKS, &self->options, &forest, &report);
    assert_int_equal(forest.grid.tree_count > 0, status == COP_OK);
    assert_int_equal(left < 0, status == COP_CANCELLED);
    cop_forest_free(&forest);
  }
  assert_true(cancels > 3);
  scene_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_random_hierarchies_when_converted_expect_the_painted_cells),
      cmocka_unit_test(given_a_jump_of_forty_levels_when_converted_expect_a_family_for_each),
      cmocka_unit_test(
          given_images_of_any_size_when_converted_expect_few_roots_and_padding_only_if_needed),
      cmocka_unit_test(given_more_roots_than_one_pass_sorts_when_converted_expect_them_in_order),
      cmocka_unit_test(given_blocks_that_are_no_tree_when_converted_expect_the_cause),
      cmocka_unit_test(given_a_damaged_cell_when_converted_expect_its_number),
      cmocka_unit_test(given_a_short_field_when_converted_expect_a_refusal),
      cmocka_unit_test(given_a_cancel_at_any_report_when_converting_expect_no_forest),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
