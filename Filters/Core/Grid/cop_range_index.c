#include "Grid/cop_ranges.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_sweep.h"
#include "Grid/cop_values.h"

#include <math.h>
#include <stdlib.h>

typedef struct builder {
  const cop_grid *grid;
  cop_reader reader;
  cop_range_index *index;
} builder;

COP_INLINE void index_batch(int width, const builder *self, const cop_batch *batch) {
  for (int f = 0; f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    const cop_tree *tree = family->tree;
    const int64_t first_slot = self->index->first_slot[tree - self->grid->trees];
    cop_range *ranges = self->index->ranges + first_slot;
    uint32_t *sizes = self->index->sizes + first_slot;
    double values[COP_MAX_CHILDREN];
    cop_reader_load(&self->reader, tree, family->first, width, values);
    for (uint32_t rest = family->masked | family->refined; rest; rest &= rest - 1) {
      values[cop_bits_lowest(rest)] = NAN;
    }
    cop_range range = cop_values_range(values, width);
    uint32_t size = width;
    for (uint32_t rest = family->refined; rest; rest &= rest - 1) {
      const uint32_t below =
          cop_family_slot(tree->elder[family->first + cop_bits_lowest(rest)], width);
      range = cop_range_widen(range, ranges[below].least, ranges[below].most);
      size += sizes[below];
    }
    ranges[cop_family_slot(family->first, width)] = range;
    sizes[cop_family_slot(family->first, width)] = size;
  }
}

static void index_kernel(void *user, cop_batch *batch) {
  if (batch->level > 0) {
    COP_WITH_WIDTH(batch->width, index_batch, user, batch);
  }
}

static int64_t slots_of(const cop_tree *tree, int children) {
  return (tree->node_count - 1) / children;
}

int64_t *cop_family_slots(cop_context *context, const cop_grid *grid) {
  const int children = cop_lattice_children(&grid->lattice);
  int64_t *first_slot = cop_alloc_zeroed(context, grid->tree_count + 1, sizeof *first_slot);
  for (int64_t t = 0; first_slot && t < grid->tree_count; ++t) {
    first_slot[t + 1] = first_slot[t] + slots_of(&grid->trees[t], children);
  }
  return first_slot;
}

static void allocate_slots(cop_context *context, const cop_grid *grid, cop_range_index *index) {
  index->tree_count = grid->tree_count;
  index->first_slot = cop_family_slots(context, grid);
  if (!index->first_slot) {
    return;
  }
  index->ranges = cop_alloc(context, index->first_slot[grid->tree_count], sizeof(cop_range));
  index->sizes = cop_alloc(context, index->first_slot[grid->tree_count], sizeof(uint32_t));
}

cop_status cop_range_index_create(cop_context *context, const cop_grid *grid,
                                  const cop_scalar *scalar, cop_range_index **index) {
  *index = NULL;
  if (cop_grid_check(context, grid) || !cop_scalar_check(context, scalar, grid->id_count)) {
    return context->status;
  }
  builder self = {.grid = grid,
                  .reader = cop_reader_of(scalar),
                  .index = cop_alloc_zeroed(context, 1, sizeof(cop_range_index))};
  if (!self.index) {
    return context->status;
  }
  allocate_slots(context, grid, self.index);
  if (cop_sweep(context, grid, index_kernel, &self)) {
    cop_range_index_free(self.index);
  } else {
    *index = self.index;
  }
  return context->status;
}

void cop_range_index_free(cop_range_index *index) {
  if (index) {
    free(index->first_slot);
    free(index->ranges);
    free(index->sizes);
    free(index);
  }
}

int64_t cop_range_index_bytes(const cop_range_index *index) {
  const int64_t per_slot = sizeof(cop_range) + sizeof(uint32_t);
  return (index->tree_count + 1) * (int64_t)sizeof(int64_t) +
         index->first_slot[index->tree_count] * per_slot;
}

bool cop_range_index_check(cop_context *context, const cop_range_index *index,
                           const cop_grid *grid) {
  const int children = cop_lattice_children(&grid->lattice);
  bool fits = index && index->tree_count == grid->tree_count;
  for (int64_t t = 0; fits && t < grid->tree_count; ++t) {
    fits = index->first_slot[t + 1] - index->first_slot[t] == slots_of(&grid->trees[t], children);
  }
  if (!fits) {
    cop_fail(context, COP_BAD_INPUT, "The range index is missing or belongs to another grid.");
  }
  return cop_ok(context);
}
