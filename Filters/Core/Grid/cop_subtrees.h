/* A grid cut into subtrees, for traversals that write their results in order.
 *
 * The subtrees come depth first and do not depend on the number of threads. */
#ifndef COP_SUBTREES_H
#define COP_SUBTREES_H

#include "Grid/cop_descend.h"

COP_BEGIN_DECLS

typedef struct cop_subtree {
  cop_node top; /* unmasked */
  int part;
} cop_subtree;

/* Zero-initialise it, and free `items`. */
typedef struct cop_subtrees {
  cop_subtree *items;
  int64_t count;
  int64_t capacity;
} cop_subtrees;

typedef enum cop_fate { COP_DROP, COP_KEEP_WHOLE, COP_MAY_SPLIT } cop_fate;
typedef cop_fate (*cop_judge_fn)(const void *user, const cop_geometry *geometry,
                                 const cop_node *node);

/* Appends the subtrees of a checked grid, split level by level until there are `wanted`. */
void cop_subtrees_add(cop_context *context, const cop_grid *grid, int part, int64_t wanted,
                      cop_judge_fn judge, const void *user, cop_subtrees *list);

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
