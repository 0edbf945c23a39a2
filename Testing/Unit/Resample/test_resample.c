/* Every case runs on one rank and one thread, where brute force checks it, and then on all ranks
 * and two threads, which must give the same bits. */
#include "any_ranks.h"
#include "cloud.h"

#include "Grid/cop_collective.h"

#include <math.h>

static const cloud_spec CLOUDS[] = {
    {.name = "cube", .count = 6000, .spoiled = true},
    {.name = "one root", .count = 3000, .values = CLOUD_STEP, .roots = {1, 1, 1}},
    {.name = "odd roots", .count = 3000, .values = CLOUD_FAR_FROM_ZERO, .roots = {5, 1, 3}},
    {.name = "clustered", .count = 5000, .clustered = true, .spoiled = true, .roots = {3, 4, 2}},
    {.name = "XZ plane", .count = 4000, .flat_axes = 2, .values = CLOUD_STEP},
    {.name = "YZ plane", .count = 2000, .flat_axes = 1, .clustered = true},
    {.name = "Y line", .count = 1500, .flat_axes = 5, .roots = {3, 3, 3}},
    {.name = "a few", .count = 3}};
enum { CLOUD_COUNT = sizeof CLOUDS / sizeof *CLOUDS };

static const double REGION[6] = {0.11, 0.62, -0.23, 0.71, 0.05, 1.13};

typedef struct trial {
  cloud input;
  cop_bins *alone;
  cop_bins *spread;
} trial;

static cop_context on_all_ranks(void) {
  return (cop_context){.threads = 2, .comm = world};
}

static trial trial_of(const cloud_spec *spec) {
  cop_context alone = {.threads = 1};
  cop_context all = on_all_ranks();
  trial self = {.input = cloud_create(spec)};
  self.alone = cloud_bin(&alone, &self.input);
  self.spread = cloud_bin(&all, &self.input);
  assert_ok(&alone);
  assert_ok(&all);
  return self;
}

static void trial_free(trial *self) {
  cop_bins_free(self->alone);
  cop_bins_free(self->spread);
  cloud_free(&self->input);
}

/* Collective. */
static void assert_parts_of(const cop_forest *part, const cop_forest *whole) {
  int64_t trees = part->grid.tree_count;
  cop_context all = on_all_ranks();
  assert_true(cop_reduce_integers(&all, &trees, 1, COP_REDUCE_SUM));
  assert_int_equal(trees, whole->grid.tree_count);
  assert_int_equal(part->array_count, whole->array_count);
  for (int64_t t = 0; t < part->grid.tree_count; ++t) {
    const cop_tree *mine = &part->grid.trees[t];
    const cop_tree *serial = cop_grid_find(&whole->grid, mine->root);
    assert_int_equal(mine->node_count, serial->node_count);
    assert_int_equal(mine->elder_count, serial->elder_count);
    assert_true(!mine->elder || !memcmp(mine->elder, serial->elder, 4 * mine->elder_count));
    for (int64_t n = 0; n < mine->node_count; ++n) {
      assert_true(bit_at(part->grid.mask, mine->first_id + n) ==
                  bit_at(whole->grid.mask, serial->first_id + n));
    }
    for (int a = 0; a < part->array_count; ++a) {
      const int64_t size = 8 * part->arrays[a].components;
      assert_true(!memcmp((char *)part->arrays[a].data + mine->first_id * size,
                          (char *)whole->arrays[a].data + serial->first_id * size,
                          mine->node_count * size));
    }
  }
}

/* Collective. */
static cop_resample_report check(const trial *self, cop_resample_options options) {
  cop_context alone = {.threads = 1};
  cop_context all = on_all_ranks();
  cop_forest whole;
  cop_forest part;
  cop_resample_report report;
  cop_resample_report shared;
  (void)cop_resample(&alone, self->alone, &options, &whole, &report);
  (void)cop_resample(&all, self->spread, &options, &part, &shared);
  assert_ok(&alone);
  assert_ok(&all);
  if (cop_rank(&all) == 0) {
    options.max_depth = report.max_depth;
    cloud_check(&self->input, &options, &whole, &report);
  }
  assert_parts_of(&part, &whole);
  assert_memory_equal(&shared, &report, offsetof(cop_resample_report, max_depth));
  cop_forest_free(&whole);
  cop_forest_free(&part);
  return report;
}

TEST(given_any_cloud_and_criterion_when_bounded_expect_its_statistics_and_the_least_tree) {
  for (int c = 0; c < CLOUD_COUNT; ++c) {
    trial self = trial_of(&CLOUDS[c]);
    for (int criterion = 0; criterion <= COP_SUM_OF_SQUARES; ++criterion) {
      (void)check(&self, (cop_resample_options){.criterion = criterion,
                                                .error_bound = 0.03 * (1 + criterion),
                                                .mean_floor = criterion == 3 ? 0.25 : 0,
                                                .max_depth = 3 + 3 * criterion});
    }
    (void)check(&self, (cop_resample_options){.max_depth = 0});
    (void)check(&self, (cop_resample_options){.max_depth = 14});
    trial_free(&self);
  }
}

TEST(given_samples_that_coincide_when_refined_to_the_end_expect_one_stopped_leaf) {
  trial self = trial_of(&(cloud_spec){.name = "pile", .count = 4000, .clustered = true});
  const cop_resample_report report =
      check(&self, (cop_resample_options){.error_bound = 0.01, .max_depth = -1});
  assert_int_equal(report.max_depth, 20);
  assert_int_equal(report.stopped_leaves, 1);
  trial_free(&self);
}

TEST(given_a_budget_when_fitted_expect_the_largest_errors_refined_and_no_room_left) {
  for (int c = 0; c < CLOUD_COUNT; ++c) {
    trial self = trial_of(&CLOUDS[c]);
    cop_resample_options options = {.criterion = c % 5, .max_depth = 12};
    const int64_t most = check(&self, options).leaves;
    for (int64_t budget = 25; budget < 10000; budget *= 15) {
      options.leaf_budget = budget;
      const cop_resample_report report = check(&self, options);
      assert_in_range(report.leaves, budget < most ? budget - 6 : most, budget);
    }
    trial_free(&self);
  }
}

TEST(given_a_region_when_refined_expect_its_own_bound_before_the_budget) {
  for (int c = 0; c < CLOUD_COUNT - 1; ++c) {
    trial self = trial_of(&CLOUDS[c]);
    cop_resample_options options = {.criterion = COP_MAX_DEVIATION,
                                    .error_bound = 0.02,
                                    .max_depth = 9,
                                    .region = REGION,
                                    .region_error_bound = 9};
    (void)check(&self, options);
    options.error_bound = 9;
    options.region_error_bound = 0.02;
    const int64_t needed = check(&self, options).leaves;
    options.leaf_budget = needed + 50;
    assert_true(check(&self, options).leaves <= options.leaf_budget);
    options.leaf_budget = needed - 1;
    assert_true(check(&self, options).starved_leaves > 0);
    trial_free(&self);
  }
}

static double crowding(void *user, const cop_summary *summary, const double bounds[6], int depth) {
  return bounds[0] < *(const double *)user ? (double)summary->count + (depth < 3 ? 20 : 0) : 0;
}

TEST(given_a_callback_when_refined_expect_it_to_decide) {
  for (int c = 0; c < CLOUD_COUNT; ++c) {
    trial self = trial_of(&CLOUDS[c]);
    cop_resample_options options = {
        .error = crowding, .error_user = &(double){0.45}, .error_bound = 9.5, .max_depth = 7};
    (void)check(&self, options);
    options.leaf_budget = 100;
    assert_true(check(&self, options).leaves <= 100);
    trial_free(&self);
  }
}

TEST(given_many_clustered_samples_when_binned_expect_even_shares_and_the_same_tree) {
  trial self = trial_of(&(cloud_spec){.name = "many", .count = 120000, .clustered = true});
  (void)check(&self, (cop_resample_options){.leaf_budget = 9000, .max_depth = 6});
  trial_free(&self);
  self = trial_of(&(cloud_spec){.name = "even", .count = 40000, .roots = {1, 1, 1}});
  cop_context all = on_all_ranks();
  assert_true(cop_bins_local_count(self.spread) * cop_rank_count(&all) < 1.05 * 40000);
  trial_free(&self);
}

TEST(given_bad_options_when_resampled_expect_the_cause) {
  const struct {
    cop_resample_options options;
    const char *cause;
  } cases[] = {{{.error_bound = NAN}, "error bound is nan"},
               {{.criterion = 5}, "no criterion 5"},
               {{.max_depth = -2}, "depth is -2"},
               {{.leaf_budget = -1}, "budget is -1"},
               {{.leaf_budget = 7}, "below the 8 roots"},
               {{.mean_floor = -1}, "floor"},
               {{.region = REGION, .region_error_bound = -1}, "region's error bound"},
               {{.region = (double[]){0, 1, 1, 0, 0, 1}}, "Y bounds"}};
  trial self = trial_of(&CLOUDS[0]);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) {
    cop_context all = on_all_ranks();
    cop_forest forest;
    cop_resample_report report;
    (void)cop_resample(&all, self.spread, &cases[i].options, &forest, &report);
    assert_failed(&all, COP_BAD_INPUT, cases[i].cause);
    assert_null(forest.arrays);
  }
  trial_free(&self);
}

static const double CORNERS[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};

static cop_field doubles(const double *data, int components, int64_t count) {
  return (cop_field){.data = data, .type = COP_FLOAT64, .components = components, .count = count};
}

static cop_field integers(const int32_t *data, int64_t count) {
  return (cop_field){.data = data, .type = COP_INT32, .components = 1, .count = count};
}

static cop_samples triangle(void) {
  static const int32_t offsets[] = {0, 3};
  static const int32_t points[] = {0, 1, 2};
  return (cop_samples){.shape = COP_UNSTRUCTURED,
                       .points = doubles(CORNERS, 3, 3),
                       .offsets = integers(offsets, 2),
                       .connectivity = integers(points, 3),
                       .on_cells = true,
                       .scalar.field = doubles(CORNERS + 3, 1, 1)};
}

TEST(given_a_bad_block_on_one_rank_when_binned_expect_the_cause_on_all) {
  static const char *const causes[] = {"does not have", "does not have", "has 0 values",
                                       "3 components",  "lacks a valid", "no cells"};
  for (int fault = 0; fault < 6; ++fault) {
    cop_context all = on_all_ranks();
    cop_samples block = triangle();
    if (cop_rank(&all) == cop_rank_count(&all) - 1) {
      block.points.count -= fault == 0;
      block.connectivity.count -= fault == 1;
      block.scalar.field.count -= fault == 2;
      block.points.components -= fault == 3;
      block.shape = fault == 4 ? COP_RECTILINEAR : fault == 5 ? COP_CLOUD : block.shape;
      block.dimensions[0] = 2;
    }
    cop_bins *bins = NULL;
    (void)cop_bins_create(&all, &block, 1, &(cop_bins_options){0}, &bins);
    assert_failed(&all, COP_BAD_INPUT, causes[fault]);
    assert_null(bins);
  }
}

/* The last rank has a triangle under 9 by 9 roots, of which 45 have their centre in it. */
static cop_resample_report fill_triangle(cop_context *context, int64_t budget) {
  const cop_samples block = triangle();
  const int count = cop_rank(context) == cop_rank_count(context) - 1;
  const cop_resample_options options = {
      .leaf_budget = budget, .fill_holes = true, .blocks = &block, .block_count = count};
  cop_bins *bins = NULL;
  cop_forest forest = {0};
  cop_resample_report report = {0};
  if (!cop_bins_create(context, &block, count, &(cop_bins_options){.roots = {9, 9}}, &bins)) {
    (void)cop_resample(context, bins, &options, &forest, &report);
  }
  for (int64_t t = 0; t < forest.grid.tree_count; ++t) {
    const int64_t root = forest.grid.trees[t].root;
    assert_int_equal(bit_at(forest.grid.mask, t), root % 9 + root / 9 > 8);
    assert_true(((double *)forest.arrays[COP_RESAMPLE_MEAN].data)[t] == 1);
  }
  cop_forest_free(&forest);
  cop_bins_free(bins);
  return report;
}

TEST(given_a_cell_larger_than_the_roots_when_holes_are_filled_expect_them_in_the_budget) {
  cop_context all = on_all_ranks();
  const cop_resample_report report = fill_triangle(&all, 45);
  assert_ok(&all);
  assert_int_equal(report.leaves, 45);
  assert_int_equal(report.filled_leaves, 44);
  (void)fill_triangle(&all, 44);
  assert_failed(&all, COP_BAD_INPUT, "below the 45 roots");
}

TEST(given_a_cancel_on_one_rank_at_any_report_expect_all_to_stop) {
  int cancels = 0;
  for (bool done = false; !done; cancels += !done) {
    int left = cancels;
    cop_context all = on_all_ranks();
    all.progress = cop_rank(&all) == cop_rank_count(&all) - 1 ? cancel_after : NULL;
    all.progress_user = &left;
    const int64_t leaves = fill_triangle(&all, 45).leaves;
    done = cop_ok(&all);
    assert_int_equal(all.status, done ? COP_OK : COP_CANCELLED);
    assert_int_equal(leaves, done ? 45 : 0);
  }
  assert_true(cancels >= 5);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_any_cloud_and_criterion_when_bounded_expect_its_statistics_and_the_least_tree),
      cmocka_unit_test(given_samples_that_coincide_when_refined_to_the_end_expect_one_stopped_leaf),
      cmocka_unit_test(
          given_a_budget_when_fitted_expect_the_largest_errors_refined_and_no_room_left),
      cmocka_unit_test(given_a_region_when_refined_expect_its_own_bound_before_the_budget),
      cmocka_unit_test(given_a_callback_when_refined_expect_it_to_decide),
      cmocka_unit_test(
          given_many_clustered_samples_when_binned_expect_even_shares_and_the_same_tree),
      cmocka_unit_test(given_bad_options_when_resampled_expect_the_cause),
      cmocka_unit_test(given_a_bad_block_on_one_rank_when_binned_expect_the_cause_on_all),
      cmocka_unit_test(
          given_a_cell_larger_than_the_roots_when_holes_are_filled_expect_them_in_the_budget),
      cmocka_unit_test(given_a_cancel_on_one_rank_at_any_report_expect_all_to_stop),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
