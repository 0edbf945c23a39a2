/* The controllers, against a simulated cost with noise. */
#include "testing.h"

#include "Triage/cop_controller.h"

#include <math.h>

enum { BLOCKS = 1000, STEPS = 60, SETTLING = 5 };

typedef struct outcome {
  int reached;  /* the first step within 10%, counted from 1 */
  double error; /* the mean after settling */
  double percent;
} outcome;

/* A tenth of the blocks have nearly all the work, which doubles during the run. The estimate of
 * their cost is off by up to a half, and the first step also warms up. */
static outcome simulate(cop_controller_kind kind, double target, uint64_t seed) {
  cop_controller controller = {.kind = kind, .target = target};
  outcome result = {0};
  for (int step = 0; step < STEPS; ++step) {
    double costs[BLOCKS + 1] = {[BLOCKS] = BLOCKS};
    double times[BLOCKS + 1] = {[BLOCKS] = 0.1};
    for (int n = BLOCKS - 1; n >= 0; --n) {
      const double work = 100 + 2e4 * (1 + (double)step / STEPS) * exp((n - BLOCKS) / 40.0);
      costs[n] = costs[n + 1] + work;
      times[n] = times[n + 1] + work * 1e-6 * (1 + 0.5 * sin(n / 30.0));
    }
    result.percent = cop_controller_choose(&controller, costs, BLOCKS);
    const double seconds =
        times[cop_percent_of(result.percent, BLOCKS)] * (0.92 + 0.16 * fixture_random(&seed)) +
        0.5 * (step == 0);
    cop_controller_report(&controller, seconds);
    const double error = fabs(seconds / target - 1);
    result.reached = result.reached || error > 0.1 ? result.reached : step + 1;
    result.error += step < SETTLING ? 0 : error / (STEPS - SETTLING);
  }
  return result;
}

TEST(given_a_feasible_target_expect_it_within_five_steps_and_held_better_than_by_the_secant) {
  double errors[2] = {0};
  for (uint64_t seed = 1; seed <= 30; ++seed) {
    const double target = 0.25 + 0.02 * (double)seed;
    const outcome ours = simulate(COP_CONTROL_BY_COST, target, seed);
    assert_in_range(ours.reached, 1, SETTLING);
    assert_true(ours.error < 0.07);
    errors[0] += ours.error;
    errors[1] += simulate(COP_CONTROL_BY_SECANT, target, seed).error;
  }
  assert_true(errors[0] < errors[1] / 2);
}

TEST(given_a_target_out_of_reach_expect_all_or_no_blocks_reduced) {
  for (cop_controller_kind kind = COP_CONTROL_BY_COST; kind <= COP_CONTROL_BY_SECANT; ++kind) {
    assert_true(simulate(kind, 0.01, 1).percent == 100);
    assert_true(simulate(kind, 99, 1).percent < 2);
  }
}

/* By hand, from Algorithm 1. */
TEST(given_the_papers_cases_expect_its_percentages_and_no_division_by_zero) {
  static const double costs[2] = {2, 1};
  static const double times[] = {8, 3, 3.5, 2, 2, 2, 1, NAN, 1};
  static const double expected[] = {0, 75, 90, 91, 91, 91, 91, 90, 90};
  cop_controller controller = {.kind = COP_CONTROL_BY_SECANT, .target = 2};
  for (size_t step = 0; step < sizeof times / sizeof *times; ++step) {
    assert_true(fabs(cop_controller_choose(&controller, costs, 1) - expected[step]) < 1e-9);
    cop_controller_report(&controller, times[step]);
  }
}

TEST(given_any_share_of_blocks_as_a_percentage_expect_that_many) {
  for (int count = 1; count < 300; ++count) {
    for (int n = 0; n <= count; ++n) {
      assert_int_equal(cop_percent_of(100.0 * n / count, count), n);
    }
  }
  assert_int_equal(cop_percent_of(49.9, 10), 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_a_feasible_target_expect_it_within_five_steps_and_held_better_than_by_the_secant),
      cmocka_unit_test(given_a_target_out_of_reach_expect_all_or_no_blocks_reduced),
      cmocka_unit_test(given_the_papers_cases_expect_its_percentages_and_no_division_by_zero),
      cmocka_unit_test(given_any_share_of_blocks_as_a_percentage_expect_that_many)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
