#include "Parallel/cop_halo.h"

#include "Grid/cop_memory.h"
#include "Parallel/cop_owners.h"
#include "Parallel/cop_parcel.h"

#include <stdlib.h>
#include <string.h>

typedef struct parcel_list {
  cop_parcel *parcels;
  int64_t count;
  int64_t capacity;
} parcel_list;

/* All sets of sides that include `sides`. */
static uint64_t sets_including(unsigned sides) {
  uint64_t sets = 0;
  for (unsigned set = sides; set <= COP_ALL_SIDES; set = (set + 1) | sides) {
    sets |= (uint64_t)1 << set;
  }
  return sets;
}

/* Adds to the tree's parcel for a rank, which is among those from `first` on if there is one. */
static void want(cop_context *context, parcel_list *list, int64_t first, const cop_holding *holding,
                 int rank, uint64_t wanted) {
  for (int64_t p = first; p < list->count; ++p) {
    if (list->parcels[p].rank == rank) {
      list->parcels[p].wanted |= wanted;
      return;
    }
  }
  if (cop_reserve(context, &list->parcels, &list->capacity, list->count + 1, sizeof(cop_parcel))) {
    list->parcels[list->count++] = (cop_parcel){.piece = holding->piece,
                                                .tree = holding->tree,
                                                .wanted = wanted,
                                                .rank = rank,
                                                .root = holding->root};
  }
}

static void list_parcels_of(cop_context *context, const cop_geometry *geometry,
                            const cop_owners *owners, const cop_holding *holding,
                            parcel_list *list) {
  const cop_place place = cop_place_of_root(geometry, holding->root);
  const int64_t first = list->count;
  for (int direction = 0; direction < COP_DIRECTIONS; ++direction) {
    const int64_t number = cop_root_beside(geometry, place.root, direction);
    const cop_holding *other = number >= 0 ? cop_owner_of(owners, number) : NULL;
    if (other && !other->tree) {
      unsigned sides = 0;
      for (int axis = 0; axis < 3; ++axis) {
        const int step = cop_direction_step(direction, axis);
        sides |= (step < 0 ? 1U : step > 0 ? 2U : 0U) << 2 * axis;
      }
      want(context, list, first, holding, other->rank, sets_including(sides));
    }
  }
}

/* With `with_own`, each rank also sends its trees to itself. Free all results in either case. */
static bool exchange(cop_context *context, const cop_piece *pieces, int piece_count, bool with_own,
                     cop_owners *owners, cop_forest *forest, cop_receipt **receipts) {
  cop_forest layout;
  if (cop_layout_share(context, pieces, piece_count, &layout) && layout.grid.lattice.branch) {
    const cop_geometry geometry = cop_geometry_of(&layout.grid.lattice);
    parcel_list list = {0};
    (void)cop_owners_find(context, &geometry, pieces, piece_count, owners);
    for (int64_t i = 0; i < owners->count && cop_ok(context); ++i) {
      const cop_holding *holding = &owners->holdings[i];
      if (holding->tree && cop_rank_count(context) > 1) {
        list_parcels_of(context, &geometry, owners, holding, &list);
      }
      if (holding->tree && with_own) {
        want(context, &list, list.count, holding, holding->rank, COP_WHOLE);
      }
    }
    (void)cop_parcels_exchange(context, &layout, list.parcels, list.count, forest, receipts);
    free(list.parcels);
  }
  cop_forest_free(&layout);
  return cop_ok(context);
}

/* A ghost tree that nobody owns stays, and still lends its values. */
static cop_grid own_grid_of(cop_context *context, const cop_grid *grid, const cop_owners *owners) {
  cop_grid own = *grid;
  cop_tree *trees = cop_alloc(context, grid->tree_count, sizeof *trees);
  own.trees = trees;
  own.tree_count = 0;
  for (int64_t t = 0; trees && t < grid->tree_count; ++t) {
    const cop_holding *holding = cop_owner_of(owners, grid->trees[t].root);
    if (!holding || holding->tree == &grid->trees[t]) {
      trees[own.tree_count++] = grid->trees[t];
    }
  }
  return own;
}

cop_status cop_halo_exchange(cop_context *context, const cop_piece *pieces, int piece_count,
                             cop_halo *halo) {
  cop_owners owners = {0};
  cop_receipt *receipts = NULL;
  *halo = (cop_halo){0};
  if (exchange(context, pieces, piece_count, false, &owners, &halo->forest, &receipts)) {
    halo->ranks = cop_alloc(context, halo->forest.grid.tree_count, sizeof *halo->ranks);
    for (int64_t t = 0; halo->ranks && receipts && t < halo->forest.grid.tree_count; ++t) {
      halo->ranks[t] = receipts[t].sender;
    }
    halo->own_grids = cop_alloc(context, piece_count, sizeof *halo->own_grids);
    for (int p = 0; halo->own_grids && p < piece_count; ++p) {
      halo->own_grids[halo->piece_count++] = own_grid_of(context, pieces[p].grid, &owners);
    }
  }
  free(receipts);
  free(owners.holdings);
  if (!cop_agree(context)) {
    cop_halo_free(halo);
  }
  return context->status;
}

void cop_halo_free(cop_halo *halo) {
  for (int p = 0; p < halo->piece_count; ++p) {
    free((void *)halo->own_grids[p].trees);
  }
  free(halo->own_grids);
  free(halo->ranks);
  cop_forest_free(&halo->forest);
  *halo = (cop_halo){0};
}

cop_status cop_ghosts_add(cop_context *context, const cop_piece *pieces, int piece_count,
                          cop_forest *forest) {
  cop_owners owners = {0};
  cop_receipt *receipts = NULL;
  cop_grid *grid = &forest->grid;
  *forest = (cop_forest){0};
  if (exchange(context, pieces, piece_count, true, &owners, forest, &receipts) && receipts) {
    if (!grid->ghosts) {
      grid->ghosts = cop_alloc_zeroed(context, grid->id_count, 1);
    }
    for (int64_t t = 0; grid->ghosts && t < grid->tree_count; ++t) {
      if (receipts[t].sender != cop_rank(context)) {
        memset((uint8_t *)grid->ghosts + grid->trees[t].first_id, COP_GHOST,
               grid->trees[t].node_count);
      }
    }
  }
  free(receipts);
  free(owners.holdings);
  if (!cop_agree(context)) {
    cop_forest_free(forest);
  }
  return context->status;
}
