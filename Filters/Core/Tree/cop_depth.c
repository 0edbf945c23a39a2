#include "Tree/cop_depth.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_sweep.h"

typedef struct counter {
  const cop_grid *grid;
  cop_census *census;
} counter;

static void count_kernel(void *user, cop_batch *batch) {
  const counter *self = user;
  int64_t cells = (int64_t)batch->count * batch->width;
  int64_t leaves = cells;
  for (int f = 0; f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    const uint32_t skipped =
        family->masked | cop_family_ghosts(self->grid, family->tree, family->first, batch->width);
    cells -= cop_bits_count(skipped);
    leaves -= cop_bits_count(skipped | family->refined);
  }
  __atomic_add_fetch(&self->census->cells[batch->level], cells, __ATOMIC_RELAXED);
  __atomic_add_fetch(&self->census->leaves[batch->level], leaves, __ATOMIC_RELAXED);
}

cop_status cop_census_add(cop_context *context, const cop_grid *grid, cop_census *census) {
  counter self = {.grid = grid, .census = census};
  (void)cop_grid_check(context, grid);
  return cop_sweep(context, grid, count_kernel, &self);
}

cop_status cop_census_share(cop_context *context, cop_census *census) {
  (void)cop_reduce_integers(context, census->cells, COP_MAX_LEVELS, COP_REDUCE_SUM);
  (void)cop_reduce_integers(context, census->leaves, COP_MAX_LEVELS, COP_REDUCE_SUM);
  return context->status;
}

int cop_census_depth(const cop_census *census, int64_t budget) {
  int depth = -1;
  int64_t cells = 0;
  for (int level = 0; level < COP_MAX_LEVELS; ++level) {
    cells += census->cells[level];
    if (cells <= budget && (level == 0 || census->cells[level] > 0)) {
      depth = level;
    }
  }
  return depth;
}
