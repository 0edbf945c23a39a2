#include "leaf_oracle.h"

#include <stdlib.h>
#include <string.h>

__extension__ typedef __int128 wide;

static wide width_at(const fixture *self, int level) {
  wide width = 1;
  for (; level < self->spec.levels - 1; ++level) {
    width *= self->spec.branch;
  }
  return width;
}

/* Whether a corner lies at the higher coordinate of an active axis. */
static bool is_upper(const fixture *self, int slot, int axis) {
  static const bool upper[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                   {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  int flat = 0;
  while (flat < 2 && self->spec.roots[flat] > 0) {
    ++flat;
  }
  return upper[slot][self->dimension == 1   ? 0
                     : self->dimension == 2 ? (axis + 2 - flat) % 3
                                            : axis];
}

static bool is_later(const fixture *self, int slot, int axis) {
  const double *faces = self->grid.lattice.coordinates[axis];
  return self->spec.roots[axis] > 0 && is_upper(self, slot, axis) == (faces[0] < faces[1]);
}

vertex corner_of(const fixture *self, const fixture_node *node, int slot, double position[3]) {
  vertex corner;
  for (int axis = 0; axis < 3; ++axis) {
    const bool later = is_later(self, slot, axis);
    corner.at[axis] = node->root[axis] * width_at(self, 0) +
                      (node->index[axis] + later) * width_at(self, node->level);
    position[axis] = later ? node->high[axis] : node->low[axis];
  }
  return corner;
}

int by_vertex(const void *a, const void *b) {
  return memcmp(a, b, sizeof(vertex));
}

static int by_ids(const void *a, const void *b) {
  return memcmp(a, b, sizeof(id_cell));
}

void normalise_cells(int corners, id_cell *cells, int64_t count) {
  for (int64_t c = 0; c < count; ++c) {
    const id_cell given = cells[c];
    for (int turns = 1; corners > 2 && turns < 4; ++turns) {
      id_cell turned = {0};
      for (int slot = 0; slot < corners; ++slot) {
        turned.ids[slot] = given.ids[slot / 4 * 4 + (slot + turns) % 4];
      }
      cells[c] = by_ids(&turned, &cells[c]) < 0 ? turned : cells[c];
    }
  }
  qsort(cells, count, sizeof *cells, by_ids);
}

/* The visible leaf among `count` nodes from `first`, or below them, that holds a finest cell. */
static const fixture_node *leaf_among(const fixture *self, int first, int count, const wide at[3]) {
  const wide root_width = width_at(self, 0);
  const wide width = width_at(self, self->nodes[first].level);
  for (const fixture_node *node = self->nodes + first; count-- > 0; ++node) {
    bool holds = node->visible;
    for (int axis = 0; axis < 3; ++axis) {
      const wide start = node->root[axis] * root_width + node->index[axis] * width;
      holds = holds && start <= at[axis] && at[axis] < start + width;
    }
    if (holds) {
      return node->leaf ? node : leaf_among(self, node->elder, self->children, at);
    }
  }
  return NULL;
}

static const fixture_node *leaf_at(const fixture *self, const wide at[3]) {
  const wide width = width_at(self, 0);
  const int root[3] = {(int)(at[0] / width), (int)(at[1] / width), (int)(at[2] / width)};
  for (int t = 0; t < self->grid.tree_count; ++t) {
    if (memcmp(self->nodes[self->tree_starts[t]].root, root, sizeof root) == 0) {
      return leaf_among(self, self->tree_starts[t], 1, at);
    }
  }
  return NULL;
}

static bool cell_around(const fixture *self, const vertex *middle, id_cell *cell) {
  for (int slot = 0; slot < 1 << self->dimension; ++slot) {
    wide at[3];
    bool last = true;
    for (int axis = 0; axis < 3; ++axis) {
      const bool before = self->spec.roots[axis] > 0 && !is_later(self, slot, axis);
      at[axis] = middle->at[axis] - before;
      last = last && !before;
    }
    const fixture_node *leaf = leaf_at(self, at);
    if (!leaf || (last && leaf->ghost)) {
      return false;
    }
    cell->ids[slot] = leaf->id;
  }
  return true;
}

id_cell *dual_cells_of(const fixture *self, int64_t *count) {
  const int corners = 1 << self->dimension;
  vertex *vertices = fixture_alloc((int64_t)self->node_count * corners, sizeof *vertices);
  int64_t listed = 0;
  for (const fixture_node *node = self->nodes; node != self->nodes + self->node_count; ++node) {
    for (int slot = 0; node->visible && node->leaf && slot < corners; ++slot) {
      vertices[listed++] = corner_of(self, node, slot, (double[3]){0});
    }
  }
  qsort(vertices, listed, sizeof *vertices, by_vertex);
  id_cell *cells = fixture_alloc(listed, sizeof *cells);
  *count = 0;
  for (int64_t v = 0; v < listed; ++v) {
    if (v == 0 || by_vertex(&vertices[v - 1], &vertices[v]) != 0) {
      *count += cell_around(self, &vertices[v], &cells[*count]);
    }
  }
  free(vertices);
  normalise_cells(corners, cells, *count);
  return cells;
}
