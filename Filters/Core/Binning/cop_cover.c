#include "Binning/cop_cover.h"

#include "Binning/cop_hull.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>
#include <string.h>

/* A question is a record. Its answer is the squared distance to the sample, and then the columns.
 */
enum { KEY, NUMBER, POSITION, QUESTION = POSITION + 3, FEW = 8, STRIP = 1 << 12 };

typedef struct search {
  const cop_bins *bins;
  const cop_samples *block;
  cop_records questions;
  double *answers;
  double box[6];
  int64_t cell; /* whose box it is; unused for a rectilinear block, which is searched whole */
  cop_corners corners;
} search;

static bool box_holds(const cop_geometry *geometry, const double box[6], const double at[3]) {
  bool holds = true;
  for (int a = 0; a < geometry->dimension; ++a) {
    const int axis = geometry->axes[a];
    holds = holds && at[axis] >= box[2 * axis] && at[axis] <= box[2 * axis + 1];
  }
  return holds;
}

static double distance_to(const double a[3], const double b[3]) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
         (a[2] - b[2]) * (a[2] - b[2]);
}

/* The nearer answer wins. Ties are settled by the values, not by who comes first. */
static void keep_better(double *kept, const double *offered, int width) {
  if (offered[0] < kept[0] ||
      (offered[0] == kept[0] &&
       memcmp((const char *)offered, (const char *)kept, width * sizeof *kept) < 0)) {
    memcpy(kept, offered, width * sizeof *kept);
  }
}

static void offer(const search *self, const cop_word *question, int64_t sample, double distance) {
  const int width = 1 + self->bins->columns.count;
  double answer[width];
  answer[0] = distance;
  cop_samples_values(self->block, &self->bins->columns, sample, answer + 1);
  if (!isnan(answer[1])) {
#pragma omp critical(cop_cover)
    keep_better(self->answers + question[NUMBER].bits * width, answer, width);
  }
}

static double distance_to_point(const cop_samples *block, int64_t point, const double at[3]) {
  double position[3];
  cop_samples_point(block, point, position);
  return distance_to(position, at);
}

static void answer_from_cell(const search *self, const cop_word *question, int64_t cell,
                             const cop_corners *corners, const double at[3]) {
  const cop_samples *block = self->block;
  if (block->cell_flags && (block->cell_flags[cell] & (COP_REFINED_CELL | COP_HIDDEN_CELL))) {
    return;
  }
  if (block->on_cells) {
    double centre[3];
    cop_samples_centre(block, cell, centre);
    offer(self, question, cell, distance_to(centre, at));
    return;
  }
  double least = INFINITY;
  for (int64_t c = 0; c < corners->count; ++c) {
    least = fmin(least, distance_to_point(block, cop_corner(block, corners, c), at));
  }
  for (int64_t c = 0; c < corners->count; ++c) {
    const int64_t point = cop_corner(block, corners, c);
    if (distance_to_point(block, point, at) == least &&
        !(block->point_flags && (block->point_flags[point] & COP_HIDDEN_POINT))) {
      offer(self, question, point, least);
    }
  }
}

/* The cells along an axis that hold a coordinate: two, if it lies on a face. */
static void find_cells(const double *faces, int cells, double at, int found[2]) {
  const double direction = faces[cells] < faces[0] ? -1 : 1;
  int low = 0;
  for (int high = cells - 1; low < high;) {
    const int middle = (low + high) / 2;
    if (direction * faces[middle + 1] < direction * at) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  found[0] = low;
  found[1] = low + (low + 1 < cells && faces[low + 1] == at);
}

static void answer_from_axes(const search *self, const cop_word *question, const double at[3]) {
  const cop_samples *block = self->block;
  int found[3][2] = {{0}};
  int64_t cells[3] = {1, 1, 1};
  for (int axis = 0; axis < 3; ++axis) {
    if (block->dimensions[axis] > 1) {
      cells[axis] = block->dimensions[axis] - 1;
      find_cells(block->axes[axis], (int)cells[axis], at[axis], found[axis]);
    }
  }
  for (int k = found[2][0]; k <= found[2][1]; ++k) {
    for (int j = found[1][0]; j <= found[1][1]; ++j) {
      for (int i = found[0][0]; i <= found[0][1]; ++i) {
        const int64_t cell = i + cells[0] * (j + cells[1] * k);
        cop_corners corners;
        cop_samples_corners(block, cell, &corners);
        answer_from_cell(self, question, cell, &corners, at);
      }
    }
  }
}

static void answer(const search *self, const cop_word *question) {
  const cop_geometry *geometry = &self->bins->frame.geometry;
  const cop_word *position = question + POSITION;
  const double at[3] = {position[0].value, position[1].value, position[2].value};
  if (!box_holds(geometry, self->box, at)) {
    return;
  }
  if (self->block->shape == COP_RECTILINEAR) {
    answer_from_axes(self, question, at);
  } else if (cop_hull_holds(geometry, self->block, &self->corners, at)) {
    answer_from_cell(self, question, self->cell, &self->corners, at);
  }
}

/* Answers the questions in the box between two keys. The curve also leaves the box between them, so
 * a long stretch is halved where their keys first differ. */
static void answer_between(const search *self, cop_records questions, uint64_t low, uint64_t high) {
  static const uint64_t axis_bits[] = {0, UINT64_MAX, 0x5555555555555555, 0x9249249249249249};
  questions = cop_records_part(questions, cop_records_before(questions, low), questions.count);
  if (questions.count <= FEW || low == high || questions.words[FEW * QUESTION].bits > high) {
    for (int64_t q = 0; q < questions.count && questions.words[q * QUESTION].bits <= high; ++q) {
      answer(self, questions.words + q * QUESTION);
    }
    return;
  }
  questions.count = cop_records_before(questions, high + 1);
  const int dimension = self->bins->frame.geometry.dimension;
  const int place = 63 - __builtin_clzll(low ^ high);
  const uint64_t bit = UINT64_C(1) << place;
  const uint64_t below = axis_bits[dimension] << place % dimension & (bit - 1);
  answer_between(self, questions, low, (high & ~bit) | below);
  answer_between(self, questions, (low | bit) & ~below, high);
}

static void answer_in_box(const search *self) {
  const double *box = self->box;
  if (box[0] <= box[1] && box[2] <= box[3] && box[4] <= box[5]) {
    const cop_frame *frame = &self->bins->frame;
    answer_between(self, self->questions, cop_frame_key(frame, (double[]){box[0], box[2], box[4]}),
                   cop_frame_key(frame, (double[]){box[1], box[3], box[5]}));
  }
}

static void search_cell(search *self, int64_t cell) {
  cop_range ranges[3] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
  self->cell = cell;
  cop_samples_corners(self->block, cell, &self->corners);
  for (int64_t c = 0; c < self->corners.count; ++c) {
    double at[3];
    cop_samples_point(self->block, cop_corner(self->block, &self->corners, c), at);
    for (int axis = 0; axis < 3; ++axis) {
      ranges[axis] = cop_range_widen(ranges[axis], at[axis], at[axis]);
    }
  }
  memcpy(self->box, ranges, sizeof ranges);
  answer_in_box(self);
}

static void search_block(cop_context *context, search self) {
  if (!cop_samples_check(context, self.block, &self.bins->columns, true) ||
      cop_samples_count(self.block) == 0) {
    return;
  }
  if (self.block->shape == COP_RECTILINEAR) {
    for (int i = 0; i < 6; ++i) {
      self.box[i] = i % 2 ? -INFINITY : INFINITY;
    }
    cop_samples_widen(context, self.block, self.box);
    answer_in_box(&self);
    return;
  }
  const int64_t cells = cop_samples_cells(self.block);
  cop_progress progress = cop_progress_begin(context, cells);
#pragma omp parallel for schedule(dynamic) firstprivate(self)                                      \
    num_threads(cop_threads(context)) if (cells > STRIP)
  for (int64_t first = 0; first < cells; first += STRIP) {
    for (int64_t cell = first; cell < first + STRIP && cell < cells && cop_ok(context); ++cell) {
      search_cell(&self, cell);
    }
    (void)cop_progress_add(&progress, STRIP);
  }
}

static double *blank_answers(cop_context *context, int64_t count, int width) {
  double *answers = cop_alloc(context, count, width * sizeof *answers);
  for (int64_t i = 0; answers && i < count * width; ++i) {
    answers[i] = i % width ? NAN : INFINITY;
  }
  return answers;
}

/* Collective. */
static void ask(cop_context *context, const cop_bins *bins, const uint64_t *codes, int64_t count,
                cop_mail *mail) {
  const cop_frame *frame = &bins->frame;
  double *boxes = cop_gather_all(context, bins->own_bounds, sizeof bins->own_bounds);
  for (int64_t n = 0; boxes && n < count && cop_ok(context); ++n) {
    const cop_place place = cop_code_place(frame, codes[n]);
    double box[6];
    cop_place_bounds(&frame->geometry, &place, box);
    const double at[3] = {(box[0] + box[1]) / 2, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2};
    const cop_word question[QUESTION] = {{cop_frame_key(frame, at)},
                                         {(uint64_t)n},
                                         {.value = at[0]},
                                         {.value = at[1]},
                                         {.value = at[2]}};
    for (int rank = 0; rank < cop_rank_count(context); ++rank) {
      if (box_holds(&frame->geometry, boxes + 6 * rank, at)) {
        cop_letter *letter = cop_mail_to(context, mail, rank);
        (void)(letter && cop_letter_write(context, letter, question, sizeof question));
      }
    }
  }
  free(boxes);
  (void)cop_exchange(context, mail);
}

/* All questions of the mail, numbered in the order in which they came. */
static cop_records open_questions(cop_context *context, const cop_mail *mail) {
  cop_records questions = {.width = QUESTION};
  for (int64_t i = 0; i < mail->count; ++i) {
    questions.count += mail->letters[i].size / (int64_t)(QUESTION * sizeof(cop_word));
  }
  questions.words = cop_alloc(context, questions.count, QUESTION * sizeof(cop_word));
  for (int64_t i = 0, at = 0; questions.words && i < mail->count; at += mail->letters[i++].size) {
    memcpy((char *)questions.words + at, mail->letters[i].data, mail->letters[i].size);
  }
  for (int64_t q = 0; questions.words && q < questions.count; ++q) {
    questions.words[q * QUESTION + NUMBER].bits = (uint64_t)q;
  }
  (void)cop_records_sort(context, questions);
  return questions;
}

/* A reply is the asker's number of the question, and the answer. */
static void reply(cop_context *context, const cop_mail *mail, const double *answers, int width,
                  cop_mail *replies) {
  for (int64_t i = 0; i < mail->count; ++i) {
    const cop_letter *asked = &mail->letters[i];
    cop_letter *letter = cop_mail_to(context, replies, asked->rank);
    for (int64_t at = 0; letter && at < asked->size; answers += width) {
      const cop_word *question = cop_letter_read(asked, &at, QUESTION * sizeof(cop_word));
      if (!isnan(answers[1])) {
        (void)cop_letter_write(context, letter, question + NUMBER, sizeof(cop_word));
        (void)cop_letter_write(context, letter, answers, width * (int64_t)sizeof *answers);
      }
    }
  }
}

/* The best reply to each question, without its distance. */
static double *read_replies(cop_context *context, const cop_mail *replies, int64_t count,
                            int width) {
  double *best = blank_answers(context, count, width);
  for (int64_t i = 0; best && i < replies->count; ++i) {
    const cop_letter *letter = &replies->letters[i];
    for (int64_t at = 0; at < letter->size;) {
      const cop_word *words = cop_letter_read(letter, &at, (1 + width) * (int64_t)sizeof *words);
      keep_better(best + words[0].bits * width, &words[1].value, width);
    }
  }
  for (int64_t n = 0; best && n < count; ++n) {
    memmove(best + n * (width - 1), best + n * width + 1, (width - 1) * sizeof *best);
  }
  return best;
}

double *cop_cover(cop_context *context, const cop_bins *bins, const cop_samples *blocks,
                  int block_count, const uint64_t *codes, int64_t count) {
  const int width = 1 + bins->columns.count;
  cop_mail mail = {0};
  cop_mail replies = {0};
  ask(context, bins, codes, count, &mail);
  search self = {.bins = bins, .questions = open_questions(context, &mail)};
  self.answers = blank_answers(context, self.questions.count, width);
  for (int b = 0; self.answers && self.questions.count > 0 && b < block_count; ++b) {
    self.block = &blocks[b];
    search_block(context, self);
  }
  if (self.answers) {
    reply(context, &mail, self.answers, width, &replies);
  }
  free(self.questions.words);
  free(self.answers);
  cop_mail_free(&mail);
  (void)cop_exchange(context, &replies);
  double *best = read_replies(context, &replies, count, width);
  cop_mail_free(&replies);
  return best;
}
