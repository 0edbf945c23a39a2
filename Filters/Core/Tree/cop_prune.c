/* A tree that is packed for another rank loses all that is hidden, so the rank sends each tree to
 * itself. */
#include "Tree/cop_prune.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_sweep.h"
#include "Grid/cop_values.h"
#include "Parallel/cop_parcel.h"

#include <stdlib.h>

enum { IS_FILLER = 1 };

/* A grid of one cell, which stands for each empty root. */
typedef struct filler {
  cop_tree tree;
  cop_grid grid;
  cop_field *fields;
  void *zeros;
} filler;

bool cop_is_pruned(const cop_piece *piece, cop_empty_roots roots) {
  const cop_grid *grid = piece->grid;
  bool pruned =
      !grid->mask && grid->level_limit == 0 && cop_grid_count_nodes(grid) == grid->id_count &&
      (roots == COP_DROP_ROOTS || grid->tree_count == cop_lattice_root_count(&grid->lattice));
  for (int f = 0; f < piece->field_count; ++f) {
    pruned = pruned && piece->fields[f].count == grid->id_count;
  }
  return pruned;
}

static void mask_empty(void *mask, cop_batch *batch) {
  cop_bit_writer writer = {.bits = mask};
  for (const cop_family *family = batch->families; family < batch->families + batch->count;
       ++family) {
    cop_family_mark(&writer, family->tree, family->first, family->empty);
  }
  cop_bit_writer_flush(&writer);
}

static void make_filler(cop_context *context, const cop_piece *piece, filler *self) {
  size_t largest = 0;
  for (int f = 0; f < piece->field_count; ++f) {
    const size_t size = cop_field_tuple_size(&piece->fields[f]);
    largest = size > largest ? size : largest;
  }
  self->tree = (cop_tree){.node_count = 1};
  self->grid = (cop_grid){
      .lattice = piece->grid->lattice, .trees = &self->tree, .tree_count = 1, .id_count = 1};
  self->zeros = cop_alloc_zeroed(context, 1, largest + 1);
  self->fields = cop_duplicate(context, piece->fields, piece->field_count, sizeof(cop_field));
  for (int f = 0; self->fields && f < piece->field_count; ++f) {
    self->fields[f].data = self->zeros;
    self->fields[f].count = 1;
  }
}

/* Returns how many there are. pieces[1] is the filler. */
static int64_t list_trees(cop_context *context, const cop_piece pieces[2], int64_t root_count,
                          cop_parcel *parcels) {
  const cop_grid *grid = pieces[0].grid;
  const cop_geometry geometry = cop_geometry_of(&grid->lattice);
  int64_t count = 0;
  for (int64_t t = 0; t <= grid->tree_count; ++t) {
    const cop_tree *tree = t < grid->tree_count ? &grid->trees[t] : NULL;
    if (tree && (!cop_family_check(context, grid, &geometry, tree, 0, 1, 0) ||
                 cop_family_masked(grid, tree, 0, 1))) {
      continue;
    }
    for (; count < root_count && (!tree || count < tree->root); ++count) {
      parcels[count] = (cop_parcel){.piece = &pieces[1],
                                    .tree = pieces[1].grid->trees,
                                    .wanted = COP_WHOLE,
                                    .root = count,
                                    .note = IS_FILLER};
    }
    if (tree) {
      parcels[count++] =
          (cop_parcel){.piece = pieces, .tree = tree, .wanted = COP_WHOLE, .root = tree->root};
    }
  }
  return count;
}

static void mask_fillers(cop_context *context, const cop_receipt *receipts, cop_grid *grid) {
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    if (receipts[t].note != IS_FILLER) {
      continue;
    }
    if (!grid->mask && !(grid->mask = cop_bits_new(context, grid->id_count, NULL))) {
      return;
    }
    cop_bit_set((uint8_t *)grid->mask, grid->trees[t].first_id);
  }
}

cop_status cop_prune(cop_context *context, const cop_piece *piece, cop_empty_roots roots,
                     cop_forest *forest) {
  *forest = (cop_forest){0};
  if (!cop_lattice_check(context, &piece->grid->lattice) || cop_grid_check(context, piece->grid)) {
    return context->status;
  }
  cop_grid grid = *piece->grid;
  uint8_t *mask = grid.mask ? cop_bits_new(context, grid.id_count, grid.mask) : NULL;
  if (mask) {
    (void)cop_sweep(context, piece->grid, mask_empty, mask);
    grid.mask = mask;
  }
  filler empty;
  make_filler(context, piece, &empty);
  const cop_piece pieces[2] = {{&grid, piece->fields, piece->field_count},
                               {&empty.grid, empty.fields, piece->field_count}};
  const int64_t root_count =
      roots == COP_MASK_ROOTS ? cop_lattice_root_count(&piece->grid->lattice) : 0;
  cop_forest layout = {0};
  cop_receipt *receipts = NULL;
  cop_parcel *parcels =
      cop_alloc(context, root_count ? root_count : piece->grid->tree_count, sizeof *parcels);
  if (parcels && cop_layout_share(context, pieces, 2, &layout) &&
      cop_parcels_exchange(context, &layout, parcels,
                           list_trees(context, pieces, root_count, parcels), forest, &receipts)) {
    mask_fillers(context, receipts, &forest->grid);
  }
  free(mask);
  free(parcels);
  free(receipts);
  cop_forest_free(&layout);
  free(empty.fields);
  free(empty.zeros);
  return context->status;
}
