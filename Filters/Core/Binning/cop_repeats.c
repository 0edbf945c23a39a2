#include "Binning/cop_repeats.h"

#include "Binning/cop_records.h"
#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_random.h"

#include <stdlib.h>

typedef struct outline {
  double bounds[6];
  uint64_t origin; /* the rank, and the block's number there */
  int64_t rectilinear;
} outline;

typedef struct finder {
  cop_context *context;
  cop_merging how;
  cop_unique *unique;
  const outline *all;
  int64_t count;
} finder;

/* The words of a record that asks whether a point is a repeat. */
enum { POSITION, VALUE = 3, ORIGIN, POINT, QUESTION };

/* NaN for a point that does not count. */
static double value_of(const finder *self, const cop_samples *block, int64_t point) {
  if (!cop_samples_wants(block, point)) {
    return NAN;
  }
  return self->how.columns ? cop_samples_scalar(block, self->how.columns, point) : 0;
}

static void mark(const finder *self, int b, int64_t point) {
  cop_samples *block = &self->unique->blocks[b];
  uint8_t **flags = &self->unique->flags[b];
  if (!*flags) {
    const int64_t count = cop_samples_points(block);
    *flags = block->point_flags ? cop_duplicate(self->context, block->point_flags, count, 1)
                                : cop_alloc_zeroed(self->context, count, 1);
    block->point_flags = *flags;
  }
  if (*flags) {
    (*flags)[point] |= COP_GHOST;
  }
}

/* The indices of a rectilinear block's points within another's bounds. */
typedef struct overlap {
  int from[3];
  int to[3];
} overlap;

static overlap overlap_of(const cop_samples *block, const double other[6]) {
  const int *size = block->dimensions;
  overlap part = {{size[0], size[1], size[2]}, {0}};
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < size[a]; ++i) {
      if (block->axes[a][i] >= other[2 * a] && block->axes[a][i] <= other[2 * a + 1]) {
        part.from[a] = i < part.from[a] ? i : part.from[a];
        part.to[a] = i + 1;
      }
    }
  }
  return part;
}

/* Coordinates count as floats, because each block rounds its own. */
static uint64_t checksum_of(const finder *self, const cop_samples *block, overlap part,
                            uint64_t seed) {
  for (int a = 0; a < 3; ++a) {
    for (int i = part.from[a]; i < part.to[a]; ++i) {
      seed = cop_hash(seed + a, cop_sort_key((float)block->axes[a][i]));
    }
  }
  const int *size = block->dimensions;
  uint64_t sum = 0;
  for (int k = part.from[2]; k < part.to[2]; ++k) {
    for (int j = part.from[1]; j < part.to[1]; ++j) {
      for (int i = part.from[0]; i < part.to[0]; ++i, ++seed) {
        const double value = value_of(self, block, i + size[0] * (j + (int64_t)size[1] * k));
        sum += isnan(value) ? 0 : cop_hash(seed, cop_sort_key(value));
      }
    }
  }
  return sum;
}

static bool is_mine(const finder *self, const outline *block) {
  return (int)(block->origin >> 32) == cop_rank(self->context);
}

/* Collective. Whether all blocks are rectilinear, and have the same samples where they meet. Of
 * each pair, one adds its checksum and the other takes its own away. */
static bool blocks_conform(const finder *self) {
  for (int64_t o = 0; o < self->count; ++o) {
    if (!self->all[o].rectilinear) {
      return false;
    }
  }
  int64_t balance = 0;
  for (int64_t m = 0; m < self->count; ++m) {
    const outline *mine = &self->all[m];
    for (int64_t o = 0; is_mine(self, mine) && o < self->count; ++o) {
      if (o != m && cop_boxes_touch(mine->bounds, self->all[o].bounds)) {
        const cop_samples *block = &self->unique->blocks[(uint32_t)mine->origin];
        const uint64_t pair = m < o ? cop_hash(m, o) : cop_hash(o, m);
        const int64_t sum =
            (int64_t)(checksum_of(self, block, overlap_of(block, self->all[o].bounds), pair) >> 24);
        balance += m < o ? sum : -sum;
      }
    }
  }
  return cop_reduce_integers(self->context, &balance, 1, COP_REDUCE_SUM) && balance == 0;
}

static void mark_overlap(const finder *self, int b, const double other[6]) {
  const int *size = self->unique->blocks[b].dimensions;
  const overlap part = overlap_of(&self->unique->blocks[b], other);
  for (int k = part.from[2]; k < part.to[2]; ++k) {
    for (int j = part.from[1]; j < part.to[1]; ++j) {
      for (int i = part.from[0]; i < part.to[0]; ++i) {
        mark(self, b, i + size[0] * (j + (int64_t)size[1] * k));
      }
    }
  }
}

static void ask_about_block(const finder *self, const outline *mine, cop_mail *mail) {
  cop_context *context = self->context;
  const cop_samples *block = &self->unique->blocks[(uint32_t)mine->origin];
  const outline **near = cop_alloc(context, self->count, sizeof(outline *));
  int64_t count = 0;
  for (const outline *other = self->all; near && other != self->all + self->count; ++other) {
    if (other != mine && cop_boxes_touch(mine->bounds, other->bounds)) {
      near[count++] = other;
    }
  }
  for (int64_t point = 0; count > 0 && point < cop_samples_points(block); ++point) {
    double at[3];
    cop_samples_point(block, point, at);
    bool inside = false;
    for (int64_t n = 0; n < count && !inside; ++n) {
      inside = cop_box_holds(near[n]->bounds, at);
    }
    const double value = inside ? value_of(self, block, point) : NAN;
    if (!isnan(value)) {
      const cop_word question[QUESTION] = {{.value = at[0] + 0.0}, {.value = at[1] + 0.0},
                                           {.value = at[2] + 0.0}, {cop_sort_key(value)},
                                           {mine->origin},         {(uint64_t)point}};
      const int judge = (int)(cop_hash_position(0, at) % (uint64_t)cop_rank_count(context));
      (void)cop_mail_write(context, mail, judge, question, sizeof question);
    }
  }
  free(near);
}

/* Collective. The first block that has a point keeps all its copies of it. */
static void answer(const finder *self, cop_mail *mail) {
  cop_context *context = self->context;
  const cop_records questions = cop_records_receive(context, mail, QUESTION);
  const cop_word *first = questions.words;
  const int identity = self->how.least ? VALUE : ORIGIN; /* the words that copies share */
  for (int64_t q = 1; q < questions.count; ++q) {
    const cop_word *question = questions.words + q * QUESTION;
    if (memcmp(&question->bits, &first->bits, identity * sizeof *first) != 0) {
      first = question;
    } else if (question[ORIGIN].bits != first[ORIGIN].bits) {
      (void)cop_mail_write(context, mail, (int)(question[ORIGIN].bits >> 32), question + ORIGIN,
                           2 * sizeof *question);
    }
  }
  free(questions.words);
  const cop_records repeats = cop_records_receive(context, mail, 2);
  for (int64_t r = 0; r < repeats.count; ++r) {
    mark(self, (int)(uint32_t)repeats.words[2 * r].bits, (int64_t)repeats.words[2 * r + 1].bits);
  }
  free(repeats.words);
}

/* Collective. */
static void find_repeats(const finder *self) {
  const bool conform = blocks_conform(self);
  cop_mail mail = {0};
  for (const outline *mine = self->all; mine != self->all + self->count; ++mine) {
    if (!is_mine(self, mine)) {
      continue;
    }
    if (!conform) {
      ask_about_block(self, mine, &mail);
    }
    for (const outline *earlier = self->all; conform && earlier != mine; ++earlier) {
      if (cop_boxes_touch(mine->bounds, earlier->bounds)) {
        mark_overlap(self, (int)(uint32_t)mine->origin, earlier->bounds);
      }
    }
  }
  if (!conform) {
    answer(self, &mail);
  }
}

static bool has_ghosts(const cop_samples *block) {
  uint8_t any = 0;
  for (int64_t p = 0, count = block->point_flags ? cop_samples_points(block) : 0; p < count; ++p) {
    any |= block->point_flags[p];
  }
  return any & COP_GHOST;
}

bool cop_unique_create(cop_context *context, const cop_samples *blocks, int block_count,
                       cop_merging how, cop_unique *unique) {
  *unique = (cop_unique){cop_duplicate(context, blocks, block_count, sizeof *blocks),
                         cop_alloc_zeroed(context, block_count, sizeof(uint8_t *)), 0};
  unique->count = unique->flags ? block_count : 0;
  if (!how.merge || (cop_rank_count(context) == 1 && block_count < 2)) {
    return cop_ok(context);
  }
  cop_letter outlines = {0};
  for (int b = 0; b < unique->count; ++b) {
    /* Where ghosts are flagged, bounds do not tell which copy is left. */
    outline mine = {COP_NO_BOUNDS, (uint64_t)cop_rank(context) << 32 | (uint64_t)b,
                    blocks[b].shape == COP_RECTILINEAR && !has_ghosts(&blocks[b])};
    if (blocks[b].shape != COP_BOXES && !blocks[b].on_cells &&
        (!how.columns || blocks[b].scalar.field.components)) {
      cop_samples_widen(context, &blocks[b], mine.bounds);
      (void)cop_letter_write(context, &outlines, &mine, sizeof mine);
    }
  }
  if (cop_share_all(context, &outlines)) {
    find_repeats(&(finder){context, how, unique, (const outline *)outlines.data,
                           outlines.size / (int64_t)sizeof(outline)});
  }
  free(outlines.data);
  return cop_ok(context);
}

void cop_unique_free(cop_unique *unique) {
  for (int b = 0; b < unique->count; ++b) {
    free(unique->flags[b]);
  }
  free(unique->flags);
  free(unique->blocks);
  *unique = (cop_unique){0};
}
