#include "Time/cop_time_summary.h"

#include "Binning/cop_repeats.h"
#include "Binning/cop_sample_access.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>
#include <string.h>

/* A joint histogram has few bins, because sparse counts make any two variables look related. */
enum { RUN = 512, SHARE = 64 * RUN, JOINT_BINS = 32 };

typedef struct reader {
  cop_context *context;
  cop_sample_columns columns;
  cop_unique *views; /* for each variable, its blocks */
  int block_count;
  cop_time_summary *summary;
} reader;

static const cop_samples *view_of(const reader *self, int variable, int block) {
  return &self->views[variable].blocks[block];
}

static void add_with_ends(const cop_scale *scale, const double *values, int size, int64_t *counts,
                          double *ends) {
  int32_t bins[RUN];
  cop_scale_apply(scale, values, size, bins);
  for (int i = 0; i < size; ++i) {
    double *own = ends + 2 * bins[i];
    own[0] = values[i] < own[0] ? values[i] : own[0];
    own[1] = -values[i] < own[1] ? -values[i] : own[1];
    ++counts[bins[i]];
  }
}

/* With two variables, counts[i (bins + 1) + j] is for bin i of the second and j of the first. */
static void count_share(const reader *self, const cop_samples *const *views,
                        const cop_scale *scales, int64_t first, int64_t end, int64_t *counts,
                        double *ends) {
  double values[RUN];
  int32_t bins[2][RUN];
  for (; first < end; first += RUN) {
    const int size = end - first < RUN ? (int)(end - first) : RUN;
    cop_samples_load(views[0], &self->columns, first, size, values);
    if (!views[1]) {
      add_with_ends(scales, values, size, counts, ends);
      continue;
    }
    cop_scale_apply(&scales[0], values, size, bins[0]);
    cop_samples_load(views[1], &self->columns, first, size, values);
    cop_scale_apply(&scales[1], values, size, bins[1]);
    for (int i = 0; i < size; ++i) {
      ++counts[bins[1][i] * (scales->bins + 1) + bins[0][i]];
    }
  }
}

/* Collective. Of variable `a`, with its ends; or jointly with `b` unless that is -1. */
static void count_values(const reader *self, int a, int b, int bins, int64_t *counts) {
  const cop_distribution *variables = self->summary->variables;
  const cop_scale scales[2] = {cop_scale_of(variables[a].range, bins),
                               cop_scale_of(variables[b < 0 ? a : b].range, bins)};
  const int size = (bins + 1) * (b < 0 ? 1 : bins + 1);
  memset(counts, 0, size * sizeof *counts);
  double unused;
  double *ends = b < 0 ? variables[a].ends : &unused;
  const int end_count = b < 0 ? 2 * size : 1;
  for (int e = 0; e < end_count; ++e) {
    ends[e] = INFINITY;
  }
  for (int block = 0; block < self->block_count; ++block) {
    const cop_samples *views[2] = {view_of(self, a, block), b < 0 ? NULL : view_of(self, b, block)};
    const bool has =
        views[0]->scalar.field.components && (b < 0 || views[1]->scalar.field.components);
    const int64_t count = has ? cop_samples_count(views[0]) : 0;
    cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel for schedule(guided) reduction(+ : counts[:size]) reduction(min : ends[:end_count])                             \
    num_threads(cop_threads(self->context)) if (count > SHARE)
    for (int64_t first = 0; first < count; first += SHARE) {
      if (cop_progress_add(&progress, SHARE)) {
        count_share(self, views, scales, first, count - first < SHARE ? count : first + SHARE,
                    counts, ends);
      }
    }
  }
  (void)cop_reduce_integers(self->context, counts, size, COP_REDUCE_SUM);
  (void)(b < 0 && cop_reduce_reals(self->context, ends, end_count, COP_REDUCE_MIN));
}

/* Collective. */
static double information_of(const reader *self, int a, int b) {
  const int bins = self->summary->bins < JOINT_BINS ? self->summary->bins : JOINT_BINS;
  int64_t counts[(JOINT_BINS + 1) * (JOINT_BINS + 1)];
  int64_t margins[2][JOINT_BINS] = {{0}};
  count_values(self, a, b, bins, counts);
  for (int i = 0; i < bins; ++i) {
    counts[i * (bins + 1) + bins] = 0; /* where one has no value */
    for (int j = 0; j < bins; ++j) {
      margins[0][i] += counts[i * (bins + 1) + j];
      margins[1][j] += counts[i * (bins + 1) + j];
    }
  }
  if (a == b) {
    return cop_entropy(margins[0], bins, NULL);
  }
  return fmax(0, cop_entropy(margins[0], bins, NULL) + cop_entropy(margins[1], bins, NULL) -
                     cop_entropy(counts, bins * (bins + 1), NULL));
}

/* Collective. */
static void read_variables(const reader *self, const cop_time_variable *variables,
                           const cop_time_summary_options *options) {
  cop_time_summary *summary = self->summary;
  const int count = summary->variable_count;
  for (int v = 0; v < count && cop_ok(self->context); ++v) {
    cop_distribution *one = &summary->variables[v];
    one->range = options->range[0] < options->range[1]
                     ? (cop_range){options->range[0], options->range[1]}
                     : cop_samples_range(self->context, self->views[v].blocks, self->block_count,
                                         &self->columns);
    one->counts = cop_alloc(self->context, summary->bins + 1, sizeof *one->counts);
    one->ends = cop_alloc(self->context, summary->bins + 1, 2 * sizeof *one->ends);
    if (one->counts && one->ends) {
      count_values(self, v, -1, summary->bins, one->counts);
      for (int bin = 0; bin < summary->bins; ++bin) {
        one->total += one->counts[bin];
      }
    }
  }
  if (options->mutual_information) {
    summary->information = cop_alloc_zeroed(self->context, (int64_t)count * count, sizeof(double));
  }
  for (int a = 0; summary->information && a < count; ++a) {
    for (int b = 0; b <= a; ++b) {
      if (variables[a].on_cells == variables[b].on_cells) {
        summary->information[a * count + b] = summary->information[b * count + a] =
            information_of(self, a, b);
      }
    }
  }
}

/* Collective. Which copy of a point counts depends on the variable. */
static bool view_variables(reader *self, const cop_samples *blocks,
                           const cop_time_variable *variables, bool merge) {
  const int count = self->summary->variable_count;
  self->views = cop_alloc_zeroed(self->context, count, sizeof *self->views);
  cop_samples *views = cop_duplicate(self->context, blocks, self->block_count, sizeof *views);
  for (int v = 0; self->views && views && v < count && cop_ok(self->context); ++v) {
    for (int b = 0; b < self->block_count; ++b) {
      views[b].on_cells = variables[v].on_cells;
      views[b].scalar = variables[v].scalars[b];
      (void)(views[b].scalar.field.components &&
             cop_samples_check(self->context, &views[b], &self->columns, false));
    }
    const cop_merging how = {merge && !variables[v].on_cells, .columns = &self->columns};
    (void)(cop_ok(self->context) &&
           cop_unique_create(self->context, views, self->block_count, how, &self->views[v]));
  }
  free(views);
  return cop_ok(self->context);
}

cop_status cop_time_summarise(cop_context *context, const cop_samples *blocks, int block_count,
                              const cop_time_variable *variables, int variable_count,
                              const cop_time_summary_options *options, cop_time_summary **summary) {
  reader self = {context,
                 {.fills = (double *)options->fill_values, .fill_count = options->fill_value_count},
                 .block_count = block_count,
                 .summary = cop_alloc_zeroed(context, 1, sizeof *self.summary)};
  for (int b = 0; b < block_count; ++b) {
    (void)cop_samples_check(context, &blocks[b], NULL, false);
  }
  const int bins = options->bins ? options->bins : 256;
  if (self.summary && cop_bin_count_check(context, bins)) {
    self.summary->variables = cop_alloc_zeroed(context, variable_count, sizeof(cop_distribution));
    self.summary->variable_count = self.summary->variables ? variable_count : 0;
    self.summary->bins = bins;
    if (view_variables(&self, blocks, variables, options->merge_borders)) {
      read_variables(&self, variables, options);
    }
  }
  for (int v = 0; self.views && v < variable_count; ++v) {
    cop_unique_free(&self.views[v]);
  }
  free(self.views);
  if (!cop_agree(context)) {
    cop_time_summary_free(self.summary);
    self.summary = NULL;
  }
  *summary = self.summary;
  return context->status;
}

void cop_time_summary_free(cop_time_summary *summary) {
  if (summary) {
    for (int v = 0; v < summary->variable_count; ++v) {
      free(summary->variables[v].counts);
      free(summary->variables[v].ends);
    }
    free(summary->variables);
    free(summary->information);
    free(summary);
  }
}
