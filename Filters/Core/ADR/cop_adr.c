/* Both strategies grow the tree level by level. Top down surveys each level's nodes; bottom up has
 * surveyed all levels in one reading, and looks them up. */
#include "ADR/cop_adr.h"

#include "ADR/cop_gathered.h"
#include "ADR/cop_ranking.h"
#include "ADR/cop_survey.h"
#include "Binning/cop_repeats.h"
#include "Grid/cop_collective.h"

#include <stdlib.h>

typedef struct grower {
  cop_context *context;
  const cop_adr_options *options;
  cop_survey survey;
  cop_gathered gathered;
  cop_ranking ranking;
  cop_range range;       /* of all samples, if the gauge needs it */
  int until;             /* the last level */
  int64_t first;         /* of the nodes of the current level */
  cop_finding *findings; /* this rank's, of those */
  cop_adr_report *report;
} grower;

static void check_measure(cop_context *context, const cop_adr_options *options) {
  const double *at = options->viewpoint;
  if (options->measure == COP_ADR_ENTROPY && options->bins != 0) {
    (void)cop_bin_count_check(context, options->bins);
  } else if (options->measure == COP_ADR_CLOSENESS && options->value_count < 1) {
    cop_fail(context, COP_BAD_INPUT, "Closeness needs at least one value of interest.");
  } else if (options->measure == COP_ADR_DISTANCE && !isfinite(at[0] + at[1] + at[2])) {
    cop_fail(context, COP_BAD_INPUT, "The viewpoint is not finite.");
  } else if (options->measure == COP_ADR_FEATURES &&
             !(options->feature_range[0] <= options->feature_range[1] &&
               options->link_length >= 0)) {
    cop_fail(context, COP_BAD_INPUT,
             "The features' range descends, or their link length is negative.");
  }
  for (int v = 0; options->measure == COP_ADR_CLOSENESS && v < options->value_count; ++v) {
    if (!isfinite(options->values[v])) {
      cop_fail(context, COP_BAD_INPUT, "A value of interest is %g.", options->values[v]);
    }
  }
}

static bool check_options(cop_context *context, const cop_adr_options *options) {
  const cop_adr_callback *callback = options->callback;
  if ((unsigned)options->measure > COP_ADR_DISTANCE) {
    cop_fail(context, COP_BAD_INPUT, "There is no measure %d.", (int)options->measure);
  } else if (isnan(options->threshold)) {
    cop_fail(context, COP_BAD_INPUT, "The threshold is not a number.");
  } else if (options->max_depth < -1) {
    cop_fail(context, COP_BAD_INPUT, "The greatest depth is %d; it must be -1 or more.",
             options->max_depth);
  } else if (options->max_leaves < 0 || options->min_samples < 0) {
    cop_fail(context, COP_BAD_INPUT,
             "The most leaves and the fewest samples must not be negative.");
  } else if (!callback) {
    check_measure(context, options);
  } else if (!callback->add || !callback->measure || callback->state_size > 1 << 20) {
    cop_fail(context, COP_BAD_INPUT,
             "A callback needs `add`, `measure`, and a state of at most 1 MiB.");
  }
  return cop_ok(context);
}

/* What a percentage refers to. */
static double whole_of(const grower *self) {
  const cop_adr_options *options = self->options;
  if (options->callback ||
      (options->measure != COP_ADR_CLOSENESS && options->measure != COP_ADR_DISTANCE)) {
    return self->ranking.nodes->measure;
  }
  if (options->measure == COP_ADR_CLOSENESS) {
    return self->range.most - self->range.least;
  }
  double bounds[6];
  cop_code_bounds(self->ranking.frame, COP_TOP_CODE, bounds);
  double farthest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double at = options->viewpoint[axis];
    farthest = hypot(farthest, fmax(at - bounds[2 * axis], bounds[2 * axis + 1] - at));
  }
  return farthest;
}

/* Under 100% of a negative maximum lies above it, and of a positive minimum below it, where nothing
 * could pass. Such a threshold goes as far to the other side. */
static double threshold_of(const grower *self) {
  const cop_adr_options *options = self->options;
  if (!options->percentage) {
    return options->threshold;
  }
  const double whole = whole_of(self);
  const double share = options->threshold / 100;
  const bool is_minimum = !options->callback && options->measure == COP_ADR_MIN;
  const bool mirrored = share < 1 && (options->below ? is_minimum && whole > 0 : whole < 0);
  return (mirrored ? 2 - share : share) * whole;
}

/* Collective. */
static void survey_level(grower *self, int until) {
  const int64_t count = self->ranking.count - self->first;
  uint64_t *codes = cop_alloc(self->context, count, sizeof *codes);
  for (int64_t n = 0; codes && n < count; ++n) {
    codes[n] = self->ranking.nodes[self->first + n].code;
  }
  (void)(codes && cop_survey_nodes(&self->survey, codes, count, until, self->findings));
  free(codes);
}

/* Collective. One rank knows each node and the others add zeros, so the sums are exact. */
static void share_level(const grower *self) {
  enum { BATCH = 1 << 15 };
  double(*pairs)[2] = cop_alloc(self->context, BATCH, sizeof *pairs);
  const bool merges = cop_gauge_merges(self->options);
  for (int64_t first = self->first; pairs && first < self->ranking.count; first += BATCH) {
    cop_ranked *nodes = self->ranking.nodes + first;
    const int count =
        self->ranking.count - first < BATCH ? (int)(self->ranking.count - first) : BATCH;
    for (int n = 0; n < count; ++n) {
      const cop_finding own = self->findings[first - self->first + n];
      const cop_finding found = own.count ? own : cop_survey_settled(&self->survey, nodes[n].code);
      pairs[n][0] = (double)found.count;
      pairs[n][1] = found.measure;
    }
#pragma omp parallel for schedule(dynamic) num_threads(cop_threads(self->context)) if (!merges)
    for (int n = 0; n < (merges ? 0 : count); ++n) {
      pairs[n][1] = cop_gathered_measure(self->context, self->ranking.frame, &self->gathered,
                                         self->options, nodes[n].code);
    }
    (void)cop_reduce_reals(self->context, *pairs, 2 * count, COP_REDUCE_SUM);
    for (int n = 0; n < count; ++n) {
      nodes[n].count = (int64_t)pairs[n][0];
      nodes[n].measure = nodes[n].count ? pairs[n][1] + 0.0 : nodes[n].measure;
    }
  }
  free(pairs);
}

static void report_roots(const grower *self) {
  double best = NAN;
  for (int64_t n = self->first; n < self->ranking.count; ++n) {
    const cop_ranked *root = &self->ranking.nodes[n];
    if (root->count > 0) {
      best = self->options->below ? fmin(best, root->measure) : fmax(best, root->measure);
    }
  }
  self->report->root_measure = isnan(best) ? 0 : best;
  self->report->no_root_passes =
      !isnan(best) && !cop_adr_exceeds(self->options, self->report->threshold, best);
}

static void judge_level(const grower *self, int level) {
  const cop_adr_options *options = self->options;
  const bool above_roots = level < self->ranking.frame->root_level;
  if (level == 0) {
    self->report->samples = self->ranking.nodes->count;
    self->report->threshold = threshold_of(self);
  }
  if (level == self->ranking.frame->root_level) {
    report_roots(self);
  }
  for (int64_t n = self->first; n < self->ranking.count; ++n) {
    cop_ranked *node = &self->ranking.nodes[n];
    const double importance = options->below ? -node->measure : node->measure;
    node->importance =
        !above_roots && importance < node->importance ? importance : node->importance;
    const bool matters =
        node->count > 0 && cop_adr_exceeds(options, self->report->threshold, node->measure);
    const bool wants_children = !above_roots && level < self->until && matters;
    node->promoted = node->small = wants_children && node->count < options->min_samples;
    node->refined = node->passes = above_roots ? node->count > 0 : wants_children && !node->small;
  }
  if (options->max_leaves > 0 && !above_roots) {
    cop_ranking_fit(self->context, &self->ranking, options->max_leaves);
  }
}

/* A child starts with its parent's measure, so that a masked one widens no range. */
static void list_children(grower *self) {
  cop_ranking *ranking = &self->ranking;
  const int children = ranking->frame->geometry.children;
  const int64_t end = ranking->count;
  int64_t more = 0;
  for (int64_t n = self->first; n < end; ++n) {
    more += ranking->nodes[n].refined ? children : 0;
  }
  cop_finding *findings = cop_alloc_zeroed(self->context, more, sizeof *findings);
  const bool fits = findings && cop_reserve(self->context, &ranking->nodes, &ranking->capacity,
                                            end + more, sizeof(cop_ranked));
  for (int64_t n = self->first; fits && n < end; ++n) {
    cop_ranked *node = &ranking->nodes[n];
    const cop_finding *found = self->findings[n - self->first].children;
    node->elder = node->refined ? (uint64_t)ranking->count : 0;
    for (int c = 0; node->refined && c < children; ++c) {
      findings[ranking->count - end] = found ? found[c] : (cop_finding){0};
      ranking->nodes[ranking->count++] =
          (cop_ranked){.code = cop_code_child(ranking->frame, node->code, c),
                       .measure = node->measure,
                       .importance = node->importance};
    }
  }
  free(self->findings);
  self->findings = findings;
  self->first = end;
}

/* Collective. */
static void grow(grower *self) {
  cop_ranking *ranking = &self->ranking;
  self->findings = cop_alloc_zeroed(self->context, 1, sizeof *self->findings);
  if (cop_reserve(self->context, &ranking->nodes, &ranking->capacity, 1, sizeof(cop_ranked))) {
    ranking->nodes[ranking->count++] = (cop_ranked){.code = COP_TOP_CODE, .importance = INFINITY};
  }
  for (int level = 0; self->first < ranking->count && cop_ok(self->context); ++level) {
    if (self->report->top_down || level == 0) {
      survey_level(self, self->report->top_down ? level : self->until);
    }
    if (cop_ok(self->context)) {
      share_level(self);
      judge_level(self, level);
      list_children(self);
    }
  }
  free(self->findings);
}

/* Collective. */
static void rank_samples(cop_context *context, cop_bins *bins, const cop_samples *blocks,
                         const cop_unique *unique, const cop_adr_options *options,
                         cop_forest *forest, cop_adr_report *report) {
  const cop_frame *frame = &bins->frame;
  const bool shallow =
      options->max_depth >= 0 && options->max_depth < frame->finest_level - frame->root_level;
  grower self = {context, options, .ranking.frame = frame, .report = report,
                 .until = shallow ? frame->root_level + options->max_depth : frame->finest_level};
  if (cop_gauge_needs_range(options)) {
    self.range = cop_samples_range(context, unique->blocks, unique->count, &bins->columns);
  }
  if (!cop_gauge_merges(options)) {
    /* A census needs all copies of a point, because each links it within its own block. */
    self.gathered = cop_gathered_create(context, bins, options->callback ? unique->blocks : blocks,
                                        unique->count, options);
  }
  cop_gauge gauge;
  cop_gauge_init(options, frame, self.range, &gauge);
  cop_stock stock;
  if (cop_stock_create(context, bins, unique->blocks, unique->count, &stock) &&
      cop_survey_create(context, &stock, &gauge, &self.survey)) {
    grow(&self);
  }
  cop_survey_free(&self.survey);
  cop_stock_free(&stock);
  if (cop_ok(context)) {
    cop_ranking_plant(context, &self.ranking, forest, report);
  }
  cop_gathered_free(&self.gathered);
  free(self.ranking.nodes);
}

cop_status cop_adr_tree(cop_context *context, const cop_samples *blocks, int block_count,
                        const cop_adr_options *options, cop_forest *forest,
                        cop_adr_report *report) {
  *forest = (cop_forest){0};
  *report = (cop_adr_report){.top_down = options->top_down || !cop_gauge_merges(options)};
  cop_bins_options scalar_only = options->samples;
  scalar_only.field_count = 0;
  for (int axis = 0; axis < 3; ++axis) {
    scalar_only.roots[axis] += scalar_only.roots[axis] == 0;
  }
  cop_bins *bins = cop_alloc_zeroed(context, 1, sizeof *bins);
  cop_unique unique = {0};
  if (bins && check_options(context, options) &&
      cop_bins_prepare(context, blocks, block_count, &scalar_only, bins) &&
      bins->frame.geometry.dimension > 0 &&
      cop_unique_create(context, blocks, block_count,
                        (cop_merging){scalar_only.merge_borders, .columns = &bins->columns},
                        &unique)) {
    rank_samples(context, bins, blocks, &unique, options, forest, report);
  }
  cop_unique_free(&unique);
  cop_bins_free(bins);
  if (!cop_agree(context)) {
    cop_forest_free(forest);
    *report = (cop_adr_report){0};
  }
  return context->status;
}
