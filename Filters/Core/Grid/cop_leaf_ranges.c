#include "Grid/cop_leaf_ranges.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_sweep.h"

#include <omp.h>
#include <stdlib.h>

static const cop_leaf_range no_range = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};

typedef struct scan {
  const cop_grid *grid;
  const cop_reader *readers;
  int count;
  cop_leaf_range *ranges; /* `count` for each thread */
} scan;

static void widen(cop_leaf_range *range, const cop_leaf_range *other) {
  range->all = cop_range_widen(range->all, other->all.least, other->all.most);
  range->finite = cop_range_widen(range->finite, other->finite.least, other->finite.most);
}

/* `leaves` has the members that count, for each family. */
COP_INLINE cop_range batch_range(int width, const cop_reader *reader, const cop_batch *batch,
                                 const uint32_t *leaves, bool finite) {
  cop_range range = no_range.all;
  for (int f = 0; f < batch->count; ++f) {
    if (!leaves[f]) {
      continue;
    }
    double values[COP_MAX_CHILDREN];
    cop_reader_load(reader, batch->families[f].tree, batch->families[f].first, width, values);
    for (uint32_t rest = cop_bits_ones(width) & ~leaves[f]; rest; rest &= rest - 1) {
      values[cop_bits_lowest(rest)] = NAN;
    }
    for (int i = 0; finite && i < width; ++i) {
      values[i] = isinf(values[i]) ? NAN : values[i];
    }
    const cop_range own = cop_values_range(values, width);
    range = cop_range_widen(range, own.least, own.most);
  }
  return range;
}

static void scan_kernel(void *user, cop_batch *batch) {
  const scan *self = user;
  uint32_t leaves[COP_BATCH_SIZE];
  for (int f = 0; f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    leaves[f] = cop_bits_ones(batch->width) & ~(family->masked | family->refined) &
                ~cop_family_ghosts(self->grid, family->tree, family->first, batch->width);
  }
  for (int s = 0; s < self->count; ++s) {
    const cop_reader *reader = &self->readers[s];
    cop_leaf_range range;
    range.all = range.finite =
        COP_WITH_WIDTH(batch->width, batch_range, reader, batch, leaves, false);
    if (range.all.least == -INFINITY || range.all.most == INFINITY) {
      range.finite = batch_range(batch->width, reader, batch, leaves, true);
    }
    widen(&self->ranges[(int64_t)omp_get_thread_num() * self->count + s], &range);
  }
}

cop_status cop_leaf_ranges(cop_context *context, const cop_grid *grid, const cop_scalar *scalars,
                           int count, cop_leaf_range *ranges) {
  const int64_t slots = (int64_t)cop_threads(context) * count;
  cop_reader *readers = cop_alloc(context, count, sizeof *readers);
  scan self = {grid, readers, count, cop_alloc(context, slots, sizeof *self.ranges)};
  for (int s = 0; s < count; ++s) {
    ranges[s] = no_range;
    if (readers && cop_scalar_check(context, &scalars[s], grid->id_count)) {
      readers[s] = cop_reader_of(&scalars[s]);
    }
  }
  if (self.ranges && cop_grid_check(context, grid) == COP_OK) {
    for (int64_t i = 0; i < slots; ++i) {
      self.ranges[i] = no_range;
    }
    (void)cop_sweep(context, grid, scan_kernel, &self);
    for (int64_t i = 0; i < slots; ++i) {
      widen(&ranges[i % count], &self.ranges[i]);
    }
  }
  free(self.ranges);
  free(readers);
  return context->status;
}
