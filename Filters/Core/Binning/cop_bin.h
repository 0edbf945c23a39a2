/* The inside of cop_bins, for the algorithms that refine by them.
 *
 * Each rank holds a stretch of the sorted samples, so a node's samples are consecutive. All ranks
 * know the top of the tree: the shared nodes, and their children. Any other node lies on one rank.
 * Only nodes with many samples store their children; the rest derive them when asked. */
#ifndef COP_BIN_H
#define COP_BIN_H

#include "Binning/cop_bins.h"
#include "Binning/cop_frame.h"
#include "Binning/cop_records.h"
#include "Binning/cop_sample_access.h"
#include "Grid/cop_memory.h"

COP_BEGIN_DECLS

enum { COP_BIN_FEW = 32, COP_BIN_CHILDREN = 8 };

typedef struct cop_bin {
  cop_summary summary;
  cop_word *samples;              /* on the owner, unless it is shared */
  const struct cop_bin *children; /* if they are stored */
  double *sums; /* if stored: a sum and a count for each column after the scalar */
  int owner;    /* a rank; for a shared node, that of its first samples */
  bool shared;
} cop_bin;

struct cop_bins {
  cop_frame frame;
  cop_sample_columns columns;
  double own_bounds[6]; /* of the blocks that this rank was given */
  cop_records samples;  /* a key, the columns, and the block's number if borders are merged */
  cop_bin *top;         /* breadth-first; the first is the node COP_TOP_CODE */
  cop_arena *arenas;
  int arena_count;
};

/* The children of a node above the finest level, which is shared or this rank's. They are either
 * stored, or written to `room`. */
const cop_bin *cop_bin_children(const cop_bins *bins, const cop_bin *bin, int level,
                                cop_bin room[COP_BIN_CHILDREN]);

/* The mean of each column after the scalar; NaN where the node has no value. */
void cop_bin_averages(const cop_bins *bins, const cop_bin *bin, double *averages);

/* The steps of cop_bins_create. */

/* Collective. Checks the blocks, and gives zeroed bins their columns and frame. */
bool cop_bins_prepare(cop_context *context, const cop_samples *blocks, int block_count,
                      const cop_bins_options *options, cop_bins *bins);

/* Sets bins->samples to the valid samples of the blocks, sorted. */
bool cop_bins_insert(cop_context *context, cop_bins *bins, const cop_samples *blocks,
                     int block_count);

/* Collective. Moves the samples to their owners, and builds the tree over them. */
bool cop_bins_distribute(cop_context *context, cop_bins *bins);

/* Completes a node of which `samples`, `owner` and the count are set, and stores its subtree. */
void cop_bin_build(cop_context *context, const cop_bins *bins, cop_arena *arena, cop_bin *bin,
                   int level);

/* Sets a node's summary, and its `sums`, from its stored children. */
void cop_bin_merge(const cop_bins *bins, cop_bin *bin);

/* Those of the sorted records that lie in a node. */
COP_INLINE cop_records cop_code_records(const cop_frame *frame, cop_records records,
                                        uint64_t code) {
  const uint64_t first = cop_code_key(frame, code);
  const uint64_t end = first + (UINT64_C(1) << cop_frame_shift(frame, cop_code_level(frame, code)));
  return cop_records_part(records, cop_records_before(records, first),
                          cop_records_before(records, end));
}

COP_INLINE int cop_bins_sum_count(const cop_bins *bins) {
  return 2 * (bins->columns.count - 1);
}

COP_END_DECLS
#endif
