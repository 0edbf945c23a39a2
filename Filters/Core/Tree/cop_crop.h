/* Keeping what meets a box (Dubois and Lekien 2019, section 4). Only the nodes on the box's surface
 * are visited. */
#ifndef COP_CROP_H
#define COP_CROP_H

#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

/* A cell meets the box if they overlap; touching is not enough, except along an axis on which one
 * of them is flat. `bounds` is xmin, xmax, ymin, ymax, zmin, zmax, and may be infinite.
 *
 * Sets kept[t], for each of grid->tree_count trees, to whether its root is visible and meets the
 * box. Sets `*mask` to grid->id_count new bits, which the caller frees, that also hide the cells
 * outside; or to NULL if the kept trees need no more than the grid's own mask. */
cop_status cop_crop(cop_context *context, const cop_grid *grid, const double bounds[6],
                    uint8_t *kept, uint8_t **mask);

COP_END_DECLS
#endif
