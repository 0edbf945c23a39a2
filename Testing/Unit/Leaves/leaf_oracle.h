/* The corners of a fixture's leaves and its dual cells, by brute force on exact integer positions.
 */
#ifndef LEAF_ORACLE_H
#define LEAF_ORACLE_H

#include "fixture.h"

/* In cells of the fixture's deepest level; 0 on flat axes. */
typedef struct vertex {
  __extension__ __int128 at[3];
} vertex;

/* The ids of a cell's leaves, in VTK's order of corners; the rest are 0. */
typedef struct id_cell {
  int64_t ids[8];
} id_cell;

/* Corner `slot` of a node, in VTK's order for a cell of positive volume, and its coordinates. */
vertex corner_of(const fixture *self, const fixture_node *node, int slot, double position[3]);

/* For qsort, on anything that starts with a vertex. */
int by_vertex(const void *a, const void *b);

/* Turns each cell about its last axis until its ids are least, and sorts the cells. */
void normalise_cells(int corners, id_cell *cells, int64_t count);

/* The normalised dual cells whose last corner is no ghost. Free them. */
id_cell *dual_cells_of(const fixture *self, int64_t *count);

#endif
