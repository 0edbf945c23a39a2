/* Each leaf gets a quota. One that has more samples keeps those with the least lots, which are
 * hashes of their positions. */
#include "ADR/cop_adr_select.h"

#include "ADR/cop_locate.h"
#include "Binning/cop_records.h"
#include "Binning/cop_sample_access.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_random.h"

#include <stdlib.h>

enum { SHARE = 1 << 14 };

typedef struct selector {
  cop_context *context;
  const cop_adr_leaves *leaves;
  const cop_adr_select_options *options;
  cop_sample_columns columns;
  const cop_samples *blocks;
  cop_array *chosen;
  int block_count;
  int leaf_count;
  int64_t *counts; /* by leaf, on all ranks */
  int64_t *quotas;
  int64_t *posted; /* how many are likely to be chosen */
} selector;

/* Collective. */
static bool count_samples(const selector *self) {
  memset(self->counts, 0, self->leaf_count * sizeof *self->counts);
  for (int b = 0; b < self->block_count && cop_ok(self->context); ++b) {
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

/* The words of a sample that may be chosen, in the order in which they decide. The first has its
 * leaf and its lot. */
enum { LOT, VALUE, ORIGIN, SAMPLE, CANDIDATE, LOT_BITS = 33 };

static double value_of(const selector *self, int block, int64_t sample) {
  return self->options->by_value && !self->options->across
             ? cop_samples_scalar(&self->blocks[block], &self->columns, sample)
             : 0;
}

/* Only lots that may be among the least travel: 8 deviations more than the quota. */
static bool is_likely(const selector *self, int leaf, uint64_t lot) {
  const double quota = (double)self->quotas[leaf];
  return (double)lot / (double)(UINT64_C(1) << LOT_BITS) * (double)self->counts[leaf] <
         quota + 8 * sqrt(quota) + 32;
}

/* Posts the likely samples; or else the others, of leaves that had too few likely ones. */
static void post_candidates(const selector *self, bool likely, cop_mail *mail) {
  cop_context *context = self->context;
  for (int b = 0; b < self->block_count; ++b) {
    for (int64_t i = 0; i < self->chosen[b].count && cop_poll_at(context, i); ++i) {
      const int leaf = ((const int32_t *)self->chosen[b].data)[i];
      if (!is_thinned(self, leaf) || (!likely && self->posted[leaf] >= self->quotas[leaf])) {
        continue;
      }
      double at[3];
      (void)cop_samples_position(&self->blocks[b], i, at);
      const uint64_t hash = cop_hash_position(self->options->seed, at);
      const uint64_t lot = hash >> (64 - LOT_BITS);
      if (is_likely(self, leaf, lot) == likely) {
        const uint64_t record[CANDIDATE] = {
            (uint64_t)leaf << LOT_BITS | lot, cop_hash(hash, cop_sort_key(value_of(self, b, i))),
            (uint64_t)cop_rank(context) << 32 | (uint64_t)b, (uint64_t)i};
        (void)cop_mail_write(context, mail, leaf % cop_rank_count(context), record, sizeof record);
        self->posted[leaf] += likely;
      }
    }
  }
}

/* Collective. The origin, sample and leaf of this rank's samples that stay in thinned leaves. */
static cop_records draw_lots(const selector *self) {
  cop_context *context = self->context;
  cop_mail mail = {0};
  post_candidates(self, true, &mail);
  if (cop_reduce_integers(context, self->posted, self->leaf_count, COP_REDUCE_SUM)) {
    post_candidates(self, false, &mail); /* samples at one position share a lot */
  }
  const cop_records candidates = cop_records_receive(context, &mail, CANDIDATE);
  for (int64_t c = 0, first = 0; c < candidates.count; ++c) {
    const cop_word *one = candidates.words + c * CANDIDATE;
    const uint64_t leaf = one[LOT].bits >> LOT_BITS;
    first = leaf == candidates.words[first * CANDIDATE + LOT].bits >> LOT_BITS ? first : c;
    if (c - first < self->quotas[leaf]) {
      const cop_word winner[3] = {one[ORIGIN], one[SAMPLE], {leaf}};
      (void)cop_mail_write(context, &mail, (int)(one[ORIGIN].bits >> 32), winner, sizeof winner);
    }
  }
  free(candidates.words);
  return cop_records_receive(context, &mail, 3);
}

static void drop_others(const selector *self, cop_records winners) {
  for (int b = 0; b < self->block_count; ++b) {
    int32_t *found = self->chosen[b].data;
    const int64_t count = self->chosen[b].count;
#pragma omp parallel for num_threads(cop_threads(self->context)) if (count > SHARE)
    for (int64_t i = 0; i < count; ++i) {
      if (found[i] >= 0 && self->quotas[found[i]] < self->counts[found[i]]) {
        found[i] = -1;
      }
    }
  }
  for (int64_t w = 0; w < winners.count; ++w) {
    const cop_word *winner = winners.words + 3 * w;
    ((int32_t *)self->chosen[(uint32_t)winner[0].bits].data)[winner[1].bits] =
        (int32_t)winner[2].bits;
  }
}

/* Collective. */
static void choose(const selector *self, cop_adr_select_report *report) {
  cop_locate(self->context, self->leaves, self->blocks, self->block_count, self->options,
             &self->columns, self->chosen);
  if (!count_samples(self)) {
    return;
  }
  const int64_t total = set_quotas(self);
  if (self->options->batch_count > 1) {
    keep_batch(self, total);
  }
  const cop_records winners =
      self->options->samples_per_leaf || self->options->budget ? draw_lots(self) : (cop_records){0};
  drop_others(self, winners);
  free(winners.words);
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
    (void)cop_samples_check(context, &blocks[b], NULL, blocks[b].on_cells || options->across);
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
  selector self = {
      context,
      leaves,
      options,
      {.fills = (double *)options->fill_values, .fill_count = options->fill_value_count},
      blocks,
      chosen,
      block_count,
      .leaf_count = cop_adr_leaf_count(leaves)};
  self.counts = cop_alloc_zeroed(context, self.leaf_count, 3 * sizeof(int64_t));
  if (self.counts && check(context, blocks, block_count, options)) {
    self.quotas = self.counts + self.leaf_count;
    self.posted = self.quotas + self.leaf_count;
    choose(&self, report);
  }
  free(self.counts);
  (void)cop_agree(context);
  return context->status;
}
