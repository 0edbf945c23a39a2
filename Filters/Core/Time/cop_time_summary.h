/* The inside of a cop_time_summary. */
#ifndef COP_TIME_SUMMARY_H
#define COP_TIME_SUMMARY_H

#include "Grid/cop_histogram.h"
#include "Time/cop_time.h"

typedef struct cop_distribution {
  cop_range range; /* of the bins */
  int64_t total;
  int64_t *counts;
  double *ends; /* for each bin: the least of its values, and the negative of the greatest */
} cop_distribution;

struct cop_time_summary {
  int variable_count;
  int bins;
  cop_distribution *variables;
  double *information; /* in bits, for each pair of variables; NULL unless asked for */
};

/* Sets each variable's `cluster`. */
void cop_time_cluster(cop_context *context, const cop_time_summary *summary,
                      const cop_time_rules *rules, cop_variable_decision *variables);

#endif
