/* From blocks to sorted records: find each sample's key, deal the records into buckets by the keys'
 * first bits, and sort each bucket while it is in the cache. */
#include "Binning/cop_bin.h"

#include "Grid/cop_comm.h"
#include "Grid/cop_curve.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_vector.h"

#include <stdlib.h>

enum { BUCKET_BITS = 11, BUCKETS = 1 << BUCKET_BITS, STRIP = 1 << 15, PARTS_PER_THREAD = 4 };

enum { BATCH = 256 };

#define LEFT_OUT UINT64_MAX

typedef struct insertion {
  cop_context *context;
  cop_bins *bins;
  const cop_samples *blocks;
  int block_count;
  int64_t total;
  int parts; /* equal shares of all samples */
  int shift; /* from a key to its bucket */
  uint64_t *keys;
  int64_t (*places)[BUCKETS]; /* per part: the count in each bucket, and then its next place */
  cop_progress progress;
} insertion;

/* Samples `first` to `end` of a block, whose keys start at keys[0]. */
typedef struct strip {
  int block;
  int64_t first;
  int64_t end;
  uint64_t *keys;
  int64_t *places;
} strip;

/* Positions by axis, so that keys are computed in vectors. */
typedef struct batch {
  double at[3][BATCH];
  int count;
} batch;

COP_VECTORISED static void locate(const cop_samples *block, int64_t first, batch *samples) {
  const float *floats = block->on_cells ? NULL : cop_samples_packed(block, COP_FLOAT32);
  if (floats) {
    floats += 3 * first;
    for (int i = 0; i < samples->count; ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        samples->at[axis][i] = floats[3 * i + axis];
      }
    }
    return;
  }
  for (int i = 0; i < samples->count; ++i) {
    double at[3];
    (void)cop_samples_position(block, first + i, at);
    for (int axis = 0; axis < 3; ++axis) {
      samples->at[axis][i] = at[axis];
    }
  }
}

/* cop_frame_key of each position, or LEFT_OUT unless it is finite. */
COP_VECTORISED static void keys_of(const cop_frame *frame, const batch *samples,
                                   uint64_t *restrict keys) {
  const int count = samples->count;
  const int dimension = frame->geometry.dimension;
  for (int i = 0; i < count; ++i) {
    const double zero = samples->at[0][i] * 0 + samples->at[1][i] * 0 + samples->at[2][i] * 0;
    keys[i] = zero == 0 ? 0 : LEFT_OUT;
  }
  for (int a = 0; a < dimension; ++a) {
    const double *at = samples->at[frame->geometry.axes[a]];
    for (int i = 0; i < count; ++i) {
      const uint64_t cell = cop_frame_cell_at(frame, a, at[i]);
      keys[i] |= cop_frame_spread(dimension, cell) << a;
    }
  }
}

COP_INLINE int batch_size(strip part, int64_t first) {
  return part.end - first < BATCH ? (int)(part.end - first) : BATCH;
}

static void find_keys(const insertion *self, strip part) {
  const cop_samples *block = &self->blocks[part.block];
  const int shift = self->shift;
  batch samples;
  double values[BATCH];
  for (int64_t first = part.first; first < part.end; first += BATCH) {
    const int count = samples.count = batch_size(part, first);
    uint64_t *keys = part.keys + first;
    locate(block, first, &samples);
    keys_of(&self->bins->frame, &samples, keys);
    cop_samples_load(block, &self->bins->columns, first, count, values);
    for (int i = 0; i < count; ++i) {
      if (isnan(values[i])) {
        keys[i] = LEFT_OUT;
      } else if (keys[i] != LEFT_OUT) {
        ++part.places[keys[i] >> shift];
      }
    }
  }
}

COP_INLINE void deal_records(int width, const insertion *self, strip part) {
  /* Copies, which the compiler knows that no store changes. */
  const cop_samples block = self->blocks[part.block];
  const cop_sample_columns columns = self->bins->columns;
  cop_word *words = self->bins->samples.words;
  const int shift = self->shift;
  const uint64_t origin = (uint64_t)cop_rank(self->context) << 32 | (uint64_t)part.block;
  double values[BATCH];
  for (int64_t first = part.first; first < part.end; first += BATCH) {
    const int count = batch_size(part, first);
    cop_samples_load(&self->blocks[part.block], &self->bins->columns, first, count, values);
    for (int i = 0; i < count; ++i) {
      const uint64_t key = part.keys[first + i];
      if (key == LEFT_OUT) {
        continue;
      }
      cop_word *record = words + width * part.places[key >> shift]++;
      __builtin_prefetch(record + 8, 1);
      record[0].bits = key;
      record[1].value = values[i];
      if (width > 2) {
        cop_samples_fields(&block, &columns, first + i, &record[2].value);
      }
      if (width > 2 && width > 1 + columns.count) {
        record[1 + columns.count].bits = origin;
      }
    }
  }
}

static void deal(const insertion *self, strip part) {
  if (self->bins->samples.width == 2) {
    deal_records(2, self, part);
  } else {
    deal_records(self->bins->samples.width, self, part);
  }
}

static void for_each_strip(insertion *self, void (*work)(const insertion *, strip)) {
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(cop_threads(self->context)) if (self->parts > 1)
  for (int p = 0; p < self->parts; ++p) {
    int64_t at = cop_share_start(self->total, p, self->parts);
    const int64_t end = cop_share_start(self->total, p + 1, self->parts);
    int64_t start = 0;
    for (int b = 0; b < self->block_count && at < end; ++b) {
      const int64_t next = start + cop_samples_count(&self->blocks[b]);
      const int64_t last = next < end ? next : end;
      while (at < last && cop_ok(self->context)) {
        const int64_t count = last - at < STRIP ? last - at : STRIP;
        work(self, (strip){b, at - start, at - start + count, self->keys + start, self->places[p]});
        (void)cop_progress_add(&self->progress, count);
        at += count;
      }
      start = next;
    }
  }
}

/* Turns the counts into places, and returns their sum. */
static int64_t assign_places(const insertion *self) {
  int64_t next = 0;
  for (int bucket = 0; bucket < BUCKETS; ++bucket) {
    for (int p = 0; p < self->parts; ++p) {
      const int64_t count = self->places[p][bucket];
      self->places[p][bucket] = next;
      next += count;
    }
  }
  return next;
}

static void sort_buckets(insertion *self) {
  const int64_t *ends = self->places[self->parts - 1];
#pragma omp parallel num_threads(cop_threads(self->context)) if (self->parts > 1)
  {
    cop_word *spare = NULL;
    int64_t capacity = 0;
#pragma omp for schedule(dynamic, 4)
    for (int b = 0; b < BUCKETS; ++b) {
      const cop_records bucket =
          cop_records_part(self->bins->samples, b ? ends[b - 1] : 0, ends[b]);
      if (bucket.count > 1 && cop_progress_add(&self->progress, bucket.count) &&
          cop_reserve(self->context, &spare, &capacity, bucket.count * bucket.width,
                      sizeof *spare)) {
        cop_records_sort_with(self->context, bucket, spare);
      }
    }
    free(spare);
  }
}

bool cop_bins_insert(cop_context *context, cop_bins *bins, const cop_samples *blocks,
                     int block_count) {
  insertion self = {.context = context,
                    .bins = bins,
                    .blocks = blocks,
                    .block_count = block_count,
                    .shift = cop_frame_shift(&bins->frame, 0) - BUCKET_BITS};
  for (int b = 0; b < block_count; ++b) {
    self.total += cop_samples_count(&blocks[b]);
  }
  cop_records *samples = &bins->samples;
  (void)cop_memory_fits(context, (double)self.total * (samples->width + 1) * sizeof(cop_word));
  self.parts = self.total > STRIP ? PARTS_PER_THREAD * cop_threads(context) : 1;
  self.progress = cop_progress_begin(context, 3 * self.total);
  self.keys = cop_alloc(context, self.total, sizeof *self.keys);
  self.places = cop_alloc_zeroed(context, self.parts, sizeof *self.places);
  if (self.keys && self.places) {
    for_each_strip(&self, find_keys);
    samples->count = assign_places(&self);
    samples->words = cop_alloc(context, samples->count, samples->width * sizeof(cop_word));
    for_each_strip(&self, deal);
  }
  free(self.keys);
  if (cop_ok(context) && self.places) {
    sort_buckets(&self);
  }
  free(self.places);
  return cop_ok(context);
}
