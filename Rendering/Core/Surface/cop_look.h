/* What a picture does with a node that it can see. */
#ifndef COP_LOOK_H
#define COP_LOOK_H

#include "Surface/cop_picture.h"

typedef enum cop_look { COP_LOOK_PAST, COP_LOOK_INTO, COP_LOOK_AT } cop_look;

/* For an unmasked node of `size` pixels. COP_LOOK_AT sets the colour, if the layer has any. */
COP_INLINE cop_look cop_look_of(const cop_layer *layer, const cop_picture_options *options,
                                const cop_tree *tree, uint32_t local, bool refined, double size,
                                uint32_t *color) {
  int64_t id = cop_tree_id(tree, local);
  int64_t slot = COP_NO_SLOT;
  if (refined) {
    slot = cop_digest_slot(layer->digest, layer->grid, tree, local);
    const int traits = layer->digest->traits[slot];
    if (!(traits & COP_OWNED)) {
      return COP_LOOK_PAST;
    }
    if ((traits & COP_UNIFORM) && options->cull.merge) {
      id = layer->digest->samples[slot];
      slot = COP_NO_SLOT;
    } else if (size >= options->cull.threshold) {
      return COP_LOOK_INTO;
    }
  } else if (cop_cell_is_ghost(layer->grid, id)) {
    return COP_LOOK_PAST;
  }
  const cop_shown *shown = layer->shown;
  *color = shown ? cop_palette_color(&options->palette, cop_shown_value(shown, id, slot)) : 0;
  return COP_LOOK_AT;
}

#endif
