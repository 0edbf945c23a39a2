/* Which trees this rank owns, and who owns those around them.
 *
 * Ranks share the boxes around their roots, and then write only to those whose box touches theirs,
 * listing the roots next to or in that box. No rank learns the whole partition. */
#ifndef COP_OWNERS_H
#define COP_OWNERS_H

#include "Grid/cop_node.h"
#include "Parallel/cop_layout.h"

COP_BEGIN_DECLS

typedef struct cop_holding {
  int64_t root;
  int rank;
  const cop_piece *piece; /* NULL on another rank */
  const cop_tree *tree;
} cop_holding;

/* In ascending order of root, one for each. */
typedef struct cop_owners {
  cop_holding *holdings;
  int64_t count;
  int64_t capacity;
} cop_owners;

/* A tree whose root is masked or a ghost belongs to nobody. */
COP_INLINE bool cop_tree_is_owned(const cop_grid *grid, const cop_tree *tree) {
  return !cop_family_masked(grid, tree, 0, 1) && !cop_cell_is_ghost(grid, cop_tree_id(tree, 0));
}

/* Collective. The pieces must have passed cop_layout_share. Free `holdings` in either case. */
bool cop_owners_find(cop_context *context, const cop_geometry *geometry, const cop_piece *pieces,
                     int piece_count, cop_owners *owners);

/* NULL if the root has no owner, or is not near this rank's. */
const cop_holding *cop_owner_of(const cop_owners *owners, int64_t root);

COP_END_DECLS
#endif
