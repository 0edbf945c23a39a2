/* The C API on fields large enough for threads. The ParaView tests compare each measure with numpy.
 */
#include "any_ranks.h"
#include "field.h"

#include "ADR/cop_adr_cameras.h"
#include "ADR/cop_adr_select.h"
#include "Time/cop_time.h"

static void assert_same(const cop_forest *a, const cop_forest *b) {
  assert_int_equal(a->grid.id_count, b->grid.id_count);
  for (int array = COP_ADR_PRIORITY; array <= COP_ADR_COUNT; ++array) {
    assert_memory_equal(a->arrays[array].data, b->arrays[array].data,
                        a->grid.id_count * cop_type_size(a->arrays[array].type));
  }
}

TEST(given_a_random_field_expect_one_tree_from_both_strategies_on_any_ranks_and_threads) {
  const cop_adr_options cases[] = {
      {.measure = COP_ADR_MAX, .threshold = 40, .percentage = true, .max_depth = 5},
      {.measure = COP_ADR_STANDARD_DEVIATION, .threshold = 9, .max_depth = 4, .max_leaves = 500},
      {.measure = COP_ADR_ENTROPY, .threshold = 7, .below = true, .max_depth = 3}};
  for (const cop_adr_options *options = cases; options != cases + 3; ++options) {
    cop_adr_report reports[2];
    cop_forest serial = grow(&(cop_context){.threads = 1}, *options, &reports[0]);
    assert_true(reports[0].leaves > 100);
    assert_int_equal(reports[0].samples, PLANE * NZ - (PLANE * NZ + 96) / 97);
    for (int top_down = 0; top_down < 2; ++top_down) {
      cop_context context = {.threads = 3, .comm = world};
      cop_adr_options chosen = *options;
      chosen.top_down = top_down;
      cop_forest forest = grow(&context, chosen, &reports[1]);
      assert_ok(&context);
      assert_int_equal(reports[1].leaves, reports[0].leaves);
      if (cop_rank(&context) == 0) {
        assert_same(&forest, &serial);
      }
      cop_forest_free(&forest);
    }
    cop_forest_free(&serial);
  }
}

static void count_high(void *user, void *state, const double *run, int64_t count) {
  for (int64_t i = 0; i < count; ++i) {
    *(int64_t *)state += run[i] > *(const double *)user;
  }
}

static void add_counts(__attribute__((unused)) void *user, void *state, const void *other) {
  *(int64_t *)state += *(const int64_t *)other;
}

static double read_count(__attribute__((unused)) void *user, const void *state,
                         const double bounds[6], int depth) {
  return fabs(ldexp(bounds[1] - bounds[0], depth) - 12.9) < 1e-9 ? (double)*(const int64_t *)state
                                                                 : -1;
}

TEST(given_a_callback_expect_its_measure_and_top_down_unless_it_merges) {
  double limit = 110;
  int high = 0;
  for (int i = 0; i < PLANE * NZ; ++i) {
    high += values[i] > limit;
  }
  cop_forest forests[2];
  cop_context context = {.threads = 2, .comm = world};
  for (int merges = 0; merges < 2; ++merges) {
    const cop_adr_callback callback = {sizeof(int64_t), count_high, merges ? add_counts : NULL,
                                       read_count, &limit};
    cop_adr_report report;
    forests[merges] =
        grow(&context, (cop_adr_options){.callback = &callback, .max_depth = 4}, &report);
    assert_ok(&context);
    assert_int_equal(report.top_down, !merges);
    assert_int_equal(report.depth, 4);
  }
  if (cop_rank(&context) == 0) {
    assert_true(*(const double *)forests[0].arrays[COP_ADR_MEASURE].data == high);
    assert_same(&forests[0], &forests[1]);
  }
  cop_forest_free(&forests[0]);
  cop_forest_free(&forests[1]);
}

static const cop_adr_options FEATURES = {.measure = COP_ADR_FEATURES,
                                         .feature_range = {120, 200},
                                         .max_depth = 3,
                                         .samples.roots = {3, 1, 1}};

TEST(given_a_cancel_on_one_rank_expect_all_to_stop) {
  for (int reports = 1; reports < 200; reports *= 3) {
    int left = reports - 1;
    cop_context context = {.threads = 1, .comm = world, .progress_user = &left};
    context.progress = cop_rank(&context) == cop_rank_count(&context) - 1 ? cancel_after : NULL;
    cop_adr_options options = FEATURES;
    options.max_depth = 6;
    cop_adr_leaves *leaves = leaves_of(&context, &options);
    assert_null(leaves);
    assert_failed(&context, COP_CANCELLED, "cancelled");
  }
}

TEST(given_hot_samples_in_one_corner_expect_all_cameras_there) {
  cop_context context = {.comm = world};
  cop_adr_leaves *leaves = leaves_of(&context, &FEATURES);
  cop_adr_camera cameras[2];
  int count;
  (void)cop_adr_cameras(&context, leaves,
                        &(cop_adr_camera_options){.min_priority = -1, .clusters = 2}, cameras,
                        &count);
  assert_ok(&context);
  assert_int_equal(count, 2);
  assert_true(cameras[0].bounds[0] > 10 && cameras[1].bounds[0] > 10);
  cop_adr_leaves_free(leaves);
}

TEST(given_one_variable_twice_expect_one_cluster) {
  cop_context context = {.threads = 2, .comm = world};
  const cop_samples slab = slab_of(&context);
  const cop_time_variable variables[2] = {{false, &slab.scalar}, {false, &slab.scalar}};
  cop_time_summary *summary;
  cop_time_selector *selector;
  cop_step_decision step;
  cop_variable_decision decisions[2];
  (void)cop_time_summarise(
      &context, &slab, 1, variables, 2,
      &(cop_time_summary_options){.merge_borders = true, .mutual_information = true}, &summary);
  (void)cop_time_selector_create(
      &context, &(cop_time_rules){.variables = COP_TOP_OF_CLUSTER, .likeness = 0.99}, &selector);
  assert_ok(&context);
  (void)cop_time_decide(&context, selector, summary, &step, decisions);
  assert_true(step.kept && decisions[0].kept && !decisions[1].kept && decisions[1].cluster == 0);
  cop_time_selector_free(selector);
  cop_time_summary_free(summary);
}

TEST(given_a_stretched_mesh_with_a_gap_expect_two_regions_and_its_cells_by_their_points) {
  cop_context context = {.comm = world};
  cop_samples strip = strip_of(&context);
  const int count = strip.dimensions[0] > 0;
  cop_forest forest;
  cop_adr_report report;
  (void)cop_adr_tree(&context, &strip, count,
                     &(cop_adr_options){.measure = COP_ADR_FEATURES, .feature_range = {1, 1}},
                     &forest, &report);
  assert_ok(&context);
  assert_true(report.root_measure == 2);
  cop_forest_free(&forest);
  cop_adr_leaves *leaves;
  (void)cop_adr_leaves_around(&context, &strip, count, &leaves);
  strip.on_cells = true;
  for (int budget = 0; budget < 4; budget += 3) {
    cop_array chosen = {0};
    cop_adr_select_report selection;
    (void)cop_adr_select(
        &context, leaves, &strip, count,
        &(cop_adr_select_options){.budget = budget, .by_value = true, .across = true}, &chosen,
        &selection);
    assert_ok(&context);
    assert_int_equal(selection.samples, budget ? budget : 4);
    cop_array_free(&chosen);
  }
  cop_adr_leaves_free(leaves);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_a_random_field_expect_one_tree_from_both_strategies_on_any_ranks_and_threads),
      cmocka_unit_test(given_a_callback_expect_its_measure_and_top_down_unless_it_merges),
      cmocka_unit_test(given_a_cancel_on_one_rank_expect_all_to_stop),
      cmocka_unit_test(given_hot_samples_in_one_corner_expect_all_cameras_there),
      cmocka_unit_test(given_one_variable_twice_expect_one_cluster),
      cmocka_unit_test(
          given_a_stretched_mesh_with_a_gap_expect_two_regions_and_its_cells_by_their_points)};
  return cmocka_run_group_tests(tests, make_field, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
