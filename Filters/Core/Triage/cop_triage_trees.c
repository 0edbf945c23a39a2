/* Triage of a grid of trees. A tree's visible leaves are scored as one row of values. */
#include "Triage/cop_triage.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Parallel/cop_claim.h"
#include "Parallel/cop_parcel.h"
#include "Triage/cop_decide.h"
#include "Triage/cop_mean_tuple.h"
#include "Triage/cop_score.h"

#include <stdlib.h>

/* The visible leaves of a tree that are no ghosts. */
typedef struct crown {
  int64_t *ids;
  uint8_t *levels;
  int64_t count;
  int64_t capacities[2];
  const double *volumes; /* by level */
  cop_array values;
  cop_triage_row row;
} crown;

typedef struct sorter {
  cop_context *context;
  const cop_triage_options *options;
  cop_claim claim;
  cop_geometry geometry;
  double volumes[COP_MAX_LEVELS];
  crown *crowns; /* one for each holding */
} sorter;

static void list_leaves(const sorter *self, const cop_holding *holding, uint32_t first, int level,
                        crown *leaves) {
  const cop_grid *grid = holding->piece->grid;
  const cop_tree *tree = holding->tree;
  const int width = level ? self->geometry.children : 1;
  if (!cop_ok(self->context) ||
      !cop_family_check(self->context, grid, &self->geometry, tree, first, width, level)) {
    return;
  }
  const uint32_t refined = cop_family_refined(grid, tree, first, width, level);
  for (uint32_t rest = cop_bits_ones(width) & ~cop_family_masked(grid, tree, first, width); rest;
       rest &= rest - 1) {
    const uint32_t node = first + cop_bits_lowest(rest);
    if (refined >> cop_bits_lowest(rest) & 1) {
      list_leaves(self, holding, tree->elder[node], level + 1, leaves);
    } else if (!cop_cell_is_ghost(grid, cop_tree_id(tree, node)) &&
               cop_reserve(self->context, &leaves->ids, &leaves->capacities[0], leaves->count + 1,
                           sizeof(int64_t)) &&
               cop_reserve(self->context, &leaves->levels, &leaves->capacities[1],
                           leaves->count + 1, 1)) {
      (void)cop_poll_at(self->context, leaves->count);
      leaves->levels[leaves->count] = (uint8_t)level;
      leaves->ids[leaves->count++] = cop_tree_id(tree, node);
    }
  }
}

static void read_tree(const sorter *self, const cop_holding *holding, crown *leaves) {
  const cop_scalar scalar = {holding->piece->fields[self->options->field],
                             self->options->component};
  list_leaves(self, holding, 0, 0, leaves);
  if (cop_scalar_check(self->context, &scalar, 0) &&
      !cop_array_create(self->context, &scalar.field, leaves->count, &leaves->values)) {
    cop_field_gather(&scalar.field, leaves->ids, leaves->count, leaves->values.data);
  }
  leaves->volumes = self->volumes;
  leaves->row = (cop_triage_row){.id = holding->root,
                                 .cost = (double)leaves->count,
                                 .bytes = holding->tree->node_count,
                                 .home = holding->rank,
                                 .rank = holding->rank};
}

static int by_id(const void *a, const void *b) {
  const int64_t first = ((const cop_triage_row *)a)->id;
  const int64_t second = ((const cop_triage_row *)b)->id;
  return (first > second) - (first < second);
}

static const cop_triage_row *row_of(const cop_triage_table *table, int64_t id) {
  return table->count ? bsearch(&(cop_triage_row){.id = id}, table->rows, table->count,
                                sizeof *table->rows, by_id)
                      : NULL;
}

/* Collective. Trees without a visible leaf get no row. */
static void score_trees(const sorter *self, cop_triage_table *table) {
  cop_context *context = self->context;
#pragma omp parallel for schedule(dynamic, 1 + self->claim.count / 4096)                           \
    num_threads(cop_threads(context))
  for (int64_t t = 0; t < self->claim.count; ++t) {
    read_tree(self, &self->claim.holdings[t], &self->crowns[t]);
  }
  cop_value_box *boxes = cop_alloc(context, self->claim.count, sizeof *boxes);
  cop_triage_row **rows = cop_alloc(context, self->claim.count, sizeof(cop_triage_row *));
  int64_t count = 0;
  for (crown *leaves = self->crowns; rows && leaves != self->crowns + self->claim.count; ++leaves) {
    if (leaves->count > 0) {
      boxes[count] = (cop_value_box){{cop_array_view(&leaves->values), self->options->component},
                                     .strides = {leaves->count, leaves->count},
                                     .size = {leaves->count, 1, 1}};
      rows[count++] = &leaves->row;
    }
  }
  cop_score_all(context, self->options, boxes, rows, count);
  cop_letter all = {0};
  for (int64_t r = 0; r < count; ++r) {
    (void)cop_letter_write(context, &all, rows[r], sizeof *rows[r]);
  }
  const bool shared = cop_share_all(context, &all);
  *table = (cop_triage_table){(cop_triage_row *)all.data,
                              shared ? all.size / (int64_t)sizeof(cop_triage_row) : 0, 0};
  if (table->count > 0) {
    qsort(table->rows, table->count, sizeof *table->rows, by_id);
  }
  free(boxes);
  free(rows);
}

static int64_t leaf_of(const void *user, int64_t n, double *weight) {
  const crown *leaves = user;
  *weight = leaves->volumes[leaves->levels[n]];
  return leaves->ids[n];
}

/* A root for each holding, which has the means if that tree is reduced. Returns views of its
 * arrays. */
static cop_field *plant_stumps(const sorter *self, const cop_triage_table *table,
                               cop_forest *stumps) {
  const cop_forest *layout = &self->claim.layout;
  cop_tree *trees =
      cop_forest_create(self->context, &layout->grid.lattice, self->claim.count, stumps);
  cop_field *fields = cop_alloc(self->context, layout->array_count, sizeof *fields);
  for (int64_t t = 0; trees && t < self->claim.count; ++t) {
    trees[t].root = self->claim.holdings[t].root;
  }
  cop_forest_number(stumps);
  for (int a = 0; fields && a < layout->array_count; ++a) {
    const cop_field like = cop_array_view(&layout->arrays[a]);
    char *values = cop_forest_add_array(self->context, stumps, &like);
    fields[a] = values ? cop_array_view(&stumps->arrays[a]) : like;
#pragma omp parallel for schedule(dynamic, 1 + self->claim.count / 4096)                           \
    num_threads(cop_threads(self->context))
    for (int64_t t = 0; t < (values ? self->claim.count : 0); ++t) {
      const cop_triage_row *row = row_of(table, self->crowns[t].row.id);
      if (row && row->reduced &&
          (self->crowns[t].count < COP_POLL_PERIOD || cop_poll_now(self->context))) {
        (void)cop_mean_tuple(&self->claim.holdings[t].piece->fields[a], self->crowns[t].count,
                             leaf_of, &self->crowns[t], values + t * cop_field_tuple_size(&like));
      }
    }
  }
  return fields;
}

/* Collective. */
static void send_trees(const sorter *self, const cop_triage_table *table, cop_forest *forest) {
  cop_forest stumps;
  const cop_piece reduced = {&stumps.grid, plant_stumps(self, table, &stumps),
                             self->claim.layout.array_count};
  cop_parcel *parcels = cop_alloc(self->context, self->claim.count, sizeof *parcels);
  int64_t count = 0;
  for (int64_t t = 0; parcels && t < self->claim.count; ++t) {
    const cop_holding *holding = &self->claim.holdings[t];
    const cop_triage_row *row = row_of(table, holding->root);
    if (row) {
      parcels[count++] = (cop_parcel){row->reduced ? &reduced : holding->piece,
                                      row->reduced ? &stumps.grid.trees[t] : holding->tree,
                                      .wanted = COP_WHOLE, .rank = row->rank, .root = row->id};
    }
  }
  cop_receipt *receipts = NULL;
  const char *name = self->options->score_name ? self->options->score_name : "Score";
  const cop_field like = {.type = COP_FLOAT64, .components = 1, .name = name};
  double *scores =
      cop_parcels_exchange(self->context, &self->claim.layout, parcels, count, forest, &receipts) &&
              *name
          ? cop_forest_add_array(self->context, forest, &like)
          : NULL;
  cop_poller poller = {self->context, 0};
  for (int64_t t = 0;
       scores && t < forest->grid.tree_count && cop_poll(&poller, forest->grid.trees[t].node_count);
       ++t) {
    const double score = row_of(table, forest->grid.trees[t].root)->score;
    for (int64_t node = 0; node < forest->grid.trees[t].node_count; ++node) {
      *scores++ = score;
    }
  }
  free(receipts);
  free(parcels);
  free((void *)reduced.fields);
  cop_forest_free(&stumps);
}

cop_status cop_triage_trees(cop_context *context, const cop_piece *pieces, int piece_count,
                            const cop_triage_options *options, cop_forest *forest,
                            cop_triage_table *table) {
  *forest = (cop_forest){0};
  *table = (cop_triage_table){0};
  sorter self = {.context = context, .options = options};
  (void)cop_score_check(context, options, false);
  if (!cop_claim_create(context, pieces, piece_count, &self.claim) &&
      self.claim.layout.grid.lattice.branch != 0) {
    if (options->field < 0 || options->field >= self.claim.layout.array_count) {
      cop_fail(context, COP_BAD_INPUT, "There is no field %d to score.", options->field);
    }
    self.geometry = cop_geometry_of(&self.claim.layout.grid.lattice);
    for (int level = 0; level < COP_MAX_LEVELS; ++level) {
      self.volumes[level] = pow(self.geometry.children, -level);
    }
    self.crowns = cop_alloc_zeroed(context, self.claim.count, sizeof *self.crowns);
  }
  if (self.crowns) {
    score_trees(&self, table);
    cop_triage_decide(context, options, table);
    send_trees(&self, table, forest);
  }
  for (int64_t t = 0; self.crowns && t < self.claim.count; ++t) {
    free(self.crowns[t].ids);
    free(self.crowns[t].levels);
    cop_array_free(&self.crowns[t].values);
  }
  free(self.crowns);
  cop_claim_free(&self.claim);
  (void)cop_agree(context);
  return context->status;
}
