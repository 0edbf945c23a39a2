#include "ADR/cop_survey.h"

#include "ADR/cop_tally.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_random.h"

#include <omp.h>
#include <stdlib.h>

enum { LEVELS = 33, FEW_BOXES = 4, WORTH_A_TASK = 32 * COP_BRICK, SETTLED = 3 };

struct cop_surveyor {
  double *brick;
  double *room;
  cop_word *states; /* one for each level */
  cop_arena findings;
  cop_letter shared; /* for each state: its code, its number of words, and those that are not 0 */
  char padding[64];  /* a cache line between threads */
};

typedef struct walker {
  cop_survey *survey;
  const cop_frame *frame;
  int until;
  cop_progress progress;
} walker;

typedef struct visit {
  cop_portion portion;
  cop_span span;
  uint64_t code;
  int level;
  bool shared; /* another rank may have samples here */
  bool loaded;
} visit;

static bool is_shared(const cop_survey *survey, const cop_span *span) {
  for (int rank = 0; rank < cop_rank_count(survey->context); ++rank) {
    const cop_span *other = &survey->spans[rank];
    bool meets = rank != cop_rank(survey->context);
    for (int a = 0; a < 3; ++a) {
      meets = meets && other->first[a] <= span->last[a] && span->first[a] <= other->last[a];
    }
    if (meets) {
      return true;
    }
  }
  return false;
}

static cop_surveyor *surveyor_of(const walker *self) {
  return &self->survey->surveyors[omp_get_thread_num()];
}

static void post(const walker *self, uint64_t code, const cop_word *state) {
  const int words = self->survey->gauge->words;
  int64_t used = 0;
  for (int w = 0; w < words; ++w) {
    used += state[w].bits != 0;
  }
  char *place = cop_letter_write(self->survey->context, &surveyor_of(self)->shared, NULL,
                                 16 + used * (8 + 4));
  if (place) {
    uint64_t *values = (uint64_t *)place;
    *values++ = code;
    *values++ = (uint64_t)used;
    char *numbers = (char *)(values + used);
    for (int32_t w = 0; w < words; ++w) {
      if (state[w].bits) {
        *values++ = state[w].bits;
        numbers = (char *)memcpy(numbers, &w, sizeof w) + sizeof w;
      }
    }
  }
}

/* `children` is NULL if they were not visited. */
static void conclude(const walker *self, const visit *at, const cop_word *state,
                     const cop_finding *children, cop_finding *finding) {
  const cop_gauge *gauge = self->survey->gauge;
  const cop_adr_options *options = gauge->options;
  if (at->shared) {
    post(self, at->code, state);
  } else {
    finding->count = (int64_t)state->bits;
    finding->measure = cop_gauge_read(gauge, state, at->code);
  }
  if (children && (at->shared || options->percentage || at->level < self->frame->root_level ||
                   cop_adr_passes(options, options->threshold, finding->count, finding->measure))) {
    const size_t size = self->frame->geometry.children * sizeof *children;
    void *kept = cop_arena_alloc(self->survey->context, &surveyor_of(self)->findings, size);
    finding->children = kept ? memcpy(kept, children, size) : NULL;
  }
}

static void walk(walker *self, visit *at, cop_word *state, cop_finding *finding);

COP_INLINE visit visit_child(const walker *self, const visit *parent, int child,
                             cop_sample_box *room) {
  visit below = {.span = parent->span,
                 .code = cop_code_child(self->frame, parent->code, child),
                 .level = parent->level + 1,
                 .loaded = parent->loaded};
  const uint32_t size = 1U << (self->frame->finest_level - below.level);
  for (int a = 0; a < self->frame->geometry.dimension; ++a) {
    below.span.first[a] += child >> a & 1 ? size : 0;
    below.span.last[a] = below.span.first[a] + size - 1;
  }
  below.portion = cop_portion_clip(self->frame, &parent->portion, below.code, &below.span, room);
  below.shared =
      parent->shared && below.level <= self->until && is_shared(self->survey, &below.span);
  return below;
}

static void walk_child(walker *self, const visit *parent, int child, cop_word *state,
                       cop_finding *findings) {
  cop_sample_box few[FEW_BOXES];
  const int boxes = parent->portion.box_count;
  cop_sample_box *room =
      boxes > FEW_BOXES ? cop_alloc(self->survey->context, boxes, sizeof *room) : few;
  memset(state, 0, self->survey->gauge->words * sizeof *state);
  if (room) {
    visit below = visit_child(self, parent, child, room);
    walk(self, &below, state, findings ? findings + child : NULL);
  }
  if (room != few) {
    free(room);
  }
}

/* Most nodes are children that are single entries of a table, and need no search or copy. */
static bool take_entries(const walker *self, const visit *at, cop_word *state,
                         cop_finding *findings) {
  const cop_sample_box *box = at->portion.boxes;
  if (at->level + 1 != self->until || at->shared || at->portion.box_count != 1 ||
      !box->of->states || at->portion.records.count > 0) {
    return false;
  }
  const cop_gauge *gauge = self->survey->gauge;
  const cop_geometry *geometry = &self->frame->geometry;
  const int shift = self->frame->finest_level - self->until;
  const int *size = box->of->size;
  int index[3];
  for (index[2] = box->from[2]; index[2] < box->to[2]; ++index[2]) {
    for (index[1] = box->from[1]; index[1] < box->to[1]; ++index[1]) {
      for (index[0] = box->from[0]; index[0] < box->to[0]; ++index[0]) {
        const cop_word *entry =
            box->of->states +
            (index[0] + size[0] * (index[1] + (int64_t)size[1] * index[2])) * gauge->words;
        int child = 0;
        for (int a = 0; a < geometry->dimension; ++a) {
          child |= (int)(box->of->cells[a][index[geometry->axes[a]]] >> shift & 1) << a;
        }
        if (entry->bits > 0) {
          findings[child] = (cop_finding){
              (int64_t)entry->bits,
              cop_gauge_read(gauge, entry, cop_code_child(self->frame, at->code, child)), NULL};
          cop_gauge_merge(gauge, state, entry);
        }
      }
    }
  }
  return true;
}

/* A thread's own states serve only between two points at which it may switch tasks. */
static void walk_children(walker *self, const visit *at, cop_word *state, cop_finding *findings) {
  const cop_gauge *gauge = self->survey->gauge;
  const int children = self->frame->geometry.children;
  if (findings && take_entries(self, at, state, findings)) {
    return;
  }
  if (at->portion.size < WORTH_A_TASK) {
    cop_word *part = surveyor_of(self)->states + (int64_t)at->level * gauge->words;
    for (int child = 0; child < children; ++child) {
      walk_child(self, at, child, part, findings);
      cop_gauge_merge(gauge, state, part);
    }
    return;
  }
  cop_word *parts = cop_alloc(self->survey->context, children, gauge->words * sizeof *parts);
  for (int child = 0; parts && child < children; ++child) {
#pragma omp task firstprivate(child)
    walk_child(self, at, child, parts + child * gauge->words, findings);
  }
#pragma omp taskwait
  for (int child = 0; parts && child < children; ++child) {
    cop_gauge_merge(gauge, state, parts + child * gauge->words);
  }
  free(parts);
}

static void measure(walker *self, const visit *at, bool splits, bool deeper, cop_word *state,
                    cop_finding *finding) {
  const cop_survey *survey = self->survey;
  cop_finding children[COP_BIN_CHILDREN];
  if (splits) {
    memset(children, 0, sizeof children);
    walk_children(self, at, state, deeper ? children : NULL);
  } else {
    cop_portion_add(survey->stock, &at->portion, survey->gauge, state, surveyor_of(self)->room);
  }
  if (finding && state->bits > 0 && cop_ok(survey->context)) {
    conclude(self, at, state, deeper ? children : NULL, finding);
  }
}

/* `state` and `finding` start as zeros. Below the last level, large nodes are still split, for the
 * threads and the cache, and have no finding. */
static void walk(walker *self, visit *at, cop_word *state, cop_finding *finding) {
  const cop_survey *survey = self->survey;
  const int64_t size = at->portion.size;
  const bool deeper = finding && at->level < self->until &&
                      (at->shared || at->level < self->frame->root_level ||
                       size >= survey->gauge->options->min_samples);
  const bool splits =
      deeper || (!at->loaded && size > COP_BRICK && at->level < self->frame->finest_level);
  const bool reads = !at->loaded && (size <= COP_BRICK || !splits);
  cop_lattice_block *tables = NULL;
  if (deeper && !at->loaded &&
      cop_tally_pays(survey->gauge, &at->portion, self->until - at->level)) {
    tables = cop_tally_create(&self->progress, survey->stock, survey->gauge, self->until,
                              size >= WORTH_A_TASK, &at->portion);
    at->loaded = true;
  } else if (reads && size > 0 && cop_progress_add(&self->progress, size) && splits) {
    cop_portion_load(survey->stock, &at->portion, surveyor_of(self)->brick);
    at->loaded = true;
  }
  if (size > 0 && cop_ok(survey->context)) {
    measure(self, at, splits, deeper, state, finding);
  }
  cop_tally_free(tables, at->portion.box_count);
}

static void walk_node(walker *self, uint64_t code, cop_finding *finding) {
  const cop_survey *survey = self->survey;
  const cop_portion *all = &survey->stock->all;
  cop_sample_box *room = cop_alloc(survey->context, all->box_count, sizeof *room);
  cop_word *state = cop_alloc_zeroed(survey->context, survey->gauge->words, sizeof *state);
  *finding = (cop_finding){0};
  if (room && state) {
    visit at = {.span = cop_span_of(self->frame, code),
                .code = code,
                .level = cop_code_level(self->frame, code)};
    at.portion = cop_portion_clip(self->frame, all, code, &at.span, room);
    at.shared = at.portion.size > 0 && is_shared(survey, &at.span);
    walk(self, &at, state, finding);
  }
  free(room);
  free(state);
}

static int64_t size_of_post(const char *place) {
  return (16 + ((const int64_t *)place)[1] * (8 + 4) + 7) / 8 * 8;
}

static void unpack(const char *place, int words, cop_word *state) {
  const uint64_t *values = (const uint64_t *)place + 2;
  const int64_t used = (int64_t)values[-1];
  memset(state, 0, words * sizeof *state);
  for (int64_t u = 0; u < used; ++u) {
    int32_t w;
    memcpy(&w, (const char *)(values + used) + u * sizeof w, sizeof w);
    state[w].bits = values[u];
  }
}

/* `posts` has the code, the letter and the offset of each state, in order. */
static void merge_posts(cop_survey *survey, const cop_mail *mail, cop_records posts) {
  const cop_gauge *gauge = survey->gauge;
  cop_word *state = survey->surveyors->states;
  cop_word *part = state + gauge->words;
  survey->settled = (cop_records){posts.words, 0, SETTLED};
  for (int64_t p = 0; p < posts.count;) {
    const uint64_t code = posts.words[p * SETTLED].bits;
    memset(state, 0, gauge->words * sizeof *state);
    for (; p < posts.count && posts.words[p * SETTLED].bits == code; ++p) {
      const cop_word *record = posts.words + p * SETTLED;
      unpack(mail->letters[record[1].bits].data + record[2].bits, gauge->words, part);
      cop_gauge_merge(gauge, state, part);
    }
    const cop_word result[SETTLED] = {
        {code}, *state, {.value = cop_gauge_read(gauge, state, code)}};
    memcpy(posts.words + survey->settled.count++ * SETTLED, result, sizeof result);
  }
}

/* Collective. */
static void settle(cop_survey *survey) {
  cop_context *context = survey->context;
  cop_mail mail = {0};
  for (int t = 0; t < cop_threads(context); ++t) {
    cop_letter *posted = &survey->surveyors[t].shared;
    for (int64_t at = 0; at < posted->size; at += size_of_post(posted->data + at)) {
      const uint64_t hash = cop_hash(0, *(const uint64_t *)(posted->data + at));
      (void)cop_mail_write(context, &mail, (int)(hash % (uint64_t)cop_rank_count(context)),
                           posted->data + at, size_of_post(posted->data + at));
    }
    posted->size = 0;
  }
  (void)cop_exchange(context, &mail);
  cop_letter list = {0};
  for (int64_t l = 0; l < mail.count; ++l) {
    const char *data = mail.letters[l].data;
    for (int64_t at = 0; at < mail.letters[l].size; at += size_of_post(data + at)) {
      const uint64_t record[SETTLED] = {*(const uint64_t *)(data + at), (uint64_t)l, (uint64_t)at};
      (void)cop_letter_write(context, &list, record, sizeof record);
    }
  }
  cop_records posts = {(cop_word *)list.data, list.size / (SETTLED * 8), SETTLED};
  posts.count = cop_records_sort(context, posts) ? posts.count : 0;
  free(survey->settled.words);
  merge_posts(survey, &mail, posts);
  cop_mail_free(&mail);
}

bool cop_survey_nodes(cop_survey *survey, const uint64_t *codes, int64_t count, int until,
                      cop_finding *findings) {
  const int64_t size = survey->stock->all.size;
  walker self = {survey, &survey->stock->bins->frame, until,
                 cop_progress_begin(survey->context, size)};
#pragma omp parallel for schedule(dynamic, 1 + count / 1024)                                       \
    num_threads(cop_threads(survey->context)) if (size > COP_BRICK)
  for (int64_t n = 0; n < count; ++n) {
    walk_node(&self, codes[n], &findings[n]);
  }
  settle(survey);
  return cop_ok(survey->context);
}

cop_finding cop_survey_settled(const cop_survey *survey, uint64_t code) {
  const int64_t at = cop_records_before(survey->settled, code);
  if (at == survey->settled.count || survey->settled.words[at * SETTLED].bits != code) {
    return (cop_finding){0};
  }
  const cop_word *record = survey->settled.words + at * SETTLED;
  return (cop_finding){(int64_t)record[1].bits, record[2].value, NULL};
}

bool cop_survey_create(cop_context *context, const cop_stock *stock, const cop_gauge *gauge,
                       cop_survey *survey) {
  *survey = (cop_survey){context, stock, gauge,
                         .surveyors =
                             cop_alloc_zeroed(context, cop_threads(context), sizeof(cop_surveyor))};
  for (int t = 0; survey->surveyors && t < cop_threads(context); ++t) {
    cop_surveyor *one = &survey->surveyors[t];
    one->brick = cop_alloc(context, COP_BRICK, sizeof(double));
    one->room = cop_alloc(context, COP_BRICK, sizeof(double));
    one->states = cop_alloc(context, LEVELS, gauge->words * sizeof(cop_word));
  }
  survey->spans = cop_gather_all(context, &stock->span, sizeof stock->span);
  return cop_ok(context);
}

void cop_survey_free(cop_survey *survey) {
  for (int t = 0; survey->surveyors && t < cop_threads(survey->context); ++t) {
    cop_surveyor *one = &survey->surveyors[t];
    free(one->brick);
    free(one->room);
    free(one->states);
    free(one->shared.data);
    cop_arena_free(&one->findings);
  }
  free(survey->surveyors);
  free(survey->spans);
  free(survey->settled.words);
  *survey = (cop_survey){0};
}
