/* Where a plane cuts a node.
 *
 * A plane within rounding error of the face between two cells cuts the one on the side of higher
 * coordinates, unless it is the upper end of all the data. So each face is cut once, whoever holds
 * the cells. */
#ifndef COP_PLANE_H
#define COP_PLANE_H

#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

enum { COP_MAX_CORNERS = 6, COP_OBLIQUE = -1, COP_PARALLEL = -2 };

typedef struct cop_plane {
  double origin[3];
  double normal[3];
  double error; /* a corner whose height is within this lies in the plane */
  int axis;     /* the one active axis that the plane crosses, or a constant above */
  double at;    /* where it crosses that axis */
  double pick;  /* a node is cut if its low face <= pick < its high face */
  int corners;  /* the fewest that a cut has: 1, 2 or 3 */
  /* For each set of a box's corners above the plane, the edges that it crosses, in order: 5 bits
   * for each, of lower corner and 1 + axis. Corners are numbered along the normal's signs. */
  uint32_t crossings[256];
} cop_plane;

/* Fails unless the origin is finite and the normal has a direction. */
bool cop_plane_check(cop_context *context, const double origin[3], const double normal[3]);

/* The plane `offset` along the normal from the origin. `bounds` are those of all the data. */
cop_plane cop_plane_of(const cop_geometry *geometry, const double bounds[6], const double origin[3],
                       const double normal[3], double offset);

/* False only if the plane cuts nothing within these bounds. */
bool cop_plane_meets(const cop_plane *plane, const double bounds[6]);

/* The bits of the children that it meets, from the result of cop_child_layers on each axis. */
uint32_t cop_plane_meets_children(const cop_plane *plane, const cop_geometry *geometry,
                                  double layers[3][3][2]);

/* The corners of the cut through a cell that the plane meets, anticlockwise about the normal.
 * Returns their number, or 0 if the plane only touches. Cells that share an edge get the same bits
 * for its corner, even at different levels. */
int cop_plane_cut(const cop_plane *plane, const double bounds[6],
                  double corners[COP_MAX_CORNERS][3]);

COP_END_DECLS
#endif
