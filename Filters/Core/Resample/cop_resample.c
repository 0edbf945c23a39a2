#include "Resample/cop_rows.h"

#include "Binning/cop_cover.h"
#include "Grid/cop_collective.h"

#include <stdlib.h>
#include <string.h>

static void check_bound(cop_context *context, const char *name, double value) {
  if (!(value >= 0)) {
    cop_fail(context, COP_BAD_INPUT, "The %s is %g; it must be 0 or more.", name, value);
  }
}

static bool check_options(cop_context *context, const cop_resample_options *options) {
  if ((unsigned)options->criterion > COP_SUM_OF_SQUARES) {
    cop_fail(context, COP_BAD_INPUT, "There is no criterion %d.", (int)options->criterion);
  }
  if (options->max_depth < -1) {
    cop_fail(context, COP_BAD_INPUT, "The greatest depth is %d; it must be -1 or more.",
             options->max_depth);
  }
  check_bound(context, "leaf budget", (double)options->leaf_budget);
  check_bound(context, "error bound", options->leaf_budget ? 0 : options->error_bound);
  check_bound(context, "floor of the mean", options->mean_floor);
  if (options->region) {
    check_bound(context, "region's error bound", options->region_error_bound);
    (void)cop_box_check(context, options->region);
  }
  return cop_ok(context);
}

static cop_rule rule_of(const cop_context *context, const cop_bins *bins,
                        const cop_resample_options *options) {
  cop_rule rule = {.bins = bins, .options = *options, .cut = COP_NEVER, .rank = cop_rank(context)};
  const int deepest = bins->frame.finest_level - bins->frame.root_level;
  if (options->max_depth < 0 || options->max_depth > deepest) {
    rule.options.max_depth = deepest;
  }
  rule.options.error_bound = options->leaf_budget ? 0 : options->error_bound;
  return rule;
}

/* Collective. */
static void fill_holes(cop_context *context, const cop_rule *rule, cop_harvest *harvests) {
  const int columns = rule->bins->columns.count;
  cop_letter codes = {0};
  for (int h = 0; h < cop_threads(context); ++h) {
    (void)cop_letter_write(context, &codes, harvests[h].hole_codes,
                           harvests[h].hole_count * (int64_t)sizeof(uint64_t));
  }
  double *values = cop_cover(context, rule->bins, rule->options.blocks, rule->options.block_count,
                             (const uint64_t *)codes.data, codes.size / (int64_t)sizeof(uint64_t));
  const double *next = values;
  for (int h = 0; values && h < cop_threads(context); ++h) {
    for (int64_t i = 0; i < harvests[h].hole_count; ++i, next += columns) {
      if (!isnan(*next)) {
        harvests[h].hole_rows[i]->masked = false;
        memcpy(harvests[h].hole_rows[i]->means, next, columns * sizeof *next);
        ++harvests[h].report.filled_leaves;
      }
    }
  }
  free(values);
  free(codes.data);
}

static int64_t count_above(const cop_letter *errors, double bound) {
  int64_t count = 0;
  for (int64_t i = 0; i < errors->size / (int64_t)sizeof bound; ++i) {
    count += ((const double *)errors->data)[i] > bound;
  }
  return count;
}

/* Collective. */
static cop_resample_report sum_up(cop_context *context, const cop_rule *rule,
                                  const cop_harvest *harvests) {
  double errors[3] = {rule->options.error_bound};
  for (int h = 0; h < cop_threads(context); ++h) {
    const cop_resample_report *part = &harvests[h].report;
    errors[0] = cop_greater(errors[0], part->error_bound);
    errors[1] = cop_greater(errors[1], part->largest_error);
    errors[2] = cop_greater(errors[2], part->region_error);
  }
  (void)cop_reduce_reals(context, errors, 3, COP_REDUCE_MAX);
  int64_t counts[4] = {0};
  for (int h = 0; h < cop_threads(context); ++h) {
    const cop_resample_report *part = &harvests[h].report;
    counts[0] += part->leaves + part->filled_leaves;
    counts[1] += part->filled_leaves;
    counts[2] += part->stopped_leaves + count_above(&harvests[h].deepest_errors, errors[0]);
    counts[3] += part->starved_leaves;
  }
  (void)cop_reduce_integers(context, counts, 4, COP_REDUCE_SUM);
  return (cop_resample_report){.leaves = counts[0],
                               .filled_leaves = counts[1],
                               .stopped_leaves = counts[2],
                               .starved_leaves = counts[3],
                               .error_bound = rule->options.leaf_budget ? errors[0]
                                                                        : rule->options.error_bound,
                               .largest_error = errors[1],
                               .region_error = errors[2],
                               .max_depth = rule->options.max_depth};
}

/* Collective. */
static void refine(cop_context *context, cop_rule rule, cop_forest *forest,
                   cop_resample_report *report) {
  cop_candidates roots = {0};
  cop_harvest *harvests = cop_alloc_zeroed(context, cop_threads(context), sizeof *harvests);
  if (harvests && cop_rule_roots(context, &rule, &roots) &&
      (!rule.options.leaf_budget || cop_rule_fit_budget(context, &rule, &roots)) &&
      cop_rows_grow(context, &rule, &roots, harvests)) {
    if (rule.options.fill_holes) {
      fill_holes(context, &rule, harvests);
    }
    *report = sum_up(context, &rule, harvests);
    (void)cop_rows_assemble(context, rule.bins, harvests, forest);
  }
  for (int h = 0; harvests && h < cop_threads(context); ++h) {
    cop_harvest_free(&harvests[h]);
  }
  free(harvests);
  free(roots.items);
}

cop_status cop_resample(cop_context *context, const cop_bins *bins,
                        const cop_resample_options *options, cop_forest *forest,
                        cop_resample_report *report) {
  *forest = (cop_forest){0};
  *report = (cop_resample_report){0};
  if (check_options(context, options) && bins->top) {
    refine(context, rule_of(context, bins, options), forest, report);
  }
  if (!cop_agree(context)) {
    cop_forest_free(forest);
    *report = (cop_resample_report){0};
  }
  return context->status;
}
