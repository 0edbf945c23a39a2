/* Holding a pipeline to a time, by how many blocks cop_triage reduces.
 *
 * Zero-initialise a controller, and set `kind` and `target`. At each step give it to cop_triage,
 * run the rest of the pipeline, and report the time of the slowest rank, on all ranks. */
#ifndef COP_CONTROLLER_H
#define COP_CONTROLLER_H

#include "Grid/cop_api.h"

COP_BEGIN_DECLS

typedef enum cop_controller_kind {
  /* Learns the time as a function of the blocks' estimated cost. The costs of a step are known
   * before it is reduced, so a growing phenomenon is met in time. */
  COP_CONTROL_BY_COST,
  COP_CONTROL_BY_SECANT /* Algorithm 1 of Dorier et al. 2016 */
} cop_controller_kind;

typedef struct cop_controller {
  cop_controller_kind kind;
  double target; /* in seconds; it may change between steps */
  /* The rest is the controller's own. */
  int64_t reports;
  double percent; /* of the current step */
  double cost;
  double percents[2]; /* of the last two reports, with their times */
  double times[2];
  double usual_cost; /* smoothed */
  double usual_time;
  double slope;
} cop_controller;

/* The percentage to reduce at this step; 0 until the first report. costs[n] is the estimated cost
 * of the step if n of the `count` blocks are reduced, for n from 0 to `count`. cop_triage calls
 * this. */
double cop_controller_choose(cop_controller *controller, const double *costs, int64_t count);

/* A time that is not positive and finite is ignored. */
void cop_controller_report(cop_controller *controller, double seconds);

/* How many of `count` blocks a percentage is, rounded down. */
int64_t cop_percent_of(double percent, int64_t count);

COP_END_DECLS
#endif
