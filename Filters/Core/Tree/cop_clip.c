#include "Tree/cop_clip.h"

#include "Grid/cop_descend.h"
#include "Tree/cop_clip_surface.h"

#include <stdlib.h>

typedef struct clip {
  cop_context *context;
  const cop_grid *grid;
  cop_clip_surface surface;
  cop_overlap kept; /* the side */
  uint8_t *mask;
  int64_t *visits;
} clip;

static cop_overlap side_of(const clip *self, const cop_geometry *geometry, const cop_node *node) {
  if (self->visits) {
    __atomic_add_fetch(self->visits, 1, __ATOMIC_RELAXED);
  }
  return cop_clip_surface_side(&self->surface, geometry, &node->place, node->refined);
}

/* Whether an unmasked node on this side has a visible leaf that is kept. */
static bool keeps_leaf(const clip *self, const cop_geometry *geometry, const cop_node *node,
                       cop_overlap side) {
  if (side != COP_PARTLY_INSIDE && (side != self->kept || !node->refined || !self->grid->mask)) {
    return side == self->kept;
  }
  const cop_tree *tree = node->tree;
  const uint32_t first = tree->elder[node->local];
  const int width = geometry->children;
  const int level = node->place.level + 1;
  if (!cop_ok(self->context) ||
      !cop_family_check(self->context, self->grid, geometry, tree, first, width, level)) {
    return false;
  }
  const uint32_t masked = cop_family_masked(self->grid, tree, first, width);
  const uint32_t refined = cop_family_refined(self->grid, tree, first, width, level);
  for (uint32_t rest = cop_bits_ones(width) & ~masked; rest; rest &= rest - 1) {
    const int member = cop_bits_lowest(rest);
    const cop_node child = {tree, first + member, refined >> member & 1,
                            cop_place_of_child(geometry, &node->place, member)};
    if (keeps_leaf(self, geometry, &child,
                   side == self->kept ? side : side_of(self, geometry, &child))) {
      return true;
    }
  }
  return false;
}

static bool clip_node(void *user, const cop_geometry *geometry, const cop_node *node) {
  const clip *self = user;
  const cop_overlap side = side_of(self, geometry, node);
  if (side == self->kept) {
    return false;
  }
  if (keeps_leaf(self, geometry, node, side)) {
    return true;
  }
  cop_bit_set_shared(self->mask, cop_tree_id(node->tree, node->local));
  return false;
}

cop_status cop_clip(cop_context *context, const cop_grid *grid, const cop_clip_options *options,
                    uint8_t **mask, int64_t *visits) {
  *mask = NULL;
  if (visits) {
    *visits = 0;
  }
  if (cop_clip_check(context, options) || cop_grid_check(context, grid)) {
    return context->status;
  }
  clip self = {.context = context,
               .grid = grid,
               .surface = cop_clip_surface_of(options),
               .kept = options->keep_outside ? COP_OUTSIDE : COP_INSIDE,
               .mask = cop_bits_new(context, grid->id_count, grid->mask),
               .visits = visits};
  if (cop_descend(context, grid, clip_node, &self)) {
    free(self.mask);
  } else {
    *mask = self.mask;
  }
  return context->status;
}
