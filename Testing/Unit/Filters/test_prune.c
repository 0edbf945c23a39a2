#include "testing.h"

#include "Grid/cop_node.h"
#include "Tree/cop_prune.h"

static bool has_visible_leaf(const fixture *self, const fixture_node *node) {
  bool found = node->visible && node->leaf;
  for (int c = 0; node->visible && !node->leaf && !found && c < self->children; ++c) {
    found = has_visible_leaf(self, &self->nodes[node->elder + c]);
  }
  return found;
}

/* Returns the nodes at and under `local`, which is the copy of `node`. */
static int64_t check_node(const fixture *self, const fixture_node *node, const cop_forest *forest,
                          const cop_tree *tree, uint32_t local) {
  const int64_t id = cop_tree_id(tree, local);
  const uint32_t elder = cop_tree_elder(tree, local);
  const bool shown = has_visible_leaf(self, node);
  fixture_assert(self, cop_family_masked(&forest->grid, tree, local, 1) == !shown);
  fixture_assert(self, (elder != 0) == (shown && !node->leaf));
  if (shown) {
    const size_t size = 3 * sizeof(float); /* by bytes, since a value may be NaN */
    const char *copy = forest->arrays[0].data, *original = (const char *)self->vector.data;
    fixture_assert(self, !memcmp(copy + id * size, original + node->id * size, size));
    fixture_assert(self, cop_cell_is_ghost(&forest->grid, id) == node->ghost);
  }
  int64_t count = 1;
  for (int c = 0; elder && c < self->children; ++c) {
    count += check_node(self, &self->nodes[node->elder + c], forest, tree, elder + c);
  }
  return count;
}

static void check_pruned(const fixture *self, cop_empty_roots roots) {
  cop_context context = {0};
  cop_forest forest;
  const cop_piece piece = {&self->grid, &self->vector, 1};
  (void)cop_prune(&context, &piece, roots, &forest);
  assert_ok(&context);
  int64_t trees = 0;
  int64_t nodes = 0;
  for (int64_t t = 0; t < self->grid.tree_count; ++t) {
    const fixture_node *root = &self->nodes[self->tree_starts[t]];
    if (has_visible_leaf(self, root)) {
      const cop_tree *tree = cop_grid_find(&forest.grid, self->grid.trees[t].root);
      fixture_assert(self, tree != NULL);
      nodes += check_node(self, root, &forest, tree, 0);
      trees += 1;
    }
  }
  const int64_t fillers =
      roots == COP_MASK_ROOTS ? cop_lattice_root_count(&self->grid.lattice) - trees : 0;
  int64_t masked_roots = 0;
  for (int64_t t = 0; t < forest.grid.tree_count; ++t) {
    masked_roots += cop_family_masked(&forest.grid, &forest.grid.trees[t], 0, 1);
  }
  fixture_assert(self, forest.grid.tree_count == trees + fillers && masked_roots == fillers);
  fixture_assert(self, forest.arrays[0].count == nodes + fillers && forest.grid.level_limit == 0);
  if (cop_is_pruned(&piece, roots)) {
    fixture_assert(self, nodes == self->node_count && nodes == self->vector.count && fillers == 0);
  }
  cop_forest_free(&forest);
}

static void check_both(const fixture *self) {
  check_pruned(self, COP_DROP_ROOTS);
  check_pruned(self, COP_MASK_ROOTS);
}

TEST(given_any_grid_when_pruned_expect_the_visible_nodes_and_no_others) {
  fixture_for_each(check_both);
}

TEST(given_a_grid_that_hides_nothing_expect_no_need_to_prune_it) {
  fixture *self = fixture_named("binary");
  assert_true(cop_is_pruned(&(cop_piece){&self->grid, &self->value, 1}, COP_MASK_ROOTS));
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_pruned_expect_the_visible_nodes_and_no_others),
      cmocka_unit_test(given_a_grid_that_hides_nothing_expect_no_need_to_prune_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
