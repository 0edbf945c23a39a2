#include "testing.h"

#include "Grid/cop_leaf_ranges.h"

static void check_ranges(const fixture *self) {
  enum { COUNT = 3 };
  const cop_scalar scalars[COUNT] = {
      {self->value, COP_MAGNITUDE}, {self->vector, 2}, {self->typed[COP_INT16], 1}};
  cop_context context = {.threads = 3};
  cop_leaf_range found[COUNT];
  (void)cop_leaf_ranges(&context, &self->grid, scalars, COUNT, found);
  assert_ok(&context);
  for (int s = 0; s < COUNT; ++s) {
    cop_range all = {INFINITY, -INFINITY};
    cop_range finite = all;
    for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
      const double value =
          (double)fixture_get(&scalars[s].field, node->id, s ? scalars[s].component : 0);
      if (fixture_is_own_leaf(node)) {
        all = (cop_range){fmin(all.least, value), fmax(all.most, value)};
      }
      if (fixture_is_own_leaf(node) && isfinite(value)) {
        finite = (cop_range){fmin(finite.least, value), fmax(finite.most, value)};
      }
    }
    fixture_assert(self, found[s].all.least == all.least && found[s].all.most == all.most);
    fixture_assert(self,
                   found[s].finite.least == finite.least && found[s].finite.most == finite.most);
  }
}

TEST(given_any_grid_expect_the_ranges_of_its_own_visible_leaves) {
  fixture_for_each(check_ranges);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_expect_the_ranges_of_its_own_visible_leaves),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
