#include "testing.h"

#include "Surface/cop_surface.h"

#include <math.h>

typedef struct found {
  cop_digest digest;
  cop_faces faces;
} found;

static found find(const fixture *self, const cop_field *merged, int threads) {
  cop_context context = {.threads = threads};
  found result;
  cop_digest_create(&context, &self->grid, merged, merged, merged != NULL, &result.digest);
  const cop_face_piece piece = {&self->grid, &result.digest, false};
  cop_faces_find(&context, &piece, 1, &(cop_face_options){.merge = merged}, &result.faces);
  assert_ok(&context);
  return result;
}

static void found_free(found *self) {
  cop_digest_free(&self->digest);
  cop_faces_free(&self->faces);
}

/* In cells of the deepest level, counted from the lattice's corner. */
typedef struct span {
  int64_t from[3];
  int64_t to[3];
} span;

static span span_of(const fixture *self, const fixture_node *node) {
  int64_t root = 1;
  int64_t size = 1;
  for (int level = 1; level < self->spec.levels; ++level) {
    root *= self->spec.branch;
    size *= level > node->level ? self->spec.branch : 1;
  }
  span result;
  for (int a = 0; a < 3; ++a) {
    result.from[a] = node->root[a] * root + node->index[a] * size;
    result.to[a] = result.from[a] + size;
  }
  return result;
}

/* The part of a leaf's face that no visible leaf touches, by looking at all of them. */
static double open_part(const span *leaves, int count, const span *leaf, int axis, bool upper) {
  double open = 1;
  for (const span *other = leaves; other < leaves + count; ++other) {
    if (upper ? other->from[axis] != leaf->to[axis] : other->to[axis] != leaf->from[axis]) {
      continue;
    }
    double part = 1;
    for (int a = (axis + 1) % 3; a != axis; a = (a + 1) % 3) {
      const int64_t from = other->from[a] > leaf->from[a] ? other->from[a] : leaf->from[a];
      const int64_t to = other->to[a] < leaf->to[a] ? other->to[a] : leaf->to[a];
      part *= to > from ? (double)(to - from) / (double)(leaf->to[a] - leaf->from[a]) : 0;
    }
    open -= part;
  }
  return open;
}

static double measure_of(const fixture *self, const double bounds[6], int without) {
  double measure = 1;
  for (int a = 0; a < 3; ++a) {
    measure *= a != without && self->spec.roots[a] ? bounds[2 * a + 1] - bounds[2 * a] : 1;
  }
  return measure;
}

#define FOR_FACES(FACE, FACES)                                                                     \
  for (const cop_face_run *run = (FACES).runs; run != (FACES).runs + (FACES).run_count; ++run)     \
    for (const cop_face *(FACE) = run->faces; (FACE) != run->faces + run->count; ++(FACE))

static void check_areas(const fixture *self) {
  const bool solid = self->dimension == 3;
  found result = find(self, NULL, 2);
  double(*areas)[6] = fixture_alloc(self->grid.id_count, sizeof *areas);
  FOR_FACES(face, result.faces) {
    areas[face->id][solid ? 2 * face->axis + face->upwards : 0] +=
        measure_of(self, face->bounds, solid ? face->axis : -1);
  }
  span *leaves = fixture_alloc(self->node_count, sizeof *leaves);
  int count = 0;
  for (int n = 0; solid && n < self->node_count; ++n) {
    if (self->nodes[n].visible && self->nodes[n].leaf) {
      leaves[count++] = span_of(self, &self->nodes[n]);
    }
  }
  const int step = 1 + count / 300;
  for (int n = 0; n < self->node_count; n += step) {
    const fixture_node *node = &self->nodes[n];
    const span leaf = solid ? span_of(self, node) : (span){0};
    double bounds[6];
    fixture_bounds(node, bounds);
    for (int side = 0; side < (solid ? 6 : 1); ++side) {
      const int axis = side / 2;
      const bool upper = side % 2 == (node->high[axis] > node->low[axis]);
      const double whole = measure_of(self, bounds, solid ? axis : -1);
      const double open = !fixture_is_own_leaf(node) ? 0
                          : solid                    ? open_part(leaves, count, &leaf, axis, upper)
                                                     : 1;
      fixture_assert(self, fabs(areas[node->id][side] - open * whole) <= 1e-6 * whole + 1e-14);
    }
  }
  free(leaves);
  free(areas);
  found_free(&result);
}

TEST(given_any_grid_when_faces_are_found_expect_the_open_area_of_each_leaf) {
  fixture_for_each(check_areas);
}

static void check_threads(const fixture *self) {
  found one = find(self, NULL, 1);
  found many = find(self, NULL, 3);
  cop_context context = {0};
  cop_mesh meshes[2];
  cop_faces_mesh(&context, &one.faces, &meshes[0]);
  cop_faces_mesh(&context, &many.faces, &meshes[1]);
  assert_ok(&context);
  fixture_assert(self, same_array(&meshes[0].points, &meshes[1].points));
  cop_mesh_free(&meshes[0]);
  cop_mesh_free(&meshes[1]);
  found_free(&one);
  found_free(&many);
}

TEST(given_any_thread_count_expect_the_same_faces_in_the_same_order) {
  fixture_for_each(check_threads);
}

/* By the divergence theorem, outward faces of a closed surface add up to its volume. */
static void check_volume(const fixture *self) {
  if (self->dimension < 3 || self->spec.ghosts) {
    return;
  }
  double volume = 0;
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    double bounds[6];
    fixture_bounds(node, bounds);
    volume += node->visible && node->leaf ? measure_of(self, bounds, -1) : 0;
  }
  found result = find(self, NULL, 1);
  cop_context context = {0};
  cop_mesh mesh;
  cop_faces_mesh(&context, &result.faces, &mesh);
  const double(*p)[3] = mesh.points.data;
  for (int64_t f = 0; f < result.faces.count; ++f, p += 4) {
    for (int a = 0; a < 3; ++a) {
      const int u = (a + 1) % 3;
      const int v = (a + 2) % 3;
      volume -=
          p[0][a] / 3 *
          ((p[1][u] - p[0][u]) * (p[3][v] - p[0][v]) - (p[1][v] - p[0][v]) * (p[3][u] - p[0][u]));
    }
  }
  fixture_assert(self, fabs(volume) < 1e-8);
  cop_mesh_free(&mesh);
  found_free(&result);
}

TEST(given_a_3d_grid_when_meshed_expect_a_closed_surface_that_faces_outwards) {
  fixture_for_each(check_volume);
}

static cop_field signs_of(const fixture *self) {
  uint8_t *signs = fixture_alloc(self->grid.id_count, 1);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    signs[node->id] = node->leaf ? fixture_value(self, node) > 0 : 7;
  }
  return (cop_field){signs, COP_UINT8, 1, self->grid.id_count, 0, true, "sign"};
}

static void check_merged(const fixture *self) {
  const cop_field field = signs_of(self);
  const uint8_t *signs = field.data;
  double areas[2][8] = {{0}};
  for (int merge = 0; merge < 2; ++merge) {
    found result = find(self, merge ? &field : NULL, 2);
    FOR_FACES(face, result.faces) {
      areas[merge][signs[face->id]] +=
          measure_of(self, face->bounds, self->dimension == 3 ? face->axis : -1);
    }
    found_free(&result);
  }
  for (int sign = 0; sign < 8; ++sign) {
    fixture_assert(self, fabs(areas[0][sign] - areas[1][sign]) <= 1e-9 * areas[0][sign]);
  }
  free((void *)signs);
}

TEST(given_any_grid_when_merged_expect_the_same_area_of_each_value) {
  fixture_for_each(check_merged);
}

typedef struct record {
  int64_t id;
  double points[4][3];
} record;

static int by_bytes(const void *a, const void *b) {
  return memcmp(a, b, sizeof(record));
}

static record *sorted_faces(const cop_mesh *mesh, const cop_array *ids) {
  record *records = fixture_alloc(ids->count, sizeof *records);
  for (int64_t f = 0; f < ids->count; ++f) {
    records[f].id = ((const int64_t *)ids->data)[f];
    for (int k = 0; k < mesh->cell_size; ++k) {
      const int64_t p = cop_mesh_index(&mesh->connectivity, cop_mesh_index(&mesh->offsets, f) + k);
      memcpy(records[f].points[k], (const double *)mesh->points.data + 3 * p, sizeof(double[3]));
    }
  }
  qsort(records, ids->count, sizeof *records, by_bytes);
  return records;
}

static void check_surface_of(const fixture *self, const cop_field *field, bool merge) {
  found expected = find(self, merge ? field : NULL, 1);
  cop_context context = {.threads = 3};
  cop_section sections[2] = {0};
  cop_array ids[2];
  const cop_surface_input input = {&(cop_face_piece){&self->grid, &expected.digest, false}, 1,
                                   &(cop_piece){&self->grid, field, 1}, merge, false};
  cop_surface(&context, &input, &sections[0], &ids[0]);
  cop_faces_mesh(&context, &expected.faces, &sections[1].mesh);
  cop_faces_ids(&context, &expected.faces, &ids[1]);
  assert_ok(&context);
  fixture_assert(self, ids[0].count == ids[1].count);
  for (int64_t f = 0; f < ids[0].count; ++f) {
    fixture_assert(self, ((const uint8_t *)sections[0].cell_arrays[0].data)[f] ==
                             ((const uint8_t *)field->data)[((const int64_t *)ids[0].data)[f]]);
  }
  record *faces[2] = {sorted_faces(&sections[0].mesh, &ids[0]),
                      sorted_faces(&sections[1].mesh, &ids[1])};
  fixture_assert(self, memcmp(faces[0], faces[1], ids[0].count * sizeof(record)) == 0);
  for (int i = 0; i < 2; ++i) {
    free(faces[i]);
    cop_section_free(&sections[i]);
    cop_array_free(&ids[i]);
  }
  found_free(&expected);
}

static void check_surface(const fixture *self) {
  const cop_field field = signs_of(self);
  check_surface_of(self, &field, false);
  check_surface_of(self, &field, true);
  free((void *)field.data);
}

TEST(given_any_grid_expect_a_surface_of_the_faces_found_with_their_values) {
  fixture_for_each(check_surface);
  fixture *large =
      fixture_from_spec(&(fixture_spec){"large", {2, 0, 1}, 2, 9, SHAPE_FULL, .axes = AXES_UNEVEN});
  check_surface(large);
  fixture_free(large);
}

TEST(given_one_value_when_merged_expect_the_faces_of_the_roots) {
  fixture *self = fixture_named("full");
  float *zeros = fixture_alloc(self->grid.id_count, sizeof *zeros);
  const cop_field field = {zeros, COP_FLOAT32, 1, self->grid.id_count, 0, false, "zero"};
  found result = find(self, &field, 1);
  assert_int_equal(result.faces.count, 6 * 2 * 2);
  found_free(&result);
  free(zeros);
  fixture_free(self);
}

static void check_bounds(const fixture *self) {
  double expected[6] = {INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY, -INFINITY};
  double actual[6];
  memcpy(actual, expected, sizeof actual);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    double bounds[6];
    fixture_bounds(node, bounds);
    for (int i = 0; fixture_is_own_leaf(node) && i < 6; ++i) {
      expected[i] = (i % 2 ? fmax : fmin)(expected[i], bounds[i]);
    }
  }
  found result = find(self, NULL, 2);
  cop_digest_bounds(&(cop_context){0}, &self->grid, &result.digest, actual);
  for (int i = 0; i < 6; ++i) {
    fixture_assert(self, actual[i] == expected[i] || fabs(actual[i] - expected[i]) < 1e-12);
  }
  found_free(&result);
}

TEST(given_any_grid_expect_the_bounds_of_its_visible_leaves) {
  fixture_for_each(check_bounds);
}

TEST(given_a_child_beyond_its_tree_expect_an_error) {
  static const double ends[] = {0, 1};
  static const uint32_t elder[] = {3};
  const cop_tree tree = {.node_count = 5, .elder = elder, .elder_count = 1};
  const cop_grid grid = {{2, {2, 2, 1}, {ends, ends, ends}, false}, &tree, 1, 5, NULL, NULL, 0};
  cop_context context = {0};
  found result;
  cop_digest_create(&context, &grid, false, NULL, 0, &result.digest);
  cop_faces_find(&context, &(cop_face_piece){&grid, &result.digest, false}, 1,
                 &(cop_face_options){0}, &result.faces);
  assert_failed(&context, COP_BAD_INPUT, "damaged");
  found_free(&result);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_faces_are_found_expect_the_open_area_of_each_leaf),
      cmocka_unit_test(given_any_thread_count_expect_the_same_faces_in_the_same_order),
      cmocka_unit_test(given_a_3d_grid_when_meshed_expect_a_closed_surface_that_faces_outwards),
      cmocka_unit_test(given_any_grid_when_merged_expect_the_same_area_of_each_value),
      cmocka_unit_test(given_any_grid_expect_a_surface_of_the_faces_found_with_their_values),
      cmocka_unit_test(given_one_value_when_merged_expect_the_faces_of_the_roots),
      cmocka_unit_test(given_any_grid_expect_the_bounds_of_its_visible_leaves),
      cmocka_unit_test(given_a_child_beyond_its_tree_expect_an_error)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
