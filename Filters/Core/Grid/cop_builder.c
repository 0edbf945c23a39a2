#include "Grid/cop_builder.h"

#include "Grid/cop_memory.h"

#include <inttypes.h>
#include <stdlib.h>

cop_tree *cop_forest_create(cop_context *context, const cop_lattice *lattice, int64_t tree_count,
                            cop_forest *forest) {
  *forest = (cop_forest){.grid.lattice = *lattice};
  (void)cop_lattice_check(context, lattice);
  for (int axis = 0; axis < 3; ++axis) {
    forest->grid.lattice.coordinates[axis] =
        cop_duplicate(context, lattice->coordinates[axis], lattice->points[axis], sizeof(double));
  }
  cop_tree *trees = cop_alloc(context, tree_count, sizeof *trees);
  if (trees) {
    for (int64_t t = 0; t < tree_count; ++t) {
      trees[t] = (cop_tree){.node_count = 1, .levels = 1};
    }
    forest->grid.trees = trees;
    forest->grid.tree_count = tree_count;
  }
  return trees;
}

/* Trailing leaves need no entry in `elder`. */
static int64_t without_trailing_zeros(const uint8_t *bits, int64_t first_bit, int64_t count) {
  while (count > 0 && !cop_bit_get(bits, first_bit + count - 1)) {
    const int64_t last = first_bit + count - 1;
    count -= count >= 8 && (last & 7) == 7 && bits[last >> 3] == 0 ? 8 : 1;
  }
  return count;
}

bool cop_tree_describe(cop_context *context, const cop_geometry *geometry, cop_tree *tree,
                       const uint8_t *bits, int64_t first_bit, int64_t count) {
  count = without_trailing_zeros(bits, first_bit, count);
  if (count == 0) {
    return cop_ok(context);
  }
  uint32_t *elder = cop_alloc(context, count, sizeof *elder);
  if (!elder) {
    return false;
  }
  const int64_t children = geometry->children;
  int64_t node = 0;
  int64_t nodes = 1;
  int levels = 1;
  for (; node < count && node < nodes; ++levels) {
    for (const int64_t end = nodes < count ? nodes : count; node < end; ++node) {
      const int64_t refined = cop_bit_get(bits, first_bit + node);
      elder[node] = (uint32_t)(nodes | (refined - 1));
      nodes += refined * children;
    }
  }
  if (node < count) {
    cop_fail(context, COP_BAD_INPUT, "Tree %" PRId64 " refines a node that it does not have.",
             tree->root);
  } else if (nodes > UINT32_MAX) {
    cop_fail(context, COP_BAD_INPUT,
             "Tree %" PRId64 " has %" PRId64 " cells, but a tree holds fewer than 2^32. "
             "Use more roots.",
             tree->root, nodes);
  }
  tree->elder = elder;
  tree->elder_count = node;
  tree->node_count = nodes;
  tree->levels = levels;
  return cop_ok(context);
}

void cop_forest_number(cop_forest *forest) {
  cop_tree *trees = (cop_tree *)forest->grid.trees;
  forest->grid.id_count = 0;
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    trees[t].first_id = forest->grid.id_count;
    forest->grid.id_count += trees[t].node_count;
  }
}

void *cop_forest_add_array(cop_context *context, cop_forest *forest, const cop_field *like) {
  int64_t capacity = forest->array_count;
  if (!cop_reserve(context, &forest->arrays, &capacity, capacity + 1, sizeof(cop_array)) ||
      cop_array_create(context, like, forest->grid.id_count,
                       &forest->arrays[forest->array_count])) {
    return NULL;
  }
  return forest->arrays[forest->array_count++].data;
}

void cop_forest_free(cop_forest *forest) {
  const cop_grid *grid = &forest->grid;
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    free((void *)grid->trees[t].elder);
  }
  for (int axis = 0; axis < 3; ++axis) {
    free((void *)grid->lattice.coordinates[axis]);
  }
  free((void *)grid->trees);
  free((void *)grid->mask);
  free((void *)grid->ghosts);
  cop_arrays_free(forest->arrays, forest->array_count);
  *forest = (cop_forest){0};
}
