/* Storing partitions, reading them back, and damage to the file. */
#include "any_ranks.h"
#include "field.h"
#include "scratch_folder.h"

#include "Database/cop_database.h"

#include <stdio.h>

TEST(given_steps_of_an_older_run_when_pruned_expect_only_those_in_range_gone) {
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

/* Returns whether it was refused. */
static bool assert_refused_or_identical(const char *path, const cop_database_samples *whole) {
  cop_context context = {0};
  cop_database_samples samples;
  const bool refused = cop_database_read(&context, path, &(cop_database_query){0}, &samples);
  if (refused) {
    assert_failed(&context, COP_BAD_INPUT, path);
  } else {
    assert_true(samples.time == whole->time && samples.variable_count == 1);
    assert_true(same_array(&samples.points, &whole->points));
    assert_true(same_array(&samples.priorities, &whole->priorities));
    assert_true(same_array(samples.variables, whole->variables));
    assert_string_equal(samples.variables->name, whole->variables->name);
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

TEST(given_a_cancel_while_a_step_is_replaced_expect_the_old_step_whole) {
  cop_context plain = {.comm = world};
  cop_samples slab = slab_of(&plain);
  slab.fields = &slab.scalar.field;
  cop_adr_leaves *leaves = leaves_of(&plain, &(cop_adr_options){.max_depth = 3});
  cop_database_options options = {.scheme = COP_SCHEME_SAMPLED,
                                  .samples_per_leaf = 2,
                                  .variables = slab.fields,
                                  .variable_count = 1};
  cop_database_report old;
  scratch_enter();
  assert_int_equal(cop_database_write(&plain, "a.adr", leaves, &slab, 1, &options, &old), COP_OK);
  options.samples_per_leaf = 3;
  cop_status status = COP_CANCELLED;
  for (int allowed = 0; status == COP_CANCELLED; allowed += 1 + allowed / 2) {
    cop_context context = {
        .comm = world, .progress = cancel_after, .progress_user = &(int){allowed}};
    cop_database_report report;
    status = cop_database_write(&context, "a.adr", leaves, &slab, 1, &options, &report);
    cop_database_samples samples = {0};
    if (cop_rank(&context) == 0) {
      assert_int_equal(
          cop_database_read(&(cop_context){0}, "a.adr", &(cop_database_query){0}, &samples),
          COP_OK);
      assert_int_equal(samples.points.count, old.partitions * (status == COP_OK ? 3 : 2));
    }
    cop_database_samples_free(&samples);
    assert_true(allowed > 0 || status == COP_CANCELLED);
  }
  assert_int_equal(status, COP_OK);
  cop_adr_leaves_free(leaves);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_steps_of_an_older_run_when_pruned_expect_only_those_in_range_gone),
      cmocka_unit_test(given_a_cancel_while_a_step_is_replaced_expect_the_old_step_whole),
      cmocka_unit_test(
          given_partitions_larger_than_a_row_when_stored_expect_all_back_and_damage_refused)};
  return cmocka_run_group_tests(tests, make_field, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
