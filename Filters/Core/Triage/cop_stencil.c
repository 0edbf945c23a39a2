#include "Triage/cop_stencil.h"

#include <stdlib.h>
#include <string.h>

typedef struct builder {
  cop_context *context;
  const cop_cutting *cutting;
  int index[3];
  int extent[6];
  cop_stencil *stencil;
} builder;

/* Whether a full block lies these steps away, or on the way there. */
static bool meets_full(const builder *self, const int steps[3]) {
  const cop_cutting *cutting = self->cutting;
  for (int subset = 1; subset < 8; ++subset) {
    int64_t id = 0;
    bool inside = true;
    for (int a = 2; a >= 0; --a) {
      const int index = self->index[a] + (subset >> a & 1) * steps[a];
      inside = inside && index >= 0 && index < cutting->counts[a];
      id = id * cutting->counts[a] + index;
    }
    if (inside && cutting->rows[id] >= 0 && !cutting->table.rows[cutting->rows[id]].reduced) {
      return true;
    }
  }
  return false;
}

static int64_t add_point(const builder *self, const int extent[6]) {
  cop_letter *points = &self->stencil->points;
  (void)cop_letter_write(self->context, points, extent, sizeof(cop_stencil_point));
  return points->size / (int64_t)sizeof(cop_stencil_point) - 1;
}

static int64_t add_index(const builder *self, const int at[3]) {
  return add_point(self, (int[]){at[0], at[0], at[1], at[1], at[2], at[2]});
}

/* The tip, point 0, is added. */
static void add_cell(const builder *self, const int64_t *base, int count) {
  cop_stencil *stencil = self->stencil;
  (void)cop_letter_write(self->context, &stencil->connectivity, base, count * 8);
  (void)cop_letter_write(self->context, &stencil->connectivity, &(int64_t){0}, 8);
  (void)cop_letter_write(self->context, &stencil->offsets,
                         &(int64_t){stencil->connectivity.size / 8}, 8);
}

/* Adds the points around a face, from axis u towards v, and returns how many. `steps` leads out of
 * it. */
static int64_t add_rim(const builder *self, const int face[6], int u, int v, const int steps[3]) {
  int at[3] = {face[0], face[2], face[4]};
  int64_t count = 0;
  for (int edge = 0; edge < 4; ++edge) {
    const int along = edge % 2 ? v : u;
    const int across = edge % 2 ? u : v;
    int around[3] = {steps[0], steps[1], steps[2]};
    around[across] = edge == 1 || edge == 2 ? 1 : -1;
    const int length = face[2 * along + 1] - face[2 * along];
    const int stride = meets_full(self, around) ? 1 : length;
    for (int done = 0; done < length; done += stride, ++count) {
      (void)add_index(self, at);
      at[along] += edge < 2 ? stride : -stride;
    }
  }
  return count;
}

static void add_quadrilaterals(const builder *self, const int face[6], int u, int v,
                               int64_t first) {
  const int64_t width = face[2 * u + 1] - face[2 * u] + 1;
  int at[3] = {face[0], face[2], face[4]};
  for (at[v] = face[2 * v]; at[v] <= face[2 * v + 1]; ++at[v]) {
    for (at[u] = face[2 * u]; at[u] <= face[2 * u + 1]; ++at[u], ++first) {
      (void)add_index(self, at);
      if (at[u] > face[2 * u] && at[v] > face[2 * v]) {
        add_cell(self, (int64_t[]){first - width - 1, first - width, first, first - 1}, 4);
      }
    }
  }
}

/* Bases wind so that they face the tip. */
static void add_face(const builder *self, int axis, int upper) {
  const int u = (axis + 1 + upper) % 3;
  const int v = (axis + 2 - upper) % 3;
  int face[6];
  memcpy(face, self->extent, sizeof face);
  face[2 * axis + !upper] = face[2 * axis + upper];
  int steps[3] = {0};
  steps[axis] = upper ? 1 : -1;
  const int64_t first = self->stencil->points.size / (int64_t)sizeof(cop_stencil_point);
  if (meets_full(self, steps)) {
    add_quadrilaterals(self, face, u, v, first);
    return;
  }
  const int64_t count = add_rim(self, face, u, v, steps);
  if (count == 4) {
    add_cell(self, (int64_t[]){first, first + 1, first + 2, first + 3}, 4);
    return;
  }
  const int64_t middle = add_point(self, face);
  for (int64_t k = 0; k < count; ++k) {
    add_cell(self, (int64_t[]){first + k, first + (k + 1) % count, middle}, 3);
  }
}

/* Blocks that share only a corner need no mesh, and nor do those of a line. */
static bool needs_mesh(const builder *self, int dimension) {
  bool needed = false;
  for (int direction = 0; direction < 27 && dimension > 1; ++direction) {
    const int steps[3] = {direction % 3 - 1, direction / 3 % 3 - 1, direction / 9 - 1};
    needed = needed || (abs(steps[0]) + abs(steps[1]) + abs(steps[2]) == dimension - 1 &&
                        meets_full(self, steps));
  }
  return needed;
}

static void add_mesh(const builder *self, int flat) {
  (void)cop_letter_write(self->context, &self->stencil->offsets, &(int64_t){0}, 8);
  (void)add_point(self, self->extent);
  for (int face = 0; flat < 0 && face < 6; ++face) {
    add_face(self, face / 2, face % 2);
  }
  const int64_t count =
      flat < 0 ? 0 : add_rim(self, self->extent, (flat + 1) % 3, (flat + 2) % 3, (int[3]){0});
  for (int64_t k = 0; k < count; ++k) {
    add_cell(self, (int64_t[]){1 + k, 1 + (k + 1) % count}, 2);
  }
}

void cop_stencil_create(cop_context *context, const cop_cutting *cutting, int64_t id,
                        cop_stencil *stencil) {
  *stencil = (cop_stencil){0};
  builder self = {context, cutting, .stencil = stencil};
  cop_cutting_extent(cutting, id, self.extent);
  int flats = 0;
  for (int axis = 0; axis < 3; id /= cutting->counts[axis++]) {
    self.index[axis] = (int)(id % cutting->counts[axis]);
    flats |= (self.extent[2 * axis] == self.extent[2 * axis + 1]) << axis;
  }
  if (cutting->domain->close_cracks && needs_mesh(&self, 3 - cop_bits_count(flats))) {
    add_mesh(&self, flats ? cop_bits_lowest(flats) : -1);
    return;
  }
  const int *ends = self.extent;
  for (int corner = 0; corner < 8; ++corner) {
    if (!(corner & flats)) {
      (void)add_index(
          &self, (int[]){ends[corner & 1], ends[2 + (corner >> 1 & 1)], ends[4 + (corner >> 2)]});
    }
  }
}

void cop_stencil_free(cop_stencil *stencil) {
  free(stencil->points.data);
  free(stencil->connectivity.data);
  free(stencil->offsets.data);
  *stencil = (cop_stencil){0};
}
