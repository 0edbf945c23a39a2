/* Choosing points or cells by the leaves of a priority tree (Nouanesengsy et al. 2014,
 * section 3.7).
 *
 * The choice does not depend on the ranks or threads. Only of samples that are alike in position
 * and value, it may take another.
 */
#ifndef COP_ADR_SELECT_H
#define COP_ADR_SELECT_H

#include "ADR/cop_adr_leaves.h"
#include "Binning/cop_samples.h"

COP_BEGIN_DECLS

/* The same on all ranks. They apply in this order. */
typedef struct cop_adr_select_options {
  bool merge_borders;       /* blocks repeat the points on their borders: keep one of each */
  int min_priority;         /* -1 is the highest that the tree has */
  int64_t samples_per_leaf; /* if above 0, at most so many, at random */
  /* If above 0, the most important leaves up to this many samples in all. The first that does not
   * fit gives a random sample. */
  int64_t budget;
  uint64_t seed;
  /* If above 1, whole leaves are dealt into batches of about equal size, and only `batch` is kept.
   */
  int batch_count;
  int batch;
  const double *viewpoint; /* if set, the nearest come first, and not the most important */
  /* Each block's scalar is that of the tree. Samples without a value, and blocks without the
   * scalar, are left out as they were there. */
  bool by_value;
  const double *fill_values;
  int fill_value_count;
  /* The tree was built from the points of blocks that are `on_cells`, or the other way round, and
   * the scalars lie there. A cell gets the best leaf among its points, and a point among its cells.
   */
  bool across;
} cop_adr_select_options;

/* Over all ranks. */
typedef struct cop_adr_select_report {
  int64_t samples; /* chosen */
  int64_t leaves;  /* that they lie in */
} cop_adr_select_report;

/* Collective. Creates an array in `chosen` for each block, with a 32-bit integer for each of its
 * points, or cells with `on_cells`: its leaf, or -1 if it is not chosen. The blocks need no values
 * unless `by_value`. Free the arrays in either case. */
cop_status cop_adr_select(cop_context *context, const cop_adr_leaves *leaves,
                          const cop_samples *blocks, int block_count,
                          const cop_adr_select_options *options, cop_array *chosen,
                          cop_adr_select_report *report);

COP_END_DECLS
#endif
