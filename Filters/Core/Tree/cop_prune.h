/* A copy of what is visible of a grid, for code that does not expect anything to be hidden.
 *
 * In the copy a masked node has no children, a refined node has a visible leaf, the level limit has
 * become the end of the trees, and the arrays have one tuple for each node. */
#ifndef COP_PRUNE_H
#define COP_PRUNE_H

#include "Grid/cop_forest.h"
#include "Parallel/cop_piece.h"

COP_BEGIN_DECLS

/* What becomes of a root that is missing or masked. */
typedef enum cop_empty_roots {
  COP_DROP_ROOTS, /* it has no tree */
  COP_MASK_ROOTS  /* it is one masked cell, whose values are 0 */
} cop_empty_roots;

/* Whether the piece is as cop_prune would make it, apart from the order of its ids. It may say no
 * of one that is. */
bool cop_is_pruned(const cop_piece *piece, cop_empty_roots roots);

/* Creates `forest`, with an array for each field. Free it in either case. The lattice must be valid
 * even if there are no trees, and the context must be of one rank. */
cop_status cop_prune(cop_context *context, const cop_piece *piece, cop_empty_roots roots,
                     cop_forest *forest);

COP_END_DECLS
#endif
