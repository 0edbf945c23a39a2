#include "Tree/cop_crop.h"

#include "Grid/cop_box.h"
#include "Grid/cop_descend.h"

#include <stdlib.h>
#include <string.h>

typedef struct crop {
  const cop_grid *grid;
  const double *box;
  uint8_t *kept;
  uint8_t *mask;
  bool masked_any;
} crop;

static bool crop_node(void *user, const cop_geometry *geometry, const cop_node *node) {
  crop *self = user;
  const cop_overlap overlap = cop_box_overlap(self->box, geometry, &node->place);
  if (node->place.level == 0) {
    self->kept[node->tree - self->grid->trees] = overlap != COP_OUTSIDE;
  }
  if (overlap == COP_OUTSIDE) {
    cop_bit_set_shared(self->mask, cop_tree_id(node->tree, node->local));
    if (node->place.level > 0 && !__atomic_load_n(&self->masked_any, __ATOMIC_RELAXED)) {
      __atomic_store_n(&self->masked_any, true, __ATOMIC_RELAXED);
    }
  }
  return overlap == COP_PARTLY_INSIDE;
}

cop_status cop_crop(cop_context *context, const cop_grid *grid, const double bounds[6],
                    uint8_t *kept, uint8_t **mask) {
  crop self = {.grid = grid, .box = bounds, .kept = kept};
  *mask = NULL;
  if (!cop_box_check(context, bounds) || cop_grid_check(context, grid) || grid->tree_count == 0) {
    return context->status;
  }
  memset(kept, 0, (size_t)grid->tree_count);
  self.mask = cop_bits_new(context, grid->id_count, grid->mask);
  if (cop_descend(context, grid, crop_node, &self) || !self.masked_any) {
    free(self.mask);
  } else {
    *mask = self.mask;
  }
  return context->status;
}
