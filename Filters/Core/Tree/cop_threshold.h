/* Thresholding by bitmask (Dubois and Lekien 2019, section 3.1): trees and arrays stay shared. */
#ifndef COP_THRESHOLD_H
#define COP_THRESHOLD_H

#include "Grid/cop_field.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

typedef struct cop_threshold_options {
  double lower; /* both bounds are inclusive */
  double upper;
  bool invert; /* keep what lies outside them; NaN is never kept */
} cop_threshold_options;

/* Sets `*mask` to grid->id_count new bits, which the caller frees, or to NULL on failure. They hide
 * what the grid's mask hides, each leaf that is not kept, and each node left with no visible leaf.
 */
cop_status cop_threshold(cop_context *context, const cop_grid *grid, const cop_scalar *scalar,
                         const cop_threshold_options *options, uint8_t **mask);

COP_END_DECLS
#endif
