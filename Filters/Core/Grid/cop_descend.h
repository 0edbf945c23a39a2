/* The top-down traversal, with geometry.
 *
 * It visits an unmasked node once if the visit of its parent asked for it. Visits run on many
 * threads, in no further order. */
#ifndef COP_DESCEND_H
#define COP_DESCEND_H

#include "Grid/cop_node.h"

COP_BEGIN_DECLS

typedef struct cop_node {
  const cop_tree *tree;
  uint32_t local;
  bool refined; /* has children within the level limit */
  cop_place place;
} cop_node;

/* Returns whether to visit the node's children. */
typedef bool (*cop_descend_fn)(void *user, const cop_geometry *geometry, const cop_node *node);

/* The grid must have passed cop_grid_check. */
cop_status cop_descend(cop_context *context, const cop_grid *grid, cop_descend_fn visit,
                       void *user);

COP_END_DECLS
#endif
