/* Choosing a depth limit (Dubois and Lekien 2019, section 4.1).
 *
 * The limit itself costs nothing: it is `level_limit` in a copy of the view. */
#ifndef COP_DEPTH_H
#define COP_DEPTH_H

#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

/* Cells per level that are unmasked, within the level limit and not ghosts. */
typedef struct cop_census {
  int64_t cells[COP_MAX_LEVELS]; /* coarse or leaf */
  int64_t leaves[COP_MAX_LEVELS];
} cop_census;

/* Adds the grid's cells to `census`, so that several grids can share a budget. */
cop_status cop_census_add(cop_context *context, const cop_grid *grid, cop_census *census);

/* Collective. Sums a census over the ranks. */
cop_status cop_census_share(cop_context *context, cop_census *census);

/* The deepest level with cells such that it and all above it hold at most `budget` cells.
 * It is -1 if the roots alone are more, and 0 if there are no cells. */
int cop_census_depth(const cop_census *census, int64_t budget);

COP_END_DECLS
#endif
