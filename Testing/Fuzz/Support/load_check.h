/* What must hold for any file given to cop_load: a failure names it, and a limited load shows the
 * cells that the filters leave of the full one. */
#ifndef LOAD_CHECK_H
#define LOAD_CHECK_H

#include "Grid/cop_descend.h"
#include "Stored/cop_load.h"
#include "Tree/cop_crop.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct digest {
  const cop_dataset *dataset;
  const uint8_t *kept; /* optional, for each tree */
  uint64_t sum;        /* over the visible cells, of their places and values */
} digest;

static inline uint64_t mix(uint64_t hash, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; ++i) {
    hash = (hash ^ ((const uint8_t *)bytes)[i]) * 1099511628211U;
  }
  return hash;
}

static inline bool add_cell(void *user, const cop_geometry *geometry, const cop_node *node) {
  (void)geometry;
  digest *self = user;
  const cop_columns *cells = &self->dataset->cells;
  if (self->kept && !self->kept[node->tree - self->dataset->forest.grid.trees]) {
    return false;
  }
  uint64_t hash = mix(node->tree->root + 1, node->place.index, sizeof node->place.index);
  for (int64_t c = 0; c < cells->count; ++c) {
    const cop_column *column = &cells->items[c];
    const size_t size = column->kind == COP_STRINGS ? 0 : column->size / column->count;
    hash = mix(hash, (char *)column->data + cop_tree_id(node->tree, node->local) * size, size);
  }
  self->sum += hash + node->refined;
  return true;
}

static inline void require(bool condition, const cop_context *context) {
  if (!condition) {
    (void)fprintf(stderr, "Unexpected outcome: %s\n", context->message);
    abort();
  }
}

/* Adds the digest of a load, after `cuts` if there are any. Returns whether it loaded. */
static inline bool add_load(const char *path, const cop_read_options *options,
                            const cop_read_options *cuts, uint64_t *sum) {
  cop_context context = {.threads = 1};
  cop_dataset dataset;
  if (cop_load(&context, path, options, &dataset) != COP_OK) {
    require(context.status != COP_NO_MEMORY && strstr(context.message, "Cannot read '"), &context);
  } else if (dataset.forest.grid.tree_count > 0) {
    cop_grid grid = dataset.forest.grid;
    uint8_t *kept = cuts && cuts->box ? malloc(grid.tree_count) : NULL;
    uint8_t *mask = NULL;
    grid.level_limit = cuts ? cuts->levels : 0;
    require(cop_grid_check(&context, &grid) == COP_OK, &context);
    require(!kept || cop_crop(&context, &grid, cuts->box, kept, &mask) == COP_OK, &context);
    grid.mask = mask ? mask : grid.mask;
    digest cells = {&dataset, kept, 0};
    require(cop_descend(&context, &grid, add_cell, &cells) == COP_OK, &context);
    *sum += cells.sum;
    free(mask);
    free(kept);
  }
  cop_dataset_free(&dataset);
  return cop_ok(&context);
}

/* `choice` picks the limits. Returns whether the whole file loads. */
static inline bool check_load(const char *path, size_t choice, int64_t step) {
  static const double box[6] = {0.7, 8.5, -1, 1.3, -1, 1};
  cop_read_options limits = {
      .levels = (int)(choice % 4), .box = choice & 4 ? box : NULL, .pieces = 2, .step = step};
  cop_context context = {.threads = 1};
  cop_file_summary summary;
  const bool summarized = cop_load_summarize(&context, path, step, false, &summary) == COP_OK;
  cop_file_summary_free(&summary);
  uint64_t filtered = 0;
  uint64_t limited = 0;
  const bool whole = add_load(path, &(cop_read_options){.step = step}, &limits, &filtered);
  require(summarized || !whole, &context);
  for (; summarized && limits.piece < limits.pieces; ++limits.piece) {
    require(add_load(path, &limits, NULL, &limited) || !whole, &context);
  }
  require(!whole || limited == filtered, &context);
  return whole;
}

#endif
