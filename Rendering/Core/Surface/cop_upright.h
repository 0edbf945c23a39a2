/* A 2D grid whose axes are those of the screen, as in ParaView's 2D mode. Its nodes are rectangles
 * of pixels at one depth, and need no rays. */
#ifndef COP_UPRIGHT_H
#define COP_UPRIGHT_H

#include "Surface/cop_tile.h"

typedef struct cop_upright {
  int axes[2];      /* of the grid, along the screen's x and y */
  double origin[2]; /* the coordinates at pixel 0 */
  double step[2];   /* from one pixel to the next */
  uint32_t shape;   /* of every texel; 0 if the grid is not upright */
} cop_upright;

cop_upright cop_upright_of(const cop_screen *screen, const cop_geometry *geometry, bool plain);

/* Draws a tree on a tile. `ends` are the root's faces, in the order of the indices. */
void cop_upright_draw(const cop_upright *upright, const cop_layer *layer,
                      const cop_picture_options *options, const cop_tree *tree,
                      const double ends[3][2], cop_tile *tile);

#endif
