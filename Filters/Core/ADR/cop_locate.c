#include "ADR/cop_locate.h"

#include "Binning/cop_repeats.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>
#include <string.h>

enum { SHARE = 1 << 14 };

typedef struct locator {
  cop_context *context;
  const cop_adr_leaves *leaves;
  const cop_sample_columns *columns; /* NULL unless values matter */
  int *order;                        /* of the leaves, the best first */
  int *places;                       /* of each leaf in it */
} locator;

static int32_t *create_none(cop_context *context, int64_t count, cop_array *array) {
  if (cop_array_create(context, &(cop_field){.type = COP_INT32, .components = 1}, count, array)) {
    return NULL;
  }
  return count ? memset(array->data, -1, count * sizeof(int32_t)) : array->data;
}

static bool lacks_values(const locator *self, const cop_samples *block) {
  return self->columns && !block->scalar.field.components;
}

static bool check_values(const locator *self, const cop_samples *block) {
  return !self->columns || lacks_values(self, block) ||
         cop_samples_check(self->context, block, self->columns, false);
}

/* Leaves out the samples with any of the `unwanted` flags. */
static void locate(const locator *self, const cop_samples *block, int unwanted, cop_array *array) {
  const int64_t count = cop_samples_count(block);
  int32_t *found = create_none(self->context, count, array);
  if (!found || lacks_values(self, block)) {
    return;
  }
  const uint8_t *flags = cop_samples_flags(block);
  cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(cop_threads(self->context)) if (count > SHARE)
  for (int64_t first = 0; first < count; first += SHARE) {
    const int64_t end = !cop_progress_add(&progress, SHARE) ? 0
                        : count - first < SHARE             ? count
                                                            : first + SHARE;
    int leaf = -1;
    for (int64_t i = first; i < end; ++i) {
      double at[3];
      if (!(flags && flags[i] & unwanted) &&
          !(self->columns && isnan(cop_samples_scalar(block, self->columns, i))) &&
          cop_samples_position(block, i, at)) {
        leaf = found[i] = cop_adr_leaf_at(self->leaves, at, leaf);
      }
    }
  }
}

/* Collective. */
static void locate_all(const locator *self, const cop_samples *blocks, int block_count, bool merge,
                       cop_array *found) {
  for (int b = 0; b < block_count && check_values(self, &blocks[b]); ++b) {
  }
  cop_unique unique = {0};
  if (cop_ok(self->context) &&
      cop_unique_create(self->context, blocks, block_count,
                        (cop_merging){merge, .columns = self->columns}, &unique)) {
    for (int b = 0; b < block_count; ++b) {
      locate(self, &unique.blocks[b], cop_samples_unwanted(&blocks[b]), &found[b]);
    }
  }
  cop_unique_free(&unique);
}

static int32_t better(const locator *self, int32_t a, int32_t b) {
  return a < 0 || (b >= 0 && self->places[b] < self->places[a]) ? b : a;
}

/* From the leaves of a block's points to those of its cells, or the other way round. */
static void carry(const locator *self, const cop_samples *block, const int32_t *from, int32_t *to) {
  const int64_t cells = cop_samples_cells(block);
#pragma omp parallel for num_threads(cop_threads(self->context)) if (block->on_cells &&            \
                                                                     cells > SHARE)
  for (int64_t cell = 0; cell < cells; ++cell) {
    cop_corners corners;
    cop_samples_corners(block, cell, &corners);
    for (int64_t c = 0; c < corners.count; ++c) {
      const int64_t point = cop_corner(block, &corners, c);
      const int64_t id = block->on_cells ? cell : point;
      if (cop_samples_wants(block, id)) {
        to[id] = better(self, to[id], from[block->on_cells ? point : cell]);
      }
    }
  }
}

static void locate_across(const locator *self, cop_samples block, cop_array *found) {
  if (block.shape == COP_BOXES || cop_samples_cells(&block) == 0) {
    block.scalar = (cop_scalar){0}; /* it has no samples of the other kind, so its own must do */
    locate(self, &block, cop_samples_unwanted(&block), found);
    return;
  }
  cop_samples ranked = block;
  ranked.on_cells = !block.on_cells;
  cop_array others = {0};
  if (check_values(self, &ranked)) {
    /* A ghost still tells the leaf of the neighbour that it stands for. */
    locate(self, &ranked, cop_samples_unwanted(&ranked) & ~COP_GHOST, &others);
  }
  int32_t *leaves = create_none(self->context, cop_samples_count(&block), found);
  if (leaves && others.data) {
    carry(self, &block, others.data, leaves);
  }
  cop_array_free(&others);
}

/* Collective. The copies of a point lie among different cells, and that with the best leaf stays.
 */
static void keep_best_copies(const locator *self, const cop_samples *blocks, int block_count,
                             cop_array *found) {
  cop_samples *placed = cop_duplicate(self->context, blocks, block_count, sizeof *blocks);
  for (int b = 0; placed && b < block_count; ++b) {
    int32_t *values = found[b].data;
    for (int64_t i = 0; i < found[b].count; ++i) {
      values[i] = values[i] < 0 ? -1 : self->places[values[i]];
    }
    placed[b].scalar = (cop_scalar){cop_array_view(&found[b]), 0};
  }
  const cop_sample_columns columns = {.fills = &(double){-1}, .fill_count = 1};
  cop_unique unique = {0};
  const bool merged = placed && cop_unique_create(self->context, placed, block_count,
                                                  (cop_merging){true, &columns, true}, &unique);
  for (int b = 0; merged && b < block_count; ++b) {
    int32_t *values = found[b].data;
    for (int64_t i = 0; i < found[b].count; ++i) {
      values[i] =
          values[i] >= 0 && cop_samples_wants(&unique.blocks[b], i) ? self->order[values[i]] : -1;
    }
  }
  cop_unique_free(&unique);
  free(placed);
}

void cop_locate(cop_context *context, const cop_adr_leaves *leaves, const cop_samples *blocks,
                int block_count, const cop_adr_select_options *options,
                const cop_sample_columns *columns, cop_array *found) {
  locator self = {context, leaves, .columns = options->by_value ? columns : NULL};
  if (!options->across) {
    locate_all(&self, blocks, block_count, options->merge_borders, found);
    return;
  }
  int count;
  self.order = cop_adr_leaves_in_order(context, leaves, 0, NULL, &count);
  self.places = cop_alloc(context, count, sizeof *self.places);
  for (int o = 0; self.places && o < count; ++o) {
    self.places[self.order[o]] = o;
  }
  for (int b = 0; self.places && b < block_count && cop_ok(context); ++b) {
    locate_across(&self, blocks[b], &found[b]);
  }
  if (options->merge_borders && self.places && cop_ok(context)) {
    keep_best_copies(&self, blocks, block_count, found);
  }
  free(self.order);
  free(self.places);
}
