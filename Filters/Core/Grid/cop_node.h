/* Nodes and families of a tree: the one leaf test.
 *
 * A family is the children of one node. A root is treated as a family of one. */
#ifndef COP_NODE_H
#define COP_NODE_H

#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

COP_INLINE int64_t cop_tree_id(const cop_tree *tree, uint32_t node) {
  return tree->ids ? tree->ids[node] : tree->first_id + node;
}

/* A node's first child, or 0 for a leaf, whatever the mask and the level limit. */
COP_INLINE uint32_t cop_tree_elder(const cop_tree *tree, uint32_t node) {
  return node < tree->elder_count && tree->elder[node] != COP_NO_CHILD ? tree->elder[node] : 0;
}

COP_INLINE bool cop_cell_is_ghost(const cop_grid *grid, int64_t id) {
  return grid->ghosts && (grid->ghosts[id] & COP_GHOST);
}

/* Bit i tells whether member i of the family at `first` is masked. */
COP_INLINE uint32_t cop_family_masked(const cop_grid *grid, const cop_tree *tree, uint32_t first,
                                      int width) {
  if (!grid->mask) {
    return 0;
  }
  if (!tree->ids) {
    return cop_bits_get_run(grid->mask, tree->first_id + first, width);
  }
  uint32_t masked = 0;
  for (int i = 0; i < width; ++i) {
    masked |= (uint32_t)cop_bit_get(grid->mask, tree->ids[first + i]) << i;
  }
  return masked;
}

/* Bit i tells whether member i is a ghost. */
COP_INLINE uint32_t cop_family_ghosts(const cop_grid *grid, const cop_tree *tree, uint32_t first,
                                      int width) {
  uint32_t ghosts = 0;
  for (int i = 0; grid->ghosts && i < width; ++i) {
    ghosts |= (uint32_t)cop_cell_is_ghost(grid, cop_tree_id(tree, first + i)) << i;
  }
  return ghosts;
}

/* Bit i tells whether member i, at `level`, has children within the level limit. */
COP_INLINE uint32_t cop_family_refined(const cop_grid *grid, const cop_tree *tree, uint32_t first,
                                       int width, int level) {
  if (first >= tree->elder_count || level + 1 == grid->level_limit) {
    return 0;
  }
  uint32_t refined = 0;
  int i = 0;
#ifdef __SSE2__
  for (; i + 4 <= width && (int64_t)first + width <= tree->elder_count; i += 4) {
    const __m128i elders = _mm_loadu_si128((const __m128i *)(tree->elder + first + i));
    const __m128i leaves = _mm_or_si128(_mm_cmpeq_epi32(elders, _mm_set1_epi32(-1)),
                                        _mm_cmpeq_epi32(elders, _mm_setzero_si128()));
    refined |= (uint32_t)(_mm_movemask_ps(_mm_castsi128_ps(leaves)) ^ 15) << i;
  }
#endif
  for (; i < width; ++i) {
    refined |= (uint32_t)(cop_tree_elder(tree, first + i) != 0) << i;
  }
  return refined;
}

/* Records why cop_family_check failed. */
void cop_family_refuse(cop_context *context, const cop_geometry *geometry, int64_t root, int level);

/* Fails unless a family at `level` can be read safely. A cycle shows as a tree too deep. */
COP_INLINE bool cop_family_check(cop_context *context, const cop_grid *grid,
                                 const cop_geometry *geometry, const cop_tree *tree, uint32_t first,
                                 int width, int level) {
  bool valid = (int64_t)first + width <= tree->node_count && level < geometry->max_levels;
  for (int i = 0; valid && tree->ids && i < width; ++i) {
    valid = (uint64_t)tree->ids[first + i] < (uint64_t)grid->id_count;
  }
  if (!valid) {
    cop_family_refuse(context, geometry, tree->root, level);
  }
  return valid;
}

/* Sets the bits of the cells of the family members in `members`. */
COP_INLINE void cop_family_mark(cop_bit_writer *writer, const cop_tree *tree, uint32_t first,
                                uint32_t members) {
  if (!tree->ids) {
    cop_bit_writer_set(writer, tree->first_id + first, members);
    return;
  }
  for (; members; members &= members - 1) {
    cop_bit_writer_set(writer, tree->ids[first + cop_bits_lowest(members)], 1);
  }
}

/* Calls an inlined `function(width, ...)`, with the usual family widths as constants. */
#define COP_WITH_WIDTH(width, function, ...)                                                       \
  ((width) == 8   ? function(8, __VA_ARGS__)                                                       \
   : (width) == 4 ? function(4, __VA_ARGS__)                                                       \
                  : function(width, __VA_ARGS__))

COP_END_DECLS
#endif
