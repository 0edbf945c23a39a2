/* Balancing the visible cells of a grid over the ranks, along a space-filling curve.
 *
 * Ranks get whole trees. Where those are too coarse to balance, the nodes of a finer level become
 * the roots. A leaf above that level is then split into equal roots, and the array COP_SPLIT_ARRAY
 * tells by how many levels, so that a contour can treat them as the one leaf that they were. */
#ifndef COP_REDISTRIBUTE_H
#define COP_REDISTRIBUTE_H

#include "Grid/cop_forest.h"
#include "Parallel/cop_piece.h"

COP_BEGIN_DECLS

#define COP_SPLIT_ARRAY "CoppiceSplitLevels"

typedef struct cop_redistribute_options {
  bool keep_roots; /* never take finer roots, whatever the balance */
} cop_redistribute_options;

typedef struct cop_redistribute_report {
  int root_level;   /* the level of the input that the roots are now */
  int64_t cells;    /* visible, on all ranks */
  int64_t heaviest; /* on the rank with the most; within 10% of the mean where the grid allows */
} cop_redistribute_report;

/* Collective. Creates `forest`, this rank's new share, with an array for each field, and after them
 * COP_SPLIT_ARRAY if that is newly needed. Ghost trees, and all under a mask or the level limit,
 * are left behind. */
cop_status cop_redistribute(cop_context *context, const cop_piece *pieces, int piece_count,
                            const cop_redistribute_options *options, cop_forest *forest,
                            cop_redistribute_report *report);

COP_END_DECLS
#endif
