/* The nearest cell at each pixel, straight from the trees, with no polygons.
 *
 * Each thread takes a tile of the screen and walks the trees from front to back. It skips a node
 * unless the rectangle around it holds a pixel that is still open, so hidden cells, those out of
 * view and those between pixels cost nothing. A node that acts as a leaf closes the pixels whose
 * rays hit it. */
#ifndef COP_PICTURE_H
#define COP_PICTURE_H

#include "Surface/cop_cull.h"
#include "Surface/cop_shown.h"

COP_BEGIN_DECLS

/* A grid of 2 or 3 dimensions. Its digest must have samples. */
typedef struct cop_layer {
  const cop_grid *grid;
  const cop_digest *digest;
  const cop_shown *shown; /* NULL for no colour */
} cop_layer;

enum { COP_FACE_SHIFT = 5, COP_EDGE_MOST = 31, COP_DEPTH_SHIFT = 8, COP_PLAIN = 4 };

typedef struct cop_texel {
  uint32_t color;
  /* 0 if nothing is there. From the top: 24 bits of depth; 3 of face, which are 1 + the normal's
   * axis, plus COP_PLAIN if there is no colour; and 5 for how much of the pixel an edge covers. */
  uint32_t shape;
} cop_texel;

/* Zero-initialise it. It keeps its memory from one drawing to the next. */
typedef struct cop_picture {
  cop_texel *texels; /* row by row from the bottom, size[0] in each */
  int64_t capacity;
  int origin[2]; /* in the viewport */
  int size[2];
  bool cut; /* the near plane passes through a cell, which the picture cannot show */
  /* If all texels lie in one plane, have no edges, and are all plain or all coloured: their bits of
   * face, and the plane's coordinate. Else 0. */
  uint32_t sole_face;
  double sole_plane;
} cop_picture;

typedef struct cop_picture_options {
  cop_cull cull;     /* only its camera, threshold and merge count */
  double bounds[6];  /* around all that the layers have to draw */
  double edge_width; /* in pixels; 0 for no edges */
  cop_palette palette;
} cop_picture_options;

cop_status cop_picture_draw(cop_context *context, const cop_layer *layers, int layer_count,
                            const cop_picture_options *options, cop_picture *picture);
void cop_picture_free(cop_picture *picture);

COP_END_DECLS
#endif
