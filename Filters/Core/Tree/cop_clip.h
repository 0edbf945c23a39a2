/* Clipping by mask: a leaf is kept or hidden whole, by the side of a surface on which its centre
 * lies. Trees and arrays stay shared.
 *
 * The descent bounds the signed distance to the surface over each node's box. A node that lies on
 * one side is decided at once, with all below it, so the cost follows the nodes that the surface
 * cuts. Before the descent enters such a node it searches it for one kept leaf, and masks the node
 * if there is none. */
#ifndef COP_CLIP_H
#define COP_CLIP_H

#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

typedef enum cop_clip_shape {
  COP_CLIP_PLANE, /* its inside is behind the normal */
  COP_CLIP_SPHERE,
  COP_CLIP_BOX,
  COP_CLIP_CYLINDER /* without ends */
} cop_clip_shape;

/* A centre on the surface, or within rounding error of it, is inside. */
typedef struct cop_clip_options {
  cop_clip_shape shape;
  double origin[3];    /* a point of the plane or of the axis, the centre, or the box's position */
  double direction[3]; /* the plane's normal or the cylinder's axis, of any length but 0 */
  double radius;
  double bounds[6];   /* of the box, from `origin`, before it is rotated; it may be flat */
  double rotation[3]; /* of the box about `origin`, in degrees: about Y first, then X, then Z */
  bool keep_outside;
} cop_clip_options;

/* Fails unless what the shape uses of the options describes one. */
cop_status cop_clip_check(cop_context *context, const cop_clip_options *options);

/* Sets `*mask` to grid->id_count new bits, which the caller frees, or to NULL on failure. They hide
 * what the grid's mask hides, each leaf that is not kept, and each node that loses its last visible
 * leaf. `visits`, if given, gets the number of times that a node was compared with the surface. */
cop_status cop_clip(cop_context *context, const cop_grid *grid, const cop_clip_options *options,
                    uint8_t **mask, int64_t *visits);

COP_END_DECLS
#endif
