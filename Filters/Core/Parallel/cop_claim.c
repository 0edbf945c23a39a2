#include "Parallel/cop_claim.h"

#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"

#include <math.h>
#include <stdlib.h>

static void keep_own(const cop_owners *owners, cop_claim *claim) {
  claim->holdings = owners->holdings;
  for (int64_t i = 0; i < owners->count; ++i) {
    if (owners->holdings[i].piece) {
      claim->holdings[claim->count++] = owners->holdings[i];
    }
  }
}

static void fill_grids(const cop_piece *pieces, int piece_count, cop_claim *claim) {
  cop_tree *next = claim->trees;
  for (int p = 0; p < piece_count; ++p) {
    claim->grids[p] = *pieces[p].grid;
    claim->grids[p].trees = next;
    for (int64_t i = 0; i < claim->count; ++i) {
      if (claim->holdings[i].piece == &pieces[p]) {
        *next++ = *claim->holdings[i].tree;
      }
    }
    claim->grids[p].tree_count = next - claim->grids[p].trees;
  }
}

static void find_bounds(cop_context *context, const cop_geometry *geometry, cop_claim *claim) {
  double least[6] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
  for (int64_t i = 0; i < claim->count; ++i) {
    const cop_place place = cop_place_of_root(geometry, claim->holdings[i].root);
    double root[6];
    cop_place_bounds(geometry, &place, root);
    for (int side = 0; side < 6; ++side) {
      const double face = side % 2 ? -root[side] : root[side];
      least[side] = face < least[side] ? face : least[side];
    }
  }
  (void)cop_reduce_reals(context, least, 6, COP_REDUCE_MIN);
  for (int side = 0; side < 6; ++side) {
    claim->bounds[side] = side % 2 ? -least[side] : least[side];
  }
}

cop_status cop_claim_create(cop_context *context, const cop_piece *pieces, int piece_count,
                            cop_claim *claim) {
  *claim = (cop_claim){.bounds = COP_NO_BOUNDS};
  if (!cop_layout_share(context, pieces, piece_count, &claim->layout)) {
    return context->status;
  }
  if (claim->layout.grid.lattice.branch != 0) {
    const cop_geometry geometry = cop_geometry_of(&claim->layout.grid.lattice);
    cop_owners owners;
    (void)cop_owners_find(context, &geometry, pieces, piece_count, &owners);
    keep_own(&owners, claim);
    find_bounds(context, &geometry, claim);
  }
  claim->grids = cop_alloc(context, piece_count, sizeof(cop_grid));
  claim->trees = cop_alloc(context, claim->count, sizeof(cop_tree));
  if (cop_agree(context)) {
    fill_grids(pieces, piece_count, claim);
  }
  return context->status;
}

void cop_claim_free(cop_claim *claim) {
  cop_forest_free(&claim->layout);
  free(claim->holdings);
  free(claim->grids);
  free(claim->trees);
  *claim = (cop_claim){0};
}
