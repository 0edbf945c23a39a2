/* Choosing time steps, and variables within them, from the past alone (Nouanesengsy et al. 2014,
 * sections 3.5 to 3.6.2).
 *
 * Summarise each step while its data exist, and hand the summaries to a selector in order. */
#ifndef COP_TIME_H
#define COP_TIME_H

#include "Binning/cop_samples.h"

COP_BEGIN_DECLS

typedef struct cop_time_variable {
  bool on_cells;
  const cop_scalar *scalars; /* one for each block; without components where a block lacks it */
} cop_time_variable;

/* The same on all ranks. */
typedef struct cop_time_summary_options {
  int bins;        /* 0 means 256 */
  double range[2]; /* of the bins; unless ascending, each variable's own at that step */
  const double *fill_values;
  int fill_value_count;
  bool merge_borders;      /* blocks repeat the points on their borders: count one of each */
  bool mutual_information; /* for COP_TOP_OF_CLUSTER; it reads each pair of variables */
} cop_time_summary_options;

/* A histogram for each variable, alike on all ranks. */
typedef struct cop_time_summary cop_time_summary;

/* Collective. The blocks' own values are ignored. Sets `*summary`, to NULL on failure. */
cop_status cop_time_summarise(cop_context *context, const cop_samples *blocks, int block_count,
                              const cop_time_variable *variables, int variable_count,
                              const cop_time_summary_options *options, cop_time_summary **summary);
void cop_time_summary_free(cop_time_summary *summary);

typedef enum cop_step_rule { COP_EVERY_MTH, COP_ENTROPY_CHANGE } cop_step_rule;
typedef enum cop_variable_rule {
  COP_ALL_VARIABLES,
  COP_KOLMOGOROV_SMIRNOV,
  COP_TOP_OF_CLUSTER
} cop_variable_rule;

/* The first step is always kept. So are a variable's first values: their step under
 * COP_ENTROPY_CHANGE, and the variable under COP_KOLMOGOROV_SMIRNOV. */
typedef struct cop_time_rules {
  cop_step_rule steps;
  int interval;          /* 0 means 1 */
  double entropy_change; /* in bits, since the last kept step; it must be exceeded */
  cop_variable_rule variables;
  double distance; /* from the variable's last kept histogram; it must be exceeded */
  /* Clusters join, the most alike first, while their variables' mean likeness is at least
   * `likeness`, or if `clusters` is above 0 until there are so many. The likeness of two variables
   * is their mutual information over the geometric mean of their entropies. */
  double likeness;
  int clusters;
} cop_time_rules;

typedef struct cop_step_decision {
  bool kept;
  double entropy; /* the sum over the variables */
  double change;  /* since the last kept step */
} cop_step_decision;

typedef struct cop_variable_decision {
  bool kept;
  double entropy;
  /* As much as the histograms prove, so never above the true one. 1 if it has values and was never
   * kept. */
  double distance;
  int cluster; /* its cluster's top variable: that with the most information on the cluster */
} cop_variable_decision;

typedef struct cop_time_selector cop_time_selector;

/* Sets `*selector`, to NULL on failure. */
cop_status cop_time_selector_create(cop_context *context, const cop_time_rules *rules,
                                    cop_time_selector **selector);
void cop_time_selector_free(cop_time_selector *selector);

/* Decides on the next step, and on each of its variables. A step has those of the one before, in
 * their order, and may add others.
 */
cop_status cop_time_decide(cop_context *context, cop_time_selector *selector,
                           const cop_time_summary *summary, cop_step_decision *step,
                           cop_variable_decision *variables);

COP_END_DECLS
#endif
