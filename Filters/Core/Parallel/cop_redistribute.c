#include "Parallel/cop_redistribute.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_curve.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_progress.h"
#include "Parallel/cop_balance.h"
#include "Parallel/cop_owners.h"
#include "Parallel/cop_parcel.h"

#include <stdlib.h>
#include <string.h>

static const double TOLERATED_IMBALANCE = 1.1;

/* A root costs VTK as much as a hundred cells, so there must not be too many. */
enum { ROOTS_PER_RANK = 1024, CELLS_PER_ROOT = 64 };

/* The grid cut into roots at one level. A parcel's note is by how many levels its leaf is split. */
typedef struct division {
  cop_context *context;
  const cop_geometry *geometry; /* of the input */
  int level;
  cop_forest layout;
  cop_geometry fine;
  cop_parcel *parcels;
  int64_t count;
  int64_t capacity;
  cop_cuts cuts;
  int64_t all_roots; /* on all ranks */
} division;

static void division_free(division *self) {
  cop_forest_free(&self->layout);
  free(self->parcels);
  free(self->cuts.starts);
}

static void refine_layout(division *self, const cop_forest *layout) {
  const int64_t span = self->geometry->span[self->level];
  cop_lattice lattice = layout->grid.lattice;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t cells = (lattice.points[axis] - 1) * span;
    double *coordinates = cop_alloc(self->context, cells + 1, sizeof(double));
    for (int64_t i = 0; coordinates && i <= cells; ++i) {
      coordinates[i] = i % span == 0 ? lattice.coordinates[axis][i / span]
                                     : cop_coordinate(self->geometry, axis, (int)(i / span),
                                                      self->level, (double)(i % span));
    }
    lattice.points[axis] = (int)cells + 1;
    lattice.coordinates[axis] = coordinates;
  }
  (void)cop_forest_create(self->context, &lattice, 0, &self->layout);
  for (int axis = 0; axis < 3; ++axis) {
    free((void *)lattice.coordinates[axis]);
  }
  for (int a = 0; a < layout->array_count; ++a) {
    const cop_field like = cop_array_view(&layout->arrays[a]);
    (void)cop_forest_add_array(self->context, &self->layout, &like);
  }
  self->fine = cop_geometry_of(&self->layout.grid.lattice);
}

/* `parcel` is the node at `place`, or the leaf above it. */
static void divide_node(division *self, cop_parcel parcel, const cop_place *place) {
  const cop_grid *grid = parcel.piece->grid;
  if (place->level == self->level) {
    int root[3];
    for (int axis = 0; axis < 3; ++axis) {
      root[axis] =
          (int)(place->root[axis] * self->geometry->span[self->level] + place->index[axis]);
    }
    parcel.root = cop_root_number(&self->fine, root);
    parcel.note = self->level - parcel.level;
    if (cop_reserve(self->context, &self->parcels, &self->capacity, self->count + 1,
                    sizeof parcel)) {
      self->parcels[self->count++] = parcel;
    }
    return;
  }
  const bool refined = cop_family_refined(grid, parcel.tree, parcel.node, 1, parcel.level);
  for (int child = 0; child < self->geometry->children; ++child) {
    const cop_place below = cop_place_of_child(self->geometry, place, child);
    cop_parcel part = parcel;
    if (refined) {
      part.node = parcel.tree->elder[parcel.node] + child;
      part.level += 1;
    }
    if (!cop_family_masked(grid, part.tree, part.node, 1)) {
      divide_node(self, part, &below);
    }
  }
}

/* The visible cells in and under a family. This checks the nodes, at level 0 all of them. */
static int64_t weigh(const division *self, cop_poller *poller, const cop_parcel *parcel,
                     uint32_t first, int width, int level) {
  const cop_grid *grid = parcel->piece->grid;
  const cop_tree *tree = parcel->tree;
  if (!cop_poll(poller, width) || !cop_ok(self->context) ||
      !cop_family_check(self->context, grid, self->geometry, tree, first, width, level)) {
    return 1;
  }
  const uint32_t masked = cop_family_masked(grid, tree, first, width);
  int64_t weight = width - cop_bits_count(masked);
  for (uint32_t rest = cop_family_refined(grid, tree, first, width, level) & ~masked; rest;
       rest &= rest - 1) {
    weight += weigh(self, poller, parcel, tree->elder[first + cop_bits_lowest(rest)],
                    self->geometry->children, level + 1);
  }
  return weight;
}

static void balance(division *self) {
  cop_context *context = self->context;
  cop_load *loads = cop_alloc(context, self->count, sizeof *loads);
  cop_progress progress = cop_progress_begin(context, self->count);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context)) if (self->count > 1)
  for (int64_t p = 0; p < self->count; ++p) {
    const cop_parcel *parcel = &self->parcels[p];
    if (cop_progress_add(&progress, 1)) {
      loads[p] = (cop_load){
          cop_curve_position(&self->fine, parcel->root),
          weigh(self, &(cop_poller){.context = context}, parcel, parcel->node, 1, parcel->level)};
    }
  }
  (void)cop_balance(context, loads, self->count, cop_lattice_root_count(&self->fine.lattice),
                    &self->cuts);
  free(loads);
  self->all_roots = self->count;
  (void)cop_reduce_integers(context, &self->all_roots, 1, COP_REDUCE_SUM);
}

static division divide(cop_context *context, const cop_geometry *geometry, const cop_forest *layout,
                       const cop_owners *owners, int level) {
  division self = {.context = context, .geometry = geometry, .level = level};
  refine_layout(&self, layout);
  for (int64_t i = 0; i < owners->count && cop_ok(context); ++i) {
    const cop_holding *holding = &owners->holdings[i];
    const cop_place root = cop_place_of_root(geometry, holding->root);
    if (holding->tree) {
      divide_node(&self,
                  (cop_parcel){.piece = holding->piece, .tree = holding->tree, .wanted = COP_WHOLE},
                  &root);
    }
  }
  balance(&self);
  return self;
}

static bool is_balanced(const division *self) {
  const double mean = (double)self->cuts.total / cop_rank_count(self->context);
  return (double)self->cuts.heaviest <= TOLERATED_IMBALANCE * mean;
}

static bool can_go_finer(const division *self, int64_t cells) {
  const int64_t roots = self->all_roots * self->fine.children;
  const int branch = self->fine.lattice.branch;
  bool fits = (double)cop_lattice_root_count(&self->fine.lattice) * self->fine.children < 0x1p50;
  for (int axis = 0; axis < 3; ++axis) {
    fits = fits && self->fine.roots[axis] < (1 << 24) / branch;
  }
  return fits && self->cuts.total > self->all_roots &&
         (roots <= (int64_t)ROOTS_PER_RANK * cop_rank_count(self->context) ||
          roots <= cells / CELLS_PER_ROOT);
}

/* The first level that balances; failing that, the one whose heaviest rank is the lightest. */
static division best_division(cop_context *context, const cop_geometry *geometry,
                              const cop_forest *layout, const cop_owners *owners, bool keep_roots) {
  division best = divide(context, geometry, layout, owners, 0);
  const int64_t cells = best.cuts.total;
  bool going = cop_ok(context) && !keep_roots && !is_balanced(&best) && can_go_finer(&best, cells);
  for (int level = 1; going; ++level) {
    division next = divide(context, geometry, layout, owners, level);
    going = cop_ok(context) && !is_balanced(&next) && can_go_finer(&next, cells);
    if (is_balanced(&next) || next.cuts.heaviest < best.cuts.heaviest) {
      const division worse = best;
      best = next;
      next = worse;
    }
    division_free(&next);
  }
  return best;
}

static void record_splits(cop_context *context, const cop_receipt *receipts, cop_forest *forest) {
  int64_t any = 0;
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    any |= receipts[t].note > 0;
  }
  if (!cop_reduce_integers(context, &any, 1, COP_REDUCE_MAX) || !any) {
    return;
  }
  uint8_t *splits = NULL;
  for (int a = 0; a < forest->array_count; ++a) {
    const cop_array *array = &forest->arrays[a];
    if (strcmp(array->name, COP_SPLIT_ARRAY) == 0 && array->type == COP_UINT8 &&
        array->components == 1) {
      splits = array->data;
    }
  }
  if (!splits) {
    const cop_field like = {
        .name = COP_SPLIT_ARRAY, .type = COP_UINT8, .components = 1, .categorical = true};
    splits = cop_forest_add_array(context, forest, &like);
    if (!splits) {
      return;
    }
    memset(splits, 0, forest->grid.id_count);
  }
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    splits[forest->grid.trees[t].first_id] += receipts[t].note;
  }
}

static void move(division *self, cop_forest *forest) {
  cop_receipt *receipts = NULL;
  for (int64_t p = 0; p < self->count; ++p) {
    self->parcels[p].rank = cop_cuts_rank(self->context, &self->cuts,
                                          cop_curve_position(&self->fine, self->parcels[p].root));
  }
  if (cop_parcels_exchange(self->context, &self->layout, self->parcels, self->count, forest,
                           &receipts)) {
    record_splits(self->context, receipts, forest);
  }
  free(receipts);
}

cop_status cop_redistribute(cop_context *context, const cop_piece *pieces, int piece_count,
                            const cop_redistribute_options *options, cop_forest *forest,
                            cop_redistribute_report *report) {
  cop_forest layout;
  cop_owners owners = {0};
  *forest = (cop_forest){0};
  *report = (cop_redistribute_report){0};
  if (cop_layout_share(context, pieces, piece_count, &layout) && layout.grid.lattice.branch) {
    const cop_geometry geometry = cop_geometry_of(&layout.grid.lattice);
    (void)cop_owners_find(context, &geometry, pieces, piece_count, &owners);
    division best = best_division(context, &geometry, &layout, &owners, options->keep_roots);
    if (cop_ok(context)) {
      *report = (cop_redistribute_report){best.level, best.cuts.total, best.cuts.heaviest};
      move(&best, forest);
    }
    division_free(&best);
  }
  free(owners.holdings);
  cop_forest_free(&layout);
  if (!cop_agree(context)) {
    cop_forest_free(forest);
  }
  return context->status;
}
