#include "dual_oracle.h"
#include "testing.h"

#include "Contour/cop_contour.h"

#include <math.h>

typedef struct request {
  const cop_field *field; /* the fixture's `value` if NULL */
  int component;
  int threads;
  cop_contour_options options;
  const cop_field *fields;
} request;

static cop_context try_contour(const fixture *self, const request *ask, cop_mesh *mesh) {
  cop_context context = {.threads = ask->threads};
  cop_contour_piece piece = {.grid = &self->grid,
                             .scalar = {ask->field ? *ask->field : self->value, ask->component},
                             .fields = ask->fields};
  cop_range_index *index = NULL;
  (void)cop_range_index_create(&context, piece.grid, &piece.scalar, &index);
  piece.index = index;
  (void)cop_contour(&context, &piece, 1, &ask->options, mesh);
  cop_range_index_free(index);
  return context;
}

static cop_mesh contour(const fixture *self, const request *ask) {
  cop_mesh mesh;
  const cop_context context = try_contour(self, ask, &mesh);
  assert_ok(&context);
  return mesh;
}

static const double ZERO = 0;
static const cop_contour_options AT_ZERO = {.isovalues = &ZERO, .isovalue_count = 1};

static const double *position_of(const cop_mesh *mesh, int64_t corner) {
  return (const double *)mesh->points.data + 3 * cop_mesh_index(&mesh->connectivity, corner);
}

static void area_of(const cop_mesh *mesh, int64_t triangle, double area[3]) {
  const double *a = position_of(mesh, 3 * triangle);
  const double *b = position_of(mesh, 3 * triangle + 1);
  const double *c = position_of(mesh, 3 * triangle + 2);
  for (int i = 0, j = 1, k = 2; i < 3; ++i, j = (j + 1) % 3, k = (k + 1) % 3) {
    area[i] = (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
  }
}

/* Pairs of numbers, sorted, to look up and to count. */
typedef struct pair {
  double key;
  int value;
} pair;

static int by_key(const void *a, const void *b) {
  return (((const pair *)a)->key > ((const pair *)b)->key) -
         (((const pair *)a)->key < ((const pair *)b)->key);
}

static int first_from(const pair *pairs, int count, double key) {
  int low = 0;
  while (low < count) {
    const int middle = (low + count) / 2;
    if (pairs[middle].key < key) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

static int count_of(const pair *pairs, int count, double key) {
  return first_from(pairs, count, key + 0.5) - first_from(pairs, count, key);
}

static double project(const double *p) {
  return p[0] + 0.7310 * p[1] + 0.4142 * p[2];
}

/* The oracle's number for each point of the mesh. No two are the same. */
static int *match_points(const fixture *self, const cop_mesh *mesh, const dual_contour *expected) {
  const int count = expected->point_count;
  pair *sorted = fixture_alloc(count, sizeof *sorted);
  int *matches = fixture_alloc(mesh->points.count, sizeof *matches);
  for (int p = 0; p < count; ++p) {
    sorted[p] = (pair){project(expected->points[p].position), p};
  }
  qsort(sorted, count, sizeof *sorted, by_key);
  for (int p = 0; p < mesh->points.count; ++p) {
    const double *position = (const double *)mesh->points.data + 3 * p;
    for (int at = first_from(sorted, count, project(position) - 1e-12);; ++at) {
      fixture_assert(self, at < count);
      const dual_point *point = sorted[at].value < 0 ? NULL : &expected->points[sorted[at].value];
      if (point && fabs(point->position[0] - position[0]) <= point->tolerance &&
          fabs(point->position[1] - position[1]) <= point->tolerance &&
          fabs(point->position[2] - position[2]) <= point->tolerance) {
        matches[p] = sorted[at].value;
        sorted[at].value = -1;
        break;
      }
    }
  }
  free(sorted);
  return matches;
}

static double edge_key(int from, int to) {
  return from * 0x1p24 + to;
}

/* The cells' directed edges must add up to the oracle's cuts: that is no crack and one winding. */
static void check_edges(const fixture *self, const cop_mesh *mesh, const dual_contour *expected,
                        const int *corners) {
  const int size = mesh->cell_size;
  const int count = (int)(mesh->offsets.count - 1) * (size == 3 ? 3 : size - 1);
  const int cuts = expected->cut_count;
  pair *edges = fixture_alloc(count, sizeof *edges);
  pair *chain = fixture_alloc(count + cuts, sizeof *chain);
  for (int e = 0; e < count; ++e) {
    const int from = size == 3 ? e : 2 * e;
    edges[e].key = chain[e].key =
        edge_key(corners[from], corners[from % size == 2 ? from - 2 : from + 1]);
  }
  for (int c = 0; c < cuts; ++c) {
    chain[count + c].key = edge_key(expected->cuts[c].to, expected->cuts[c].from);
  }
  qsort(edges, count, sizeof *edges, by_key);
  qsort(chain, count + cuts, sizeof *chain, by_key);
  for (int e = 0; e < count + cuts; ++e) {
    const double back = edge_key((int)fmod(chain[e].key, 0x1p24), (int)(chain[e].key / 0x1p24));
    fixture_assert(self, count_of(chain, count + cuts, chain[e].key) ==
                             count_of(chain, count + cuts, back));
  }
  /* Where several faces share three leaves, the dual grid itself may have a cut twice. */
  for (int c = 0; c < cuts; ++c) {
    chain[c].key = edge_key(expected->cuts[c].from, expected->cuts[c].to);
  }
  qsort(chain, cuts, sizeof *chain, by_key);
  for (int e = 0; !expected->has_centre_points && e < count; ++e) {
    const int uses = count_of(edges, count, edges[e].key);
    fixture_assert(self, uses == 1 || uses <= count_of(chain, cuts, edges[e].key));
  }
  for (int c = 0; !expected->has_centre_points && c < cuts; ++c) {
    const dual_cut *cut = &expected->cuts[c];
    fixture_assert(self, !cut->needed || count_of(edges, count, edge_key(cut->from, cut->to)));
  }
  free(edges);
  free(chain);
}

static bool cell_has(const dual_cell *cell, const int *points, int count) {
  int found = 0;
  for (int i = 0; i < count; ++i) {
    for (int p = 0; p < cell->point_count && found == i; ++p) {
      found += cell->points[p] == points[i];
    }
  }
  return found == count;
}

static void check_cells(const fixture *self, const cop_mesh *mesh, const dual_contour *expected,
                        const int *corners) {
  pair *cells = fixture_alloc(12 * (int64_t)expected->cell_count, sizeof *cells);
  int count = 0;
  for (int c = 0; c < expected->cell_count; ++c) {
    for (int p = 0; p < expected->cells[c].point_count; ++p) {
      cells[count++] = (pair){expected->cells[c].points[p], c};
    }
  }
  qsort(cells, count, sizeof *cells, by_key);
  for (int c = 0; c < mesh->offsets.count - 1; ++c) {
    const int *points = corners + c * mesh->cell_size;
    fixture_assert(self, cop_mesh_index(&mesh->offsets, c + 1) == (c + 1) * mesh->cell_size);
    fixture_assert(self, mesh->cell_size == 1 || points[0] != points[1]);
    int at = first_from(cells, count, points[0]);
    while (at < count && !cell_has(&expected->cells[cells[at].value], points, mesh->cell_size)) {
      ++at;
    }
    fixture_assert(self, at < count);
    if (mesh->cell_size == 3) {
      double area[3];
      area_of(mesh, c, area);
      fixture_assert(self, area[0] != 0 || area[1] != 0 || area[2] != 0);
    }
  }
  free(cells);
}

static void check_fields(const fixture *self, const request *ask, const cop_mesh *mesh,
                         const dual_contour *expected, const int *matches) {
  for (int p = 0; p < mesh->points.count; ++p) {
    const dual_point *point = &expected->points[matches[p]];
    const cop_field isovalues = cop_array_view(&mesh->point_arrays[0]);
    fixture_assert(self, fixture_get(&isovalues, p, 0) == ask->options.isovalues[0]);
    for (int f = 0; f < ask->options.field_count; ++f) {
      const cop_field *field = &ask->fields[f];
      const cop_field result = cop_array_view(&mesh->point_arrays[1 + f]);
      const long double a = fixture_get(field, self->nodes[point->nodes[0]].id, 1);
      const long double b = fixture_get(field, self->nodes[point->nodes[1]].id, 1);
      const long double step = fixture_get(&result, p, 1) - a;
      fixture_assert(self, result.type == field->type && strcmp(result.name, field->name) == 0);
      if (field->categorical) {
        fixture_assert(self, step == (point->t <= 0.5 ? 0 : b - a));
      } else {
        fixture_assert(self, fabsl(step - point->t * (b - a)) <
                                 (field->type < COP_FLOAT32 ? 0.5001 : 1e-5));
      }
    }
  }
}

static void check_against_oracle(const fixture *self, const request *ask) {
  cop_mesh mesh = contour(self, ask);
  dual_contour expected =
      dual_contour_of(self, ask->field ? ask->field : &self->value, ask->component,
                      ask->options.isovalues[0], ask->options.extend_to_boundary);
  int *matches = match_points(self, &mesh, &expected);
  int *corners = fixture_alloc(mesh.connectivity.count, sizeof *corners);
  bool *used = fixture_alloc(mesh.points.count, sizeof *used);
  for (int c = 0; c < mesh.connectivity.count; ++c) {
    corners[c] = matches[cop_mesh_index(&mesh.connectivity, c)];
    used[cop_mesh_index(&mesh.connectivity, c)] = true;
  }
  fixture_assert(self, !memchr(used, false, mesh.points.count));
  fixture_assert(self, mesh.cell_size == self->dimension);
  fixture_assert(self, mesh.offsets.count - 1 == expected.simplex_count ||
                           (expected.has_centre_points && self->dimension == 3));
  check_edges(self, &mesh, &expected, corners);
  check_cells(self, &mesh, &expected, corners);
  check_fields(self, ask, &mesh, &expected, matches);
  free(matches);
  free(corners);
  free(used);
  dual_contour_free(&expected);
  cop_mesh_free(&mesh);
}

static void check_plain(const fixture *self) {
  cop_field fields[FIXTURE_TYPES];
  memcpy(fields, self->typed, sizeof fields);
  fields[COP_INT16].categorical = true;
  request ask = {.options = AT_ZERO, .fields = fields};
  ask.options.field_count = FIXTURE_TYPES;
  check_against_oracle(self, &ask);
}

TEST(given_any_grid_when_contoured_expect_the_oracles_contour) {
  fixture_for_each(check_plain);
}

static void check_extended(const fixture *self) {
  request ask = {.options = AT_ZERO};
  ask.options.extend_to_boundary = true;
  check_against_oracle(self, &ask);
}

TEST(given_any_grid_when_extended_to_the_boundary_expect_the_oracles_contour) {
  fixture_for_each(check_extended);
}

TEST(given_each_type_when_a_component_is_contoured_expect_the_oracles_contour) {
  static const double isovalues[FIXTURE_TYPES] = {3,   120.5,   -7,     40001, 0.5,
                                                  3e9, -0x1p55, 0x1p63, 1,     -2};
  fixture *self = fixture_named("masked_nodes");
  for (int type = 0; type < FIXTURE_TYPES; ++type) {
    const request ask = {.field = &self->typed[type],
                         .component = 1,
                         .options = {.isovalues = &isovalues[type], .isovalue_count = 1}};
    check_against_oracle(self, &ask);
  }
  fixture_free(self);
}

/* Large enough for many patches, with seeds below the roots and leaves larger than seeds. */
static const fixture_spec LARGE[] = {
    {"large", {2, 1, 1}, 2, 8, .values = VALUES_NOISE, .seed = 3},
    {"large_smooth", {1, 1, 1}, 2, 6, .shape = SHAPE_FULL},
    {"large_ties", {1, 2, 1}, 3, 4, SHAPE_FULL, MASK_LEAVES, .values = VALUES_TIES},
    {"large_plane", {1, 0, 2}, 2, 12, .values = VALUES_NOISE, .seed = 5},
    {"large_line", {0, 2, 0}, 3, 9, .shape = SHAPE_FULL, .values = VALUES_NOISE}};

TEST(given_large_grids_when_contoured_in_patches_expect_the_oracles_contour) {
  for (size_t i = 0; i < sizeof LARGE / sizeof *LARGE; ++i) {
    fixture *self = fixture_from_spec(&LARGE[i]);
    fixture_assert(self, self->node_count > 8000);
    check_extended(self);
    fixture_free(self);
  }
}

static bool same(const cop_array *a, const cop_array *b) {
  return a->count == b->count &&
         memcmp(a->data, b->data, a->count * a->components * cop_type_size(a->type)) == 0;
}

TEST(given_any_thread_count_when_contoured_expect_the_same_bytes) {
  static const double isovalues[] = {0, 0.4, -0.3};
  fixture *self = fixture_from_spec(&LARGE[0]);
  request ask = {.threads = 1,
                 .fields = &self->vector,
                 .options = {isovalues, 3, .field_count = 1, .normals = true}};
  cop_mesh first = contour(self, &ask);
  for (ask.threads = 2; ask.threads < 9; ask.threads += 3) {
    cop_mesh mesh = contour(self, &ask);
    assert_true(same(&mesh.points, &first.points) && same(&mesh.normals, &first.normals) &&
                same(&mesh.connectivity, &first.connectivity) &&
                same(&mesh.point_arrays[1], &first.point_arrays[1]));
    cop_mesh_free(&mesh);
  }
  cop_mesh_free(&first);
  fixture_free(self);
}

TEST(given_several_isovalues_when_contoured_expect_each_contour_once) {
  static const double isovalues[] = {0.25, -0.5, 0.25, 7};
  fixture *self = fixture_named("binary_noise");
  cop_mesh mesh = contour(self, &(request){.options = {isovalues, .isovalue_count = 4}});
  dual_contour first = dual_contour_of(self, &self->value, 0, 0.25, false);
  dual_contour second = dual_contour_of(self, &self->value, 0, -0.5, false);
  assert_int_equal(mesh.offsets.count - 1, first.simplex_count + second.simplex_count);
  for (int c = 0; c < mesh.connectivity.count; ++c) {
    const double *values = mesh.point_arrays[0].data;
    assert_true(values[cop_mesh_index(&mesh.connectivity, c)] ==
                (c < 3 * first.simplex_count ? 0.25 : -0.5));
  }
  dual_contour_free(&first);
  dual_contour_free(&second);
  cop_mesh_free(&mesh);
  fixture_free(self);
}

TEST(given_a_linear_field_when_contoured_expect_a_plane_facing_down_the_slope) {
  static const double slope[3] = {2.0 / 7, -3.0 / 7, 6.0 / 7};
  static const double isovalue = 1.01;
  for (fixture_axes axes = AXES_EVEN; axes <= AXES_DESCENDING; ++axes) {
    fixture *self =
        fixture_from_spec(&(fixture_spec){"linear", {3, 3, 3}, 2, 4, SHAPE_FULL, .axes = axes});
    for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
      double *value = (double *)self->value.data + node->id;
      *value = 0;
      for (int axis = 0; axis < 3; ++axis) {
        *value += slope[axis] * (node->low[axis] + node->high[axis]) / 2;
      }
    }
    cop_mesh mesh = contour(self, &(request){.options = {&isovalue, 1, .normals = true}});
    assert_true(mesh.points.count > 100);
    for (int i = 0; i < 3 * mesh.points.count; ++i) {
      assert_float_equal(((const float *)mesh.normals.data)[i], -slope[i % 3], 1e-5);
    }
    cop_mesh_free(&mesh);
    fixture_free(self);
  }
}

TEST(given_patches_when_normals_are_asked_for_expect_the_mean_of_all_triangles_at_a_point) {
  fixture *self = fixture_from_spec(&LARGE[0]);
  cop_mesh mesh = contour(self, &(request){.options = {&ZERO, 1, .normals = true}});
  double(*sums)[3] = fixture_alloc(mesh.points.count, sizeof *sums);
  for (int c = 0; c < mesh.connectivity.count; ++c) {
    double area[3];
    area_of(&mesh, c / 3, area);
    for (int axis = 0; axis < 3; ++axis) {
      sums[cop_mesh_index(&mesh.connectivity, c)][axis] += area[axis];
    }
  }
  for (int i = 0; i < 3 * mesh.points.count; ++i) {
    const double *sum = sums[i / 3];
    assert_true(fabs(((const float *)mesh.normals.data)[i] -
                     sum[i % 3] / hypot(sum[0], hypot(sum[1], sum[2]))) < 1e-6);
  }
  free(sums);
  cop_mesh_free(&mesh);
  fixture_free(self);
}

TEST(given_bad_input_when_contoured_expect_the_cause_and_no_mesh) {
  static const double nan = NAN;
  fixture *self = fixture_named("binary");
  cop_mesh mesh;
  cop_context context =
      try_contour(self, &(request){.options = {&nan, .isovalue_count = 1}}, &mesh);
  assert_failed(&context, COP_BAD_INPUT, "must be finite");
  context = try_contour(self, &(request){.component = 1, .options = AT_ZERO}, &mesh);
  assert_failed(&context, COP_BAD_INPUT, "'value' has no component 1");
  context = (cop_context){0};
  (void)cop_contour(&context, &(cop_contour_piece){&self->grid, .scalar = {self->value, 0}}, 1,
                    &AT_ZERO, &mesh);
  assert_failed(&context, COP_BAD_INPUT, "range index");
  assert_null(mesh.points.data);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_contoured_expect_the_oracles_contour),
      cmocka_unit_test(given_any_grid_when_extended_to_the_boundary_expect_the_oracles_contour),
      cmocka_unit_test(given_each_type_when_a_component_is_contoured_expect_the_oracles_contour),
      cmocka_unit_test(given_large_grids_when_contoured_in_patches_expect_the_oracles_contour),
      cmocka_unit_test(given_any_thread_count_when_contoured_expect_the_same_bytes),
      cmocka_unit_test(given_several_isovalues_when_contoured_expect_each_contour_once),
      cmocka_unit_test(given_a_linear_field_when_contoured_expect_a_plane_facing_down_the_slope),
      cmocka_unit_test(
          given_patches_when_normals_are_asked_for_expect_the_mean_of_all_triangles_at_a_point),
      cmocka_unit_test(given_bad_input_when_contoured_expect_the_cause_and_no_mesh),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
