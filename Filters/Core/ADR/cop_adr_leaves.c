#include "ADR/cop_adr_leaves.h"

#include "Binning/cop_frame.h"
#include "Binning/cop_records.h"
#include "Binning/cop_sample_access.h"
#include "Grid/cop_box.h"
#include "Grid/cop_descend.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_values.h"
#include "Parallel/cop_claim.h"

#include <limits.h>
#include <stdlib.h>

/* The words of a leaf. Its keys run from KEY up to END. */
enum { KEY, END, CODE, PRIORITY, MEASURE, WORDS };

struct cop_adr_leaves {
  cop_frame frame;
  cop_records records;
  double bounds[6]; /* with a margin for rounding errors */
  bool below;
};

typedef struct lister {
  cop_context *context;
  const cop_frame *frame;
  const cop_field *fields;
  cop_letter *list;
} lister;

static double value_of(const cop_field *field, int64_t id) {
  return cop_value_get(field->type, field->data, id * cop_field_stride(field));
}

static bool list_leaf(void *user, const cop_geometry *geometry, const cop_node *node) {
  const lister *self = user;
  const cop_place *place = &node->place;
  const int level = self->frame->root_level + place->level;
  if (level > self->frame->finest_level) {
    cop_fail(self->context, COP_BAD_INPUT, "The tree is deeper than a priority tree can be.");
  }
  if (node->refined || !cop_ok(self->context)) {
    return node->refined;
  }
  uint64_t code = COP_TOP_CODE << level * geometry->dimension;
  for (int a = 0; a < geometry->dimension; ++a) {
    const int axis = geometry->axes[a];
    const uint64_t index =
        (uint64_t)place->root[axis] << place->level | (uint64_t)place->index[axis];
    code |= cop_frame_spread(geometry->dimension, index) << a;
  }
  const int64_t id = cop_tree_id(node->tree, node->local);
  const uint64_t key = cop_code_key(self->frame, code);
  const cop_word leaf[WORDS] = {{key},
                                {key + (UINT64_C(1) << cop_frame_shift(self->frame, level))},
                                {code},
                                {.value = fmin(fmax(value_of(&self->fields[0], id), 0), INT_MAX)},
                                {.value = value_of(&self->fields[1], id)}};
  (void)cop_letter_write(self->context, self->list, leaf, sizeof leaf);
  return false;
}

static void set_bounds(cop_adr_leaves *self) {
  cop_code_bounds(&self->frame, COP_TOP_CODE, self->bounds);
  double longest = 0;
  for (int side = 0; side < 6; ++side) {
    longest = fmax(longest, fabs(self->bounds[side]));
  }
  for (int side = 0; side < 6; ++side) {
    self->bounds[side] += (side % 2 ? 4e-12 : -4e-12) * longest;
  }
}

/* Collective. */
static void list_all(cop_context *context, const cop_claim *claim, const cop_piece *pieces,
                     int piece_count, cop_adr_leaves *self) {
  if (claim->layout.array_count < 2) {
    cop_fail(context, COP_BAD_INPUT, "The tree lacks its priority or its measure.");
  }
  cop_letter list = {0};
  const int threads = context->threads;
  context->threads = 1; /* all write to one list */
  const bool framed = cop_frame_adopt(context, &claim->layout.grid.lattice, &self->frame);
  for (int p = 0; framed && p < piece_count; ++p) {
    (void)cop_descend(context, &claim->grids[p], list_leaf,
                      &(lister){context, &self->frame, pieces[p].fields, &list});
  }
  context->threads = threads;
  (void)cop_share_all(context, &list);
  self->records = (cop_records){(cop_word *)list.data, list.size / (WORDS * 8), WORDS};
  if (self->records.count > INT_MAX) {
    cop_fail(context, COP_BAD_INPUT, "The tree has more than 2^31 leaves.");
  }
  if (cop_records_sort(context, self->records)) {
    set_bounds(self);
  }
}

/* Collective. */
static cop_status hand_over(cop_context *context, cop_adr_leaves *self, cop_adr_leaves **leaves) {
  if (!cop_agree(context)) {
    cop_adr_leaves_free(self);
    self = NULL;
  }
  *leaves = self;
  return context->status;
}

cop_status cop_adr_leaves_create(cop_context *context, const cop_piece *pieces, int piece_count,
                                 bool below, cop_adr_leaves **leaves) {
  cop_adr_leaves *self = cop_alloc_zeroed(context, 1, sizeof *self);
  cop_claim claim;
  if (!cop_claim_create(context, pieces, piece_count, &claim) && self &&
      claim.layout.grid.lattice.branch != 0) {
    self->below = below;
    list_all(context, &claim, pieces, piece_count, self);
  }
  cop_claim_free(&claim);
  return hand_over(context, self, leaves);
}

cop_status cop_adr_leaves_around(cop_context *context, const cop_samples *blocks, int block_count,
                                 cop_adr_leaves **leaves) {
  double bounds[6] = COP_NO_BOUNDS;
  for (int b = 0; b < block_count && cop_samples_check(context, &blocks[b], NULL, false); ++b) {
    cop_samples_widen(context, &blocks[b], bounds);
  }
  for (int side = 0; side < 6; ++side) {
    (void)cop_reduce_reals(context, &bounds[side], 1, side % 2 ? COP_REDUCE_MAX : COP_REDUCE_MIN);
  }
  cop_adr_leaves *self = cop_alloc_zeroed(context, 1, sizeof *self);
  if (self && cop_frame_create(context, bounds, (int[3]){1, 1, 1}, &self->frame) &&
      self->frame.geometry.dimension > 0) {
    const cop_word leaf[WORDS] = {[END] = {UINT64_MAX}, [CODE] = {COP_TOP_CODE}};
    self->records = (cop_records){cop_duplicate(context, leaf, 1, sizeof leaf), 1, WORDS};
    set_bounds(self);
  }
  return hand_over(context, self, leaves);
}

void cop_adr_leaves_free(cop_adr_leaves *leaves) {
  if (leaves) {
    cop_frame_free(&leaves->frame);
    free(leaves->records.words);
    free(leaves);
  }
}

int cop_adr_leaf_count(const cop_adr_leaves *leaves) {
  return (int)leaves->records.count;
}

static const cop_word *words_of(const cop_adr_leaves *leaves, int leaf) {
  return leaves->records.words + (int64_t)leaf * WORDS;
}

cop_adr_leaf cop_adr_leaf_get(const cop_adr_leaves *leaves, int leaf) {
  const cop_word *words = words_of(leaves, leaf);
  cop_adr_leaf result = {.measure = words[MEASURE].value, .priority = (int)words[PRIORITY].value};
  cop_code_bounds(&leaves->frame, words[CODE].bits, result.bounds);
  return result;
}

int cop_adr_leaf_at(const cop_adr_leaves *leaves, const double at[3], int guess) {
  if (leaves->records.count == 0 || !cop_box_holds(leaves->bounds, at)) {
    return -1;
  }
  const uint64_t key = cop_frame_key(&leaves->frame, at);
  if (guess < 0 || key < words_of(leaves, guess)[KEY].bits ||
      key >= words_of(leaves, guess)[END].bits) {
    guess = (int)cop_records_before(leaves->records, key + 1) - 1;
  }
  return guess >= 0 && key < words_of(leaves, guess)[END].bits ? guess : -1;
}

/* No more than the depth: where a tree has been limited, a small leaf that ranks as deepest must
 * not outrank the nodes that were cut short. */
static int highest_priority(const cop_adr_leaves *leaves) {
  double priority = 0;
  double level = 0;
  for (int leaf = 0; leaf < leaves->records.count; ++leaf) {
    priority = fmax(priority, words_of(leaves, leaf)[PRIORITY].value);
    level = fmax(level, cop_code_level(&leaves->frame, words_of(leaves, leaf)[CODE].bits) -
                            leaves->frame.root_level);
  }
  return (int)fmin(priority, level);
}

int *cop_adr_leaves_in_order(cop_context *context, const cop_adr_leaves *leaves, int min_priority,
                             const double *viewpoint, int *count) {
  enum { DISTANCE, DEPTH, IMPORTANCE, LEAF, ORDER };
  if (min_priority < -1) {
    cop_fail(context, COP_BAD_INPUT, "The least priority is %d; it must be -1 or more.",
             min_priority);
  } else if (viewpoint && !isfinite(viewpoint[0] + viewpoint[1] + viewpoint[2])) {
    cop_fail(context, COP_BAD_INPUT, "The viewpoint is not finite.");
  }
  const int highest = highest_priority(leaves);
  const int least = min_priority < 0 ? highest : min_priority;
  cop_records order = {cop_alloc(context, leaves->records.count, ORDER * sizeof(cop_word)), 0,
                       ORDER};
  for (int leaf = 0; order.words && leaf < leaves->records.count; ++leaf) {
    const cop_adr_leaf one = cop_adr_leaf_get(leaves, leaf);
    cop_word *words = order.words + order.count * ORDER;
    words[DISTANCE].bits = viewpoint ? cop_sort_key(cop_box_distance(one.bounds, viewpoint)) : 0;
    words[DEPTH].bits = cop_sort_key(-fmin(one.priority, highest));
    words[IMPORTANCE].bits = cop_sort_key(leaves->below ? one.measure : -one.measure);
    words[LEAF].bits = (uint64_t)leaf;
    order.count += one.priority >= least;
  }
  int *list =
      cop_records_sort(context, order) ? cop_alloc(context, order.count, sizeof *list) : NULL;
  *count = list ? (int)order.count : 0;
  for (int o = 0; o < *count; ++o) {
    list[o] = (int)order.words[(int64_t)o * ORDER + LEAF].bits;
  }
  free(order.words);
  return list;
}
