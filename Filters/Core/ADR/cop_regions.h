/* Counting the connected regions of boxes that touch or are linked. */
#ifndef COP_REGIONS_H
#define COP_REGIONS_H

#include "Binning/cop_records.h"

/* A key, and xmin, xmax, ymin, ymax, zmin, zmax. */
enum { COP_REGION_WORDS = 7 };

/* The boxes must be sorted by key, so that halves of them are compact. They are those from place
 * `first` on, to which the `links` of cop_links.h refer. Links to earlier boxes are ignored. */
int64_t cop_regions_count(cop_context *context, cop_records boxes, int64_t first,
                          cop_records links);

#endif
