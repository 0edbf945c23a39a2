#include "LIC/cop_sheaf.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_vector.h"

#include <stdlib.h>
#include <string.h>

/* The lattice has four nodes to a grain, and cubes of 8, 4 and 2 nodes a side. */
enum { PER_GRAIN = 4, LARGEST = 8, SMALLEST = 2, NODES_OF_A_SAMPLE = 27 };
enum { LINE_BYTES = 8 << 20, SLOTS = 1 << 16, MOST_NODES = SLOTS / 4 };

/* Keeps the nodes off the cells' faces, which tend to lie at round numbers. */
static const double SHIFT = 0.318;

typedef enum verdict { UNJUDGED, SERVES, FAILS } verdict;

typedef struct node {
  int32_t at[3];
  bool inside;
  verdict cube;        /* of which it is the centre */
  uint16_t corners[8]; /* of that cube */
} node;

struct cop_sheaf {
  const cop_convolver *convolver;
  double density;  /* nodes in a unit of length */
  float tolerance; /* in those units */
  int count;
  int capacity;
  float *lines; /* one for each node, and a spare one */
  node nodes[MOST_NODES];
  uint16_t slots[SLOTS]; /* 1 + a node */
};

cop_sheaf *cop_sheaf_create(cop_context *context, const cop_convolver *convolver,
                            double tolerance) {
  const int size = cop_line_size(convolver);
  const int capacity = (int)fmin(MOST_NODES, LINE_BYTES / 4.0 / size);
  cop_sheaf *self = cop_alloc_zeroed(context, 1, sizeof *self);
  float *lines = cop_alloc(context, capacity + 1, size * sizeof *lines);
  if (!self || !lines) {
    free(self);
    free(lines);
    return NULL;
  }
  self->convolver = convolver;
  self->density = PER_GRAIN / convolver->grain;
  self->tolerance = self->density < 1e8 ? (float)(tolerance * convolver->grain) : 0;
  self->capacity = capacity;
  self->lines = lines;
  return self;
}

void cop_sheaf_free(cop_sheaf *sheaf) {
  free(sheaf ? sheaf->lines : NULL);
  free(sheaf);
}

static float *line_of(const cop_sheaf *self, int64_t index) {
  return self->lines + index * cop_line_size(self->convolver);
}

static node *node_at(cop_sheaf *self, const int32_t at[3]) {
  const uint32_t hash =
      (uint32_t)at[0] * 0x9e3779b1 + (uint32_t)at[1] * 0x85ebca77 + (uint32_t)at[2] * 0xc2b2ae3d;
  uint16_t slot = (uint16_t)(hash >> 16);
  for (; self->slots[slot]; ++slot) {
    node *known = &self->nodes[self->slots[slot] - 1];
    if (known->at[0] == at[0] && known->at[1] == at[1] && known->at[2] == at[2]) {
      return known;
    }
  }
  const double point[3] = {(at[0] + SHIFT) / self->density, (at[1] + SHIFT) / self->density,
                           (at[2] + SHIFT) / self->density};
  cop_spot spot;
  node *fresh = &self->nodes[self->count];
  *fresh = (node){{at[0], at[1], at[2]},
                  .inside = cop_flow_locate(self->convolver->flow, point, COP_ANY_HOLDER, &spot)};
  if (fresh->inside) {
    cop_line_trace(self->convolver, &spot, line_of(self, self->count), &(int64_t){0});
  }
  self->slots[slot] = (uint16_t)++self->count;
  return fresh;
}

/* Gives the spare line. `within` is from 0 to 1 along each axis. */
COP_VECTORISED static const float *blend(const cop_sheaf *self, const node *cube,
                                         const float within[3]) {
  const float *from[8];
  float by[8];
#pragma GCC unroll 8
  for (int c = 0; c < 8; ++c) {
    from[c] = line_of(self, cube->corners[c]);
    by[c] = (c & 1 ? within[0] : 1 - within[0]) * (c & 2 ? within[1] : 1 - within[1]) *
            (c & 4 ? within[2] : 1 - within[2]);
  }
  float *line = line_of(self, self->capacity);
  const int size = cop_line_size(self->convolver);
#pragma omp simd simdlen(COP_LINE_BATCH)
  for (int i = 0; i < size; ++i) {
    line[i] =
        ((by[0] * from[0][i] + by[1] * from[1][i]) + (by[2] * from[2][i] + by[3] * from[3][i])) +
        ((by[4] * from[4][i] + by[5] * from[5][i]) + (by[6] * from[6][i] + by[7] * from[7][i]));
  }
  return line;
}

static bool serves(cop_sheaf *self, node *cube, int side) {
  for (int c = 0; c < 8; ++c) {
    int32_t at[3];
    for (int axis = 0; axis < 3; ++axis) {
      at[axis] = cube->at[axis] + (c >> axis & 1 ? side : -side) / 2;
    }
    const node *corner = node_at(self, at);
    cube->corners[c] = (uint16_t)(corner - self->nodes);
    if (!corner->inside) {
      return false;
    }
  }
  return cop_lines_agree(self->convolver, line_of(self, cube - self->nodes),
                         blend(self, cube, (const float[]){0.5F, 0.5F, 0.5F}), self->tolerance);
}

/* The cube of this side around a node, or NULL if it does not serve. */
static const node *cube_at(cop_sheaf *self, const int32_t below[3], int side) {
  const int32_t centre[3] = {(below[0] & -side) + side / 2, (below[1] & -side) + side / 2,
                             (below[2] & -side) + side / 2};
  node *cube = node_at(self, centre);
  if (cube->cube == UNJUDGED) {
    cube->cube = cube->inside && serves(self, cube, side) ? SERVES : FAILS;
  }
  return cube->cube == SERVES ? cube : NULL;
}

float cop_sheaf_convolve(cop_sheaf *sheaf, const double point[3]) {
  if (!(sheaf->tolerance > 0)) {
    return NAN;
  }
  if (sheaf->count + NODES_OF_A_SAMPLE > sheaf->capacity) {
    sheaf->count = 0;
    memset(sheaf->slots, 0, sizeof sheaf->slots);
  }
  double at[3];
  int32_t below[3];
  for (int axis = 0; axis < 3; ++axis) {
    at[axis] = point[axis] * sheaf->density - SHIFT;
    below[axis] = (int32_t)at[axis] - (at[axis] < 0);
  }
  for (int side = LARGEST; side >= SMALLEST; side /= 2) {
    const node *cube = cube_at(sheaf, below, side);
    if (cube) {
      float within[3];
      for (int axis = 0; axis < 3; ++axis) {
        within[axis] = (float)(at[axis] - cube->at[axis]) / (float)side + 0.5F;
      }
      return cop_line_convolve(sheaf->convolver, point, blend(sheaf, cube, within));
    }
  }
  return NAN;
}
