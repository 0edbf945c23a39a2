/* The binary tree over a body's roots, by which rays skip missing and transparent roots. */
#include "Volume/cop_body.h"

#include "Grid/cop_memory.h"

#include <limits.h>
#include <stdlib.h>

typedef struct seat {
  int root[3];
  int64_t tree;
} seat;

typedef struct planter {
  const cop_body *body;
  int children;
  int64_t count;
} planter;

static cop_range range_of_tree(const planter *self, const cop_tree *tree) {
  const cop_body *body = self->body;
  double value = NAN;
  if (!cop_family_masked(body->grid, tree, 0, 1)) {
    if (cop_family_refined(body->grid, tree, 0, 1, 0)) {
      return body->index->ranges[cop_body_slot(body, tree, 0, self->children)];
    }
    cop_reader_load(&body->reader, tree, 0, 1, &value);
  }
  return cop_values_range(&value, 1);
}

/* Sets the grove's box and cut. Returns the root index at the cut. */
static int enclose(const cop_lattice *lattice, const seat *seats, int64_t count, cop_grove *grove) {
  int widest = 0;
  int middle = 0;
  grove->axis = -1;
  for (int axis = 0; axis < 3; ++axis) {
    int low = INT_MAX;
    int high = 0;
    for (int64_t s = 0; s < count; ++s) {
      low = seats[s].root[axis] < low ? seats[s].root[axis] : low;
      high = seats[s].root[axis] > high ? seats[s].root[axis] : high;
    }
    grove->from[axis] = lattice->coordinates[axis][low];
    grove->to[axis] = lattice->coordinates[axis][high + 1];
    if (high - low > widest) {
      widest = high - low;
      middle = low + (widest + 1) / 2;
      grove->axis = axis;
      grove->cut = lattice->coordinates[axis][middle];
    }
  }
  return middle;
}

/* Moves the seats below `middle` to the front, and returns their number. */
static int64_t divide(seat *seats, int64_t count, int axis, int middle) {
  int64_t below = 0;
  for (int64_t s = 0; s < count; ++s) {
    if (seats[s].root[axis] < middle) {
      const seat moved = seats[s];
      seats[s] = seats[below];
      seats[below++] = moved;
    }
  }
  return below;
}

static cop_range plant(planter *self, seat *seats, int64_t count) {
  const cop_grid *grid = self->body->grid;
  cop_grove *grove = &self->body->groves[self->count++];
  const int middle = enclose(&grid->lattice, seats, count, grove);
  if (grove->axis < 0) {
    grove->other = seats->tree;
    grove->range = range_of_tree(self, &grid->trees[seats->tree]);
  } else {
    const int64_t below = divide(seats, count, grove->axis, middle);
    const cop_range first = plant(self, seats, below);
    grove->other = self->count;
    const cop_range second = plant(self, seats + below, count - below);
    grove->range = cop_range_widen(first, second.least, second.most);
  }
  return grove->range;
}

void cop_body_plant_groves(cop_context *context, cop_body *body) {
  const cop_grid *grid = body->grid;
  const cop_geometry geometry = cop_geometry_of(&grid->lattice);
  seat *seats = cop_alloc(context, grid->tree_count, sizeof *seats);
  body->groves = cop_alloc(context, 2 * grid->tree_count - 1, sizeof(cop_grove));
  if (seats && body->groves) {
    for (int64_t t = 0; t < grid->tree_count; ++t) {
      const cop_place place = cop_place_of_root(&geometry, grid->trees[t].root);
      seats[t] = (seat){{place.root[0], place.root[1], place.root[2]}, t};
    }
    (void)plant(&(planter){.body = body, .children = geometry.children}, seats, grid->tree_count);
  }
  free(seats);
}
