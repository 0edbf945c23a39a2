#include "dual_oracle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct vertex {
  int64_t at[3]; /* in cells of the finest level, from the lattice's first corner */
} vertex;

typedef struct corner {
  int node;
  int moves;
  double value;
} corner;

typedef struct survey {
  const fixture *self;
  const cop_field *field;
  int component;
  double isovalue;
  bool extend;
  int axes[3]; /* the active ones */
  int64_t widths[COP_MAX_LEVELS + 1];
  int **points_of_node; /* for finding a point again: a count, then point numbers */
  dual_contour result;
} survey;

static void *grown(void *items, int count, size_t size) {
  if ((count & (count - 1)) == 0) {
    items = realloc(items, (count ? 2 * (size_t)count : 1) * size);
  }
  if (!items) {
    abort();
  }
  return items;
}

static int64_t start_of(const survey *work, const fixture_node *node, int axis) {
  return node->root[axis] * work->widths[0] + node->index[axis] * work->widths[node->level];
}

static bool holds(const survey *work, const fixture_node *node, const int64_t at[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t offset = at[axis] - start_of(work, node, axis);
    if (offset < 0 || offset >= work->widths[node->level]) {
      return false;
    }
  }
  return true;
}

/* The visible leaf that holds a finest cell, or -1. */
static int leaf_at(const survey *work, const int64_t at[3]) {
  const fixture *self = work->self;
  int found = -1;
  for (int t = 0; t < self->grid.tree_count && found < 0; ++t) {
    found = holds(work, &self->nodes[self->tree_starts[t]], at) ? self->tree_starts[t] : -1;
  }
  while (found >= 0 && !self->nodes[found].leaf) {
    found = self->nodes[found].elder;
    while (!holds(work, &self->nodes[found], at)) {
      ++found;
    }
  }
  return found >= 0 && self->nodes[found].visible ? found : -1;
}

static bool find_corners(const survey *work, const vertex *where, corner corners[8]) {
  const fixture *self = work->self;
  for (int c = 0; c < 1 << self->dimension; ++c) {
    int64_t at[3] = {0};
    corners[c].moves = 0;
    for (int i = 0; i < self->dimension; ++i) {
      const int axis = work->axes[i];
      const int64_t end = self->spec.roots[axis] * work->widths[0];
      at[axis] = where->at[axis] - 1 + (c >> i & 1);
      if (work->extend && (at[axis] < 0 || at[axis] == end)) {
        corners[c].moves |= (at[axis] < 0 ? 1 : 2) << 2 * axis;
        at[axis] = at[axis] < 0 ? 0 : end - 1;
      }
    }
    corners[c].node = leaf_at(work, at);
    if (corners[c].node < 0) {
      return false;
    }
    corners[c].value =
        (double)fixture_get(work->field, self->nodes[corners[c].node].id, work->component);
    if (isnan(corners[c].value)) {
      return false;
    }
  }
  return !self->nodes[corners[(1 << self->dimension) - 1].node].ghost;
}

static double place_of(const survey *work, int number, int moves, int axis) {
  const fixture_node *node = &work->self->nodes[number];
  const int move = moves >> 2 * axis & 3;
  return move == 1   ? node->low[axis]
         : move == 2 ? node->high[axis]
                     : (node->low[axis] + node->high[axis]) / 2;
}

static int point_between(survey *work, const corner *a, const corner *b) {
  dual_contour *result = &work->result;
  dual_point point = {.nodes = {a->node, b->node}, .moves = a->moves};
  point.t = isinf(a->value) ? (isinf(b->value) ? 0.5 : 1)
                            : (work->isovalue - a->value) / (b->value - a->value);
  if (point.t < 1e-12 || point.t > 1 - 1e-12) {
    point.nodes[0] = point.nodes[1] = point.t < 0.5 ? a->node : b->node;
    point.t = 0;
    result->has_centre_points = true;
  }
  int **known = &work->points_of_node[point.nodes[0]];
  const int count = *known ? (*known)[0] : 0;
  for (int i = 1; i <= count; ++i) {
    const dual_point *other = &result->points[(*known)[i]];
    if (other->nodes[1] == point.nodes[1] && other->moves == point.moves) {
      return (*known)[i];
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double from = place_of(work, point.nodes[0], point.moves, axis);
    const double to = place_of(work, point.nodes[1], point.moves, axis);
    point.position[axis] = (1 - point.t) * from + point.t * to;
    if (work->self->spec.roots[axis]) {
      const double scale = work->self->spec.shape == SHAPE_CORNER ? 0 : 1;
      point.tolerance += 1e-14 * (fabs(from) + fabs(to) + scale);
    }
  }
  *known = realloc(*known, (count + 2) * sizeof(int));
  result->points = grown(result->points, result->point_count, sizeof point);
  if (!*known) {
    abort();
  }
  (*known)[0] = count + 1;
  (*known)[count + 1] = result->point_count;
  result->points[result->point_count] = point;
  return result->point_count++;
}

/* The cuts of one cell, between the edges (corner, axis) of its cube. */
typedef struct outline {
  bool high[8];
  int points[8][3];
  int next[24];
} outline;

static int edge_of(int a, int b) {
  return 3 * (a & b) + ((a ^ b) == 1 ? 0 : (a ^ b) == 2 ? 1 : 2);
}

static void middle_of(int edge, double middle[3]) {
  for (int i = 0; i < 3; ++i) {
    middle[i] = i == edge % 3 ? 0.5 : edge / 3 >> i & 1;
  }
}

/* Directs a cut so that, seen from outside the cube, the high corner is on its right. */
static void link_edges(outline *cell, int a, int b, int high_corner, int axis, bool mirrored) {
  double from[3];
  double to[3];
  middle_of(a, from);
  middle_of(b, to);
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const double turn = (to[u] - from[u]) * ((high_corner >> v & 1) - from[v]) -
                      (to[v] - from[v]) * ((high_corner >> u & 1) - from[u]);
  const bool forward = ((turn < 0) == (high_corner >> axis & 1)) != mirrored;
  cell->next[forward ? a : b] = forward ? b : a;
}

static void cut_face(outline *cell, int axis, int side, bool mirrored) {
  const int u = 1 << (axis + 1) % 3;
  const int v = 1 << (axis + 2) % 3;
  const int base = side << axis;
  const int ring[4] = {base, base + u, base + u + v, base + v};
  int crossed[4];
  int count = 0;
  int high_corner = 0;
  for (int i = 0; i < 4; ++i) {
    high_corner = cell->high[ring[i]] ? ring[i] : high_corner;
    if (cell->high[ring[i]] != cell->high[ring[(i + 1) % 4]]) {
      crossed[count++] = edge_of(ring[i], ring[(i + 1) % 4]);
    }
  }
  if (count == 2) {
    link_edges(cell, crossed[0], crossed[1], high_corner, axis, mirrored);
  }
  for (int i = 0; count == 4 && i < 4; ++i) {
    if (cell->high[ring[i]]) {
      link_edges(cell, edge_of(ring[i], ring[i] ^ u), edge_of(ring[i], ring[i] ^ v), ring[i], axis,
                 mirrored);
    }
  }
}

static void add_chains(survey *work, outline *cell) {
  dual_contour *result = &work->result;
  const bool is_surface = work->self->dimension == 3;
  for (int start = 0; start < 24; ++start) {
    const int first = result->cut_count;
    for (int edge = start; cell->next[edge] >= 0;) {
      const int next = cell->next[edge];
      const dual_cut cut = {cell->points[edge / 3][edge % 3], cell->points[next / 3][next % 3], 0};
      if (cut.from != cut.to) {
        result->cuts = grown(result->cuts, result->cut_count, sizeof cut);
        result->cuts[result->cut_count++] = cut;
      }
      cell->next[edge] = -1;
      edge = next;
    }
    const int simplices = result->cut_count - first - (is_surface ? 2 : 0);
    for (dual_cut *cut = result->cuts + first;
         simplices > 0 && cut < result->cuts + result->cut_count; ++cut) {
      cut->needed = result->points[cut->from].needed = result->points[cut->to].needed = true;
    }
    result->simplex_count += simplices > 0 ? simplices : 0;
  }
}

static void add_cell(survey *work, const corner corners[8]) {
  dual_contour *result = &work->result;
  const int dimension = work->self->dimension;
  const bool mirrored = work->self->spec.axes == AXES_DESCENDING;
  outline cell = {0};
  dual_cell summary = {0};
  memset(cell.next, -1, sizeof cell.next);
  for (int c = 0; c < 1 << dimension; ++c) {
    cell.high[c] = corners[c].value >= work->isovalue;
    for (int i = 0; i < dimension; ++i) {
      if (c >> i & 1 && cell.high[c] != cell.high[c ^ 1 << i]) {
        cell.points[c ^ 1 << i][i] = point_between(work, &corners[c ^ 1 << i], &corners[c]);
        summary.points[summary.point_count++] = cell.points[c ^ 1 << i][i];
      }
    }
  }
  if (summary.point_count == 0) {
    return;
  }
  result->cells = grown(result->cells, result->cell_count, sizeof summary);
  result->cells[result->cell_count++] = summary;
  if (dimension == 1) {
    result->points[summary.points[0]].needed = true;
    result->simplex_count += 1;
  } else if (dimension == 2) {
    cut_face(&cell, 2, 0, mirrored);
  } else {
    for (int face = 0; face < 6; ++face) {
      cut_face(&cell, face / 2, face % 2, mirrored);
    }
  }
  add_chains(work, &cell);
}

static int by_bytes(const void *a, const void *b) {
  return memcmp(a, b, sizeof(vertex));
}

static int list_vertices(const survey *work, vertex *vertices) {
  const fixture *self = work->self;
  int count = 0;
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    for (int c = 0; node->leaf && node->visible && c < 1 << self->dimension; ++c, ++count) {
      for (int i = 0; i < self->dimension; ++i) {
        vertices[count].at[work->axes[i]] =
            start_of(work, node, work->axes[i]) + (c >> i & 1) * work->widths[node->level];
      }
    }
  }
  qsort(vertices, count, sizeof *vertices, by_bytes);
  return count;
}

dual_contour dual_contour_of(const fixture *self, const cop_field *field, int component,
                             double isovalue, bool extend) {
  survey work = {self,      field,
                 component, isovalue,
                 extend,    .points_of_node = fixture_alloc(self->node_count, sizeof(int *))};
  for (int axis = 0, i = 0; axis < 3; ++axis) {
    if (self->spec.roots[axis]) {
      work.axes[i++] = axis;
    }
  }
  work.widths[self->spec.levels - 1] = 1;
  for (int level = self->spec.levels - 2; level >= 0; --level) {
    work.widths[level] = work.widths[level + 1] * self->spec.branch;
  }
  vertex *vertices = fixture_alloc(8 * (int64_t)self->node_count, sizeof *vertices);
  const int count = list_vertices(&work, vertices);
  for (int v = 0; v < count; ++v) {
    corner corners[8] = {0};
    if ((v == 0 || by_bytes(&vertices[v - 1], &vertices[v]) != 0) &&
        find_corners(&work, &vertices[v], corners)) {
      add_cell(&work, corners);
    }
  }
  for (int n = 0; n < self->node_count; ++n) {
    free(work.points_of_node[n]);
  }
  free(work.points_of_node);
  free(vertices);
  return work.result;
}

void dual_contour_free(dual_contour *contour) {
  free(contour->points);
  free(contour->cuts);
  free(contour->cells);
}
