#include "Writer/cop_write_cut.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_tasks.h"
#include "Parallel/cop_owners.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { NODES_AT_ONCE = 24 };

COP_INLINE void add_span(cop_context *context, cop_spans *spans, int64_t first, int64_t count) {
  cop_span *last = spans->count > 0 ? &spans->items[spans->count - 1] : NULL;
  if (last && last->first + last->count == first) {
    last->count += count;
  } else if (cop_reserve(context, &spans->items, &spans->capacity, spans->count + 1,
                         sizeof(cop_span))) {
    spans->items[spans->count++] = (cop_span){first, count};
  }
}

typedef struct cutter {
  cop_context *context;
  cop_poller *poller;
  const cop_geometry *geometry;
  cop_grid grid; /* with the writer's own level limit too */
  cop_cut_tree *cut;
  cop_spans next; /* the nodes of the level below */
} cutter;

static void cut_nodes(cutter *self, uint32_t first, int width, int level) {
  cop_cut_tree *cut = self->cut;
  const cop_tree *tree = cut->tree;
  uint32_t refined = cop_family_refined(&self->grid, tree, first, width, level);
  if (self->grid.mask || self->grid.ghosts) {
    const uint32_t masked = cop_family_masked(&self->grid, tree, first, width) |
                            (cop_family_ghosts(&self->grid, tree, first, width) & ~refined);
    refined &= ~masked;
    cut->hides = cut->hides || masked;
    (void)cop_bit_list_add(self->context, &cut->masked, masked, width);
  }
  (void)cop_bit_list_add(self->context, &cut->refined, refined, width);
  for (; refined; refined &= refined - 1) {
    add_span(self->context, &self->next, tree->elder[first + cop_bits_lowest(refined)],
             self->geometry->children);
  }
  for (int i = 0; tree->ids && i < width; ++i) {
    add_span(self->context, &cut->ids, tree->ids[first + i], 1);
  }
  if (!tree->ids) {
    add_span(self->context, &cut->ids, tree->first_id + first, width);
  }
}

/* Returns the level's cells. */
static int64_t cut_level(cutter *self, const cop_spans *nodes, int level) {
  int64_t cells = 0;
  for (const cop_span *span = nodes->items; span < nodes->items + nodes->count; ++span) {
    for (int64_t done = 0; done < span->count; done += NODES_AT_ONCE) {
      const uint32_t first = (uint32_t)(span->first + done);
      const int width =
          span->count - done < NODES_AT_ONCE ? (int)(span->count - done) : NODES_AT_ONCE;
      if (!cop_poll(self->poller, width) ||
          !cop_family_check(self->context, &self->grid, self->geometry, self->cut->tree, first,
                            width, level)) {
        return 0;
      }
      cut_nodes(self, first, width, level);
    }
    cells += span->count;
  }
  return cells;
}

static void cut_tree(cop_poller *poller, const cop_geometry *geometry, int levels,
                     cop_cut_tree *cut) {
  cop_context *context = poller->context;
  cutter self = {context, poller, geometry, *cut->piece->grid, cut, {0}};
  if (levels > 0 && (self.grid.level_limit == 0 || levels < self.grid.level_limit)) {
    self.grid.level_limit = levels;
  }
  int64_t level_cells[COP_MAX_LEVELS + 1];
  cop_spans nodes = {0};
  add_span(context, &nodes, 0, 1);
  for (; nodes.count > 0 && cop_ok(context); ++cut->levels) {
    level_cells[cut->levels] = cut_level(&self, &nodes, cut->levels);
    cut->cells += level_cells[cut->levels];
    if (cut->cells > cut->tree->node_count) {
      cop_fail(context, COP_BAD_INPUT, "Tree %" PRId64 " is damaged: a node has two parents.",
               cut->tree->root);
    }
    const cop_spans done = {nodes.items, 0, nodes.capacity};
    nodes = self.next;
    self.next = done;
  }
  cut->refined.count -= cut->levels > 0 ? level_cells[cut->levels - 1] : 0;
  cut->level_cells = cop_duplicate(context, level_cells, cut->levels, sizeof *level_cells);
  free(nodes.items);
  free(self.next.items);
}

/* A tree with a masked root belongs to nobody, but a lone piece keeps it as that one cell. */
static void list_trees(cop_context *context, const cop_geometry *geometry,
                       const cop_write_step *step, cop_cut *cut) {
  cop_owners owners;
  const bool found = cop_owners_find(context, geometry, step->pieces, step->piece_count, &owners);
  const cop_grid *lone =
      cop_rank_count(context) == 1 && step->piece_count == 1 ? step->pieces->grid : NULL;
  const int64_t count = !found ? 0 : lone ? lone->tree_count : owners.count;
  cut->trees = cop_alloc(context, count, sizeof *cut->trees);
  for (int64_t t = 0; cut->trees && t < count; ++t) {
    const cop_tree *tree = lone ? &lone->trees[t] : owners.holdings[t].tree;
    if (tree && !(lone && cop_cell_is_ghost(lone, cop_tree_id(tree, 0)))) {
      cut->trees[cut->count++] =
          (cop_cut_tree){.piece = lone ? step->pieces : owners.holdings[t].piece, .tree = tree};
    }
  }
  free(owners.holdings);
}

int64_t cop_table_count(const cop_cut_tree *tree, cop_table table) {
  return table == COP_DESCRIPTORS   ? tree->refined.count
         : table == COP_MASK        ? tree->cells
         : table == COP_LEVEL_CELLS ? tree->levels
                                    : 1;
}

static void sum_up(cop_context *context, cop_cut *cut) {
  int64_t sums[COP_TABLES + 1] = {0};
  for (int64_t t = 0; t < cut->count; ++t) {
    for (cop_table table = 0; table < COP_TABLES; ++table) {
      sums[table] += cop_table_count(&cut->trees[t], table);
    }
    sums[COP_TABLES] += cut->trees[t].hides;
  }
  cut->cells = sums[COP_MASK];
  (void)cop_reduce_integers(context, sums, COP_TABLES + 1, COP_REDUCE_SUM);
  memcpy(cut->totals, sums, sizeof cut->totals);
  cut->hides = sums[COP_TABLES] > 0;
}

bool cop_cut_make(cop_context *context, const cop_write_step *step, cop_cut *cut) {
  *cut = (cop_cut){0};
  if (!cop_layout_share(context, step->pieces, step->piece_count, &cut->layout)) {
    return false;
  }
  if (cut->layout.grid.lattice.branch != 0) {
    const cop_geometry geometry = cop_geometry_of(&cut->layout.grid.lattice);
    list_trees(context, &geometry, step, cut);
    cop_poller poller = {.context = context};
#pragma omp parallel for schedule(dynamic, cop_tasks_share(cut->count, cop_threads(context), 64))  \
    firstprivate(poller) num_threads(cop_threads(context)) if (cut->count > 1)
    for (int64_t t = 0; t < cut->count; ++t) {
      cut_tree(&poller, &geometry, step->levels, &cut->trees[t]);
    }
  } else if (cop_rank(context) == 0 && step->about->forest.grid.lattice.branch == 0) {
    cop_fail(context, COP_BAD_INPUT, "The input is empty.");
  } else if (cop_rank(context) == 0) {
    (void)cop_forest_create(context, &step->about->forest.grid.lattice, 0, &cut->layout);
  }
  sum_up(context, cut);
  return cop_ok(context);
}

void cop_cut_free(cop_cut *cut) {
  for (int64_t t = 0; t < cut->count; ++t) {
    free(cut->trees[t].level_cells);
    free(cut->trees[t].ids.items);
    free(cut->trees[t].refined.bits);
    free(cut->trees[t].masked.bits);
  }
  free(cut->trees);
  cop_forest_free(&cut->layout);
  *cut = (cop_cut){0};
}
