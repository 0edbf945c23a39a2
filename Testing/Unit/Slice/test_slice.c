#include "testing.h"

#include "Grid/cop_descend.h"
#include "Slice/cop_point_set.h"
#include "Slice/cop_slice.h"

#include <math.h>

/* A fixture whose one field is the cell id. */
typedef struct subject {
  cop_context context;
  cop_field ids;
  cop_piece piece;
  cop_claim claim;
} subject;

static void subject_create(const fixture *self, subject *made) {
  int64_t *ids = fixture_alloc(self->grid.id_count, sizeof *ids);
  for (int64_t id = 0; id < self->grid.id_count; ++id) {
    ids[id] = id;
  }
  *made = (subject){.context.threads = 1 + (int)self->spec.seed % 3,
                    .ids = {ids, COP_INT64, 1, self->grid.id_count, .name = "id"},
                    .piece = {&self->grid, &made->ids, 1}};
  (void)cop_claim_create(&made->context, &made->piece, 1, &made->claim);
  assert_ok(&made->context);
}

static void subject_free(subject *made) {
  cop_claim_free(&made->claim);
  free((void *)made->ids.data);
}

static cop_section slice(subject *made, const double origin[3], const double normal[3]) {
  cop_slice_options options = {.offsets = (double[]){0}, .offset_count = 1, .merge_points = true};
  memcpy(options.origin, origin, sizeof options.origin);
  memcpy(options.normal, normal, sizeof options.normal);
  memcpy(options.bounds, made->claim.bounds, sizeof options.bounds);
  cop_section section;
  (void)cop_slice(&made->context, &made->claim, &made->piece, 1, &options, &section);
  return section;
}

/* The count, length or area of a cell; an area is negative if it winds against the normal. */
static double size_of_cell(const cop_mesh *mesh, int64_t cell, const double normal[3]) {
  const double(*points)[3] = mesh->points.data;
  const int64_t first = cop_mesh_index(&mesh->offsets, cell);
  const int64_t count = cop_mesh_index(&mesh->offsets, cell + 1) - first;
  const double *a = points[cop_mesh_index(&mesh->connectivity, first)];
  double size = count == 1;
  for (int64_t k = 1; k < count; ++k) {
    const double *b = points[cop_mesh_index(&mesh->connectivity, first + k)];
    const double *c = points[cop_mesh_index(&mesh->connectivity, first + (k + 1) % count)];
    for (int i = 0, j = 1, l = 2; i < 3; j = l, l = i++) {
      size = count == 2
                 ? hypot(size, b[i] - a[i])
                 : size + normal[i] / 2 *
                              ((b[j] - a[j]) * (c[l] - a[l]) - (b[l] - a[l]) * (c[j] - a[j]));
    }
  }
  return size;
}

/* The derivative of the volume below the plane, by inclusion and exclusion of the corners. The unit
 * normal must not be 0 on an active axis. */
static double size_of_cut(const fixture *self, const fixture_node *node, const double origin[3],
                          const double normal[3]) {
  long double sum = 0;
  long double scale = self->dimension == 3 ? 0.5 : 1;
  double along = 0;
  bool sides[2] = {false, false};
  for (int corner = 0; corner < 8; ++corner) {
    long double depth = 0;
    int sign = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const bool high = corner >> axis & 1;
      const bool rises = (node->high[axis] - node->low[axis]) * normal[axis] > 0;
      depth += normal[axis] *
               ((long double)origin[axis] - (high == rises ? node->high : node->low)[axis]);
      sign *= !high ? 1 : self->spec.roots[axis] ? -1 : 0;
    }
    sides[depth > 0] = true;
    sum += depth > 0 ? sign * powl(depth, self->dimension - 1) : 0;
  }
  for (int axis = 0; axis < 3; ++axis) {
    scale /= self->spec.roots[axis] ? fabs(normal[axis]) : 1;
    along = hypot(along, self->spec.roots[axis] ? normal[axis] : 0);
  }
  return sides[0] && sides[1] ? (double)(sum * scale * along) : 0;
}

/* By cell id. No cell may come twice. */
static double *sizes_of(const fixture *self, cop_section *section, const double normal[3]) {
  double *sizes = fixture_alloc(self->grid.id_count, sizeof *sizes);
  for (int64_t cell = 0; cell + 1 < section->mesh.offsets.count; ++cell) {
    const int64_t *ids = section->cell_arrays[0].data;
    fixture_assert(self, sizes[ids[cell]] == 0);
    sizes[ids[cell]] = size_of_cell(&section->mesh, cell, normal);
  }
  cop_section_free(section);
  return sizes;
}

static void check_oblique(const fixture *self) {
  subject made;
  subject_create(self, &made);
  uint64_t state = self->spec.seed;
  for (int trial = 0; trial < 6 && self->node_count > 0; ++trial) {
    const fixture_node *target = &self->nodes[(int)(fixture_random(&state) * self->node_count)];
    double origin[3];
    double normal[3];
    double length = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double share = trial == 0 && self->dimension > 1 ? 0 : fixture_random(&state);
      origin[axis] = target->low[axis] + share * (target->high[axis] - target->low[axis]);
      normal[axis] =
          (trial == 0 ? 1 : 0.2 + fixture_random(&state)) * (fixture_random(&state) < 0.5 ? -1 : 1);
      length = hypot(length, normal[axis]);
    }
    cop_section section = slice(&made, origin, normal);
    assert_ok(&made.context);
    const double unit[3] = {normal[0] / length, normal[1] / length, normal[2] / length};
    double *sizes = sizes_of(self, &section, unit);
    for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
      const double expected = fixture_is_own_leaf(node) ? size_of_cut(self, node, origin, unit) : 0;
      fixture_assert(self, fabs(sizes[node->id] - expected) < 1e-12);
    }
    free(sizes);
  }
  subject_free(&made);
}

TEST(given_any_grid_when_sliced_obliquely_expect_each_leaf_with_its_analytic_area) {
  fixture_for_each(check_oblique);
}

/* Too small to tell from rounding errors. */
static bool is_dust(const fixture *self, const fixture_node *node) {
  return pow(self->spec.branch, node->level) > 1e12;
}

static bool holds(const fixture_node *node, int axis, double at, double top) {
  const double low = fmin(node->low[axis], node->high[axis]);
  const double high = fmax(node->low[axis], node->high[axis]);
  at += at < top - 1e-14 ? 1e-14 : -1e-14;
  return low <= at && at < high;
}

static void check_faces(const fixture *self, subject *made, int axis, double at) {
  double origin[3] = {0};
  double normal[3] = {0};
  origin[axis] = at;
  normal[axis] = self->spec.seed % 2 ? -1 : 1;
  cop_section section = slice(made, origin, normal);
  assert_ok(&made->context);
  double *sizes = sizes_of(self, &section, normal);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    double expected =
        fixture_is_own_leaf(node) && holds(node, axis, at, made->claim.bounds[2 * axis + 1]);
    for (int other = 0; other < 3; ++other) {
      expected *=
          other != axis && self->spec.roots[other] ? fabs(node->high[other] - node->low[other]) : 1;
    }
    fixture_assert(self, is_dust(self, node) ||
                             fabs(sizes[node->id] - expected) <= 1e-12 * (expected > 0));
  }
  free(sizes);
}

typedef struct findings {
  const int64_t *ids;
  double (*bounds)[6]; /* by the id in the whole grid */
  int *marks;          /* 1 for a leaf, 2 for a refined node */
} findings;

static bool note_node(void *user, const cop_geometry *geometry, const cop_node *node) {
  const findings *found = user;
  const int64_t id = found->ids[cop_tree_id(node->tree, node->local)];
  cop_place_bounds(geometry, &node->place, found->bounds[id]);
  found->marks[id] += 1 + node->refined;
  return true;
}

static void check_trees(const fixture *self, subject *made, int axis, double at) {
  cop_forest forest;
  (void)cop_slice_trees(&made->context, &made->claim, made->claim.bounds, axis, at, &forest);
  (void)cop_grid_check(&made->context, &forest.grid);
  assert_ok(&made->context);
  findings found = {forest.arrays[0].data, fixture_alloc(self->grid.id_count, sizeof(double[6])),
                    fixture_alloc(self->grid.id_count, sizeof(int))};
  (void)cop_descend(&(cop_context){.threads = 1}, &forest.grid, note_node, &found);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    if (is_dust(self, node)) {
      continue;
    }
    const bool kept =
        node->visible && !node->ghost && holds(node, axis, at, made->claim.bounds[2 * axis + 1]);
    fixture_assert(self, found.marks[node->id] == (!kept ? 0 : node->leaf ? 1 : 2));
    for (int a = 0; kept && a < 3; ++a) {
      const double low = a == axis ? at : fmin(node->low[a], node->high[a]);
      fixture_assert(self, fabs(found.bounds[node->id][2 * a] - low) < 1e-12);
    }
  }
  free(found.bounds);
  free(found.marks);
  cop_forest_free(&forest);
}

static void check_aligned(const fixture *self) {
  subject made;
  subject_create(self, &made);
  for (int n = 0; n < self->node_count; n += 1 + self->node_count / 3) {
    const fixture_node *node = &self->nodes[n];
    for (int axis = 0; axis < 3 && made.claim.count > 0; ++axis) {
      const double places[3] = {node->low[axis], 0.6 * node->low[axis] + 0.4 * node->high[axis],
                                made.claim.bounds[2 * axis + n % 2]};
      for (int i = 0; i < 3 && self->spec.roots[axis]; ++i) {
        check_faces(self, &made, axis, places[i]);
        if (self->dimension > 1) {
          check_trees(self, &made, axis, places[i]);
        }
      }
    }
  }
  subject_free(&made);
}

TEST(given_a_plane_on_or_between_faces_when_sliced_expect_each_face_once_as_polygons_and_trees) {
  fixture_for_each(check_aligned);
}

static fixture *full(int x, int y, int z) {
  return fixture_from_spec(
      &(fixture_spec){"full", {x, y, z}, 3, 3, SHAPE_FULL, .axes = AXES_UNEVEN});
}

static void check_sheet(fixture *self, const double origin[3]) {
  subject made;
  subject_create(self, &made);
  const double normals[4][3] = {{0, 0, 1}, {1, 1, 0}, {1, -1, 1}, {0.3, 0.5, -0.7}};
  for (int i = 0; i < 4; ++i) {
    cop_section section = slice(&made, origin, normals[i]);
    const cop_mesh *mesh = &section.mesh;
    /* Euler's formula for a disc: inner edges have two corners each, and the rim's one. */
    int64_t rim = 0;
    for (int64_t p = 0; p < mesh->points.count; ++p) {
      bool outer = false;
      for (int side = 0; side < 6; ++side) {
        outer = outer || ((double *)mesh->points.data)[3 * p + side / 2] == made.claim.bounds[side];
      }
      rim += outer;
    }
    assert_true(mesh->offsets.count > 100);
    assert_int_equal(2 * (mesh->points.count + mesh->offsets.count - 2),
                     mesh->connectivity.count + rim);
    cop_section_free(&section);
  }
  subject_free(&made);
  fixture_free(self);
}

TEST(given_full_trees_when_sliced_expect_one_sheet_of_merged_points) {
  fixture *ternary = full(2, 2, 2);
  check_sheet(ternary, ternary->nodes[0].high);
  fixture *binary =
      fixture_from_spec(&(fixture_spec){"deep", {1, 1, 1}, 2, 6, SHAPE_FULL, .axes = AXES_UNEVEN});
  check_sheet(binary, binary->nodes[1].high);
}

TEST(given_any_thread_count_when_sliced_expect_the_same_mesh) {
  fixture *self = full(3, 3, 3);
  subject made;
  subject_create(self, &made);
  cop_section sections[2];
  for (int i = 0; i < 2; ++i) {
    made.context.threads = 1 + 2 * i;
    sections[i] = slice(&made, self->nodes[0].high, (double[]){0.3, 0.5, -0.7});
  }
  const cop_mesh *a = &sections[0].mesh;
  const cop_mesh *b = &sections[1].mesh;
  assert_ok(&made.context);
  assert_true(a->points.count > 100);
  assert_true(same_array(&a->points, &b->points) && same_array(&a->connectivity, &b->connectivity));
  cop_section_free(&sections[0]);
  cop_section_free(&sections[1]);
  subject_free(&made);
  fixture_free(self);
}

/* More points than the first table holds, and each twice. */
TEST(given_many_points_when_merged_expect_each_once_until_the_set_is_cleared) {
  enum { COUNT = 5000 };
  cop_context context = {0};
  cop_point_set set = {0};
  for (int round = 0; round < 2; ++round) {
    for (int i = 0; i < 2 * COUNT; ++i) {
      const int p = round ? COUNT - 1 - i % COUNT : i % COUNT;
      assert_true(cop_point_set_reserve(&context, &set, 1));
      assert_int_equal(cop_point_set_merge(&set, (double[]){p % 64, p - p % 64, 0.5}), i % COUNT);
    }
    cop_point_set_clear(&set);
  }
  cop_point_set_free(&set);
}

TEST(given_a_2d_grid_in_the_plane_when_sliced_expect_its_cells_and_beside_it_none) {
  fixture *self = full(2, 0, 2);
  subject made;
  subject_create(self, &made);
  for (int beside = 0; beside < 2; ++beside) {
    const double origin[3] = {0, self->nodes[0].low[1] + beside * 1e-9, 0};
    cop_section section = slice(&made, origin, (double[]){0, 1, 0});
    assert_int_equal(section.mesh.connectivity.count, beside ? 0 : 4 * 18 * 18);
    cop_section_free(&section);
  }
  cop_forest forest;
  (void)cop_slice_trees(&made.context, &made.claim, made.claim.bounds, 1, 0, &forest);
  assert_failed(&made.context, COP_BAD_INPUT, "flat along Y");
  made.context = (cop_context){0};
  (void)slice(&made, (double[]){0, 0, 0}, (double[]){0, 0, 0});
  assert_failed(&made.context, COP_BAD_INPUT, "has no direction");
  subject_free(&made);
  fixture_free(self);
}

/* A visit would find the damage. */
TEST(given_damage_away_from_the_plane_when_sliced_expect_no_visit_to_it) {
  fixture *self = full(1, 1, 1);
  ((uint32_t *)self->grid.trees[0].elder)[1] = 1 << 20;
  subject made;
  subject_create(self, &made);
  for (int near = 0; near < 2; ++near) {
    const double *origin = near ? self->nodes[0].low : self->nodes[0].high;
    const cop_status expected = near ? COP_BAD_INPUT : COP_OK;
    cop_forest forest;
    assert_int_equal(
        cop_slice_trees(&(cop_context){0}, &made.claim, made.claim.bounds, 0, origin[0], &forest),
        expected);
    cop_forest_free(&forest);
    cop_section section = slice(&made, origin, (double[]){1, 0, 0});
    assert_int_equal(made.context.status, expected);
    cop_section_free(&section);
  }
  subject_free(&made);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_any_grid_when_sliced_obliquely_expect_each_leaf_with_its_analytic_area),
      cmocka_unit_test(
          given_a_plane_on_or_between_faces_when_sliced_expect_each_face_once_as_polygons_and_trees),
      cmocka_unit_test(given_full_trees_when_sliced_expect_one_sheet_of_merged_points),
      cmocka_unit_test(
          given_a_2d_grid_in_the_plane_when_sliced_expect_its_cells_and_beside_it_none),
      cmocka_unit_test(given_any_thread_count_when_sliced_expect_the_same_mesh),
      cmocka_unit_test(given_many_points_when_merged_expect_each_once_until_the_set_is_cleared),
      cmocka_unit_test(given_damage_away_from_the_plane_when_sliced_expect_no_visit_to_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
