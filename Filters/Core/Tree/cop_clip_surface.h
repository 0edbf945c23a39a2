/* On which side of a clip's surface the centres of a node's leaves lie. */
#ifndef COP_CLIP_SURFACE_H
#define COP_CLIP_SURFACE_H

#include "Grid/cop_box.h"
#include "Tree/cop_clip.h"

typedef struct cop_clip_surface {
  cop_clip_options options; /* its direction has length 1, or 0 for a sphere */
  double axes[3][3];        /* of the box */
} cop_clip_surface;

/* The options must have passed cop_clip_check. */
cop_clip_surface cop_clip_surface_of(const cop_clip_options *options);

/* A leaf is COP_INSIDE or COP_OUTSIDE. A refined node that the surface cuts is COP_PARTLY_INSIDE,
 * and so may be one that it passes closely. */
cop_overlap cop_clip_surface_side(const cop_clip_surface *surface, const cop_geometry *geometry,
                                  const cop_place *place, bool refined);

#endif
