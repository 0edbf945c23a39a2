/* Putting a block together from pieces that have some of the same cells. */
#ifndef COP_OVERLAP_H
#define COP_OVERLAP_H

#include "Triage/cop_cutting.h"

/* Copies the cells of `part` that are no ghosts into `block`, with their points, and sets their
 * `marks`. Fails if one that is marked already has other values, since one of the two would be
 * lost. The fields of both are packed. */
void cop_overlap_place(cop_context *context, const cop_cutting *cutting, const cop_holder *part,
                       const cop_holder *block, char *marks);

#endif
