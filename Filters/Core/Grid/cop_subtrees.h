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

COP_END_DECLS
#endif
