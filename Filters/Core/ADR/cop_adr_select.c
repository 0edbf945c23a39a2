/* Each leaf gets a quota. One that has more samples keeps those with the least hashes. */
#include "ADR/cop_adr_select.h"

#include "Binning/cop_records.h"
#include "Binning/cop_repeats.h"
#include "Binning/cop_sample_access.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_random.h"

#include <stdlib.h>

enum { SHARE = 1 << 14 };

typedef struct selector {
  cop_context *context;
  const cop_adr_leaves *leaves;
  const cop_adr_select_options *options;
  cop_unique unique;
  cop_array *chosen;
  int leaf_count;
  int64_t *counts; /* by leaf, on all ranks */
  int64_t *quotas;
  int64_t *limits; /* the greatest hash that is kept */
} selector;

static void locate(const selector *self, const cop_samples *block, cop_array *array) {
  const int64_t count = cop_samples_count(block);
  if (cop_array_create(self->context, &(cop_field){.type = COP_INT32, .components = 1}, count,
                       array)) {
    return;
  }
  int32_t *found = array->data;
  cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(cop_threads(self->context)) if (count > SHARE)
  for (int64_t first = 0; first < count; first += SHARE) {
    const int64_t end = !cop_progress_add(&progress, SHARE) ? 0
                        : count - first < SHARE             ? count
                                                            : first + SHARE;
    int leaf = -1;
    for (int64_t i = first; i < end; ++i) {
      double at[3];
      const bool counts = cop_samples_wants(block, i) && cop_samples_position(block, i, at);
      leaf = found[i] = counts ? cop_adr_leaf_at(self->leaves, at, leaf) : -1;
    }
  }
}

/* Collective. */
static bool count_samples(const selector *self) {
  memset(self->counts, 0, self->leaf_count * sizeof *self->counts);
  for (int b = 0; b < self->unique.count && cop_ok(self->context); ++b) {
    const int32_t *found = self->chosen[b].data;
    for (int64_t i = 0; i < self->chosen[b].count; ++i) {
      if (found[i] >= 0) {
        ++self->counts[found[i]];
      }
    }
  }
  return cop_reduce_integers(self->context, self->counts, self->leaf_count, COP_REDUCE_SUM);
}

/* Returns their sum. */
static int64_t set_quotas(const selector *self) {
  const cop_adr_select_options *options = self->options;
  int count;
  int *order =
      cop_adr_leaves_in_order(self->context, self->leaves, options->min_priority, NULL, &count);
  int64_t total = 0;
  for (int o = 0; o < count; ++o) {
    int64_t quota = self->counts[order[o]];
    quota = options->samples_per_leaf && quota > options->samples_per_leaf
                ? options->samples_per_leaf
                : quota;
    quota = options->budget && quota > options->budget - total ? options->budget - total : quota;
    total += self->quotas[order[o]] = quota;
  }
  free(order);
  return total;
}

/* A leaf belongs to the batch in which it starts, so the first is never empty. */
static void keep_batch(const selector *self, int64_t total) {
  const cop_adr_select_options *options = self->options;
  int count;
  int *order = cop_adr_leaves_in_order(self->context, self->leaves, 0, options->viewpoint, &count);
  cop_wide before = 0;
  for (int o = 0; o < count && total > 0; ++o) {
    const bool kept = before * options->batch_count / total == options->batch;
    before += self->quotas[order[o]];
    self->quotas[order[o]] *= kept;
  }
  free(order);
}

static bool is_thinned(const selector *self, int leaf) {
  return leaf >= 0 && self->quotas[leaf] > 0 && self->quotas[leaf] < self->counts[leaf];
}

static int64_t hash_of(const selector *self, int block, int64_t sample) {
  double at[3];
  (void)cop_samples_position(&self->unique.blocks[block], sample, at);
  return (int64_t)(cop_hash_position(self->options->seed, at) >> 1);
}

/* Collective. Only hashes that may be among the least travel: 8 deviations more than the quota. */
static void find_limits(const selector *self) {
  cop_context *context = self->context;
  cop_mail mail = {0};
  for (int b = 0; b < self->unique.count; ++b) {
    for (int64_t i = 0; i < self->chosen[b].count; ++i) {
      const int leaf = ((const int32_t *)self->chosen[b].data)[i];
      if (is_thinned(self, leaf)) {
        const double quota = (double)self->quotas[leaf];
        const int64_t record[2] = {leaf, hash_of(self, b, i)};
        (void)((double)record[1] * 0x1p-63 * (double)self->counts[leaf] <
                   quota + 8 * sqrt(quota) + 32 &&
               cop_mail_write(context, &mail, leaf % cop_rank_count(context), record,
                              sizeof record));
      }
    }
  }
  const cop_records hashes = cop_records_receive(context, &mail, 2);
  for (int64_t h = 0, first = 0; h < hashes.count; ++h) {
    const uint64_t leaf = hashes.words[2 * h].bits;
    first = leaf == hashes.words[2 * first].bits ? first : h;
    if (h - first < self->quotas[leaf]) {
      self->limits[leaf] = (int64_t)hashes.words[2 * h + 1].bits;
    }
  }
  free(hashes.words);
  (void)cop_reduce_integers(context, self->limits, self->leaf_count, COP_REDUCE_SUM);
}

static void drop_others(const selector *self) {
  for (int b = 0; b < self->unique.count; ++b) {
    int32_t *found = self->chosen[b].data;
    const int64_t count = self->chosen[b].count;
#pragma omp parallel for num_threads(cop_threads(self->context)) if (count > SHARE)
    for (int64_t i = 0; i < count; ++i) {
      const int leaf = found[i];
      if (leaf >= 0 && (self->quotas[leaf] == 0 ||
                        (is_thinned(self, leaf) && hash_of(self, b, i) > self->limits[leaf]))) {
        found[i] = -1;
      }
    }
  }
}

/* Collective. */
static void choose(const selector *self, cop_adr_select_report *report) {
  for (int b = 0; b < self->unique.count; ++b) {
    locate(self, &self->unique.blocks[b], &self->chosen[b]);
  }
  if (!count_samples(self)) {
    return;
  }
  const int64_t total = set_quotas(self);
  if (self->options->batch_count > 1) {
    keep_batch(self, total);
  }
  if (self->options->samples_per_leaf || self->options->budget) {
    find_limits(self);
  }
  drop_others(self);
  for (int leaf = 0, count = count_samples(self) ? self->leaf_count : 0; leaf < count; ++leaf) {
    report->samples += self->counts[leaf];
    report->leaves += self->counts[leaf] > 0;
  }
}

static bool check(cop_context *context, const cop_samples *blocks, int block_count,
                  const cop_adr_select_options *options) {
  if (options->samples_per_leaf < 0 || options->budget < 0) {
    cop_fail(context, COP_BAD_INPUT, "The budget and the samples per leaf must not be negative.");
  } else if (options->batch < 0 || (options->batch > 0 && options->batch >= options->batch_count)) {
    cop_fail(context, COP_BAD_INPUT, "There is no batch %d among %d; they count from 0.",
             options->batch, options->batch_count);
  }
  for (int b = 0; b < block_count && cop_ok(context); ++b) {
    (void)cop_samples_check(context, &blocks[b], NULL, blocks[b].on_cells);
  }
  return cop_ok(context);
}

cop_status cop_adr_select(cop_context *context, const cop_adr_leaves *leaves,
                          const cop_samples *blocks, int block_count,
                          const cop_adr_select_options *options, cop_array *chosen,
                          cop_adr_select_report *report) {
  *report = (cop_adr_select_report){0};
  for (int b = 0; b < block_count; ++b) {
    chosen[b] = (cop_array){0};
  }
  selector self = {context, leaves, options, .chosen = chosen,
                   .leaf_count = cop_adr_leaf_count(leaves)};
  self.counts = cop_alloc_zeroed(context, self.leaf_count, 3 * sizeof(int64_t));
  if (self.counts && check(context, blocks, block_count, options) &&
      cop_unique_create(context, blocks, block_count,
                        (cop_merging){.merge = options->merge_borders}, &self.unique)) {
    self.quotas = self.counts + self.leaf_count;
    self.limits = self.quotas + self.leaf_count;
    choose(&self, report);
  }
  cop_unique_free(&self.unique);
  free(self.counts);
  (void)cop_agree(context);
  return context->status;
}
