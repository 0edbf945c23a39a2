#include "Volume/cop_body.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_sweep.h"

#include <float.h>
#include <stdlib.h>

/* An infinite value outweighs all others, and the positive one wins. */
static float fraction_of(cop_range range, double mean) {
  const double width = range.most - range.least;
  if (!(width > 0) || !isfinite(width)) {
    return range.most == INFINITY ? 1 : 0;
  }
  const double fraction = (mean - range.least) / width;
  return fraction > 0 ? (float)(fraction < 1 ? fraction : 1) : 0;
}

/* Only what is wholly empty or full may round to 0 or 1. */
static float part_of(double fill) {
  const double most = 1 - FLT_EPSILON;
  return (float)(fill < FLT_MIN ? FLT_MIN : fill > most ? most : fill);
}

COP_INLINE void blur_family(int width, const cop_body *self, const cop_family *family) {
  const cop_tree *tree = family->tree;
  const uint32_t ghosts = cop_family_ghosts(self->grid, tree, family->first, width);
  const uint32_t hidden = family->masked | (ghosts & ~family->refined);
  double values[COP_MAX_CHILDREN];
  cop_reader_load(&self->reader, tree, family->first, width, values);
  double sum = 0;
  double filled = 0;
  for (int i = 0; i < width; ++i) {
    double fill = cop_body_leaf_fill(self, tree, family->first + i);
    if (family->refined >> i & 1) {
      const int64_t below = cop_body_slot(self, tree, family->first + i, width);
      values[i] = cop_body_mean(self, below);
      fill = self->blurs[below].fill;
    }
    if (!(hidden >> i & 1) && !isnan(values[i])) {
      sum += fill * values[i];
      filled += fill;
    }
  }
  const int64_t slot = cop_body_slot(self, tree, family->parent, width);
  self->blurs[slot] = (cop_blur){0, 0};
  if (filled > 0) {
    self->blurs[slot].mean = fraction_of(self->index->ranges[slot], sum / filled);
    self->blurs[slot].fill = filled < width ? part_of(filled / width) : 1;
  }
}

static void blur_kernel(void *user, cop_batch *batch) {
  for (int f = 0; batch->level > 0 && f < batch->count; ++f) {
    COP_WITH_WIDTH(batch->width, blur_family, user, &batch->families[f]);
  }
}

cop_status cop_body_create(cop_context *context, const cop_grid *grid, const cop_scalar *scalar,
                           const float *fills, cop_body *body) {
  *body = (cop_body){.grid = grid, .fills = fills};
  if (cop_range_index_create(context, grid, scalar, &body->index) || grid->tree_count == 0) {
    return context->status;
  }
  const int dimension = cop_geometry_of(&grid->lattice).dimension;
  if (dimension != 3) {
    return cop_fail(context, COP_BAD_INPUT, "The grid is %dD, but a volume needs a 3D grid.",
                    dimension);
  }
  body->reader = cop_reader_of(scalar);
  body->blurs = cop_alloc(context, body->index->first_slot[grid->tree_count], sizeof(cop_blur));
  if (cop_sweep(context, grid, blur_kernel, body) == COP_OK) {
    cop_body_plant_groves(context, body);
  }
  return context->status;
}

void cop_body_free(cop_body *body) {
  cop_range_index_free(body->index);
  free(body->blurs);
  free(body->groves);
  *body = (cop_body){0};
}
