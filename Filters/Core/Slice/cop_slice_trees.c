/* cop_slice_trees. At each level of a tree the plane lies in one layer of cells, so the new tree is
 * a breadth-first copy of that layer's children. */
#include "Slice/cop_slice.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_values.h"
#include "Slice/cop_plane.h"

#include <stdlib.h>

typedef struct layer {
  const cop_holding *source;
  int64_t *nodes; /* of the source, in the new tree's order; in the end, their cell ids */
  int64_t count;
  int64_t capacity;
} layer;

typedef struct cutter {
  cop_context *context;
  cop_geometry whole;
  cop_geometry flat;
  cop_plane plane;
  int root; /* along the axis; -1 if the plane misses */
  uint8_t children[COP_MAX_LEVELS][COP_MAX_CHILDREN / 3]; /* those of a level that are cut */
} cutter;

static bool cuts_cell(const cutter *self, int root, int level, int64_t index) {
  const int axis = self->plane.axis;
  const double from = cop_coordinate(&self->whole, axis, root, level, (double)index);
  const double to = cop_coordinate(&self->whole, axis, root, level, (double)(index + 1));
  return (from <= self->plane.pick) != (to <= self->plane.pick);
}

static void find_layers(cutter *self) {
  const int axis = self->plane.axis;
  const int branch = self->whole.lattice.branch;
  self->root = self->whole.roots[axis] - 1;
  while (self->root >= 0 && !cuts_cell(self, self->root, 0, 0)) {
    self->root -= 1;
  }
  int64_t index = 0;
  for (int level = 1; self->root >= 0 && level < self->whole.max_levels; ++level) {
    int digit = 0;
    while (digit + 1 < branch && !cuts_cell(self, self->root, level, index * branch + digit)) {
      ++digit;
    }
    index = index * branch + digit;
    for (int child = 0, kept = 0; child < self->whole.children; ++child) {
      if (self->whole.digit[child][axis] == digit) {
        self->children[level][kept++] = (uint8_t)child;
      }
    }
  }
}

/* Appends the cut children of a node at `level`, and returns whether it has any. */
static bool open_node(const cutter *self, layer *cut, uint32_t node, int level) {
  const cop_grid *grid = cut->source->piece->grid;
  const cop_tree *tree = cut->source->tree;
  const int width = self->flat.children;
  if (!cop_family_refined(grid, tree, node, 1, level) || cop_family_masked(grid, tree, node, 1) ||
      !cop_family_check(self->context, grid, &self->whole, tree, tree->elder[node],
                        self->whole.children, level + 1) ||
      !cop_reserve(self->context, &cut->nodes, &cut->capacity, cut->count + width,
                   sizeof *cut->nodes)) {
    return false;
  }
  for (int child = 0; child < width; ++child) {
    cut->nodes[cut->count++] = tree->elder[node] + self->children[level + 1][child];
  }
  return true;
}

static void copy_tree(const cutter *self, layer *cut, cop_tree *copy) {
  const cop_tree *tree = cut->source->tree;
  cop_bit_list refined = {0};
  if (cop_reserve(self->context, &cut->nodes, &cut->capacity, 1, sizeof *cut->nodes)) {
    cut->nodes[cut->count++] = 0;
  }
  int64_t at = 0;
  for (int level = 0; at < cut->count && cut->count <= tree->node_count; ++level) {
    for (const int64_t end = cut->count; at < end;) {
      uint32_t run = 0;
      int length = 0;
      for (; length < 24 && at < end; ++length, ++at) {
        const uint32_t node = (uint32_t)cut->nodes[at];
        run |= (uint32_t)open_node(self, cut, node, level) << length;
        cut->nodes[at] = cop_tree_id(tree, node);
      }
      (void)cop_bit_list_add(self->context, &refined, run, length);
    }
  }
  if (at < cut->count) { /* more nodes than the tree has, so it runs in a circle */
    cop_family_refuse(self->context, &self->whole, tree->root, self->whole.max_levels);
  }
  (void)cop_tree_describe(self->context, &self->flat, copy, refined.bits, 0, refined.count);
  free(refined.bits);
}

static void copy_flags(cop_context *context, const layer *cut, int64_t first, cop_grid *result) {
  const cop_grid *grid = cut->source->piece->grid;
  if (grid->mask && !result->mask) {
    result->mask = cop_bits_new(context, result->id_count, NULL);
  }
  if (grid->ghosts && !result->ghosts) {
    result->ghosts = cop_alloc_zeroed(context, result->id_count, 1);
  }
  for (int64_t n = 0; grid->mask && result->mask && n < cut->count; ++n) {
    if (cop_bit_get(grid->mask, cut->nodes[n])) {
      cop_bit_set((uint8_t *)result->mask, first + n);
    }
  }
  for (int64_t n = 0; grid->ghosts && result->ghosts && n < cut->count; ++n) {
    ((uint8_t *)result->ghosts)[first + n] = grid->ghosts[cut->nodes[n]];
  }
}

static void copy_cells(cop_context *context, const cop_forest *layout, const layer *cuts,
                       cop_forest *forest) {
  const cop_tree *trees = forest->grid.trees;
  for (int a = 0; a < layout->array_count; ++a) {
    const cop_field like = cop_array_view(&layout->arrays[a]);
    char *values = cop_forest_add_array(context, forest, &like);
    for (int64_t t = 0; values && t < forest->grid.tree_count; ++t) {
      cop_field_gather(&cuts[t].source->piece->fields[a], cuts[t].nodes, cuts[t].count,
                       values + trees[t].first_id * cop_field_tuple_size(&like));
    }
  }
  for (int64_t t = 0; cop_ok(context) && t < forest->grid.tree_count; ++t) {
    copy_flags(context, &cuts[t], trees[t].first_id, &forest->grid);
  }
}

static void copy_trees(const cutter *self, layer *cuts, int64_t count, cop_forest *forest) {
  cop_tree *trees = cop_forest_create(self->context, &self->flat.lattice, count, forest);
  if (!trees) {
    return;
  }
  cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(self->context))
  for (int64_t t = 0; t < count; ++t) {
    cop_place place = cop_place_of_root(&self->whole, cuts[t].source->root);
    place.root[self->plane.axis] = 0;
    trees[t].root = cop_root_number(&self->flat, place.root);
    if (cop_progress_add(&progress, 1)) {
      copy_tree(self, &cuts[t], &trees[t]);
    }
  }
  cop_forest_number(forest);
}

static bool check(cop_context *context, const cop_lattice *lattice, int axis, double position) {
  if (axis < 0 || axis > 2 || !isfinite(position)) {
    cop_fail(context, COP_BAD_INPUT, "There is no plane across axis %d at %g.", axis, position);
  } else if (lattice->branch != 0 && lattice->points[axis] <= 1) {
    cop_fail(context, COP_BAD_INPUT, "The grid is flat along %c; choose another axis.",
             "XYZ"[axis]);
  } else if (lattice->branch != 0 && cop_geometry_of(lattice).dimension == 1) {
    cop_fail(context, COP_BAD_INPUT, "The slice of a 1D grid is a point, which no tree can hold.");
  }
  return cop_ok(context);
}

cop_status cop_slice_trees(cop_context *context, const cop_claim *claim, const double bounds[6],
                           int axis, double position, cop_forest *forest) {
  *forest = (cop_forest){0};
  cop_lattice lattice = claim->layout.grid.lattice;
  if (!check(context, &lattice, axis, position) || lattice.branch == 0) {
    return context->status;
  }
  double origin[3] = {0};
  double normal[3] = {0};
  origin[axis] = position;
  normal[axis] = 1;
  cutter self = {context, cop_geometry_of(&lattice), .root = 0};
  self.plane = cop_plane_of(&self.whole, bounds, origin, normal, 0);
  lattice.points[axis] = 1;
  lattice.coordinates[axis] = &self.plane.at;
  self.flat = cop_geometry_of(&lattice);
  find_layers(&self);
  layer *cuts = cop_alloc(context, claim->count, sizeof *cuts);
  int64_t count = 0;
  for (int64_t i = 0; cuts && i < claim->count; ++i) {
    if (cop_place_of_root(&self.whole, claim->holdings[i].root).root[axis] == self.root) {
      cuts[count++] = (layer){.source = &claim->holdings[i]};
    }
  }
  if (cuts) {
    copy_trees(&self, cuts, count, forest);
    copy_cells(context, &claim->layout, cuts, forest);
  }
  while (count > 0) {
    free(cuts[--count].nodes);
  }
  free(cuts);
  return context->status;
}
