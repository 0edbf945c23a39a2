#include "Grid/cop_collective.h"
#include "any_ranks.h"
#include "scene.h"

/* Converts with the parts dealt to the first `holders` ranks. */
static cop_context convert_dealt(const scene *self, int holders, cop_forest *forest) {
  cop_context context = {.threads = 1, .comm = world};
  cop_amr_part mine[SCENE_BLOCKS];
  int count = 0;
  for (int b = 0; b < SCENE_BLOCKS; ++b) {
    if (b % holders == cop_rank(&context)) {
      mine[count++] = self->parts[b];
    }
  }
  cop_amr_report report;
  (void)cop_amr_convert(&context, mine, count, &self->options, forest, &report);
  return context;
}

static void expect_serial_trees(const scene *self, const cop_forest *forest) {
  cop_context context = {.threads = 1};
  cop_forest whole;
  cop_amr_report report;
  (void)cop_amr_convert(&context, self->parts, SCENE_BLOCKS, &self->options, &whole, &report);
  assert_ok(&context);
  for (int axis = 0; axis < 3; ++axis) {
    assert_int_equal(forest->grid.lattice.points[axis], whole.grid.lattice.points[axis]);
    assert_memory_equal(forest->grid.lattice.coordinates[axis],
                        whole.grid.lattice.coordinates[axis],
                        whole.grid.lattice.points[axis] * sizeof(double));
  }
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    const cop_tree *tree = &forest->grid.trees[t];
    const cop_tree *serial = cop_grid_find(&whole.grid, tree->root);
    check_that(serial && serial->node_count == tree->node_count, "seed %d", self->seed);
  }
  cop_forest_free(&whole);
}

TEST(given_dealt_hierarchies_when_converted_expect_the_painted_cells_on_the_serial_roots) {
  for (int seed = 0; seed < SCENE_SEEDS; seed += 5) {
    scene *self = scene_new(seed);
    cop_forest forest;
    cop_context context = convert_dealt(self, 1 + seed % 3, &forest);
    assert_ok(&context);
    int64_t *covers = calloc(self->cells, sizeof *covers);
    scene_check_cells(self, &forest, covers);
    assert_true(cop_reduce_integers(&context, covers, self->cells, COP_REDUCE_SUM));
    scene_check_covers(self, covers);
    expect_serial_trees(self, &forest);
    free(covers);
    cop_forest_free(&forest);
    scene_free(self);
  }
}

TEST(given_a_slab_on_each_rank_when_converted_expect_even_shares_and_only_seams_sent) {
  enum { SIDE = 32, THICKNESS = 37, CELLS = SIDE * SIDE * THICKNESS };
  static const double values[CELLS];
  cop_context context = {.threads = 1, .comm = world};
  const cop_field field = {.data = values, .type = COP_FLOAT64, .components = 1, .count = CELLS};
  const cop_amr_axis across = {.points = SIDE + 1, .spacing = 1};
  const cop_amr_axis along = {
      .points = THICKNESS + 1, .spacing = 1, .first = THICKNESS * cop_rank(&context)};
  const cop_amr_part slab = {.axes = {across, across, along}, .fields = &field};
  const int64_t before = cop_comm_traffic(world).bytes;
  cop_forest forest;
  cop_amr_report report;
  (void)cop_amr_convert(&context, &slab, 1, &(cop_amr_options){.fields = &field, .field_count = 1},
                        &forest, &report);
  assert_ok(&context);
  assert_in_range(forest.grid.id_count, CELLS * 8 / 7 * 95 / 100, CELLS * 8 / 7 * 105 / 100);
  assert_true(cop_comm_traffic(world).bytes - before < (int64_t)sizeof values / 2);
  cop_forest_free(&forest);
}

TEST(given_a_fault_on_one_rank_when_converted_expect_its_message_on_all) {
  const char *words[] = {"repeat", "do not line up", "short"};
  for (int fault = 0; fault < 3; ++fault) {
    scene *self = scene_new(2);
    self->parts[4].axes[0].spacing *= fault != 0;
    self->parts[4].axes[0].origin += fault == 1 ? 0.003 : 0;
    self->blocks[4].field.count -= fault == 2;
    self->blocks[4].field.name = "short";
    cop_forest forest;
    const cop_context context = convert_dealt(self, 3, &forest);
    assert_failed(&context, COP_BAD_INPUT, words[fault]);
    scene_free(self);
  }
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_dealt_hierarchies_when_converted_expect_the_painted_cells_on_the_serial_roots),
      cmocka_unit_test(
          given_a_slab_on_each_rank_when_converted_expect_even_shares_and_only_seams_sent),
      cmocka_unit_test(given_a_fault_on_one_rank_when_converted_expect_its_message_on_all),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
