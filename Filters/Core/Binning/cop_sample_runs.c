/* Runs of samples as doubles. */
#include "Binning/cop_sample_access.h"

#include "Grid/cop_histogram.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_vector.h"

/* Adding the product makes an infinity NaN, and adding 0 makes -0 into 0. */
COP_INLINE void load_plain(const cop_field *field, int64_t first, int count,
                           double *restrict values) {
  if (field->type == COP_FLOAT32) {
    const float *floats = (const float *)field->data + first;
    for (int i = 0; i < count; ++i) {
      values[i] = floats[i] + (floats[i] * 0 + 0.0F);
    }
  } else {
    const double *doubles = (const double *)field->data + first;
    for (int i = 0; i < count; ++i) {
      values[i] = doubles[i] + (doubles[i] * 0 + 0.0);
    }
  }
}

COP_VECTORISED void cop_samples_load(const cop_samples *block, const cop_sample_columns *columns,
                                     int64_t first, int count, double *restrict values) {
  const cop_field *field = &block->scalar.field;
  if (cop_field_stride(field) == 1 && cop_type_is_real(field->type)) {
    load_plain(field, first, count, values);
    for (int f = 0; f < columns->fill_count; ++f) {
      const double fill = field->type == COP_FLOAT32 ? (float)columns->fills[f] : columns->fills[f];
      for (int i = 0; i < count; ++i) {
        values[i] = values[i] == fill ? NAN : values[i];
      }
    }
  } else {
    for (int i = 0; i < count; ++i) {
      values[i] = cop_samples_scalar(block, columns, first + i);
    }
  }
  const uint8_t *flags = cop_samples_flags(block);
  const int unwanted = cop_samples_unwanted(block);
  for (int i = 0; flags && i < count; ++i) {
    values[i] = flags[first + i] & unwanted ? NAN : values[i];
  }
}

cop_range cop_samples_range(cop_context *context, const cop_samples *blocks, int block_count,
                            const cop_sample_columns *columns) {
  enum { RUN = 1024, SHARE = 64 * RUN };
  double least = INFINITY;
  double most = -INFINITY;
  for (const cop_samples *block = blocks; block != blocks + block_count; ++block) {
    const int64_t count = block->scalar.field.components ? cop_samples_count(block) : 0;
    cop_progress progress = cop_progress_begin(context, count);
#pragma omp parallel for schedule(guided) reduction(min                                            \
                                                    : least) reduction(max                         \
                                                                       : most)                     \
    num_threads(cop_threads(context)) if (count > SHARE)
    for (int64_t share = 0; share < count; share += SHARE) {
      const int64_t end = count - share < SHARE ? count : share + SHARE;
      const bool goes_on = cop_progress_add(&progress, SHARE);
      cop_range range = {least, most};
      double values[RUN];
      const float *floats = cop_samples_floats(block, columns);
      if (floats && goes_on) {
        cop_floats_widen(floats + share, end - share, &range);
      }
      for (int64_t first = share; !floats && goes_on && first < end; first += RUN) {
        const int size = end - first < RUN ? (int)(end - first) : RUN;
        cop_samples_load(block, columns, first, size, values);
        (void)cop_values_widen(values, size, &range);
      }
      least = range.least;
      most = range.most;
    }
  }
  return cop_range_of_ranks(context, (cop_range){least, most});
}
