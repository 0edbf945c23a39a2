#include "Time/cop_time_summary.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

/* A bin that has values. */
typedef struct rise {
  double least;
  double most;
  double share; /* of the values in it and below */
} rise;

/* A cumulative distribution, which is known between its rises and not within them. */
typedef struct curve {
  rise *rises;
  int count;
} curve;

typedef struct history {
  curve kept; /* the last that was */
  bool seen;  /* it has had values */
} history;

struct cop_time_selector {
  cop_time_rules rules;
  int64_t steps;
  double entropy; /* of the last kept step */
  history *variables;
  int64_t capacity;
  int variable_count;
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
    for (int v = 0; v < selector->variable_count; ++v) {
      free(selector->variables[v].kept.rises);
    }
    free(selector->variables);
    free(selector);
  }
}

static curve curve_of(cop_context *context, const cop_distribution *values, int bins) {
  curve result = {cop_alloc(context, bins, sizeof(rise)), 0};
  for (int64_t bin = 0, below = 0; result.rises && bin < bins; ++bin) {
    if (values->counts[bin] > 0) {
      below += values->counts[bin];
      result.rises[result.count++] = (rise){values->ends[2 * bin], -values->ends[2 * bin + 1],
                                            (double)below / (double)values->total};
    }
  }
  return result;
}

/* How far `a` is sure to get above `b`: at the end of one of its rises, if `b` had finished all
 * that it has begun. To guess within a bin would find events in peaked data that are not there. */
static double lead_of(curve a, curve b) {
  double greatest = 0;
  for (int i = 0, begun = 0; i < a.count; ++i) {
    while (begun < b.count && b.rises[begun].least <= a.rises[i].most) {
      ++begun;
    }
    greatest = fmax(greatest, a.rises[i].share - (begun ? b.rises[begun - 1].share : 0));
  }
  return greatest;
}

static void decide_variable(cop_context *context, const cop_time_selector *self,
                            const cop_time_summary *summary, int v, bool step_is_kept,
                            cop_variable_decision *decision) {
  curve *last = &self->variables[v].kept;
  const curve now = curve_of(context, &summary->variables[v], summary->bins);
  decision->distance = fmax(lead_of(*last, now), lead_of(now, *last));
  const cop_variable_rule rule = self->rules.variables;
  const bool differs = last->count == 0 || decision->distance > self->rules.distance;
  decision->kept =
      step_is_kept &&
      (rule == COP_ALL_VARIABLES ||
       (now.count > 0 && (rule == COP_TOP_OF_CLUSTER ? decision->cluster == v : differs)));
  free(decision->kept ? last->rises : now.rises);
  if (decision->kept) {
    *last = now;
  }
}

static bool prepare(cop_context *context, cop_time_selector *self,
                    const cop_time_summary *summary) {
  if (summary->variable_count < self->variable_count) {
    cop_fail(context, COP_BAD_INPUT, "A step has fewer variables than the one before.");
  } else if (self->rules.variables == COP_TOP_OF_CLUSTER && !summary->information) {
    cop_fail(context, COP_BAD_INPUT, "The step was summarised without mutual information.");
  }
  while (self->variable_count < summary->variable_count &&
         cop_reserve(context, &self->variables, &self->capacity, summary->variable_count,
                     sizeof(history))) {
    self->variables[self->variable_count++] = (history){0};
  }
  return cop_ok(context);
}

cop_status cop_time_decide(cop_context *context, cop_time_selector *selector,
                           const cop_time_summary *summary, cop_step_decision *step,
                           cop_variable_decision *variables) {
  *step = (cop_step_decision){0};
  if (!prepare(context, selector, summary)) {
    return context->status;
  }
  const cop_time_rules *rules = &selector->rules;
  bool is_first = selector->steps == 0; /* of all, or with values of a variable */
  for (int v = 0; v < summary->variable_count; ++v) {
    variables[v] = (cop_variable_decision){
        .entropy = cop_entropy(summary->variables[v].counts, summary->bins, NULL), .cluster = v};
    step->entropy += variables[v].entropy;
    if (summary->variables[v].total > 0 && !selector->variables[v].seen) {
      is_first = selector->variables[v].seen = true;
    }
  }
  step->change = selector->steps > 0 ? fabs(step->entropy - selector->entropy) : 0;
  step->kept = rules->steps == COP_EVERY_MTH
                   ? selector->steps % (rules->interval ? rules->interval : 1) == 0
                   : is_first || step->change > rules->entropy_change;
  selector->entropy = step->kept ? step->entropy : selector->entropy;
  ++selector->steps;
  if (rules->variables == COP_TOP_OF_CLUSTER) {
    cop_time_cluster(context, summary, rules, variables);
  }
  for (int v = 0; v < summary->variable_count; ++v) {
    decide_variable(context, selector, summary, v, step->kept, &variables[v]);
  }
  return context->status;
}
