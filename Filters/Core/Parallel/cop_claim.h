/* The trees that this rank answers for, so that each is used once: no ghosts, and no copies of
 * what a lower rank has. */
#ifndef COP_CLAIM_H
#define COP_CLAIM_H

#include "Parallel/cop_owners.h"

COP_BEGIN_DECLS

typedef struct cop_claim {
  cop_forest layout;     /* see cop_layout.h */
  cop_holding *holdings; /* this rank's, in ascending order of root */
  int64_t count;
  cop_grid *grids;  /* each piece's grid, with only those trees */
  cop_tree *trees;  /* what `grids` point to */
  double bounds[6]; /* of all ranks' trees; each min is above its max if there are none */
} cop_claim;

/* Collective. The claim borrows from the pieces. Free it in either case. */
cop_status cop_claim_create(cop_context *context, const cop_piece *pieces, int piece_count,
                            cop_claim *claim);
void cop_claim_free(cop_claim *claim);

COP_END_DECLS
#endif
