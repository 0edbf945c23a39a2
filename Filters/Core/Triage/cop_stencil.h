/* What is left of a reduced block: its corners, or a mesh that also fits its full neighbours.
 *
 * Where cells of two sizes meet, a contour has cracks, even if the values agree. The mesh has none.
 * Towards a full block it keeps that block's quadrilaterals. Its other faces are fans through the
 * points on the edges that a full block shares, alike from both sides. Each such polygon is the
 * base of a cell whose tip is the block's centre. */
#ifndef COP_STENCIL_H
#define COP_STENCIL_H

#include "Grid/cop_collective.h"
#include "Triage/cop_cutting.h"

/* The mean of the corners of a box of indices; mostly a single point. */
typedef struct cop_stencil_point {
  int extent[6];
} cop_stencil_point;

typedef struct cop_stencil {
  cop_letter points;       /* cop_stencil_point */
  cop_letter connectivity; /* int64_t; empty for just the corners */
  cop_letter offsets;
} cop_stencil;

/* The table's rows must tell which blocks are reduced. Free the stencil in either case. */
void cop_stencil_create(cop_context *context, const cop_cutting *cutting, int64_t id,
                        cop_stencil *stencil);
void cop_stencil_free(cop_stencil *stencil);

/* Its points, or its cells. */
COP_INLINE int64_t cop_stencil_count(const cop_stencil *stencil, bool cells) {
  return !cells                  ? stencil->points.size / (int64_t)sizeof(cop_stencil_point)
         : stencil->offsets.size ? stencil->offsets.size / 8 - 1
                                 : 1;
}

#endif
