/* Finding the leaf of each point or cell. */
#ifndef COP_LOCATE_H
#define COP_LOCATE_H

#include "ADR/cop_adr_select.h"
#include "Binning/cop_sample_access.h"

/* Collective. Creates `found` as cop_adr_select does `chosen`, with -1 only for samples that are
 * left out or lie in no leaf. The blocks' positions and cells must have been checked. */
void cop_locate(cop_context *context, const cop_adr_leaves *leaves, const cop_samples *blocks,
                int block_count, const cop_adr_select_options *options,
                const cop_sample_columns *columns, cop_array *found);

#endif
