/* Samples sorted into an octree, quadtree or binary tree, with the statistics of every node.
 *
 * Bins are made once and then serve any number of refinements. They keep no pointer to their input,
 * and take about 25 bytes per sample, and 10 more for each further component. Under MPI the samples
 * move to their owners along Morton's curve, and the statistics are those of one rank, bit for bit.
 */
#ifndef COP_BINS_H
#define COP_BINS_H

#include "Binning/cop_samples.h"

COP_BEGIN_DECLS

typedef struct cop_bins cop_bins;

/* The same on all ranks. */
typedef struct cop_bins_options {
  int roots[3];              /* per axis, over the bounds of all points; 0 means 2 */
  int field_count;           /* in each block's `fields` */
  const char *const *names;  /* of the scalar, and then of each field; NULL for "value", "field" */
  const double *fill_values; /* left out, like NaN and infinities */
  int fill_value_count;
  /* Blocks repeat the points on their borders without flags: count a sample only in the first block
   * that has its position and values. */
  bool merge_borders;
} cop_bins_options;

/* Of the scalar, over the samples in a node. All is 0 if there are none. */
typedef struct cop_summary {
  int64_t count;
  double mean;
  double squares; /* the sum of the squared deviations from the mean */
  double least;
  double most;
} cop_summary;

/* Collective. Sets `*bins`, to NULL on failure. A rank may have any number of blocks, or none. */
cop_status cop_bins_create(cop_context *context, const cop_samples *blocks, int block_count,
                           const cop_bins_options *options, cop_bins **bins);
void cop_bins_free(cop_bins *bins);

/* Over all ranks. */
cop_summary cop_bins_summary(const cop_bins *bins);

/* The samples that this rank holds. */
int64_t cop_bins_local_count(const cop_bins *bins);

COP_END_DECLS
#endif
