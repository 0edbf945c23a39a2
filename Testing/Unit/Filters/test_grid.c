#include "testing.h"

#include "Contour/cop_contour.h"
#include "Grid/cop_builder.h"
#include "Grid/cop_curve.h"
#include "Grid/cop_descend.h"
#include "Grid/cop_sweep.h"
#include "Tree/cop_coarse.h"
#include "Tree/cop_threshold.h"

#include <math.h>
#include <pthread.h>

typedef struct tally {
  const fixture *self;
  int *visits; /* by node */
  int mistakes;
} tally;

static int number_of(const fixture *self, const cop_tree *tree, uint32_t local) {
  return self->tree_starts[tree - self->grid.trees] + (int)local;
}

static void count_batch(void *user, cop_batch *batch) {
  tally *count = user;
  for (const cop_family *family = batch->families; family < batch->families + batch->count;
       ++family) {
    for (int i = 0; i < batch->width; ++i) {
      const int n = number_of(count->self, family->tree, family->first + i);
      const fixture_node *node = &count->self->nodes[n];
      const bool in_order = node->leaf || node->masked || count->visits[node->elder] == 1;
      count->visits[n] += 1;
      if (!in_order || node->level != batch->level || node->masked != (family->masked >> i & 1)) {
        __atomic_add_fetch(&count->mistakes, 1, __ATOMIC_RELAXED);
      }
    }
  }
}

static bool count_node(void *user, const cop_geometry *geometry, const cop_node *visited) {
  tally *count = user;
  const int n = number_of(count->self, visited->tree, visited->local);
  const fixture_node *node = &count->self->nodes[n];
  double bounds[6];
  cop_place_bounds(geometry, &visited->place, bounds);
  bool right = visited->refined != node->leaf;
  for (int axis = 0; axis < 3; ++axis) {
    right = right && fabs(bounds[2 * axis] - fmin(node->low[axis], node->high[axis])) < 1e-14 &&
            fabs(bounds[2 * axis + 1] - fmax(node->low[axis], node->high[axis])) < 1e-14;
  }
  count->visits[n] += 1;
  __atomic_add_fetch(&count->mistakes, !right, __ATOMIC_RELAXED);
  return true;
}

static void check_visits(const fixture *self) {
  cop_context context = {.threads = 4};
  tally up = {self, fixture_alloc(self->node_count, sizeof(int)), 0};
  tally down = {self, fixture_alloc(self->node_count, sizeof(int)), 0};
  (void)cop_sweep(&context, &self->grid, count_batch, &up);
  (void)cop_descend(&context, &self->grid, count_node, &down);
  assert_ok(&context);
  fixture_assert(self, up.mistakes == 0 && down.mistakes == 0);
  for (int n = 0; n < self->node_count; ++n) {
    const int parent = self->nodes[n].parent;
    fixture_assert(self, up.visits[n] == (parent < 0 || (self->nodes[parent].visible &&
                                                         !self->nodes[parent].leaf)));
    fixture_assert(self, down.visits[n] == self->nodes[n].visible);
  }
  fixture_assert(self, cop_grid_count_ids(&context, &self->grid) == self->grid.id_count);
  free(up.visits);
  free(down.visits);
}

TEST(given_any_grid_when_traversed_expect_each_node_once_in_order_and_in_place) {
  fixture_for_each(check_visits);
}

static void check_rebuilt(const fixture *self) {
  cop_context context = {0};
  cop_forest forest;
  cop_tree *trees =
      cop_forest_create(&context, &self->grid.lattice, self->grid.tree_count, &forest);
  const cop_geometry geometry = cop_geometry_of(&self->grid.lattice);
  cop_bit_list bits = {0};
  for (int n = 0; n < self->node_count; ++n) {
    (void)cop_bit_list_add(&context, &bits, self->nodes[n].elder >= 0, 1);
  }
  for (int t = 0; !self->spec.depth_first && t < self->grid.tree_count; ++t) {
    const cop_tree *model = &self->grid.trees[t];
    fixture_assert(self, cop_tree_describe(&context, &geometry, &trees[t], bits.bits,
                                           self->tree_starts[t], model->node_count));
    fixture_assert(self,
                   trees[t].node_count == model->node_count && trees[t].levels == model->levels);
    for (uint32_t n = 0; n < model->node_count; ++n) {
      const int elder = self->nodes[self->tree_starts[t] + n].elder;
      fixture_assert(self, (int)cop_tree_elder(&trees[t], n) ==
                               (elder < 0 ? 0 : elder - self->tree_starts[t]));
    }
  }
  free(bits.bits);
  cop_forest_free(&forest);
}

TEST(given_a_descriptor_when_built_expect_the_tree) {
  fixture_for_each(check_rebuilt);
}

static void check_curve(const fixture *self) {
  const cop_geometry geometry = cop_geometry_of(&self->grid.lattice);
  for (int64_t root = 0; root < cop_lattice_root_count(&self->grid.lattice); ++root) {
    const int64_t position = cop_curve_position(&geometry, root);
    fixture_assert(self, position < cop_lattice_root_count(&self->grid.lattice));
    fixture_assert(self, cop_curve_root(&geometry, position) == root);
  }
}

TEST(given_any_lattice_when_put_on_the_curve_expect_no_gap_and_mortons_order_on_a_cube) {
  fixture_for_each(check_curve);
  const cop_geometry cube = cop_geometry_of(&(cop_lattice){2, .points = {5, 5, 5}});
  assert_int_equal(cop_curve_position(&cube, 3 + 4 * 0 + 16 * 2), 051);
  assert_int_equal(cop_curve_position(&cube, 0 + 4 * 3 + 16 * 1), 026);
}

static cop_context threshold(const fixture *self) {
  cop_context context = {0};
  uint8_t *mask = NULL;
  (void)cop_threshold(&context, &self->grid, &(cop_scalar){self->value, 0},
                      &(cop_threshold_options){0, 1, false}, &mask);
  free(mask);
  return context;
}

TEST(given_a_damaged_grid_when_filtered_expect_the_cause) {
  static const char *const causes[] = {"outside it",   "more than 63 levels", "no cell id",
                                       "out of order", "Y coordinates",       "no valid nodes"};
  for (int damage = 0; damage < 6; ++damage) {
    fixture *self = fixture_from_spec(
        &(fixture_spec){"damaged", {2, 2, 0}, 2, 3, SHAPE_FULL, .explicit_ids = damage == 2});
    cop_tree *tree = (cop_tree *)&self->grid.trees[1];
    if (damage < 2) {
      ((uint32_t *)tree->elder)[1] = damage == 0 ? 20 : 1;
    } else if (damage == 2) {
      ((int64_t *)tree->ids)[9] = -1;
    } else if (damage == 3) {
      tree->root = 0;
    } else if (damage == 4) {
      ((double *)self->grid.lattice.coordinates[1])[1] = 99;
    } else {
      tree->first_id = -1;
    }
    const cop_context context = threshold(self);
    assert_failed(&context, COP_BAD_INPUT, causes[damage]);
    fixture_free(self);
  }
}

TEST(given_a_tree_too_deep_when_its_depth_is_limited_expect_it_to_work) {
  fixture *self =
      fixture_from_spec(&(fixture_spec){"deep", {1, 0, 0}, 3, 41, .shape = SHAPE_CORNER});
  cop_context context = threshold(self);
  assert_failed(&context, COP_BAD_INPUT, "more than 40 levels");
  self->grid.level_limit = 40;
  context = threshold(self);
  assert_ok(&context);
  fixture_free(self);
}

TEST(given_any_offsets_when_bits_are_merged_expect_those_bits_and_no_others) {
  static const uint8_t from[] = {0xb5, 0x3c, 0xff, 0x01, 0x96, 0xe7};
  for (int shifts = 0; shifts < 81; ++shifts) {
    const int from_bit = shifts % 9;
    const int to_bit = shifts / 9;
    for (int count = 0; from_bit + count <= 48; ++count) {
      uint8_t to[8] = {0x80};
      cop_bits_merge(to, to_bit, from, from_bit, count);
      for (int i = 0; i < 64; ++i) {
        const bool merged =
            i >= to_bit && i < to_bit + count && bit_at(from, from_bit + i - to_bit);
        assert_int_equal(bit_at(to, i), i == 0 || merged);
      }
    }
  }
}

typedef struct watcher {
  pthread_t caller;
  int reports_left;
  bool misbehaved;
} watcher;

static bool watch(void *user, double fraction) {
  watcher *self = user;
  self->misbehaved |= !pthread_equal(pthread_self(), self->caller) || fraction < 0 || fraction > 1;
  return self->reports_left-- > 0;
}

/* Returns whether it ran to the end. */
static bool run_filters(const fixture *self, int reports) {
  static const double zero = 0;
  watcher user = {pthread_self(), reports, false};
  cop_context context = {.threads = 3, .progress = watch, .progress_user = &user};
  cop_contour_piece piece = {&self->grid, .scalar = {self->value, 0}};
  cop_range_index *index = NULL;
  cop_array array;
  cop_mesh mesh;
  (void)cop_coarse_evaluate(&context, &self->grid, &self->value, &(cop_coarse_options){0}, &array,
                            NULL);
  assert_int_equal(array.data != NULL, context.status == COP_OK);
  (void)cop_range_index_create(&context, piece.grid, &piece.scalar, &index);
  piece.index = index;
  (void)cop_contour(&context, &piece, 1, &(cop_contour_options){&zero, 1, .normals = true}, &mesh);
  assert_int_equal(context.status, user.reports_left < 0 ? COP_CANCELLED : COP_OK);
  assert_int_equal(mesh.points.data != NULL, context.status == COP_OK);
  assert_false(user.misbehaved);
  cop_array_free(&array);
  cop_range_index_free(index);
  cop_mesh_free(&mesh);
  return context.status == COP_OK;
}

TEST(given_a_cancel_at_any_report_when_filtering_expect_it_to_stop_with_no_result) {
  fixture *self = fixture_from_spec(&(fixture_spec){"large", {2, 1, 1}, 2, 6, .shape = SHAPE_FULL});
  int reports = 0;
  while (!run_filters(self, reports)) {
    reports += 1 + reports / 8;
  }
  assert_true(reports >= 4);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_traversed_expect_each_node_once_in_order_and_in_place),
      cmocka_unit_test(given_a_descriptor_when_built_expect_the_tree),
      cmocka_unit_test(
          given_any_lattice_when_put_on_the_curve_expect_no_gap_and_mortons_order_on_a_cube),
      cmocka_unit_test(given_a_damaged_grid_when_filtered_expect_the_cause),
      cmocka_unit_test(given_any_offsets_when_bits_are_merged_expect_those_bits_and_no_others),
      cmocka_unit_test(given_a_tree_too_deep_when_its_depth_is_limited_expect_it_to_work),
      cmocka_unit_test(
          given_a_cancel_at_any_report_when_filtering_expect_it_to_stop_with_no_result),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
