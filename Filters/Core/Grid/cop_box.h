/* Which nodes meet an axis-aligned box.
 *
 * A node meets the box if they overlap. Touching is not enough, except along an axis on which one
 * of them is flat. A face within rounding error of a bound counts as lying on it. */
#ifndef COP_BOX_H
#define COP_BOX_H

#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

typedef enum cop_overlap { COP_OUTSIDE, COP_PARTLY_INSIDE, COP_INSIDE } cop_overlap;

/* Fails unless each of xmin, xmax, ymin, ymax, zmin, zmax is a number and no min is above its max.
 */
bool cop_box_check(cop_context *context, const double box[6]);

cop_overlap cop_box_overlap(const double box[6], const cop_geometry *geometry,
                            const cop_place *place);

COP_END_DECLS
#endif
