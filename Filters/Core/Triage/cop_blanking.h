/* What VTK's ghost flags hide. A point is hidden by its own flag, and a cell by its own or by that
 * of any of its points. */
#ifndef COP_BLANKING_H
#define COP_BLANKING_H

#include "Binning/cop_samples.h"
#include "Triage/cop_cutting.h"

/* Sets the holder's `hides`, once its fields have their values. */
void cop_blanking_find(const cop_triage_domain *domain, cop_holder *holder);

/* A byte for each point or cell of an extent, set if it is hidden. NULL if none is. */
uint8_t *cop_blanking_create(cop_context *context, const cop_triage_domain *domain,
                             const cop_holder *holder, const int extent[6], bool cells);

#endif
