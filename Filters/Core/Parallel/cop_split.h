/* The leaves that cop_redistribute split into several roots. */
#ifndef COP_SPLIT_H
#define COP_SPLIT_H

#include "Grid/cop_node.h"

/* Finds the first root of the leaf that a tree is part of, given the tree's value of
 * COP_SPLIT_ARRAY. False if the grid has since changed so that there can be no such leaf. */
static inline bool cop_split_leaf_start(const cop_geometry *geometry, const cop_tree *tree,
                                        int split, int first[3]) {
  if (split >= geometry->max_levels || cop_tree_elder(tree, 0)) {
    return false;
  }
  const cop_place place = cop_place_of_root(geometry, tree->root);
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t span = geometry->lattice.points[axis] > 1 ? geometry->span[split] : 1;
    if (geometry->roots[axis] % span != 0) {
      return false;
    }
    first[axis] = place.root[axis] - (int)(place.root[axis] % span);
  }
  return true;
}

#endif
