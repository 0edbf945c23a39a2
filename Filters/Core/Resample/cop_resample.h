/* Reducing samples to a tree that meets an error bound or a budget (Freitag and Loy 2000, "Using
 * Desktop Graphics Workstations for Interactive Remote Exploration of Large Data Sets").
 *
 * A node is refined while its error is above the bound. The work follows the size of the result, so
 * keep the bins and call again for another bound, budget or region. */
#ifndef COP_RESAMPLE_H
#define COP_RESAMPLE_H

#include "Binning/cop_bins.h"
#include "Grid/cop_forest.h"

COP_BEGIN_DECLS

typedef enum cop_criterion {
  COP_STANDARD_DEVIATION, /* of the population */
  COP_MAX_DEVIATION,      /* from the mean */
  /* The same, divided by the greatest of the mean's magnitude, `mean_floor`, and a millionth of the
   * node's greatest magnitude. They are 0 where all values are. */
  COP_NORMALIZED_STANDARD_DEVIATION,
  COP_NORMALIZED_MAX_DEVIATION,
  /* Of the deviations: the count times the variance. It never grows with depth, and spends a budget
   * where it lowers the error of most samples. */
  COP_SUM_OF_SQUARES
} cop_criterion;

/* The error of a node that has samples. It is called from many threads, perhaps more than once for
 * a node, and must give the same result on every rank. NaN counts as 0. */
typedef double (*cop_error_fn)(void *user, const cop_summary *summary, const double bounds[6],
                               int depth);

/* The same on all ranks, except for the blocks. */
typedef struct cop_resample_options {
  cop_criterion criterion;
  cop_error_fn error; /* if set, it replaces the criterion */
  void *error_user;
  double mean_floor;
  double error_bound;
  /* If above 0 it replaces error_bound: the largest errors are refined while the visible leaves of
   * all ranks stay within it. The region comes first. */
  int64_t leaf_budget;
  /* The deepest level, 0 being the roots. It is lowered to what keys resolve, which -1 asks for:
   * 2^21 cells along an axis in 3D, and 2^31 otherwise. */
  int max_depth;
  /* Optional: xmin, xmax, ymin, ymax, zmin, zmax. Nodes in it meet region_error_bound instead, and
   * those across its border meet both bounds. */
  const double *region;
  double region_error_bound;
  /* An empty leaf whose centre lies in a cell of `blocks`, those of the bins, gets the values of
   * that cell or of its nearest point, and is not masked. */
  bool fill_holes;
  const cop_samples *blocks;
  int block_count;
} cop_resample_options;

/* Over all ranks. */
typedef struct cop_resample_report {
  int64_t leaves;         /* visible, filled ones included */
  int64_t filled_leaves;  /* with fill_holes */
  int64_t stopped_leaves; /* that max_depth keeps above their bound */
  int64_t starved_leaves; /* that the budget keeps above the region's bound */
  double error_bound;     /* as given, or the one that the budget reaches */
  double largest_error;   /* of any leaf */
  double region_error;    /* the largest of a leaf that meets the region */
  int max_depth;          /* after lowering */
} cop_resample_report;

/* The arrays of the result: 64-bit integers for the count, and else doubles. The mean of each field
 * follows them. A mean whose name a statistic has gets "_mean" added. */
enum {
  COP_RESAMPLE_MEAN,
  COP_RESAMPLE_COUNT,
  COP_RESAMPLE_ERRORS, /* one for each cop_criterion before COP_SUM_OF_SQUARES */
  COP_RESAMPLE_FIELDS = COP_RESAMPLE_ERRORS + COP_SUM_OF_SQUARES
};

/* Collective. Creates `forest`, the trees that this rank owns; its branch factor is 0 if the bins
 * have no positions. Together they are the trees that one rank makes. Empty nodes are masked. */
cop_status cop_resample(cop_context *context, const cop_bins *bins,
                        const cop_resample_options *options, cop_forest *forest,
                        cop_resample_report *report);

COP_END_DECLS
#endif
