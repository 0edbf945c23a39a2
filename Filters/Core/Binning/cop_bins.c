#include "Binning/cop_bin.h"

#include "Grid/cop_collective.h"

#include <stdlib.h>
#include <string.h>

static bool name_columns(cop_context *context, const cop_bins_options *options,
                         cop_sample_columns *columns) {
  columns->components = cop_alloc_zeroed(context, options->field_count, sizeof(int));
  columns->names = cop_alloc_zeroed(context, options->field_count + 1, sizeof(char *));
  if (!columns->names) {
    return false;
  }
  columns->field_count = options->field_count;
  for (int n = 0; n <= options->field_count; ++n) {
    const char *name = options->names ? options->names[n] : n ? "field" : "value";
    columns->names[n] = cop_duplicate(context, name, (int64_t)strlen(name) + 1, 1);
  }
  columns->fills =
      cop_duplicate(context, options->fill_values, options->fill_value_count, sizeof(double));
  columns->fill_count = options->fill_value_count;
  return cop_ok(context);
}

/* Collective. A rank learns the components also of fields that none of its blocks has. */
static bool count_columns(cop_context *context, const cop_samples *blocks, int block_count,
                          cop_sample_columns *columns) {
  columns->count = 1;
  for (int f = 0; f < columns->field_count; ++f) {
    int64_t components = 0;
    for (int b = 0; b < block_count; ++b) {
      const int own = blocks[b].fields ? blocks[b].fields[f].components : 0;
      components = own > components ? own : components;
    }
    (void)cop_reduce_integers(context, &components, 1, COP_REDUCE_MAX);
    columns->components[f] = components > 0 ? (int)components : 1;
    columns->count += columns->components[f];
  }
  for (int b = 0; b < block_count && cop_ok(context); ++b) {
    (void)cop_samples_check(context, &blocks[b], columns, blocks[b].on_cells);
  }
  return cop_ok(context);
}

/* Collective. */
static bool lay_frame(cop_context *context, const cop_samples *blocks, int block_count,
                      const int roots[3], cop_bins *bins) {
  double bounds[6] = {INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (int b = 0; b < block_count; ++b) {
    cop_samples_widen(context, &blocks[b], bounds);
  }
  memcpy(bins->own_bounds, bounds, sizeof bounds);
  for (int axis = 0; axis < 3; ++axis) {
    (void)cop_reduce_reals(context, &bounds[2 * axis], 1, COP_REDUCE_MIN);
    (void)cop_reduce_reals(context, &bounds[2 * axis + 1], 1, COP_REDUCE_MAX);
  }
  return cop_frame_create(context, bounds, roots, &bins->frame);
}

bool cop_bins_prepare(cop_context *context, const cop_samples *blocks, int block_count,
                      const cop_bins_options *options, cop_bins *bins) {
  return name_columns(context, options, &bins->columns) &&
         count_columns(context, blocks, block_count, &bins->columns) &&
         lay_frame(context, blocks, block_count, options->roots, bins);
}

cop_status cop_bins_create(cop_context *context, const cop_samples *blocks, int block_count,
                           const cop_bins_options *options, cop_bins **bins) {
  cop_bins *self = cop_alloc_zeroed(context, 1, sizeof *self);
  int64_t all_blocks = block_count;
  if (self && cop_bins_prepare(context, blocks, block_count, options, self) &&
      cop_reduce_integers(context, &all_blocks, 1, COP_REDUCE_SUM) &&
      self->frame.geometry.dimension > 0) {
    self->samples.width = 1 + self->columns.count + (options->merge_borders && all_blocks > 1);
    (void)(cop_bins_insert(context, self, blocks, block_count) &&
           cop_bins_distribute(context, self));
  }
  if (!cop_agree(context)) {
    cop_bins_free(self);
    self = NULL;
  }
  *bins = self;
  return context->status;
}

void cop_bins_free(cop_bins *bins) {
  if (!bins) {
    return;
  }
  for (int n = 0; bins->columns.names && n <= bins->columns.field_count; ++n) {
    free(bins->columns.names[n]);
  }
  for (int a = 0; a < bins->arena_count; ++a) {
    cop_arena_free(&bins->arenas[a]);
  }
  cop_frame_free(&bins->frame);
  free(bins->columns.names);
  free(bins->columns.components);
  free(bins->columns.fills);
  free(bins->samples.words);
  free(bins->top);
  free(bins->arenas);
  free(bins);
}

cop_summary cop_bins_summary(const cop_bins *bins) {
  return bins->top ? bins->top->summary : (cop_summary){0};
}

int64_t cop_bins_local_count(const cop_bins *bins) {
  return bins->samples.count;
}
