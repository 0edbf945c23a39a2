#include "Composite/cop_composite.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"

#include <stdlib.h>
#include <string.h>

enum { ROWS_PER_BAND = 8 };

static int32_t pixel_count(const cop_shot *frame) {
  return frame->size[0] * frame->size[1];
}

bool cop_shot_create(cop_context *context, int width, int height, cop_shot *frame) {
  *frame = (cop_shot){0};
  if (width < 0 || height < 0 || (int64_t)width * height >= INT32_MAX) {
    cop_fail(context, COP_BAD_INPUT, "A frame cannot have %d by %d pixels.", width, height);
    return false;
  }
  *frame = (cop_shot){.size = {width, height}};
  frame->depths = cop_alloc(context, pixel_count(frame), sizeof *frame->depths);
  frame->pixels = cop_alloc_zeroed(context, pixel_count(frame), sizeof *frame->pixels);
  return cop_ok(context);
}

void cop_shot_free(cop_shot *frame) {
  free(frame->depths);
  free(frame->pixels);
  free(frame->finishers);
  *frame = (cop_shot){0};
}

/* Collective. Whether any rank has geometry in the frame. */
static bool survey(cop_context *context, const cop_shot *frame) {
  int64_t facts[5] = {0, frame->size[0], -frame->size[0], frame->size[1], -frame->size[1]};
  for (int32_t p = 0; cop_ok(context) && !facts[0] && p < pixel_count(frame); ++p) {
    facts[0] = frame->depths[p] < 1;
  }
  if (cop_reduce_integers(context, facts, 5, COP_REDUCE_MAX) &&
      (facts[1] != -facts[2] || facts[3] != -facts[4])) {
    cop_fail(context, COP_BAD_INPUT, "The ranks draw frames of different sizes.");
  }
  return cop_ok(context) && facts[0];
}

/* Collective. Floats from 0 to 1 are in the order of their bits, so one reduction finds both the
 * nearest depth and its rank. */
static void find_nearest(cop_context *context, const cop_shot *frame) {
  int64_t *claims = cop_alloc(context, pixel_count(frame), sizeof *claims);
  for (int32_t p = 0; claims && p < pixel_count(frame); ++p) {
    uint32_t bits = 0;
    memcpy(&bits, &frame->depths[p], sizeof bits);
    claims[p] = (int64_t)(bits & INT32_MAX) << 32 | cop_rank(context);
  }
  if (cop_reduce_integers(context, claims, pixel_count(frame), COP_REDUCE_MIN) && claims) {
    for (int32_t p = 0; p < pixel_count(frame); ++p) {
      const uint32_t bits = (uint32_t)(claims[p] >> 32);
      memcpy(&frame->depths[p], &bits, sizeof bits);
      frame->finishers[p] = (int32_t)(claims[p] & INT32_MAX);
    }
  }
  free(claims);
}

bool cop_shot_share(cop_context *context, cop_shot *frame, int finisher) {
  const int ranks = cop_rank_count(context);
  if (ranks == 1) {
    return cop_ok(context);
  }
  free(frame->finishers);
  frame->finishers = cop_alloc(context, pixel_count(frame), sizeof *frame->finishers);
  if (survey(context, frame)) {
    find_nearest(context, frame);
  }
  for (int y = 0; cop_ok(context) && y < frame->size[1]; ++y) {
    const int otherwise = finisher == COP_ANY_RANK ? y / ROWS_PER_BAND % ranks : finisher;
    for (int32_t p = y * frame->size[0]; p < (y + 1) * frame->size[0]; ++p) {
      if (finisher != COP_ANY_RANK || !(frame->depths[p] < 1)) {
        frame->finishers[p] = otherwise;
      }
    }
  }
  return cop_agree(context);
}

static void post(cop_context *context, cop_segments *list, const cop_shot *frame, cop_mail *mail) {
  for (int64_t start = 0, end = 0; start < list->count && cop_ok(context); start = end) {
    const int rank = frame->finishers ? frame->finishers[list->items[start].pixel] : 0;
    while (end < list->count &&
           (!frame->finishers || frame->finishers[list->items[end].pixel] == rank)) {
      ++end;
    }
    (void)cop_mail_write(context, mail, rank, list->items + start,
                         (end - start) * (int64_t)sizeof(cop_segment));
  }
  free(list->items);
  *list = (cop_segments){0};
}

/* The segments of each pixel, as a list in order of key. */
typedef struct link {
  const cop_segment *segment;
  struct link *next;
} link;

/* Ties go by colour, so that the result does not depend on who sent what. */
static bool is_before(const cop_segment *a, const cop_segment *b) {
  bool before = a->key < b->key;
  bool tied = a->key == b->key;
  for (int c = 3; tied && c >= 0; --c) {
    before = a->colour[c] > b->colour[c];
    tied = a->colour[c] == b->colour[c];
  }
  return before;
}

/* Backwards, because a rank's segments of a pixel mostly come front to back. */
static link *link_letter(const cop_letter *letter, link *unused, link **fronts) {
  const cop_segment *segments = (const cop_segment *)letter->data;
  for (int64_t s = letter->size / (int64_t)sizeof *segments; s-- > 0;) {
    link **place = &fronts[segments[s].pixel];
    while (*place && is_before((*place)->segment, &segments[s])) {
      place = &(*place)->next;
    }
    *unused = (link){&segments[s], *place};
    *place = unused++;
  }
  return unused;
}

static void finish(int32_t pixel, const link *front, cop_blend blend, const cop_shot *frame) {
  float colour[4] = {0};
  for (const link *at = front; at; at = blend == COP_BLEND_OVER ? at->next : NULL) {
    const float clear = 1 - colour[3];
    for (int c = 0; c < 4; ++c) {
      colour[c] += clear * at->segment->colour[c];
    }
  }
  cop_shot_put(frame, pixel, colour);
}

static void blend_mail(cop_context *context, const cop_mail *mail, cop_blend blend,
                       const cop_shot *frame) {
  int64_t count = 0;
  for (int64_t i = 0; i < mail->count; ++i) {
    count += mail->letters[i].size / (int64_t)sizeof(cop_segment);
  }
  link *links = cop_alloc(context, count, sizeof *links);
  link **fronts = cop_alloc_zeroed(context, pixel_count(frame), sizeof(link *));
  if (links && fronts) {
    link *unused = links;
    for (int64_t i = 0; i < mail->count; ++i) {
      unused = link_letter(&mail->letters[i], unused, fronts);
    }
#pragma omp parallel for schedule(static, 4096) num_threads(cop_threads(context))
    for (int32_t p = 0; p < pixel_count(frame); ++p) {
      if (fronts[p]) {
        finish(p, fronts[p], blend, frame);
      }
    }
  }
  free(links);
  free(fronts);
}

cop_status cop_composite(cop_context *context, cop_segments *lists, int list_count, cop_blend blend,
                         const cop_shot *frame) {
  _Static_assert(sizeof(cop_segment) % 8 == 0, "letters must not pad segments");
  cop_mail mail = {0};
  for (int i = 0; i < list_count; ++i) {
    post(context, &lists[i], frame, &mail);
  }
  if (cop_exchange(context, &mail) && mail.count > 0) {
    blend_mail(context, &mail, blend, frame);
  }
  cop_mail_free(&mail);
  (void)cop_agree(context);
  return context->status;
}
