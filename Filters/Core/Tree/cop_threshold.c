#include "Tree/cop_threshold.h"

#include "Grid/cop_sweep.h"
#include "Grid/cop_values.h"

#include <math.h>
#include <stdlib.h>

typedef struct threshold {
  cop_threshold_options options;
  cop_reader reader;
  cop_bound lower;
  cop_bound upper;
  bool exact; /* 64-bit integers, which a double would round */
  cop_wide exact_lower;
  cop_wide exact_upper;
  uint8_t *mask;
} threshold;

static uint32_t kept_exactly(const threshold *self, const cop_family *family, int width) {
  const cop_scalar *scalar = &self->reader.scalar;
  uint32_t inside = 0;
  for (int i = 0; i < width; ++i) {
    const void *tuple =
        cop_field_tuple(&scalar->field, cop_tree_id(family->tree, family->first + i));
    const cop_wide value = cop_integer_get(scalar->field.type, tuple, scalar->component);
    inside |= (uint32_t)(value >= self->exact_lower && value <= self->exact_upper) << i;
  }
  return self->options.invert ? ~inside : inside;
}

COP_INLINE uint32_t kept(const threshold *self, const cop_family *family, int width) {
  const cop_sides sides = cop_reader_compare(&self->reader, family->tree, family->first, width,
                                             &self->lower, &self->upper);
  /* A number that is not inside fails one comparison, and NaN fails both. */
  return self->options.invert ? sides.at_least ^ sides.at_most : sides.at_least & sides.at_most;
}

COP_INLINE void threshold_batch(int width, const threshold *self, cop_batch *batch) {
  cop_bit_writer writer = {.bits = self->mask};
  for (int f = 0; f < batch->count; ++f) {
    cop_family *family = &batch->families[f];
    const uint32_t leaves = cop_bits_ones(width) & ~(family->masked | family->refined);
    if (leaves) {
      family->empty |=
          leaves & ~(self->exact ? kept_exactly(self, family, width) : kept(self, family, width));
    }
    cop_family_mark(&writer, family->tree, family->first, family->empty);
  }
  cop_bit_writer_flush(&writer);
}

static void threshold_kernel(void *user, cop_batch *batch) {
  COP_WITH_WIDTH(batch->width, threshold_batch, user, batch);
}

cop_status cop_threshold(cop_context *context, const cop_grid *grid, const cop_scalar *scalar,
                         const cop_threshold_options *options, uint8_t **mask) {
  *mask = NULL;
  if (isnan(options->lower) || isnan(options->upper)) {
    cop_fail(context, COP_BAD_INPUT, "A threshold is NaN.");
  }
  if (cop_grid_check(context, grid) || !cop_scalar_check(context, scalar, grid->id_count)) {
    return context->status;
  }
  threshold self = {.options = *options,
                    .reader = cop_reader_of(scalar),
                    .exact_lower = cop_integer_nearest(ceil(options->lower)),
                    .exact_upper = cop_integer_nearest(floor(options->upper)),
                    .mask = cop_bits_new(context, grid->id_count, grid->mask)};
  /* With the bounds crossed nothing is inside, and so it is for the gap just above `upper`. */
  const bool crossed = options->lower > options->upper;
  self.lower = cop_bound_of(crossed ? nextafter(options->upper, INFINITY) : options->lower);
  self.upper = cop_bound_of(options->upper);
  self.exact = (scalar->field.type == COP_INT64 || scalar->field.type == COP_UINT64) &&
               self.reader.scalar.component != COP_MAGNITUDE;
  if (cop_sweep(context, grid, threshold_kernel, &self)) {
    free(self.mask);
  } else {
    *mask = self.mask;
  }
  return context->status;
}
