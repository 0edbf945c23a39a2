/* Numbers the visible leaves of several pieces, and gathers their values in that order.
 *
 * Each subtree is counted and then written. On request the visible part of the trees is also copied
 * as links, which tell in one number what a node is, whatever its piece, mask and level limit. */
#ifndef COP_NUMBERING_H
#define COP_NUMBERING_H

#include "Grid/cop_subtrees.h"
#include "Leaves/cop_leaves.h"

/* Negative for a refined node, positive for a leaf, and 0 where there is nothing to show. */
typedef int64_t cop_link;

COP_INLINE cop_link cop_link_to_leaf(int64_t number, bool ghost) {
  return 2 * (number + 1) + ghost;
}

COP_INLINE int64_t cop_link_leaf(cop_link link) {
  return (link >> 1) - 1;
}

COP_INLINE bool cop_link_is_ghost(cop_link link) {
  return link & 1;
}

/* `first` is the position of the first child among the links. */
COP_INLINE cop_link cop_link_to_family(int64_t first) {
  return ~first;
}

COP_INLINE int64_t cop_link_family(cop_link link) {
  return ~link;
}

typedef struct cop_linked_root {
  int64_t root;
  cop_link link;
  int split; /* by how many levels its leaf was split; 0 unless the form is COP_LEAF_DUAL */
} cop_linked_root;

typedef struct cop_numbering {
  cop_geometry geometry; /* zero if there is no tree */
  int64_t leaf_count;
  cop_link *links;
  cop_linked_root *roots; /* in ascending order */
  int64_t root_count;
} cop_numbering;

/* Creates the arrays of `leaves`, the points of any form but COP_LEAF_CELLS, and the links of any
 * but COP_LEAF_CENTERS. Ghosts are numbered for COP_LEAF_DUAL only, where the roots of a split leaf
 * all link to the first of them. Free both results in either case. */
bool cop_numbering_create(cop_context *context, const cop_leaf_piece *pieces, int piece_count,
                          const cop_leaf_options *options, cop_numbering *numbering,
                          cop_leaves *leaves);
void cop_numbering_free(cop_numbering *numbering);

#endif
