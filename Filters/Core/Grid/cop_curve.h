/* A space-filling curve through the roots of a lattice.
 *
 * It halves the longest side of a box again and again, lower half first. That is Morton's order on
 * a cube of 2^n roots, and it numbers a box of any shape without gaps. */
#ifndef COP_CURVE_H
#define COP_CURVE_H

#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

/* How many roots come before `root` on the curve. */
int64_t cop_curve_position(const cop_geometry *geometry, int64_t root);

/* The root at a position on the curve. */
int64_t cop_curve_root(const cop_geometry *geometry, int64_t position);

/* Where share `part` of `parts` near-equal shares of `total` begins. */
int64_t cop_share_start(int64_t total, int part, int parts);

COP_END_DECLS
#endif
