/* Ranges, histograms and entropy of runs of values, in which NaN stands for no value. */
#ifndef COP_HISTOGRAM_H
#define COP_HISTOGRAM_H

#include "Grid/cop_values.h"

COP_BEGIN_DECLS

enum { COP_MOST_BINS = 4096 };

/* Widens `range` by the values, and returns how many there are. */
int64_t cop_values_widen(const double *values, int64_t count, cop_range *range);

/* Widens `range` by the finite values. */
void cop_floats_widen(const float *values, int64_t count, cop_range *range);

/* Collective. The range of all ranks' ranges. */
cop_range cop_range_of_ranks(cop_context *context, cop_range mine);

/* Equal bins over a range. Values beyond it fall in the first or the last. */
typedef struct cop_scale {
  double least;
  double per_unit;
  int bins;
} cop_scale;

/* Fails unless there are 2 to COP_MOST_BINS. */
bool cop_bin_count_check(cop_context *context, int bins);

/* An empty or flat range puts all values in the first bin. */
cop_scale cop_scale_of(cop_range range, int bins);

/* The bin of each value, and `bins` for NaN. */
void cop_scale_apply(const cop_scale *scale, const double *values, int count, int32_t *bins);

/* The same, but infinities too count as NaN. */
void cop_scale_apply_floats(const cop_scale *scale, const float *values, int count, int32_t *bins);

/* Counts the values in `counts`, which has one more entry than there are bins, for NaN. */
void cop_histogram_add(const cop_scale *scale, const double *values, int64_t count,
                       int64_t *counts);

/* n log2 n of small counts, which makes the entropy of many histograms several times faster. */
typedef struct cop_logarithms {
  double of[1024];
} cop_logarithms;

void cop_logarithms_fill(cop_logarithms *table);

/* Shannon's, in bits; 0 for no counts. The result does not depend on `table`, which may be NULL. */
double cop_entropy(const int64_t *counts, int bins, const cop_logarithms *table);

COP_END_DECLS
#endif
