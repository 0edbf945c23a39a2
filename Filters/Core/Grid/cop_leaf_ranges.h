/* The ranges of arrays over the leaves that are visible and no ghosts, in one sweep. */
#ifndef COP_LEAF_RANGES_H
#define COP_LEAF_RANGES_H

#include "Grid/cop_values.h"

COP_BEGIN_DECLS

/* Neither has NaN. */
typedef struct cop_leaf_range {
  cop_range all;
  cop_range finite;
} cop_leaf_range;

/* Sets a range for each of `count` scalars. */
cop_status cop_leaf_ranges(cop_context *context, const cop_grid *grid, const cop_scalar *scalars,
                           int count, cop_leaf_range *ranges);

COP_END_DECLS
#endif
