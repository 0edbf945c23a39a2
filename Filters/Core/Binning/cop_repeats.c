#include "Binning/cop_repeats.h"

#include "Binning/cop_records.h"
#include "Binning/cop_sample_access.h"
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
  cop_unique *unique;
  const outline *all;
  int64_t count;
} finder;

/* The words of a record that asks whether a point is a repeat. */
enum { POSITION, ORIGIN = 3, POINT, QUESTION };

static bool is_hidden(const cop_samples *block, int64_t point) {
  return block->point_flags && (block->point_flags[point] & (COP_GHOST | COP_HIDDEN_POINT));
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

/* The lower block keeps a point, so that it has the cell before it. */
static bool precedes(const outline *a, const outline *b) {
  const double sums[2] = {a->bounds[0] + a->bounds[2] + a->bounds[4],
                          b->bounds[0] + b->bounds[2] + b->bounds[4]};
  return sums[0] != sums[1] ? sums[0] < sums[1] : a->origin < b->origin;
}

/* Blocks that overlap by more than a face have ghost flags, or are different data. */
static void mark_face(const finder *self, int b, const double other[6]) {
  const cop_samples *block = &self->unique->blocks[b];
  const int *size = block->dimensions;
  int from[3] = {size[0], size[1], size[2]};
  int to[3] = {0};
  bool thin = false;
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < size[a]; ++i) {
      if (block->axes[a][i] >= other[2 * a] && block->axes[a][i] <= other[2 * a + 1]) {
        from[a] = i < from[a] ? i : from[a];
        to[a] = i + 1;
      }
    }
    const double at = from[a] + 1 == to[a] ? block->axes[a][from[a]] : NAN;
    thin = thin || (size[a] > 1 && (at == other[2 * a] || at == other[2 * a + 1]));
  }
  for (int k = from[2]; thin && k < to[2]; ++k) {
    for (int j = from[1]; j < to[1]; ++j) {
      for (int i = from[0]; i < to[0]; ++i) {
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
    if (inside && !is_hidden(block, point)) {
      const cop_word question[QUESTION] = {{.value = at[0] + 0.0},
                                           {.value = at[1] + 0.0},
                                           {.value = at[2] + 0.0},
                                           {mine->origin},
                                           {(uint64_t)point}};
      const int judge = (int)(cop_hash_position(0, at) % (uint64_t)cop_rank_count(context));
      (void)cop_mail_write(context, mail, judge, question, sizeof question);
    }
  }
  free(near);
}

/* Collective. The first block that has a position keeps all its points there. */
static void answer(const finder *self, cop_mail *mail) {
  cop_context *context = self->context;
  const cop_records questions = cop_records_receive(context, mail, QUESTION);
  const cop_word *first = questions.words;
  for (int64_t q = 1; q < questions.count; ++q) {
    const cop_word *question = questions.words + q * QUESTION;
    if (memcmp(&question->bits, &first->bits, ORIGIN * sizeof *first) != 0) {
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
  bool rectilinear = true;
  for (int64_t o = 0; o < self->count; ++o) {
    rectilinear = rectilinear && self->all[o].rectilinear;
  }
  cop_mail mail = {0};
  for (const outline *mine = self->all; mine != self->all + self->count; ++mine) {
    if ((int)(mine->origin >> 32) != cop_rank(self->context)) {
      continue;
    }
    if (!rectilinear) {
      ask_about_block(self, mine, &mail);
    }
    for (const outline *other = self->all; rectilinear && other != self->all + self->count;
         ++other) {
      if (cop_boxes_touch(mine->bounds, other->bounds) && precedes(other, mine)) {
        mark_face(self, (int)(uint32_t)mine->origin, other->bounds);
      }
    }
  }
  if (!rectilinear) {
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

bool cop_unique_create(cop_context *context, const cop_samples *blocks, int block_count, bool merge,
                       cop_unique *unique) {
  *unique = (cop_unique){cop_duplicate(context, blocks, block_count, sizeof *blocks),
                         cop_alloc_zeroed(context, block_count, sizeof(uint8_t *)), 0};
  unique->count = unique->flags ? block_count : 0;
  if (!merge || (cop_rank_count(context) == 1 && block_count < 2)) {
    return cop_ok(context);
  }
  cop_letter outlines = {0};
  for (int b = 0; b < unique->count; ++b) {
    /* Where ghosts are flagged, bounds do not tell which copy is left. */
    outline mine = {COP_NO_BOUNDS, (uint64_t)cop_rank(context) << 32 | (uint64_t)b,
                    blocks[b].shape == COP_RECTILINEAR && !has_ghosts(&blocks[b])};
    if (blocks[b].shape != COP_BOXES) {
      cop_samples_widen(context, &blocks[b], mine.bounds);
      (void)cop_letter_write(context, &outlines, &mine, sizeof mine);
    }
  }
  if (cop_share_all(context, &outlines)) {
    find_repeats(&(finder){context, unique, (const outline *)outlines.data,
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
