/* The inside of a cop_range_index, for the algorithms that prune by it. */
#ifndef COP_RANGES_H
#define COP_RANGES_H

#include "Grid/cop_node.h"
#include "Grid/cop_range_index.h"
#include "Grid/cop_values.h"

COP_BEGIN_DECLS

/* The tree with number t has the slots from first_slot[t] on, one for each family. Only those of
 * visible families are set. */
struct cop_range_index {
  int64_t tree_count;
  int64_t *first_slot; /* tree_count + 1 */
  cop_range *ranges;
  uint32_t *sizes; /* nodes that a traversal meets in and under the family */
};

/* The slot, within its tree, of the family that starts at `first`. */
COP_INLINE uint32_t cop_family_slot(uint32_t first, int children) {
  return (first - 1) / (uint32_t)children;
}

/* A new `first_slot` for a checked grid, which the caller frees. NULL on failure. */
int64_t *cop_family_slots(cop_context *context, const cop_grid *grid);

/* Fails if the index cannot be that of this grid. */
bool cop_range_index_check(cop_context *context, const cop_range_index *index,
                           const cop_grid *grid);

COP_END_DECLS
#endif
