/* Finding the cut for a budget. Each rank refines its nodes in their order until those alone exceed
 * the budget, noting the leaves that each step adds. Bisection over all ranks' steps then finds the
 * cut exactly, where the paper estimates it from histograms. */
#include "Resample/cop_rule.h"

#include "Binning/cop_cover.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_progress.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct entry {
  cop_turn turn;
  int64_t value;
} entry;

typedef struct entries {
  entry *items;
  int64_t count;
  int64_t capacity;
} entries;

typedef struct fitting {
  cop_context *context;
  const cop_rule *rule;
  cop_candidates nodes;
  entries waiting; /* a heap, with positions in `nodes` */
  entries steps;   /* this rank's, with the leaves that they add; the first is the roots */
  entries holes;   /* codes, with the step that makes them */
} fitting;

static bool append(cop_context *context, entries *list, cop_turn turn, int64_t value) {
  if (list->count == list->capacity &&
      !cop_reserve(context, &list->items, &list->capacity, list->count + 1, sizeof(entry))) {
    return false;
  }
  list->items[list->count++] = (entry){turn, value};
  return true;
}

static void sift_up(entry *heap, int64_t at, entry item) {
  for (; at > 0 && item.turn < heap[(at - 1) / 2].turn; at = (at - 1) / 2) {
    heap[at] = heap[(at - 1) / 2];
  }
  heap[at] = item;
}

static entry pop(entries *heap) {
  entry *items = heap->items;
  const entry first = items[0];
  const int64_t count = --heap->count;
  int64_t at = 0;
  for (int64_t child = 1; child < count; at = child, child = 2 * child + 1) {
    child += child + 1 < count && items[child + 1].turn < items[child].turn;
    items[at] = items[child];
  }
  sift_up(items, at, items[count]);
  return first;
}

/* Takes in a node that the last step has made. `counted` says whether that step is this rank's. */
static void admit(fitting *self, const cop_bin *bin, const cop_verdict *verdict, bool counted) {
  const cop_rule *rule = self->rule;
  if (counted && bin->summary.count > 0) {
    ++self->steps.items[self->steps.count - 1].value;
  } else if (counted && rule->options.fill_holes) {
    (void)append(self->context, &self->holes, verdict->code, self->steps.count - 1);
  }
  if (cop_rule_refines(rule, verdict) && cop_rule_reaches(rule, bin) &&
      cop_candidates_add(self->context, &self->nodes, bin, verdict) &&
      append(self->context, &self->waiting, cop_turn_of(verdict), self->nodes.count - 1)) {
    const int64_t last = self->waiting.count - 1;
    sift_up(self->waiting.items, last, self->waiting.items[last]);
  }
}

/* Refines the first waiting node. Returns the leaves that this adds, not counting holes. */
static int take_step(fitting *self) {
  const cop_rule *rule = self->rule;
  const cop_frame *frame = &rule->bins->frame;
  const entry next = pop(&self->waiting);
  const cop_candidate node = self->nodes.items[next.value];
  const bool counted =
      node.bin.owner == rule->rank && append(self->context, &self->steps, next.turn, -1);
  cop_bin room[COP_BIN_CHILDREN];
  const cop_bin *children = cop_rule_children(rule, &node, room);
  int added = -1;
  for (int c = 0; c < frame->geometry.children; ++c) {
    const cop_summary *summary = &children[c].summary;
    const cop_verdict verdict =
        cop_rule_judge(rule, &node.verdict, cop_code_child(frame, node.verdict.code, c), summary,
                       cop_deviations_of(rule, summary));
    admit(self, &children[c], &verdict, counted);
    added += summary->count > 0;
  }
  return added;
}

/* Collective. */
static void count_filled_holes(fitting *self) {
  const cop_rule *rule = self->rule;
  const entries *holes = &self->holes;
  uint64_t *codes = cop_alloc(self->context, holes->count, sizeof *codes);
  for (int64_t h = 0; codes && h < holes->count; ++h) {
    codes[h] = (uint64_t)holes->items[h].turn;
  }
  double *values = cop_cover(self->context, rule->bins, rule->options.blocks,
                             rule->options.block_count, codes, holes->count);
  for (int64_t h = 0; values && h < holes->count; ++h) {
    self->steps.items[holes->items[h].value].value += !isnan(values[h * rule->bins->columns.count]);
  }
  free(values);
  free(codes);
}

/* Collective. The steps must hold running totals. */
static int64_t leaves_at(const fitting *self, cop_turn cut) {
  int64_t last = 0;
  for (int64_t high = self->steps.count - 1; last < high;) {
    const int64_t middle = (last + high + 1) / 2;
    if (self->steps.items[middle].turn < cut) {
      last = middle;
    } else {
      high = middle - 1;
    }
  }
  int64_t leaves = self->steps.items[last].value;
  (void)cop_reduce_integers(self->context, &leaves, 1, COP_REDUCE_SUM);
  return leaves;
}

/* Collective. */
static cop_turn find_cut(const fitting *self, int64_t budget) {
  for (int64_t s = 1; s < self->steps.count; ++s) {
    self->steps.items[s].value += self->steps.items[s - 1].value;
  }
  const int64_t roots = leaves_at(self, 0);
  if (roots > budget) {
    cop_fail(self->context, COP_BAD_INPUT,
             "The budget of %" PRId64 " leaves is below the %" PRId64
             " roots that have data. Raise it, or take fewer root cells.",
             budget, roots);
  }
  cop_turn cut = 0;
  for (cop_turn bit = (cop_turn)1 << 127; bit && cop_ok(self->context); bit >>= 1) {
    cut |= leaves_at(self, cut | bit) <= budget ? bit : 0;
  }
  return cut;
}

bool cop_rule_fit_budget(cop_context *context, cop_rule *rule, const cop_candidates *roots) {
  const int64_t budget = rule->options.leaf_budget;
  fitting self = {.context = context, .rule = rule};
  if (!append(context, &self.steps, 0, 0)) {
    return false;
  }
  for (int64_t r = 0; r < roots->count; ++r) {
    const cop_candidate *root = &roots->items[r];
    admit(&self, &root->bin, &root->verdict, root->bin.owner == rule->rank);
  }
  cop_progress progress = cop_progress_begin(context, budget);
  for (int64_t leaves = 0; leaves <= budget && self.waiting.count > 0 && cop_ok(context);) {
    const int added = take_step(&self);
    leaves += added;
    (void)cop_progress_add(&progress, added);
  }
  free(self.nodes.items);
  free(self.waiting.items);
  if (rule->options.fill_holes) {
    count_filled_holes(&self);
  }
  rule->cut = find_cut(&self, budget);
  free(self.steps.items);
  free(self.holes.items);
  return cop_ok(context);
}
