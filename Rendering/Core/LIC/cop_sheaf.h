/* Field lines interpolated from those through a lattice.
 *
 * Neighbouring samples of a picture have nearly the same line, and tracing it costs tens of times
 * as much as summing its noise. So lines are traced through the corners of lattice cubes, when
 * first needed. A cube serves if the mean of its corners' lines is the line through its centre;
 * otherwise a smaller one is tried, and at last the caller traces. The result depends on the
 * position alone, not on what is cached. */
#ifndef COP_SHEAF_H
#define COP_SHEAF_H

#include "LIC/cop_convolver.h"

/* For one thread. */
typedef struct cop_sheaf cop_sheaf;

/* `tolerance` is in grains; with 0 every line is traced. NULL on failure. */
cop_sheaf *cop_sheaf_create(cop_context *context, const cop_convolver *convolver, double tolerance);
void cop_sheaf_free(cop_sheaf *sheaf);

/* LIC at a point, or NaN where its own line must be traced. */
float cop_sheaf_convolve(cop_sheaf *sheaf, const double point[3]);

#endif
