#include "Grid/cop_grid.h"

#include "Grid/cop_geometry.h"

#include <inttypes.h>

static bool tree_is_valid(const cop_grid *grid, const cop_tree *tree) {
  const bool ids_fit =
      tree->ids || (tree->first_id >= 0 && tree->first_id <= grid->id_count - tree->node_count);
  return tree->node_count >= 1 && tree->node_count <= UINT32_MAX && tree->elder_count >= 0 &&
         (tree->elder || tree->elder_count == 0) && ids_fit;
}

cop_status cop_grid_check(cop_context *context, const cop_grid *grid) {
  if (grid->tree_count < 0 || grid->id_count < 0 || grid->level_limit < 0 ||
      (grid->tree_count > 0 && !grid->trees)) {
    return cop_fail(context, COP_BAD_INPUT, "The grid has a negative count or lacks its trees.");
  }
  if (grid->tree_count == 0 || !cop_lattice_check(context, &grid->lattice)) {
    return context->status;
  }
  const int64_t root_count = cop_lattice_root_count(&grid->lattice);
  int64_t previous = -1;
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    const cop_tree *tree = &grid->trees[t];
    if (tree->root <= previous || tree->root >= root_count) {
      return cop_fail(context, COP_BAD_INPUT,
                      "Tree %" PRId64 " is out of order or outside the %" PRId64 " roots.",
                      tree->root, root_count);
    }
    if (!tree_is_valid(grid, tree)) {
      return cop_fail(context, COP_BAD_INPUT, "Tree %" PRId64 " has no valid nodes or cell ids.",
                      tree->root);
    }
    previous = tree->root;
  }
  return context->status;
}

int64_t cop_grid_count_ids(const cop_context *context, const cop_grid *grid) {
  enum { WORTH_THREADS = 1 << 16 };
  int64_t largest = -1;
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    const cop_tree *tree = &grid->trees[t];
    int64_t last = tree->ids ? -1 : tree->first_id + tree->node_count - 1;
    if (tree->ids) {
#pragma omp parallel for reduction(max                                                             \
                                   : last)                                                         \
    num_threads(cop_threads(context)) if (tree->node_count > WORTH_THREADS)
      for (int64_t n = 0; n < tree->node_count; ++n) {
        last = tree->ids[n] > last ? tree->ids[n] : last;
      }
    }
    largest = last > largest ? last : largest;
  }
  return largest + 1;
}

int64_t cop_grid_count_nodes(const cop_grid *grid) {
  int64_t count = 0;
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    count += grid->trees[t].node_count;
  }
  return count;
}

const cop_tree *cop_grid_find(const cop_grid *grid, int64_t root) {
  if (grid->tree_count == 0) {
    return NULL;
  }
  /* Roots ascend by at least one, so both ends bound the place; without gaps they meet. */
  const int64_t last = grid->tree_count - 1;
  const int64_t from_first = root - grid->trees[0].root;
  const int64_t from_last = last - (grid->trees[last].root - root);
  int64_t low = from_last > 0 ? from_last : 0;
  int64_t high = from_first < last ? from_first : last;
  while (low < high) {
    const int64_t middle = low + (high - low) / 2;
    if (grid->trees[middle].root < root) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low == high && grid->trees[low].root == root ? &grid->trees[low] : NULL;
}
