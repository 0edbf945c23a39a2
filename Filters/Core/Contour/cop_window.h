/* Windows and blocks: how the second pass finds dual cells without searching for neighbours.
 *
 * A window is the 2^d nodes that meet at a lattice vertex of some level, where a leaf stands in for
 * the children that it lacks. A window of leaves is a dual cell, degenerate if one fills several
 * corners. Its block is the (f+1)^d nodes one level down that make up its f^d sub-windows: those at
 * the vertices inside its last corner and on that corner's lower faces. So each vertex is reached
 * once. Axes here are the active ones. */
#ifndef COP_WINDOW_H
#define COP_WINDOW_H

#include "Contour/cop_patch.h"

enum { COP_CORNERS = 8 };

/* A tree, with all that reading it takes. */
typedef struct cop_lender {
  cop_tree tree;
  const cop_grid *grid;
  const cop_reader *reader;
  const cop_range *ranges;
  int64_t first_cell; /* added to an id, it gives the cell's number */
  /* For a root that is part of a split leaf (see cop_redistribute.h): by how many levels, and a
   * number for the leaf that no cell has. The leaf's level is -split. */
  int split;
  int64_t split_leaf;
} cop_lender;

/* The walk through the vertices of one root. */
typedef struct cop_walk {
  const cop_job *job;
  cop_draft *draft;
  cop_bound isovalue;
  cop_bound just_below; /* the greatest low value */
  int root[3]; /* may be one past the last, for the vertices on the lattice's upper faces */
  cop_lender lenders[COP_CORNERS]; /* the trees around the root's lowest vertex */
  unsigned on_lower_face;          /* axes along which the contour is to be extended */
  unsigned on_upper_face;
  int seed_level;
  uint8_t path[COP_MAX_LEVELS]; /* the sub-window to take at each level above the seed */
} cop_walk;

/* Sets hold a bit per corner. */
typedef struct cop_dual_window {
  int level;
  int64_t vertex[3]; /* within the root */
  uint32_t nodes[COP_CORNERS];
  int8_t levels[COP_CORNERS];
  unsigned refined;
  unsigned hollow;  /* masked, NaN or missing */
  unsigned outside; /* beyond a face to which the contour is extended */
} cop_dual_window;

/* Sets hold a bit per entry, x fastest. */
typedef struct cop_block {
  uint64_t high; /* has a leaf at or above the isovalue */
  uint64_t low;
  uint64_t real; /* is of the block's level, and no stand-in */
  uint64_t refined;
  uint64_t hollow;
  uint64_t outside;
  /* By the window's corner: */
  const cop_lender *lenders[COP_CORNERS];
  uint32_t first[COP_CORNERS]; /* the first child, or the stand-in */
  uint8_t step[COP_CORNERS];   /* 1 for children, 0 for a stand-in */
  int8_t levels[COP_CORNERS];
  double centres[3][4]; /* of the real nodes, by axis and position; set for regular cells */
} cop_block;

/* The shape of windows and blocks. It is constant in each inlined copy of the walk. */
typedef struct cop_shape {
  int dimension;
  int branch;
} cop_shape;

COP_INLINE int cop_power(int base, int exponent) {
  return (exponent > 0 ? base : 1) * (exponent > 1 ? base : 1) * (exponent > 2 ? base : 1);
}

COP_INLINE int cop_digit(int number, int base, int axis) {
  return number / cop_power(base, axis) % base;
}

/* The entry whose position along each axis is a digit of `number`. */
COP_INLINE int cop_entry_at(cop_shape shape, int number, int base) {
  const int side = shape.branch + 1;
  return cop_digit(number, base, 0) +
         side * (cop_digit(number, base, 1) + side * cop_digit(number, base, 2));
}

/* The node of a block's entry. */
COP_INLINE uint32_t cop_block_node(const cop_block *block, cop_block_source entry) {
  return block->first[entry.corner] + entry.child * block->step[entry.corner];
}

#endif
