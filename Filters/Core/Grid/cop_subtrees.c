#include "Grid/cop_subtrees.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

typedef struct splitter {
  cop_context *context;
  const cop_grid *grid;
  cop_geometry geometry;
  int part;
  cop_judge_fn judge;
  const void *user;
} splitter;

static void append(const splitter *self, const cop_node *top, cop_subtrees *list) {
  if (cop_reserve(self->context, &list->items, &list->capacity, list->count + 1,
                  sizeof *list->items)) {
    list->items[list->count++] = (cop_subtree){*top, self->part};
  }
}

/* Appends the children of `parent`, or without one the root. */
static void add_family(const splitter *self, const cop_tree *tree, const cop_node *parent,
                       cop_subtrees *list) {
  const cop_geometry *geometry = &self->geometry;
  const uint32_t first = parent ? tree->elder[parent->local] : 0;
  const int width = parent ? geometry->children : 1;
  const int level = parent ? parent->place.level + 1 : 0;
  if (!cop_family_check(self->context, self->grid, geometry, tree, first, width, level)) {
    return;
  }
  const uint32_t refined = cop_family_refined(self->grid, tree, first, width, level);
  uint32_t rest = cop_bits_ones(width) & ~cop_family_masked(self->grid, tree, first, width);
  for (; rest; rest &= rest - 1) {
    const int member = cop_bits_lowest(rest);
    const cop_node node = {tree, first + member, refined >> member & 1,
                           parent ? cop_place_of_child(geometry, &parent->place, member)
                                  : cop_place_of_root(geometry, tree->root)};
    if (self->judge(self->user, geometry, &node) != COP_DROP) {
      append(self, &node, list);
    }
  }
}

/* Returns whether any subtree from `start` on was split. */
static bool split_all(const splitter *self, int64_t start, cop_subtrees *list) {
  const int64_t count = list->count - start;
  cop_subtree *earlier = cop_duplicate(self->context, list->items + start, count, sizeof *earlier);
  bool any = false;
  list->count = start;
  for (int64_t s = 0; earlier && s < count; ++s) {
    const cop_node *top = &earlier[s].top;
    if (top->refined && self->judge(self->user, &self->geometry, top) == COP_MAY_SPLIT) {
      add_family(self, top->tree, top, list);
      any = true;
    } else {
      append(self, top, list);
    }
  }
  free(earlier);
  return any;
}

void cop_subtrees_add(cop_context *context, const cop_grid *grid, int part, int64_t wanted,
                      cop_judge_fn judge, const void *user, cop_subtrees *list) {
  if (grid->tree_count == 0 || !cop_ok(context)) {
    return;
  }
  const splitter self = {context, grid, cop_geometry_of(&grid->lattice), part, judge, user};
  const int64_t start = list->count;
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    add_family(&self, &grid->trees[t], NULL, list);
  }
  while (list->count > start && list->count - start < wanted && split_all(&self, start, list)) {
  }
}
