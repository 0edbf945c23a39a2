#include "Time/cop_time_summary.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>
#include <string.h>

struct cop_time_selector {
  cop_time_rules rules;
  int64_t steps;
  double entropy; /* of the last kept step */
  int variable_count;
  int bins;
  /* By variable, as last kept and as now: the range, and the share of values below each bin's end.
   */
  cop_range *ranges;
  double *shares;
};

cop_status cop_time_selector_create(cop_context *context, const cop_time_rules *rules,
                                    cop_time_selector **selector) {
  if ((unsigned)rules->steps > COP_ENTROPY_CHANGE ||
      (unsigned)rules->variables > COP_TOP_OF_CLUSTER) {
    cop_fail(context, COP_BAD_INPUT, "There is no such rule for steps or for variables.");
  } else if (rules->interval < 0 || rules->clusters < 0) {
    cop_fail(context, COP_BAD_INPUT,
             "The interval and the number of clusters must not be negative.");
  } else if (isnan(rules->entropy_change + rules->distance + rules->likeness)) {
    cop_fail(context, COP_BAD_INPUT, "A threshold is not a number.");
  }
  *selector = cop_alloc(context, 1, sizeof **selector);
  if (*selector) {
    **selector = (cop_time_selector){.rules = *rules};
  }
  return context->status;
}

void cop_time_selector_free(cop_time_selector *selector) {
  if (selector) {
    free(selector->ranges);
    free(selector->shares);
    free(selector);
  }
}

/* A cumulative distribution, linear within each bin, so that different ranges can be compared. */
typedef struct curve {
  cop_range *range;
  double *shares; /* bins + 1; the last is 0 if there are no values */
} curve;

static curve curve_of(const cop_time_selector *self, int slot) {
  return (curve){&self->ranges[slot], self->shares + (int64_t)slot * (self->bins + 1)};
}

/* The share of values below `value`, or with `inclusive` at it too. */
static double share_at(curve of, int bins, double value, bool inclusive) {
  const cop_range range = *of.range;
  if (value <= range.least || value >= range.most) {
    return value > range.least || (inclusive && value >= range.most);
  }
  const double at = (value / 2 - range.least / 2) / (range.most / 2 - range.least / 2) * bins;
  const int bin = at < bins ? (int)at : bins - 1;
  return of.shares[bin] + (at - bin) * (of.shares[bin + 1] - of.shares[bin]);
}

static double distance_of(curve a, curve b, int bins) {
  if (a.shares[bins] == 0 || b.shares[bins] == 0) {
    return a.shares[bins] != b.shares[bins];
  }
  double greatest = 0;
  for (int i = 0; i < 4 * (bins + 1); ++i) {
    const cop_range range = *(i & 1 ? a : b).range;
    const double part = (double)(i >> 2) / bins;
    const double value =
        range.least == range.most ? range.least : range.least * (1 - part) + range.most * part;
    greatest =
        fmax(greatest, fabs(share_at(a, bins, value, i & 2) - share_at(b, bins, value, i & 2)));
  }
  return greatest;
}

static void decide_variable(const cop_time_selector *self, const cop_time_summary *summary, int v,
                            bool step_is_kept, cop_variable_decision *decision) {
  const cop_distribution *values = &summary->variables[v];
  const curve last = curve_of(self, v);
  const curve now = curve_of(self, self->variable_count);
  *now.range = values->range;
  for (int64_t bin = 0, below = 0; bin < self->bins; ++bin) {
    below += values->counts[bin];
    now.shares[bin + 1] = below ? (double)below / (double)values->total : 0;
  }
  decision->distance = distance_of(last, now, self->bins);
  const cop_variable_rule rule = self->rules.variables;
  const bool differs = last.shares[self->bins] == 0 || decision->distance > self->rules.distance;
  decision->kept =
      step_is_kept &&
      (rule == COP_ALL_VARIABLES ||
       (values->total > 0 && (rule == COP_TOP_OF_CLUSTER ? decision->cluster == v : differs)));
  if (decision->kept) {
    *last.range = *now.range;
    memcpy(last.shares, now.shares, (self->bins + 1) * sizeof *now.shares);
  }
}

static bool prepare(cop_context *context, cop_time_selector *self,
                    const cop_time_summary *summary) {
  if (!self->ranges) {
    self->variable_count = summary->variable_count;
    self->bins = summary->bins;
    self->ranges = cop_alloc_zeroed(context, self->variable_count + 1, sizeof *self->ranges);
    self->shares =
        cop_alloc_zeroed(context, self->variable_count + 1, (self->bins + 1) * sizeof(double));
  }
  if (summary->variable_count != self->variable_count || summary->bins != self->bins) {
    cop_fail(context, COP_BAD_INPUT, "A step has other variables or bins than the first.");
  } else if (self->rules.variables == COP_TOP_OF_CLUSTER && !summary->information) {
    cop_fail(context, COP_BAD_INPUT, "The step was summarised without mutual information.");
  }
  return cop_ok(context) && self->shares;
}

cop_status cop_time_decide(cop_context *context, cop_time_selector *selector,
                           const cop_time_summary *summary, cop_step_decision *step,
                           cop_variable_decision *variables) {
  *step = (cop_step_decision){0};
  if (!prepare(context, selector, summary)) {
    return context->status;
  }
  const cop_time_rules *rules = &selector->rules;
  for (int v = 0; v < summary->variable_count; ++v) {
    variables[v] = (cop_variable_decision){
        .entropy = cop_entropy(summary->variables[v].counts, summary->bins, NULL), .cluster = v};
    step->entropy += variables[v].entropy;
  }
  step->change = selector->steps > 0 ? fabs(step->entropy - selector->entropy) : 0;
  step->kept = rules->steps == COP_EVERY_MTH
                   ? selector->steps % (rules->interval ? rules->interval : 1) == 0
                   : selector->steps == 0 || step->change > rules->entropy_change;
  selector->entropy = step->kept ? step->entropy : selector->entropy;
  ++selector->steps;
  if (rules->variables == COP_TOP_OF_CLUSTER) {
    cop_time_cluster(context, summary, rules, variables);
  }
  for (int v = 0; v < summary->variable_count; ++v) {
    decide_variable(selector, summary, v, step->kept, &variables[v]);
  }
  return context->status;
}
