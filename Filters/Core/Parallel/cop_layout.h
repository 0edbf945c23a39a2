/* What all pieces of a grid have in common: the lattice, and the names and types of the fields. */
#ifndef COP_LAYOUT_H
#define COP_LAYOUT_H

#include "Grid/cop_collective.h"
#include "Grid/cop_forest.h"
#include "Parallel/cop_piece.h"

COP_BEGIN_DECLS

/* Collective. Checks the pieces, and creates `layout`, a forest without trees, from the first piece
 * with trees on any rank; its branch factor is 0 if there is none. Free it in either case. */
bool cop_layout_of_first(cop_context *context, const cop_piece *pieces, int piece_count,
                         cop_forest *layout);

/* Collective. The same, but fails if a piece with trees differs from the layout. */
bool cop_layout_share(cop_context *context, const cop_piece *pieces, int piece_count,
                      cop_forest *layout);

COP_END_DECLS
#endif
