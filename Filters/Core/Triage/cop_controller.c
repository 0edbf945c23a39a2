#include "Triage/cop_controller.h"

#include <math.h>

int64_t cop_percent_of(double percent, int64_t count) {
  return (int64_t)(percent * (double)count / 100 * (1 + 1e-14));
}

/* The paper divides by zero if the percentages are equal and no step of 1 applies: on target, or at
 * an end. The percentage then stays. */
static double by_secant(const cop_controller *self) {
  const double percent = self->percents[1];
  const double time = self->times[1];
  if (percent == self->percents[0]) {
    return percent + (time > self->target) - (time < self->target);
  }
  const double slope = (time - self->times[0]) / (percent - self->percents[0]);
  return slope >= 0 ? percent + 1 : percent + (self->target - time) / slope;
}

static double by_cost(const cop_controller *self, const double *costs, int64_t count) {
  const double wanted = self->usual_cost + (self->target - self->usual_time) / self->slope;
  int64_t best = 0;
  for (int64_t n = 1; n <= count; ++n) {
    best = fabs(costs[n] - wanted) < fabs(costs[best] - wanted) ? n : best;
  }
  return count > 0 ? 100 * (double)best / (double)count : 0;
}

double cop_controller_choose(cop_controller *controller, const double *costs, int64_t count) {
  const double percent = controller->reports == 0 ? 0
                         : controller->kind == COP_CONTROL_BY_SECANT
                             ? by_secant(controller)
                             : by_cost(controller, costs, count);
  controller->percent = fmin(fmax(percent, 0), 100);
  controller->cost = fmax(costs[cop_percent_of(controller->percent, count)], 1e-9);
  return controller->percent;
}

/* The time is taken to be a line in the cost. Only a large change of cost tells its slope from the
 * noise; between those, the line is moved by part of each error. */
static void learn(cop_controller *self, double seconds) {
  const double step = self->cost - self->usual_cost;
  const bool leaps = self->reports == 0 || fabs(step) > 0.25 * fmax(self->cost, self->usual_cost);
  if (leaps) {
    self->slope = fmax((seconds - self->usual_time) / step, self->slope / 4);
  }
  const double error = seconds - (self->usual_time + self->slope * step);
  const double weight = leaps ? 1 : fabs(error) > 0.2 * self->target ? 0.7 : 0.4;
  self->usual_cost += weight * step;
  self->usual_time += weight * (seconds - self->usual_time);
  self->slope =
      fmin(self->slope, self->usual_time / self->usual_cost); /* no fixed time is negative */
}

void cop_controller_report(cop_controller *controller, double seconds) {
  if (!(seconds > 0 && isfinite(seconds) && controller->cost > 0)) {
    return;
  }
  /* The paper starts from no time at all with every block reduced. */
  controller->percents[0] = controller->reports ? controller->percents[1] : 100;
  controller->times[0] = controller->times[1];
  controller->percents[1] = controller->percent;
  controller->times[1] = seconds;
  learn(controller, seconds);
  ++controller->reports;
}
