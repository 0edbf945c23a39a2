/* The windows and blocks (see cop_block.h) of the second pass, with what it needs of their nodes.
 */
#ifndef COP_WINDOW_H
#define COP_WINDOW_H

#include "Contour/cop_patch.h"
#include "Grid/cop_block.h"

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

/* The node of a block's entry. */
COP_INLINE uint32_t cop_block_node(const cop_block *block, cop_block_source entry) {
  return block->first[entry.corner] + entry.child * block->step[entry.corner];
}

#endif
