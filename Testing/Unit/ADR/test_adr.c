/* The C API on fields large enough for threads. The ParaView tests compare each measure with numpy.
 */
#include "any_ranks.h"
#include "scratch_folder.h"

#include "ADR/cop_adr.h"
#include "ADR/cop_adr_cameras.h"
#include "ADR/cop_adr_select.h"
#include "Database/cop_database.h"
#include "Time/cop_time.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NX = 130, NY = 101, NZ = 83, PLANE = NX * NY };

static double axes[3][NX];
static float *values;

/* Stretched in y, and descending in z. */
static void make_field(void) {
  uint64_t state = 5;
  for (int i = 0; i < NX; ++i) {
    axes[0][i] = 0.1 * i;
    axes[1][i] = i + 0.01 * i * i;
    axes[2][i] = -0.3 * i;
  }
  values = fixture_alloc(PLANE * NZ, sizeof *values);
  for (int i = 0; i < PLANE * NZ; ++i) {
    values[i] =
        i % 97 == 0 ? NAN : (float)(fixture_random(&state) * (i % NX) * (i % PLANE) / PLANE);
  }
}

/* This rank's planes; neighbours share one. */
static cop_samples slab_of(const cop_context *context) {
  const int first = (NZ - 1) * cop_rank(context) / cop_rank_count(context);
  const int count = (NZ - 1) * (cop_rank(context) + 1) / cop_rank_count(context) - first + 1;
  return (cop_samples){
      .shape = COP_RECTILINEAR,
      .dimensions = {NX, NY, count},
      .axes = {axes[0], axes[1], axes[2] + first},
      .scalar.field = {values + first * PLANE, COP_FLOAT32, 1, count * PLANE, .name = "v"}};
}

static cop_forest grow(cop_context *context, cop_adr_options options, cop_adr_report *report) {
  const cop_samples slab = slab_of(context);
  options.samples.merge_borders = true;
  cop_forest forest;
  (void)cop_adr_tree(context, &slab, 1, &options, &forest, report);
  return forest;
}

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

static bool count_down(void *user, __attribute__((unused)) double fraction) {
  return --*(int *)user > 0;
}

static cop_adr_leaves *leaves_of(cop_context *context, const cop_adr_options *options) {
  cop_adr_report report;
  cop_forest forest = grow(context, *options, &report);
  cop_field fields[2];
  for (int f = 0; f < 2 && forest.arrays; ++f) {
    fields[f] = cop_array_view(&forest.arrays[f]);
  }
  cop_adr_leaves *leaves;
  (void)cop_adr_leaves_create(context, &(cop_piece){&forest.grid, fields, 2}, forest.arrays != NULL,
                              false, &leaves);
  cop_forest_free(&forest);
  return leaves;
}

static const cop_adr_options FEATURES = {.measure = COP_ADR_FEATURES,
                                         .feature_range = {120, 200},
                                         .max_depth = 3,
                                         .samples.roots = {3, 1, 1}};

TEST(given_a_cancel_on_one_rank_expect_all_to_stop) {
  for (int reports = 1; reports < 200; reports *= 3) {
    int left = reports;
    cop_context context = {.threads = 1, .comm = world, .progress_user = &left};
    context.progress = cop_rank(&context) == cop_rank_count(&context) - 1 ? count_down : NULL;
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

/* 5 x 2 points far apart in x, on the last rank. The middle two have no value. */
static cop_samples strip_of(const cop_context *context) {
  static const float points[] = {0, 0, 0, 9, 0, 0, 18, 0, 0, 27, 0, 0, 36, 0, 0,
                                 0, 1, 0, 9, 1, 0, 18, 1, 0, 27, 1, 0, 36, 1, 0};
  static const float heights[] = {1, 1, NAN, 1, 1, 1, 1, NAN, 1, 1};
  return (cop_samples){
      .shape = COP_CURVILINEAR,
      .points = {points, COP_FLOAT32, 3, .count = 10},
      .dimensions = {cop_rank(context) == cop_rank_count(context) - 1 ? 5 : 0, 2, 1},
      .scalar.field = {heights, COP_FLOAT32, 1, 10, .name = "v"}};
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

TEST(given_steps_of_an_older_run_when_pruned_expect_only_those_in_range_gone) {
  if (!COP_HAS_SQLITE) {
    skip();
  }
  cop_context context = {.comm = world};
  cop_samples strip = strip_of(&context);
  strip.fields = &strip.scalar.field;
  const int count = strip.dimensions[0] > 0;
  cop_adr_leaves *leaves;
  (void)cop_adr_leaves_around(&context, &strip, count, &leaves);
  scratch_enter();
  for (int time = 0; time < 4; ++time) {
    const cop_database_options options = {
        .time = time, .variables = strip.fields, .variable_count = 1};
    (void)cop_database_write(&context, "runs.adr", leaves, &strip, count, &options,
                             &(cop_database_report){0});
  }
  int64_t others;
  (void)cop_database_prune(&context, "runs.adr", (double[2]){0, 2},
                           &(cop_database_series){"v", &(double){1}, 1}, 1, &others);
  assert_ok(&context);
  assert_int_equal(others, 1);
  if (cop_rank(&context) == 0) {
    cop_database_contents contents;
    assert_int_equal(cop_database_list(&(cop_context){0}, "runs.adr", &contents), COP_OK);
    assert_true(contents.time_count == 2 && contents.times[0] == 1 && contents.times[1] == 3);
    cop_database_contents_free(&contents);
  }
  cop_adr_leaves_free(leaves);
}

/* Each sample must be that of the field at its position, and come once. */
static void assert_from_field(const cop_database_samples *samples) {
  bool *seen = fixture_alloc(PLANE * NZ, sizeof *seen);
  memset(seen, 0, PLANE * NZ * sizeof *seen);
  for (int64_t s = 0; s < samples->points.count; ++s) {
    const double *at = (const double *)samples->points.data + 3 * s;
    const long i = lround(at[0] / 0.1);
    const long j = lround((sqrt(1 + 0.04 * at[1]) - 1) / 0.02);
    const long k = lround(at[2] / -0.3);
    const long id = i + NX * j + PLANE * k;
    const float value = ((const float *)samples->variables->data)[s];
    check_that(at[0] == axes[0][i] && at[1] == axes[1][j] && at[2] == axes[2][k] && !seen[id] &&
                   (value == values[id] || (isnan(value) && isnan(values[id]))),
               "a sample has changed");
    seen[id] = true;
  }
  free(seen);
}

static void assert_same_array(const cop_array *a, const cop_array *b) {
  assert_true(a->count == b->count && a->type == b->type && a->components == b->components);
  assert_string_equal(a->name, b->name);
  assert_memory_equal(a->data, b->data, a->count * a->components * cop_type_size(a->type));
}

/* Returns whether it was refused. */
static bool assert_refused_or_identical(const char *path, const cop_database_samples *whole) {
  cop_context context = {0};
  cop_database_samples samples;
  const bool refused = cop_database_read(&context, path, &(cop_database_query){0}, &samples);
  if (refused) {
    assert_failed(&context, COP_BAD_INPUT, path);
  } else {
    assert_true(samples.time == whole->time && samples.variable_count == 1);
    assert_same_array(&samples.points, &whole->points);
    assert_same_array(&samples.priorities, &whole->priorities);
    assert_same_array(samples.variables, whole->variables);
  }
  cop_database_samples_free(&samples);
  return refused;
}

/* Changes one byte at a time. Most of a small file is zeros; a page has its rows at the end. */
static void damage(const char *path, const cop_database_samples *whole) {
  size_t size;
  char *bytes = scratch_read(path, &size);
  FILE *file = fopen(path, "r+b");
  check_that(file, "no file");
  int refusals = 0;
  for (size_t at = 0; at < size; ++at) {
    const size_t in_page = at % 4096;
    if (at % (in_page < 24 || in_page >= 4096 - 64 ? 2 : bytes[at] ? 13 : 997) != 0) {
      continue;
    }
    for (int restored = 0; restored < 2; ++restored) {
      (void)fseek(file, (long)at, SEEK_SET);
      (void)fputc(restored ? bytes[at] : bytes[at] ^ (at % 4 ? 0x55 : 1), file);
      (void)fflush(file);
      refusals += !restored && assert_refused_or_identical(path, whole);
    }
  }
  (void)fclose(file);
  free(bytes);
  assert_true(refusals > 100);
}

TEST(given_partitions_larger_than_a_row_when_stored_expect_all_back_and_damage_refused) {
  if (!COP_HAS_SQLITE) {
    skip();
  }
  cop_context context = {.threads = 2, .comm = world};
  cop_samples slab = slab_of(&context);
  slab.fields = &slab.scalar.field;
  for (cop_scheme scheme = COP_SCHEME_FULL; scheme <= COP_SCHEME_SAMPLED; ++scheme) {
    const bool sampled = scheme == COP_SCHEME_SAMPLED;
    cop_adr_leaves *leaves = leaves_of(&context, &(cop_adr_options){.max_depth = sampled});
    const char *path = "test.adr";
    scratch_enter();
    const cop_database_options options = {.scheme = scheme,
                                          .samples_per_leaf = 9,
                                          .merge_borders = true,
                                          .variables = slab.fields,
                                          .variable_count = 1};
    cop_database_report report;
    (void)cop_database_write(&context, path, leaves, &slab, 1, &options, &report);
    assert_ok(&context);
    assert_int_equal(report.samples, sampled ? 8 * 9 : PLANE * NZ);
    assert_int_equal(report.partitions, sampled ? 8 : 1); /* each rank has more than a row of it */
    if (cop_rank(&context) == 0) {
      cop_database_samples samples;
      assert_int_equal(
          cop_database_read(&(cop_context){0}, path, &(cop_database_query){0}, &samples), COP_OK);
      assert_int_equal(samples.points.count, report.samples);
      assert_from_field(&samples);
      if (sampled) {
        damage(path, &samples);
      }
      cop_database_samples_free(&samples);
    }
    cop_adr_leaves_free(leaves);
  }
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
          given_a_stretched_mesh_with_a_gap_expect_two_regions_and_its_cells_by_their_points),
      cmocka_unit_test(given_steps_of_an_older_run_when_pruned_expect_only_those_in_range_gone),
      cmocka_unit_test(
          given_partitions_larger_than_a_row_when_stored_expect_all_back_and_damage_refused)};
  make_field();
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  free(values);
  return failures;
}

int main(void) {
  return run_on_any_ranks(run_all);
}
