/* Ghost exchange: each rank gets the nodes of other ranks that touch its own trees at a face, an
 * edge or a corner. Only those travel, and only between neighbours. */
#ifndef COP_HALO_H
#define COP_HALO_H

#include "Grid/cop_forest.h"
#include "Parallel/cop_piece.h"

COP_BEGIN_DECLS

typedef struct cop_halo {
  /* The other ranks' trees. Siblings of the nodes that touch are masked leaves. Its lattice has
   * branch factor 0 if no rank has a tree. */
  cop_forest forest;
  int *ranks; /* the owner of each of those trees */
  /* For each piece, its grid without the trees that belong elsewhere, such as earlier ghosts. */
  cop_grid *own_grids;
  int piece_count;
} cop_halo;

/* Collective. Creates `halo`, with an array for each of the pieces' fields. */
cop_status cop_halo_exchange(cop_context *context, const cop_piece *pieces, int piece_count,
                             cop_halo *halo);

/* Leaves the halo zeroed. A zeroed halo may be freed again. */
void cop_halo_free(cop_halo *halo);

/* Collective. Creates `forest`: a copy of what is visible of this rank's trees, joined with their
 * halo, whose cells are flagged as ghosts. */
cop_status cop_ghosts_add(cop_context *context, const cop_piece *pieces, int piece_count,
                          cop_forest *forest);

COP_END_DECLS
#endif
