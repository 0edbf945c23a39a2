/* A measure as a state that takes values and other states in any order, with the same result. */
#ifndef COP_GAUGE_H
#define COP_GAUGE_H

#include "ADR/cop_adr.h"
#include "Binning/cop_frame.h"
#include "Binning/cop_records.h"
#include "Grid/cop_histogram.h"

/* What a state holds after its count. */
enum {
  COP_GAUGE_COUNTS,    /* nothing */
  COP_GAUGE_EXTREMES,  /* the least and the greatest value */
  COP_GAUGE_CLOSENESS, /* those of the distances from the values of interest */
  COP_GAUGE_MOMENTS,   /* two sums of 128 bits */
  COP_GAUGE_HISTOGRAM, /* a count for each bin, and a spare one for NaN */
  COP_GAUGE_CALLBACK
};

/* A state is `words` words and starts as zeros. The first counts its samples. */
typedef struct cop_gauge {
  const cop_adr_options *options;
  const cop_frame *frame;
  int kind;
  int words;
  cop_scale scale;
  cop_logarithms logarithms;
} cop_gauge;

bool cop_gauge_merges(const cop_adr_options *options);
bool cop_gauge_needs_range(const cop_adr_options *options);

/* `range` is that of all samples, if it is needed. For a measure that cannot be merged, the gauge
 * only counts. */
void cop_gauge_init(const cop_adr_options *options, const cop_frame *frame, cop_range range,
                    cop_gauge *gauge);

/* NaN stands for no value. The values may be overwritten. */
void cop_gauge_add(const cop_gauge *gauge, cop_word *state, double *values, int64_t count);
void cop_gauge_merge(const cop_gauge *gauge, cop_word *state, const cop_word *other);

/* The measure of the node with this code, which has samples. */
double cop_gauge_read(const cop_gauge *gauge, const cop_word *state, uint64_t code);

/* Calls the callback's `measure` for a node. */
double cop_callback_read(const cop_adr_callback *callback, const cop_frame *frame,
                         const void *state, uint64_t code);

#endif
