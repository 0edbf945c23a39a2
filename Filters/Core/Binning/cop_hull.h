/* Whether a position lies in a cell, taken as the convex hull of its points. That needs no cell
 * types, and leaves no gaps between warped faces. */
#ifndef COP_HULL_H
#define COP_HULL_H

#include "Binning/cop_sample_access.h"
#include "Grid/cop_geometry.h"

/* For a position within the cell's bounds. Only the geometry's active axes count, and a cell with
 * fewer dimensions than those holds nothing. */
bool cop_hull_holds(const cop_geometry *geometry, const cop_samples *block,
                    const cop_corners *corners, const double at[3]);

#endif
