/* The visible leaves as a mesh: as cells with shared points, as centres, or as the dual grid.
 *
 * One traversal numbers the leaves and gathers their values (cop_numbering.h). A second reaches
 * each vertex once, with the leaves around it (cop_vertices.h). A vertex is a point of the cells
 * and a cell of the dual grid, so no coordinates are compared, however deep the trees are.
 * The result does not depend on the number of threads. */
#ifndef COP_LEAVES_H
#define COP_LEAVES_H

#include "Grid/cop_grid.h"
#include "Grid/cop_section.h"

COP_BEGIN_DECLS

typedef enum cop_leaf_form {
  /* A cell for each leaf that is no ghost. Corners that coincide are one point. */
  COP_LEAF_CELLS,
  /* A point and a vertex for each leaf that is no ghost. */
  COP_LEAF_CENTERS,
  /* A cell for each vertex with leaves all around, which joins their centres. It repeats a leaf
   * that fills several of its corners, and is left out if its last corner is a ghost or foreign.
   * The points are the centres that some cell has. */
  COP_LEAF_DUAL
} cop_leaf_form;

/* Pieces have passed cop_grid_check, and have the same lattice and no tree in common. */
typedef struct cop_leaf_piece {
  const cop_grid *grid;
  const cop_field *fields; /* options.field_count, alike in every piece */
  bool foreign;            /* a halo: its leaves count as ghosts, and their ids as -1 */
  const uint8_t *splits;   /* the values of COP_SPLIT_ARRAY, which only the dual grid heeds */
} cop_leaf_piece;

typedef struct cop_leaf_options {
  cop_leaf_form form;
  int field_count;
  bool ids;
  bool places; /* levels and centres */
} cop_leaf_options;

/* Each array has a tuple for each leaf: for each cell of COP_LEAF_CELLS, else for each point. Cells
 * are vertices, lines, quadrilaterals or hexahedra, ordered as in VTK and with positive volume. */
typedef struct cop_leaves {
  cop_section section;
  cop_array ids;     /* 64-bit */
  cop_array levels;  /* 32-bit; a root has 0 */
  cop_array centers; /* three doubles */
} cop_leaves;

/* Creates `leaves`; free it in either case. Without a piece its section has no arrays. */
cop_status cop_leaves_create(cop_context *context, const cop_leaf_piece *pieces, int piece_count,
                             const cop_leaf_options *options, cop_leaves *leaves);
void cop_leaves_free(cop_leaves *leaves);

COP_END_DECLS
#endif
