#include "ADR/cop_ranking.h"

#include "Binning/cop_records.h"
#include "Grid/cop_builder.h"
#include "Grid/cop_comm.h"
#include "Grid/cop_memory.h"

#include <inttypes.h>
#include <stdlib.h>

static int depth_of(const cop_ranking *self, const cop_ranked *node) {
  return cop_code_level(self->frame, node->code) - self->frame->root_level;
}

static int added_leaves(const cop_ranking *self, const cop_ranked *node) {
  int children = 0;
  for (int c = 0; node->elder && c < self->frame->geometry.children; ++c) {
    children += self->nodes[node->elder + c].count > 0;
  }
  return node->elder ? children - 1 : 0;
}

void cop_ranking_fit(cop_context *context, const cop_ranking *ranking, int64_t max_leaves) {
  cop_records order = {cop_alloc(context, ranking->count, 2 * sizeof(cop_word)), 0, 2};
  int64_t leaves = 0;
  for (int64_t n = 0; order.words && n < ranking->count; ++n) {
    const cop_ranked *node = &ranking->nodes[n];
    leaves += depth_of(ranking, node) == 0 && node->count > 0;
    if ((node->passes || node->small) && depth_of(ranking, node) >= 0) {
      order.words[2 * order.count].bits = cop_sort_key(-node->importance);
      order.words[2 * order.count++ + 1].bits = (uint64_t)n;
    }
  }
  if (leaves > max_leaves) {
    cop_fail(context, COP_BAD_INPUT,
             "At most %" PRId64 " leaves are allowed, but %" PRId64 " roots have samples.",
             max_leaves, leaves);
  }
  for (int64_t o = 0, count = cop_records_sort(context, order) ? order.count : 0; o < count; ++o) {
    cop_ranked *node = &ranking->nodes[order.words[2 * o + 1].bits];
    leaves += added_leaves(ranking, node);
    node->refined = node->passes && leaves <= max_leaves;
    node->promoted = node->small && leaves <= max_leaves;
  }
  free(order.words);
}

/* Records of the number and the node of each root with samples. */
static cop_records list_roots(cop_context *context, const cop_ranking *self) {
  cop_records roots = {NULL, 0, 2};
  int64_t capacity = 0;
  for (int64_t n = 0; n < self->count && depth_of(self, &self->nodes[n]) <= 0; ++n) {
    if (depth_of(self, &self->nodes[n]) == 0 && self->nodes[n].count > 0 &&
        cop_reserve(context, &roots.words, &capacity, 2 * roots.count + 2, sizeof(cop_word))) {
      const cop_place place = cop_code_place(self->frame, self->nodes[n].code);
      roots.words[2 * roots.count].bits =
          (uint64_t)cop_root_number(&self->frame->geometry, place.root);
      roots.words[2 * roots.count++ + 1].bits = (uint64_t)n;
    }
  }
  (void)cop_records_sort(context, roots);
  return roots;
}

/* Appends a tree's nodes breadth first, and returns the new length. */
static int64_t list_tree(const cop_ranking *self, int64_t root, int64_t *order, int64_t count,
                         cop_adr_report *report) {
  order[count] = root;
  for (int64_t at = count++; at < count; ++at) {
    const cop_ranked *node = &self->nodes[order[at]];
    for (int c = 0; node->refined && c < self->frame->geometry.children; ++c) {
      order[count++] = (int64_t)node->elder + c;
    }
    if (!node->refined && node->count > 0) {
      ++report->leaves;
      report->starved_leaves += node->passes;
      report->depth = depth_of(self, node) > report->depth ? depth_of(self, node) : report->depth;
    }
  }
  return count;
}

static void fill_arrays(cop_context *context, const cop_ranking *self, const int64_t *order,
                        int deepest, cop_forest *forest) {
  int32_t *priorities = cop_forest_add_array(
      context, forest, &(cop_field){.type = COP_INT32, .components = 1, .name = "Priority"});
  double *measures = cop_forest_add_array(
      context, forest, &(cop_field){.type = COP_FLOAT64, .components = 1, .name = "Measure"});
  int64_t *counts = cop_forest_add_array(
      context, forest, &(cop_field){.type = COP_INT64, .components = 1, .name = "Count"});
  uint8_t *mask = NULL;
  for (int64_t id = 0; counts && id < forest->grid.id_count; ++id) {
    const cop_ranked *node = &self->nodes[order[id]];
    priorities[id] = node->promoted ? deepest : depth_of(self, node);
    measures[id] = node->measure;
    counts[id] = node->count;
    if (node->count == 0 && !mask) {
      mask = cop_bits_new(context, forest->grid.id_count, NULL);
    }
    if (node->count == 0 && mask) {
      cop_bit_set(mask, id);
    }
  }
  forest->grid.mask = mask;
}

static void describe(cop_context *context, const cop_ranking *self, const int64_t *order,
                     int64_t count, cop_tree *tree) {
  uint8_t *refined = cop_bits_new(context, count, NULL);
  for (int64_t n = 0; refined && n < count; ++n) {
    if (self->nodes[order[n]].refined) {
      cop_bit_set(refined, n);
    }
  }
  (void)(refined && cop_tree_describe(context, &self->frame->geometry, tree, refined, 0, count));
  free(refined);
}

void cop_ranking_plant(cop_context *context, const cop_ranking *ranking, cop_forest *forest,
                       cop_adr_report *report) {
  const cop_records roots = list_roots(context, ranking);
  const int ranks = cop_rank_count(context); /* shares are rounded up, so rank 0 has a lone root */
  const int64_t first = (roots.count * cop_rank(context) + ranks - 1) / ranks;
  const int64_t end = (roots.count * (cop_rank(context) + 1) + ranks - 1) / ranks;
  int64_t *order = cop_alloc(context, ranking->count, sizeof *order);
  cop_tree *trees =
      cop_forest_create(context, &ranking->frame->geometry.lattice, end - first, forest);
  int64_t count = 0;
  for (int64_t r = 0; order && trees && r < roots.count; ++r) {
    const int64_t after =
        list_tree(ranking, (int64_t)roots.words[2 * r + 1].bits, order, count, report);
    if (r >= first && r < end) {
      trees[r - first].root = (int64_t)roots.words[2 * r].bits;
      describe(context, ranking, order + count, after - count, &trees[r - first]);
      count = after;
    }
  }
  if (order && cop_ok(context)) {
    cop_forest_number(forest);
    fill_arrays(context, ranking, order, report->depth, forest);
  }
  free(order);
  free(roots.words);
}
