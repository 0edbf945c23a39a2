/* Counting the connected regions of boxes that touch. */
#ifndef COP_REGIONS_H
#define COP_REGIONS_H

#include "Binning/cop_records.h"

/* A key, and xmin, xmax, ymin, ymax, zmin, zmax. */
enum { COP_REGION_WORDS = 7 };

/* The records must be sorted by key, so that halves of them are compact. */
int64_t cop_regions_count(cop_context *context, cop_records boxes);

#endif
