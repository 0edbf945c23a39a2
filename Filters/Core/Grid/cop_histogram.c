#include "Grid/cop_histogram.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_vector.h"

enum { LANES = 8, BATCH = 512 };

COP_VECTORISED int64_t cop_values_widen(const double *values, int64_t count, cop_range *range) {
  double least[LANES];
  double most[LANES];
  double seen[LANES] = {0};
  for (int k = 0; k < LANES; ++k) {
    least[k] = range->least;
    most[k] = range->most;
  }
  int64_t i = 0;
  for (; i + LANES <= count; i += LANES) {
#pragma omp simd
    for (int k = 0; k < LANES; ++k) {
      const double value = values[i + k];
      least[k] = value < least[k] ? value : least[k];
      most[k] = value > most[k] ? value : most[k];
      seen[k] += isnan(value) ? 0.0 : 1.0;
    }
  }
  cop_range all = *range;
  double total = 0;
  for (int k = 0; i > 0 && k < LANES; ++k) {
    all = cop_range_widen(all, least[k], most[k]);
    total += seen[k];
  }
  for (; i < count; ++i) {
    all = cop_range_widen(all, values[i], values[i]);
    total += !isnan(values[i]);
  }
  *range = all;
  return (int64_t)total;
}

COP_VECTORISED void cop_floats_widen(const float *values, int64_t count, cop_range *range) {
  enum { WIDE = 4 * LANES };
  float least[WIDE];
  float most[WIDE];
  for (int k = 0; k < WIDE; ++k) {
    least[k] = INFINITY;
    most[k] = -INFINITY;
  }
  int64_t i = 0;
  for (; i + WIDE <= count; i += WIDE) {
#pragma omp simd
    for (int k = 0; k < WIDE; ++k) {
      const float value = values[i + k] + values[i + k] * 0; /* NaN for an infinity */
      least[k] = value < least[k] ? value : least[k];
      most[k] = value > most[k] ? value : most[k];
    }
  }
  cop_range all = *range;
  for (int k = 0; i > 0 && k < WIDE; ++k) {
    all = cop_range_widen(all, least[k], most[k]);
  }
  for (; i < count; ++i) {
    all = isfinite(values[i]) ? cop_range_widen(all, values[i], values[i]) : all;
  }
  *range = (cop_range){all.least + 0.0, all.most + 0.0};
}

cop_range cop_range_of_ranks(cop_context *context, cop_range mine) {
  double least[2] = {mine.least, -mine.most};
  (void)cop_reduce_reals(context, least, 2, COP_REDUCE_MIN);
  return (cop_range){least[0], -least[1]};
}

bool cop_bin_count_check(cop_context *context, int bins) {
  if (bins < 2 || bins > COP_MOST_BINS) {
    cop_fail(context, COP_BAD_INPUT, "There are %d bins; there may be 2 to %d.", bins,
             COP_MOST_BINS);
  }
  return cop_ok(context);
}

cop_scale cop_scale_of(cop_range range, int bins) {
  const double per_unit = bins / 2.0 / (range.most / 2 - range.least / 2); /* without overflow */
  return per_unit > 0 && isfinite(per_unit) ? (cop_scale){range.least, per_unit, bins}
                                            : (cop_scale){0, 0, bins};
}

COP_INLINE int32_t bin_of(cop_scale scale, double value) {
  const double none = scale.bins;
  const double zero = 0 * scale.per_unit; /* with a constant, GCC would not use min and max */
  double at = (value - scale.least) * scale.per_unit;
  at = zero > at ? zero : at; /* NaN passes these two */
  at = none - 1 < at ? none - 1 : at;
  return (int32_t)((at < none ? at : none) + zero);
}

COP_VECTORISED void cop_scale_apply(const cop_scale *scale, const double *values, int count,
                                    int32_t *restrict bins) {
  const cop_scale copy = *scale;
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    bins[i] = bin_of(copy, values[i]);
  }
}

COP_VECTORISED void cop_scale_apply_floats(const cop_scale *scale, const float *values, int count,
                                           int32_t *restrict bins) {
  const cop_scale copy = *scale;
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    bins[i] = bin_of(copy, values[i] + values[i] * 0);
  }
}

void cop_histogram_add(const cop_scale *scale, const double *values, int64_t count,
                       int64_t *counts) {
  int32_t bins[BATCH];
  for (int64_t first = 0; first < count; first += BATCH) {
    const int size = count - first < BATCH ? (int)(count - first) : BATCH;
    cop_scale_apply(scale, values + first, size, bins);
    /* Neighbours tend to share a bin, and would wait for each other's count. */
    const int quarter = size / 4;
    for (int i = 0; i < quarter; ++i) {
      ++counts[bins[i]];
      ++counts[bins[i + quarter]];
      ++counts[bins[i + 2 * quarter]];
      ++counts[bins[i + 3 * quarter]];
    }
    for (int i = 4 * quarter; i < size; ++i) {
      ++counts[bins[i]];
    }
  }
}

COP_INLINE double weigh(int64_t count, const cop_logarithms *table) {
  if (table && count < (int64_t)(sizeof table->of / sizeof *table->of)) {
    return table->of[count];
  }
  return count > 0 ? (double)count * log2((double)count) : 0;
}

void cop_logarithms_fill(cop_logarithms *table) {
  for (size_t n = 0; n < sizeof table->of / sizeof *table->of; ++n) {
    table->of[n] = weigh((int64_t)n, NULL);
  }
}

COP_INLINE bool all_zero(const int64_t *counts, int count) {
  int64_t any = 0;
  for (int i = 0; i < count; ++i) {
    any |= counts[i];
  }
  return any == 0;
}

COP_VECTORISED double cop_entropy(const int64_t *counts, int bins, const cop_logarithms *table) {
  double sums[2] = {0};
  int64_t total = 0;
  int bin = 0;
  for (; bin + 4 <= bins; bin += 4) {
    const int64_t *four = counts + bin;
    if (bin % 32 == 0 && bin + 32 <= bins && all_zero(four, 32)) {
      bin += 32 - 4;
    } else if (!all_zero(four, 4)) {
      sums[0] += weigh(four[0], table) + weigh(four[1], table);
      sums[1] += weigh(four[2], table) + weigh(four[3], table);
      total += four[0] + four[1] + four[2] + four[3];
    }
  }
  for (; bin < bins; ++bin) {
    sums[0] += weigh(counts[bin], table);
    total += counts[bin];
  }
  return total > 0 ? (weigh(total, table) - (sums[0] + sums[1])) / (double)total : 0;
}
