/* The top of the tree, which all ranks know. It is refined until its tips are small shares of all
 * samples. Ranks get runs of tips along the curve, and their threads build a tip each. */
#include "Binning/cop_bin.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_progress.h"

#include <limits.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* Well above COP_BIN_FEW, even after merging borders: a shared node is summed from its children. */
enum { SMALLEST_SHARE = 8 * COP_BIN_FEW, LEAST_SHARES = 256, SHARES_PER_RANK = 32, SUMMARY = 5 };

typedef struct outline {
  uint64_t key; /* the node's first */
  int level;
  int owner;
  int64_t count; /* on all ranks */
  int64_t elder; /* 0 for a tip */
} outline;

typedef struct plan {
  cop_context *context;
  cop_bins *bins;
  outline *nodes;
  int64_t count;
  int64_t capacity;
} plan;

static cop_records samples_in(const cop_bins *bins, const outline *node) {
  const uint64_t end = node->key + (UINT64_C(1) << cop_frame_shift(&bins->frame, node->level));
  return cop_records_part(bins->samples, cop_records_before(bins->samples, node->key),
                          cop_records_before(bins->samples, end));
}

static bool add(plan *self, uint64_t key, int level) {
  if (cop_reserve(self->context, &self->nodes, &self->capacity, self->count + 1, sizeof(outline))) {
    self->nodes[self->count++] = (outline){.key = key, .level = level};
  }
  return cop_ok(self->context);
}

/* Collective. */
static bool count_from(plan *self, int64_t first) {
  const int count = (int)(self->count - first);
  int64_t *counts = cop_alloc(self->context, count, sizeof *counts);
  for (int i = 0; counts && i < count; ++i) {
    counts[i] = samples_in(self->bins, &self->nodes[first + i]).count;
  }
  if (cop_reduce_integers(self->context, counts, count, COP_REDUCE_SUM) && counts) {
    for (int i = 0; i < count; ++i) {
      self->nodes[first + i].count = counts[i];
    }
  }
  free(counts);
  return cop_ok(self->context);
}

/* Collective. */
static bool draw_outline(plan *self) {
  const cop_frame *frame = &self->bins->frame;
  const int64_t shares = LEAST_SHARES + SHARES_PER_RANK * (int64_t)cop_rank_count(self->context);
  (void)add(self, 0, 0);
  for (int64_t n = 0; n < self->count && count_from(self, n);) {
    const int64_t share = self->nodes[0].count / shares;
    for (const int64_t end = self->count; n < end; ++n) {
      const outline node = self->nodes[n];
      if (node.count > share && node.count > SMALLEST_SHARE && node.level < frame->finest_level) {
        const int shift = cop_frame_shift(frame, node.level + 1);
        self->nodes[n].elder = self->count;
        for (int c = 0; c < frame->geometry.children; ++c) {
          (void)add(self, node.key + ((uint64_t)c << shift), node.level + 1);
        }
      }
    }
  }
  return cop_ok(self->context);
}

/* A tip goes to the rank in whose share its middle lies. `before` samples precede the node. */
static void assign(plan *self, int64_t n, int64_t before) {
  outline *node = &self->nodes[n];
  if (!node->elder) {
    const cop_wide middle = before + node->count / 2;
    node->owner = (int)(middle * cop_rank_count(self->context) / (self->nodes[0].count + 1));
    return;
  }
  node->owner = -1;
  for (int c = 0; c < self->bins->frame.geometry.children; ++c) {
    const outline *child = &self->nodes[node->elder + c];
    assign(self, node->elder + c, before);
    before += child->count;
    node->owner = node->owner < 0 && child->count > 0 ? child->owner : node->owner;
  }
}

/* Collective. */
static bool migrate(const plan *self) {
  cop_context *context = self->context;
  cop_records *samples = &self->bins->samples;
  const int64_t size = samples->width * (int64_t)sizeof(cop_word);
  cop_mail mail = {0};
  for (int64_t n = 0; n < self->count; ++n) {
    const cop_records part = samples_in(self->bins, &self->nodes[n]);
    if (!self->nodes[n].elder && part.count > 0) {
      cop_letter *letter = cop_mail_to(context, &mail, self->nodes[n].owner);
      (void)(letter && cop_letter_write(context, letter, part.words, part.count * size));
    }
  }
  free(samples->words);
  (void)cop_exchange(context, &mail);
  samples->count = 0;
  for (int64_t i = 0; i < mail.count; ++i) {
    samples->count += mail.letters[i].size / size;
  }
  samples->words = cop_alloc(context, samples->count, size);
  for (int64_t i = 0, at = 0; samples->words && i < mail.count; at += mail.letters[i++].size) {
    cop_copy(context, (char *)samples->words + at, mail.letters[i].data, mail.letters[i].size);
  }
  cop_mail_free(&mail);
  return cop_records_sort(context, *samples);
}

/* Equal samples are neighbours, in the order of their blocks. */
static void merge_borders(cop_records *samples) {
  const int origin = samples->width - 1;
  int64_t kept = samples->count > 0;
  for (int64_t i = 1; i < samples->count; ++i) {
    const cop_word *record = samples->words + i * samples->width;
    cop_word *last = samples->words + (kept - 1) * samples->width;
    if (record->bits != last->bits || record[origin].bits == last[origin].bits ||
        memcmp(&record->bits, &last->bits, origin * sizeof *record) != 0) {
      memmove(last + samples->width, record, samples->width * sizeof *record);
      ++kept;
    }
  }
  samples->count = kept;
}

/* `table` has a row for each node: its summary, and its sums. */
static void build_tips(const plan *self, double *table, int64_t width) {
  cop_context *context = self->context;
  cop_bins *bins = self->bins;
  cop_progress progress = cop_progress_begin(context, bins->samples.count);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(bins->arena_count) if (bins->samples.count > 1 << 15)
  for (int64_t n = 0; n < self->count; ++n) {
    const outline *node = &self->nodes[n];
    double *row = table + n * width;
    cop_bin *bin = &bins->top[n];
    *bin = (cop_bin){.children = node->elder ? bins->top + node->elder : NULL,
                     .sums = row + SUMMARY,
                     .owner = node->owner,
                     .shared = node->elder != 0};
    if (!bin->shared && bin->owner == cop_rank(context) && cop_ok(context)) {
      const cop_records samples = samples_in(bins, node);
      bin->samples = samples.words;
      bin->summary.count = samples.count;
      cop_bin_build(context, bins, &bins->arenas[omp_get_thread_num()], bin, node->level);
      const cop_summary *own = &bin->summary;
      const double summary[] = {(double)own->count, own->mean, own->squares, own->least, own->most};
      memcpy(row, summary, sizeof summary);
      (void)cop_progress_add(&progress, samples.count);
    }
  }
}

/* Collective. Only a tip's owner adds anything but zeros to its row, so the sum is exact. */
static void build(const plan *self) {
  cop_context *context = self->context;
  cop_bins *bins = self->bins;
  const int64_t width = SUMMARY + cop_bins_sum_count(bins);
  if (self->count * width > INT_MAX) {
    cop_fail(context, COP_BAD_INPUT, "There are too many arrays to average on this many ranks.");
  }
  bins->arenas = cop_alloc_zeroed(context, cop_threads(context), sizeof *bins->arenas);
  bins->arena_count = bins->arenas ? cop_threads(context) : 0;
  /* The table lies behind the nodes, which keep their sums in it. */
  bins->top = cop_alloc_zeroed(context, self->count, sizeof(cop_bin) + width * sizeof(double));
  if (!bins->top) {
    return;
  }
  double *table = (double *)(bins->top + self->count);
  build_tips(self, table, width);
  if (!cop_reduce_reals(context, table, (int)(self->count * width), COP_REDUCE_SUM)) {
    return;
  }
  for (int64_t n = self->count - 1; n >= 0; --n) {
    const double *row = table + n * width;
    if (bins->top[n].shared) {
      cop_bin_merge(bins, &bins->top[n]);
    } else {
      bins->top[n].summary = (cop_summary){(int64_t)row[0], row[1], row[2], row[3], row[4]};
    }
  }
}

bool cop_bins_distribute(cop_context *context, cop_bins *bins) {
  plan self = {.context = context, .bins = bins};
  if (draw_outline(&self) && self.nodes) {
    assign(&self, 0, 0);
    if (cop_rank_count(context) == 1 || migrate(&self)) {
      if (bins->samples.width > 1 + bins->columns.count) {
        merge_borders(&bins->samples);
      }
      build(&self);
    }
  }
  free(self.nodes);
  return cop_ok(context);
}
