#include "contour_check.h"

#include "dual_oracle.h"

cop_context try_contour(const fixture *self, const request *ask, cop_mesh *mesh) {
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

cop_mesh contour(const fixture *self, const request *ask) {
  cop_mesh mesh;
  const cop_context context = try_contour(self, ask, &mesh);
  assert_ok(&context);
  return mesh;
}

static const double *position_of(const cop_mesh *mesh, int64_t corner) {
  return (const double *)mesh->points.data + 3 * cop_mesh_index(&mesh->connectivity, corner);
}

void area_of(const cop_mesh *mesh, int64_t triangle, double area[3]) {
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

void check_against_oracle(const fixture *self, const request *ask) {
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
