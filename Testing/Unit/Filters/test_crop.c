#include "testing.h"

#include "Tree/cop_crop.h"

#include <math.h>

static bool meets(const fixture_node *node, const double box[6]) {
  for (int axis = 0; axis < 3; ++axis) {
    const double low = fmin(node->low[axis], node->high[axis]);
    const double high = fmax(node->low[axis], node->high[axis]);
    const double overlap = fmin(high, box[2 * axis + 1]) - fmax(low, box[2 * axis]);
    if (overlap < 0 || (overlap == 0 && low < high && box[2 * axis] < box[2 * axis + 1])) {
      return false;
    }
  }
  return true;
}

static void check_box(const fixture *self, const double box[6]) {
  cop_context context = {.threads = 1 + (int)self->spec.seed % 4};
  uint8_t *kept = fixture_alloc(self->grid.tree_count, 1);
  bool *shown = fixture_alloc(self->node_count, sizeof *shown);
  uint8_t *mask = NULL;
  (void)cop_crop(&context, &self->grid, box, kept, &mask);
  assert_ok(&context);
  for (int n = 0; n < self->node_count; ++n) {
    const fixture_node *node = &self->nodes[n];
    shown[n] = node->parent < 0 ? kept[node->tree]
                                : shown[node->parent] && !self->nodes[node->parent].leaf &&
                                      !bit_at(mask ? mask : self->grid.mask, node->id);
    fixture_assert(self, shown[n] == (node->visible && meets(node, box)));
  }
  free(kept);
  free(shown);
  free(mask);
}

static void check_random_boxes(const fixture *self) {
  uint64_t state = self->spec.seed;
  for (int trial = 0; trial < 6; ++trial) {
    double box[6];
    for (int axis = 0; axis < 3; ++axis) {
      const double *faces = self->grid.lattice.coordinates[axis];
      const double middle =
          faces[0] + fixture_random(&state) * (faces[self->spec.roots[axis]] - faces[0]);
      box[2 * axis] =
          trial == 0 ? -INFINITY : middle - (trial == axis + 1 ? 0 : fixture_random(&state));
      box[2 * axis + 1] = middle + (trial == axis + 1 ? 0 : fixture_random(&state));
    }
    check_box(self, box);
  }
}

TEST(given_any_grid_when_cropped_expect_the_cells_that_meet_the_box) {
  fixture_for_each(check_random_boxes);
}

static void check_boxes_of_cells(const fixture *self) {
  for (int n = 0; n < self->node_count; n += 1 + self->node_count / 5) {
    double box[6];
    fixture_bounds(&self->nodes[n], box);
    check_box(self, box);
    box[1] = box[0];
    check_box(self, box);
  }
}

TEST(given_a_box_exactly_on_cell_faces_when_cropped_expect_no_neighbour_unless_it_is_flat) {
  fixture_for_each(check_boxes_of_cells);
}

TEST(given_a_box_of_whole_trees_when_cropped_expect_no_new_mask) {
  fixture *self = fixture_named("full");
  cop_context context = {0};
  uint8_t kept[8];
  uint8_t *mask = NULL;
  (void)cop_crop(&context, &self->grid, (double[]){0, 9, -9, 9, -9, 9}, kept, &mask);
  assert_ok(&context);
  assert_memory_equal(kept, ((uint8_t[]){0, 1, 0, 1, 0, 1, 0, 1}), sizeof kept);
  assert_null(mask);
  (void)cop_crop(&context, &self->grid, (double[]){0, 9, 2, 1, -9, 9}, kept, &mask);
  assert_failed(&context, COP_BAD_INPUT, "Y bounds are 2 to 1");
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_cropped_expect_the_cells_that_meet_the_box),
      cmocka_unit_test(
          given_a_box_exactly_on_cell_faces_when_cropped_expect_no_neighbour_unless_it_is_flat),
      cmocka_unit_test(given_a_box_of_whole_trees_when_cropped_expect_no_new_mask),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
