/* A rank's part of a grid that is spread over ranks by whole trees.
 *
 * All pieces with trees have the same lattice, and the same fields in the same order. A rank may
 * have any number of pieces, or none. A tree whose root is masked or a ghost belongs to nobody. If
 * several ranks have equal copies of a tree, it belongs to the lowest. */
#ifndef COP_PIECE_H
#define COP_PIECE_H

#include "Grid/cop_field.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

typedef struct cop_piece {
  const cop_grid *grid;
  const cop_field *fields;
  int field_count;
} cop_piece;

COP_END_DECLS
#endif
