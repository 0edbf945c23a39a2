#include "testing.h"

#include "Tree/cop_depth.h"

static void check_budgets(const fixture *self) {
  cop_context context = {0};
  cop_census census = {0};
  int64_t expected[COP_MAX_LEVELS] = {0};
  int64_t leaves[COP_MAX_LEVELS] = {0};
  (void)cop_census_add(&context, &self->grid, &census);
  assert_ok(&context);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    expected[node->level] += node->visible && !node->ghost;
    leaves[node->level] += fixture_is_own_leaf(node);
  }
  fixture_assert(self, memcmp(census.cells, expected, sizeof expected) == 0);
  fixture_assert(self, memcmp(census.leaves, leaves, sizeof leaves) == 0);
  int depth = 0;
  for (int64_t cells = 0; depth < COP_MAX_LEVELS && expected[depth] > 0; ++depth) {
    cells += expected[depth];
    fixture_assert(self, cop_census_depth(&census, cells) == depth);
    fixture_assert(self, cop_census_depth(&census, cells - 1) == depth - 1);
  }
  fixture_assert(self, cop_census_depth(&census, INT64_MAX) == (depth > 0 ? depth - 1 : 0));
}

TEST(given_any_grid_when_a_budget_is_set_expect_the_deepest_level_that_fits) {
  fixture_for_each(check_budgets);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_a_budget_is_set_expect_the_deepest_level_that_fits),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
