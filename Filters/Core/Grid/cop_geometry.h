/* Where nodes are.
 *
 * A place is held in integers: a root cell, a level, and an index among the root's cells of that
 * level. Coordinates follow from those alone, so every thread and rank computes the same bits. */
#ifndef COP_GEOMETRY_H
#define COP_GEOMETRY_H

#include "Grid/cop_bits.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

/* What follows from a valid lattice. */
typedef struct cop_geometry {
  cop_lattice lattice;
  int dimension;
  int children;
  int axes[3];                        /* the active axes, ascending, then the flat ones */
  int roots[3];                       /* per axis; 1 if it is flat */
  int max_levels;                     /* what the branch factor allows */
  int64_t span[COP_MAX_LEVELS];       /* cells of a level along one root */
  uint8_t digit[COP_MAX_CHILDREN][3]; /* a child's position in its parent, per axis */
} cop_geometry;

typedef struct cop_place {
  int root[3];
  int level;
  int64_t index[3]; /* 0 on flat axes */
} cop_place;

bool cop_lattice_check(cop_context *context, const cop_lattice *lattice);
int64_t cop_lattice_root_count(const cop_lattice *lattice);
int cop_lattice_children(const cop_lattice *lattice);
bool cop_lattice_equal(const cop_lattice *a, const cop_lattice *b);

cop_geometry cop_geometry_of(const cop_lattice *lattice);

/* The number of the root at `root`, or -1 outside the lattice. */
int64_t cop_root_number(const cop_geometry *geometry, const int root[3]);
cop_place cop_place_of_root(const cop_geometry *geometry, int64_t number);

/* A direction is a step of -1, 0 or 1 along each axis. */
enum { COP_DIRECTIONS = 27 };

COP_INLINE int cop_direction_step(int direction, int axis) {
  return direction / (axis == 0 ? 1 : axis == 1 ? 3 : 9) % 3 - 1;
}

/* The number of the root one step from `root`, or -1 outside the lattice. */
int64_t cop_root_beside(const cop_geometry *geometry, const int root[3], int direction);

COP_INLINE cop_place cop_place_of_child(const cop_geometry *geometry, const cop_place *parent,
                                        int child) {
  cop_place place = *parent;
  place.level += 1;
  for (int axis = 0; axis < 3; ++axis) {
    place.index[axis] =
        parent->index[axis] * geometry->lattice.branch + geometry->digit[child][axis];
  }
  return place;
}

/* The coordinate that lies `cells` cells of a level into a root, along an active axis. */
COP_INLINE double cop_coordinate(const cop_geometry *geometry, int axis, int root, int level,
                                 double cells) {
  const double *ends = geometry->lattice.coordinates[axis] + root;
  const double fraction = cells / (double)geometry->span[level];
  return fraction < 1 ? ends[0] + (ends[1] - ends[0]) * fraction : ends[1];
}

/* xmin, xmax, ymin, ymax, zmin, zmax of a node. */
void cop_place_bounds(const cop_geometry *geometry, const cop_place *place, double bounds[6]);

/* From the lower and upper face of a node along an axis, those of each layer of its children. */
COP_INLINE void cop_child_layers(const cop_geometry *geometry, int branch, const cop_place *place,
                                 int axis, const double ends[2], double layers[3][2]) {
  if (geometry->lattice.points[axis] <= 1) {
    layers[0][0] = layers[0][1] = ends[0];
    return;
  }
  const double *faces = geometry->lattice.coordinates[axis] + place->root[axis];
  const int down = faces[1] < faces[0];
  layers[0][down] = ends[down];
  layers[branch - 1][!down] = ends[!down];
  for (int k = 1; k < branch; ++k) {
    layers[k - 1][!down] = layers[k][down] =
        cop_coordinate(geometry, axis, place->root[axis], place->level + 1,
                       (double)(place->index[axis] * branch + k));
  }
}

COP_INLINE void cop_child_bounds(const cop_geometry *geometry, double layers[3][3][2], int child,
                                 double bounds[6]) {
  for (int axis = 0; axis < 3; ++axis) {
    const double *layer = layers[axis][geometry->digit[child][axis]];
    bounds[2 * axis] = layer[0];
    bounds[2 * axis + 1] = layer[1];
  }
}

COP_END_DECLS
#endif
