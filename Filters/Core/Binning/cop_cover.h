/* What a mesh has at the centres of nodes that hold none of its samples: the values of the cell
 * there, or of that cell's nearest point.
 *
 * Each centre goes to the ranks whose blocks may hold it. They sort the centres along the curve and
 * look each cell's box up among them, so the cells need no index of their own. */
#ifndef COP_COVER_H
#define COP_COVER_H

#include "Binning/cop_bin.h"

/* Collective. Returns all columns for each of `count` nodes, with a NaN scalar for those that no
 * valid cell covers. The caller frees them. NULL on failure. */
double *cop_cover(cop_context *context, const cop_bins *bins, const cop_samples *blocks,
                  int block_count, const uint64_t *codes, int64_t count);

#endif
