/* A tile of the screen, with a ray for each pixel: what cop_picture draws boxes on. */
#ifndef COP_TILE_H
#define COP_TILE_H

#include "Surface/cop_picture.h"

enum { COP_TILE = 64 }; /* a row of pixels is a word of bits */

/* Pixels from `from` up to, but without, `to`. */
typedef struct cop_rect {
  int from[2];
  int to[2];
} cop_rect;

/* What all tiles share. A ray runs from the near plane, at t = 0, to the far one, at t = 1. Its
 * origin and direction are linear in the pixel: [0] + x [1] + y [2]. */
typedef struct cop_screen {
  double rows[3][4]; /* give x w, y w and w, with pixel centres at whole x and y */
  double origin[3][3];
  double direction[3][3];
  double parallel[3]; /* a part of a direction up to this is none; see COP_PARALLEL_PIXELS */
  double near_w;
  double far_w;
  double edge_width;
} cop_screen;

/* False if the camera flattens everything, as a scale of 0 does. */
bool cop_screen_of(const cop_camera *camera, double edge_width, cop_screen *screen);

typedef struct cop_tile {
  const cop_screen *screen;
  cop_rect rect;
  cop_texel *texels; /* the tile's first */
  int stride;
  uint64_t open[COP_TILE]; /* by row: the pixels that the current layer has not drawn */
  bool used;               /* by an earlier layer */
  bool cut;
} cop_tile;

/* Draws a box on the open pixels of `rect`, where it is nearer than other layers. `plain` is 0 or
 * COP_PLAIN, and `flat` the axis without extent, or -1. */
void cop_tile_draw(cop_tile *tile, const cop_rect *rect, const double bounds[6], int flat,
                   uint32_t color, uint32_t plain);

/* The shape of a texel, without edges, whose ray enters a face at `t`. */
COP_INLINE uint32_t cop_texel_shape(const cop_screen *screen, double t, int face, uint32_t plain) {
  const double depth = t * screen->far_w / (t * screen->far_w + (1 - t) * screen->near_w);
  return (uint32_t)(depth * 0xffffff + 0.5) << COP_DEPTH_SHIFT | (1 + face + plain)
                                                                     << COP_FACE_SHIFT;
}

COP_INLINE bool cop_texel_covers(uint32_t shape, uint32_t earlier) {
  return !earlier || shape >> COP_DEPTH_SHIFT <= earlier >> COP_DEPTH_SHIFT;
}

COP_INLINE uint64_t cop_tile_columns(const cop_tile *tile, const cop_rect *rect) {
  return ~0ULL >> (COP_TILE - (rect->to[0] - rect->from[0]))
                      << (rect->from[0] - tile->rect.from[0]);
}

/* Whether a rectangle within the tile, not empty, has an open pixel. */
COP_INLINE bool cop_tile_is_open(const cop_tile *tile, const cop_rect *rect) {
  const uint64_t columns = cop_tile_columns(tile, rect);
  for (int y = rect->from[1]; y < rect->to[1]; ++y) {
    if (tile->open[y - tile->rect.from[1]] & columns) {
      return true;
    }
  }
  return false;
}

#endif
