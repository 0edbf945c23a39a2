/* Building a tree from its stored descriptor, cut to some levels and to a box. */
#ifndef COP_SHAPE_H
#define COP_SHAPE_H

#include "Stored/cop_gather.h"

/* A stored tree. Its descriptor has a bit for each cell above its last level. */
typedef struct cop_stored_tree {
  const uint8_t *bits;
  int64_t first_bit;
  const int64_t *level_cells;
  int levels;
} cop_stored_tree;

/* What a box leaves of a tree. A node outside it stays as a hidden leaf. */
typedef struct cop_cutting {
  cop_stretches nodes; /* the stored nodes that are kept, in their new order */
  uint8_t *hidden;     /* a bit for each; NULL if the whole tree is kept, and `nodes` is empty */
} cop_cutting;

/* The cells on the first `levels` levels. */
int64_t cop_stored_cells(const int64_t *level_cells, int levels);

/* Fails unless the descriptor gives each level its cells. The others rely on it. */
bool cop_shape_check(cop_context *context, const cop_geometry *geometry,
                     const cop_stored_tree *stored, const char *path, int64_t root);

/* Describes `tree`, whose root is set. `box` may be NULL. Threads may build different trees. */
bool cop_shape_build(cop_context *context, const cop_geometry *geometry,
                     const cop_stored_tree *stored, const double *box, cop_tree *tree,
                     cop_cutting *cutting);

/* For each family in breadth-first order, its depth-first position. The caller frees them. */
uint32_t *cop_shape_depth_first(cop_context *context, const cop_geometry *geometry,
                                const cop_stored_tree *stored);

#endif
