#include "Stored/cop_shape.h"

#include "Grid/cop_box.h"
#include "Grid/cop_builder.h"
#include "Grid/cop_node.h"

#include <inttypes.h>
#include <stdlib.h>

int64_t cop_stored_cells(const int64_t *level_cells, int levels) {
  int64_t cells = 0;
  for (int level = 0; level < levels; ++level) {
    cells += level_cells[level];
  }
  return cells;
}

bool cop_shape_check(cop_context *context, const cop_geometry *geometry,
                     const cop_stored_tree *stored, const char *path, int64_t root) {
  int64_t at = stored->first_bit;
  for (int level = 1; level < stored->levels; ++level) {
    const int64_t parents = stored->level_cells[level - 1];
    const int64_t cells = geometry->children * cop_bits_total(stored->bits, at, parents);
    if (cells != stored->level_cells[level]) {
      return cop_file_refuse(context, path,
                             "Tree %" PRId64 " declares %" PRId64 " cells on level %d, but its "
                             "descriptor makes %" PRId64 ".",
                             root, stored->level_cells[level], level, cells);
    }
    at += parents;
  }
  return cop_ok(context);
}

/* Consecutive stored nodes of one level: any number inside or outside, or one on the box. */
typedef struct group {
  int64_t first;
  int64_t count;
  cop_overlap overlap;
  cop_place place;
} group;

typedef struct groups {
  group *items;
  int64_t count;
  int64_t capacity;
} groups;

static void add_group(cop_context *context, groups *list, const group *next) {
  group *last = list->count > 0 ? &list->items[list->count - 1] : NULL;
  if (last && next->overlap != COP_PARTLY_INSIDE && last->overlap == next->overlap &&
      last->first + last->count == next->first) {
    last->count += next->count;
  } else if (next->count > 0 &&
             cop_reserve(context, &list->items, &list->capacity, list->count + 1, sizeof *next)) {
    list->items[list->count++] = *next;
  }
}

typedef struct cutter {
  cop_context *context;
  const cop_geometry *geometry;
  const cop_stored_tree *stored;
  const double *box;
  cop_cutting *cutting;
  uint8_t *descriptor; /* of the new tree */
  cop_bit_list hidden;
  int64_t counted; /* stored nodes so far, */
  int64_t refined; /* and how many of them are refined */
} cutter;

static void add_children(cutter *self, const group *parents, groups *next) {
  const cop_stored_tree *stored = self->stored;
  const int children = self->geometry->children;
  const int64_t bit = stored->first_bit + parents->first;
  cop_bits_merge(self->descriptor, self->cutting->nodes.total, stored->bits, bit, parents->count);
  self->refined += cop_bits_total(stored->bits, stored->first_bit + self->counted,
                                  parents->first - self->counted);
  const int64_t first = 1 + self->refined * children;
  const int64_t families = cop_bits_total(stored->bits, bit, parents->count);
  self->refined += families;
  self->counted = parents->first + parents->count;
  if (parents->overlap == COP_INSIDE) {
    add_group(self->context, next,
              &(group){.first = first, .count = families * children, .overlap = COP_INSIDE});
    return;
  }
  for (int child = 0; child < families * children; ++child) {
    const cop_place place = cop_place_of_child(self->geometry, &parents->place, child);
    const cop_overlap overlap = cop_box_overlap(self->box, self->geometry, &place);
    add_group(self->context, next, &(group){first + child, 1, overlap, place});
  }
}

static void cut_level(cutter *self, const groups *level, bool is_last, groups *next) {
  enum { RUN = 31 };
  for (int64_t g = 0; g < level->count && cop_ok(self->context); ++g) {
    const group *nodes = &level->items[g];
    const bool outside = nodes->overlap == COP_OUTSIDE;
    if (!outside && !is_last) {
      add_children(self, nodes, next);
    }
    (void)cop_stretches_add(self->context, &self->cutting->nodes, 0, nodes->first, nodes->count);
    for (int64_t left = nodes->count; left > 0; left -= RUN) {
      const int run = left < RUN ? (int)left : RUN;
      (void)cop_bit_list_add(self->context, &self->hidden, outside ? cop_bits_ones(run) : 0, run);
    }
  }
}

static void cut(cutter *self, const cop_place *root, cop_tree *tree) {
  const cop_stored_tree *stored = self->stored;
  groups lists[2] = {{0}};
  int64_t described = 0;
  self->descriptor =
      cop_bits_new(self->context, cop_stored_cells(stored->level_cells, stored->levels - 1), NULL);
  add_group(self->context, &lists[0], &(group){0, 1, COP_PARTLY_INSIDE, *root});
  for (int level = 0; level < stored->levels; ++level) {
    described = self->cutting->nodes.total;
    lists[1 - level % 2].count = 0;
    cut_level(self, &lists[level % 2], level + 1 == stored->levels, &lists[1 - level % 2]);
  }
  if (cop_ok(self->context)) {
    (void)cop_tree_describe(self->context, self->geometry, tree, self->descriptor, 0, described);
  }
  self->cutting->hidden = self->hidden.bits;
  free(self->descriptor);
  free(lists[0].items);
  free(lists[1].items);
}

bool cop_shape_build(cop_context *context, const cop_geometry *geometry,
                     const cop_stored_tree *stored, const double *box, cop_tree *tree,
                     cop_cutting *cutting) {
  if (stored->levels == 1) {
    return true;
  }
  const cop_place root = cop_place_of_root(geometry, tree->root);
  if (!box || cop_box_overlap(box, geometry, &root) == COP_INSIDE) {
    return cop_tree_describe(context, geometry, tree, stored->bits, stored->first_bit,
                             cop_stored_cells(stored->level_cells, stored->levels - 1));
  }
  cutter self = {
      .context = context, .geometry = geometry, .stored = stored, .box = box, .cutting = cutting};
  cut(&self, &root, tree);
  return cop_ok(context);
}

static void number_families(const cop_tree *tree, int children, uint32_t node, uint32_t *next,
                            uint32_t *order) {
  const uint32_t elder = cop_tree_elder(tree, node);
  if (elder) {
    order[(elder - 1) / children] = (*next)++;
    for (int child = 0; child < children; ++child) {
      number_families(tree, children, elder + child, next, order);
    }
  }
}

uint32_t *cop_shape_depth_first(cop_context *context, const cop_geometry *geometry,
                                const cop_stored_tree *stored) {
  cop_tree whole = {.node_count = 1};
  uint32_t *order = cop_shape_build(context, geometry, stored, NULL, &whole, NULL)
                        ? cop_alloc(context, whole.node_count / geometry->children, sizeof *order)
                        : NULL;
  if (order) {
    number_families(&whole, geometry->children, 0, &(uint32_t){0}, order);
  }
  free((void *)whole.elder);
  return order;
}
