/* The range of a whole array, as VTK defines it. */
#ifndef COP_EXTREMES_H
#define COP_EXTREMES_H

#include "Grid/cop_values.h"

COP_BEGIN_DECLS

/* NaN is left out, infinities too if `finite`, and tuples whose flag has a bit of `skipped`.
 * `flags` may be NULL. With no value left, the least is above the most. */
cop_range cop_scalar_extremes(const cop_context *context, const cop_scalar *scalar, bool finite,
                              const uint8_t *flags, uint8_t skipped);

COP_END_DECLS
#endif
