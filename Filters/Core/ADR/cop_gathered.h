/* The measures that cannot be merged, from samples that are gathered on rank 0. */
#ifndef COP_GATHERED_H
#define COP_GATHERED_H

#include "ADR/cop_adr.h"
#include "Binning/cop_bin.h"

typedef struct cop_gathered {
  /* Sorted records of a key and a value for a callback, and of a key and a box for each sample
   * within the features' range. */
  cop_records samples;
  cop_records links; /* between those boxes */
} cop_gathered;

/* Collective. Free it in either case. */
cop_gathered cop_gathered_create(cop_context *context, const cop_bins *bins,
                                 const cop_samples *blocks, int block_count,
                                 const cop_adr_options *options);
void cop_gathered_free(cop_gathered *gathered);

/* The measure of a node; 0 on a rank without its samples. */
double cop_gathered_measure(cop_context *context, const cop_frame *frame,
                            const cop_gathered *gathered, const cop_adr_options *options,
                            uint64_t code);

#endif
