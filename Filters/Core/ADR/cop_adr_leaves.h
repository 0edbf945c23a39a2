/* The visible leaves of a priority tree, known to all ranks: the partitions that selection works
 * on.
 */
#ifndef COP_ADR_LEAVES_H
#define COP_ADR_LEAVES_H

#include "Binning/cop_samples.h"
#include "Parallel/cop_piece.h"

COP_BEGIN_DECLS

typedef struct cop_adr_leaf {
  double bounds[6];
  double measure;
  int priority;
} cop_adr_leaf;

typedef struct cop_adr_leaves cop_adr_leaves;

/* Collective. The first two fields of each piece are the priority and the measure; the tree may
 * have been masked or limited since cop_adr_tree made it. `below` tells that a lower measure is the
 * more important. Sets `*leaves`, to NULL on failure. */
cop_status cop_adr_leaves_create(cop_context *context, const cop_piece *pieces, int piece_count,
                                 bool below, cop_adr_leaves **leaves);

/* Collective. One leaf of priority 0 around all the blocks' points, for samples that no tree ranks.
 * Sets `*leaves`, to NULL on failure. */
cop_status cop_adr_leaves_around(cop_context *context, const cop_samples *blocks, int block_count,
                                 cop_adr_leaves **leaves);
void cop_adr_leaves_free(cop_adr_leaves *leaves);

/* Leaves are numbered along Morton's curve. */
int cop_adr_leaf_count(const cop_adr_leaves *leaves);
cop_adr_leaf cop_adr_leaf_get(const cop_adr_leaves *leaves, int leaf);

/* The leaf that holds a position, or -1. A position on a face lies in the upper leaf. `guess` may
 * be any leaf, or -1; the right one saves the search. */
int cop_adr_leaf_at(const cop_adr_leaves *leaves, const double at[3], int guess);

/* The leaves with at least this priority, or the highest for -1. They come in order of priority and
 * then of measure, or with a `viewpoint` nearest first. The caller frees the list. NULL on failure.
 */
int *cop_adr_leaves_in_order(cop_context *context, const cop_adr_leaves *leaves, int min_priority,
                             const double *viewpoint, int *count);

COP_END_DECLS
#endif
