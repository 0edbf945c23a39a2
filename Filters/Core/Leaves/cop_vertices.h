/* The vertices of numbered leaves, each reached once by windows (see cop_block.h) on their links.
 *
 * Windows are split level by level until there are enough to share among threads. Each of those is
 * counted and then written. */
#ifndef COP_VERTICES_H
#define COP_VERTICES_H

#include "Leaves/cop_numbering.h"

/* Creates `mesh`: a cell for each leaf, and a point for each vertex that is a corner of one. */
void cop_vertices_as_points(cop_context *context, const cop_numbering *numbering, cop_mesh *mesh);

/* Creates `mesh` without points: the dual cells, whose corners are numbers of leaves. */
void cop_vertices_as_cells(cop_context *context, const cop_numbering *numbering, cop_mesh *mesh);

#endif
