/* The range of an array: of all its values, as VTK defines it, or of the visible leaves. */
#ifndef COP_EXTREMES_H
#define COP_EXTREMES_H

#include "Grid/cop_range_index.h"
#include "Grid/cop_values.h"

COP_BEGIN_DECLS

/* NaN is left out, infinities too if `finite`, and tuples whose flag has a bit of `skipped`.
 * `flags` may be NULL. With no value left, the least is above the most. */
cop_range cop_scalar_extremes(const cop_context *context, const cop_scalar *scalar, bool finite,
                              const uint8_t *flags, uint8_t skipped);

/* Without NaN, at a cost per tree. `index` is that of this grid and scalar. */
cop_range cop_visible_extremes(const cop_grid *grid, const cop_scalar *scalar,
                               const cop_range_index *index);

COP_END_DECLS
#endif
