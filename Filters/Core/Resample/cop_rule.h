/* The refinement rule.
 *
 * Nodes that want refining stand in one order, the same on every rank: by priority, then by level,
 * then along the curve. A node's priority is its error, or infinite if the region needs it, but no
 * more than its parent's. So every start of the order is a tree, and a budget is a cut in it. */
#ifndef COP_RULE_H
#define COP_RULE_H

#include "Binning/cop_bin.h"
#include "Grid/cop_box.h"
#include "Resample/cop_resample.h"

#include <float.h>

__extension__ typedef unsigned __int128 cop_turn; /* a position in the order */

#define COP_NEVER (~(cop_turn)0)

typedef struct cop_rule {
  const cop_bins *bins;
  cop_resample_options options; /* with max_depth lowered, and error_bound 0 under a budget */
  cop_turn cut;                 /* nodes from here on stay leaves */
  int rank;
} cop_rule;

typedef struct cop_deviations {
  double standard;
  double largest;
  double scale; /* what normalises them; positive */
} cop_deviations;

typedef struct cop_verdict {
  uint64_t code;
  double error;
  double priority; /* 0 if the node meets its bounds */
  int depth;
  cop_overlap overlap; /* with the region */
} cop_verdict;

typedef struct cop_candidate {
  cop_bin bin;
  cop_verdict verdict;
} cop_candidate;

/* Zero-initialise it, and free `items`. */
typedef struct cop_candidates {
  cop_candidate *items;
  int64_t count;
  int64_t capacity;
} cop_candidates;

COP_INLINE bool cop_candidates_add(cop_context *context, cop_candidates *list, const cop_bin *bin,
                                   const cop_verdict *verdict) {
  if (list->count == list->capacity &&
      !cop_reserve(context, &list->items, &list->capacity, list->count + 1, sizeof *list->items)) {
    return false;
  }
  list->items[list->count++] = (cop_candidate){*bin, *verdict};
  return true;
}

COP_INLINE double cop_greater(double a, double b) {
  return a > b ? a : b;
}

COP_INLINE cop_deviations cop_deviations_of(const cop_rule *rule, const cop_summary *summary) {
  if (summary->least == summary->most) {
    return (cop_deviations){0, 0, 1};
  }
  const double least_scale = cop_greater(1e-6 * cop_greater(-summary->least, summary->most),
                                         cop_greater(rule->options.mean_floor, DBL_MIN));
  const double largest = cop_greater(summary->most - summary->mean, summary->mean - summary->least);
  const double standard = sqrt(summary->squares / (double)summary->count);
  return (cop_deviations){standard < largest ? standard : largest, largest,
                          cop_greater(fabs(summary->mean), least_scale)};
}

COP_INLINE double cop_deviations_error(cop_deviations deviations, cop_criterion criterion) {
  const bool largest = criterion == COP_MAX_DEVIATION || criterion == COP_NORMALIZED_MAX_DEVIATION;
  const double error = largest ? deviations.largest : deviations.standard;
  return criterion >= COP_NORMALIZED_STANDARD_DEVIATION ? error / deviations.scale : error;
}

/* Sets the overlap, and the error if a callback gives it. */
void cop_rule_locate(const cop_rule *rule, const cop_summary *summary, cop_verdict *verdict);

COP_INLINE bool cop_region_needs(const cop_rule *rule, const cop_verdict *verdict) {
  return verdict->overlap != COP_OUTSIDE && verdict->error > rule->options.region_error_bound;
}

COP_INLINE cop_verdict cop_rule_judge(const cop_rule *rule, const cop_verdict *parent,
                                      uint64_t code, const cop_summary *summary,
                                      cop_deviations deviations) {
  cop_verdict verdict = {.code = code, .depth = parent->depth + 1, .overlap = parent->overlap};
  if (summary->count == 0) {
    return verdict;
  }
  verdict.error = rule->options.criterion == COP_SUM_OF_SQUARES
                      ? (double)summary->count * (deviations.standard * deviations.standard)
                      : cop_deviations_error(deviations, rule->options.criterion);
  if (rule->options.error || verdict.overlap == COP_PARTLY_INSIDE) {
    cop_rule_locate(rule, summary, &verdict);
  }
  if (cop_region_needs(rule, &verdict)) {
    verdict.priority = parent->priority;
  } else if (verdict.overlap != COP_INSIDE && verdict.error > rule->options.error_bound) {
    verdict.priority = verdict.error < parent->priority ? verdict.error : parent->priority;
  }
  return verdict;
}

/* Positive doubles are in the order of their bits. */
COP_INLINE cop_turn cop_turn_of(const cop_verdict *verdict) {
  const cop_word priority = {.value = verdict->priority};
  return verdict->priority > 0 ? (cop_turn)~priority.bits << 64 | verdict->code : COP_NEVER;
}

COP_INLINE bool cop_rule_refines(const cop_rule *rule, const cop_verdict *verdict) {
  return cop_turn_of(verdict) < rule->cut && verdict->depth < rule->options.max_depth;
}

/* Whether this rank can get the node's children. */
COP_INLINE bool cop_rule_reaches(const cop_rule *rule, const cop_bin *bin) {
  return bin->shared || bin->owner == rule->rank;
}

COP_INLINE const cop_bin *cop_rule_children(const cop_rule *rule, const cop_candidate *node,
                                            cop_bin room[COP_BIN_CHILDREN]) {
  return cop_bin_children(rule->bins, &node->bin,
                          rule->bins->frame.root_level + node->verdict.depth, room);
}

/* Lists the roots that this rank reaches, empty ones too. */
bool cop_rule_roots(cop_context *context, const cop_rule *rule, cop_candidates *roots);

/* Collective. Sets the latest cut that leaves no more visible leaves than the budget. */
bool cop_rule_fit_budget(cop_context *context, cop_rule *rule, const cop_candidates *roots);

#endif
