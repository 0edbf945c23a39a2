/* Every rank walks the shared nodes, and writes the families of those that it owns. Threads then
 * take the subtrees below them, a level at a time. */
#include "Resample/cop_rows.h"

#include "Grid/cop_progress.h"

#include <omp.h>
#include <stdlib.h>

typedef struct grower {
  cop_context *context;
  const cop_rule *rule;
  cop_harvest *harvest;
} grower;

/* Refined nodes that are not shared, each with a run that names its tree. */
typedef struct subtrees {
  cop_candidates nodes;
  cop_runs trees;
} subtrees;

bool cop_runs_add(cop_context *context, cop_runs *runs, const cop_run *run) {
  if (!cop_reserve(context, &runs->items, &runs->capacity, runs->count + 1, sizeof *run)) {
    return false;
  }
  runs->items[runs->count++] = *run;
  return true;
}

/* Room for `count` rows of a tree, or NULL. */
static char *begin_run(const grower *self, cop_run tree, uint64_t code, int64_t count) {
  tree.code = code;
  tree.count = count;
  tree.rows =
      cop_arena_alloc(self->context, &self->harvest->arena, count * cop_row_size(self->rule->bins));
  return tree.rows && cop_runs_add(self->context, &self->harvest->runs, &tree) ? tree.rows : NULL;
}

static void note_hole(const grower *self, uint64_t code, cop_row *row) {
  cop_harvest *harvest = self->harvest;
  const int64_t count = harvest->hole_count + 1;
  if (cop_reserve(self->context, &harvest->hole_codes, &harvest->hole_capacities[0], count,
                  sizeof code) &&
      cop_reserve(self->context, &harvest->hole_rows, &harvest->hole_capacities[1], count,
                  sizeof(cop_row *))) {
    harvest->hole_codes[harvest->hole_count] = code;
    harvest->hole_rows[harvest->hole_count++] = row;
  }
}

COP_INLINE void count_leaf(const grower *self, const cop_verdict *verdict) {
  const cop_rule *rule = self->rule;
  cop_resample_report *report = &self->harvest->report;
  const bool deepest = verdict->depth == rule->options.max_depth;
  ++report->leaves;
  report->largest_error = cop_greater(verdict->error, report->largest_error);
  if (verdict->overlap != COP_OUTSIDE) {
    report->region_error = cop_greater(verdict->error, report->region_error);
  }
  if (cop_region_needs(rule, verdict)) {
    ++*(deepest ? &report->stopped_leaves : &report->starved_leaves);
  } else if (verdict->priority > 0 && deepest) {
    (void)cop_letter_write(self->context, &self->harvest->deepest_errors, &verdict->error,
                           sizeof verdict->error);
  }
  if (!deepest && verdict->overlap != COP_INSIDE) {
    report->error_bound = cop_greater(verdict->error, report->error_bound);
  }
}

COP_INLINE void write_row(const grower *self, const cop_bin *parent, const cop_bin *bin,
                          const cop_verdict *verdict, cop_deviations deviations, cop_row *row) {
  const cop_rule *rule = self->rule;
  const bool empty = bin->summary.count == 0;
  const bool refined = cop_rule_refines(rule, verdict);
  *row = (cop_row){(uint64_t)bin->summary.count, refined, empty, deviations};
  row->means[0] = (empty ? parent : bin)->summary.mean;
  if (rule->bins->columns.count > 1) {
    cop_bin_averages(rule->bins, empty ? parent : bin, row->means + 1);
  }
  if (!empty && !refined) {
    count_leaf(self, verdict);
  } else if (empty && rule->options.fill_holes) {
    note_hole(self, verdict->code, row);
  }
}

/* Writes a node's children to `rows` unless that is NULL, and lists those to refine. */
static void expand(const grower *self, const cop_candidate *node, char *rows,
                   cop_candidates *refined) {
  const cop_rule *rule = self->rule;
  const cop_frame *frame = &rule->bins->frame;
  cop_bin room[COP_BIN_CHILDREN];
  const cop_bin *children = cop_rule_children(rule, node, room);
  for (int c = 0; c < frame->geometry.children; ++c) {
    const cop_bin *child = &children[c];
    const cop_deviations deviations = cop_deviations_of(rule, &child->summary);
    const cop_verdict verdict =
        cop_rule_judge(rule, &node->verdict, cop_code_child(frame, node->verdict.code, c),
                       &child->summary, deviations);
    if (rows) {
      write_row(self, &node->bin, child, &verdict, deviations,
                (cop_row *)(rows + c * cop_row_size(rule->bins)));
    }
    if (cop_rule_refines(rule, &verdict) && cop_rule_reaches(rule, child)) {
      __builtin_prefetch(child->children ? (const void *)child->children : child->samples);
      (void)cop_candidates_add(self->context, refined, child, &verdict);
    }
  }
}

static void grow_top(const grower *self, const cop_candidate *node, cop_run tree, subtrees *below) {
  if (!node->bin.shared) {
    (void)(cop_candidates_add(self->context, &below->nodes, &node->bin, &node->verdict) &&
           cop_runs_add(self->context, &below->trees, &tree));
    return;
  }
  const cop_frame *frame = &self->rule->bins->frame;
  char *rows = node->bin.owner == self->rule->rank
                   ? begin_run(self, tree, cop_code_child(frame, node->verdict.code, 0),
                               frame->geometry.children)
                   : NULL;
  cop_candidates refined = {0};
  expand(self, node, rows, &refined);
  for (int64_t c = 0; c < refined.count; ++c) {
    grow_top(self, &refined.items[c], tree, below);
  }
  free(refined.items);
}

static void grow_root(const grower *self, const cop_candidate *root, subtrees *below) {
  const cop_rule *rule = self->rule;
  const cop_frame *frame = &rule->bins->frame;
  const cop_place place = cop_code_place(frame, root->verdict.code);
  const cop_run tree = {.root = cop_root_number(&frame->geometry, place.root),
                        .rank = root->bin.owner};
  char *row = tree.rank == rule->rank ? begin_run(self, tree, root->verdict.code, 1) : NULL;
  if (row) {
    write_row(self, rule->bins->top, &root->bin, &root->verdict,
              cop_deviations_of(rule, &root->bin.summary), (cop_row *)row);
  }
  if (cop_rule_refines(rule, &root->verdict)) {
    grow_top(self, root, tree, below);
  }
}

/* `levels` is room for two. */
static void grow_subtree(const grower *self, const cop_candidate *node, cop_run tree,
                         cop_candidates *levels) {
  const cop_frame *frame = &self->rule->bins->frame;
  const int children = frame->geometry.children;
  const int64_t family_size = children * cop_row_size(self->rule->bins);
  const cop_candidate *parents = node;
  for (int64_t count = 1, side = 0; count > 0; side = !side) {
    char *rows =
        begin_run(self, tree, cop_code_child(frame, parents->verdict.code, 0), count * children);
    levels[side].count = 0;
    for (int64_t p = 0; rows && p < count && cop_ok(self->context); ++p) {
      expand(self, &parents[p], rows + p * family_size, &levels[side]);
    }
    parents = levels[side].items;
    count = levels[side].count;
  }
}

bool cop_rows_grow(cop_context *context, const cop_rule *rule, const cop_candidates *roots,
                   cop_harvest *harvests) {
  subtrees below = {0};
  for (int64_t r = 0; r < roots->count && cop_ok(context); ++r) {
    grow_root(&(grower){context, rule, harvests}, &roots->items[r], &below);
  }
  cop_progress progress = cop_progress_begin(context, below.trees.count);
#pragma omp parallel num_threads(cop_threads(context)) if (rule->bins->samples.count > 1 << 15)
  {
    /* On the thread's stack, so that its counts share no cache line. */
    cop_harvest harvest = harvests[omp_get_thread_num()];
    cop_candidates levels[2] = {{0}};
#pragma omp for schedule(dynamic) nowait
    for (int64_t s = 0; s < below.trees.count; ++s) {
      if (cop_progress_add(&progress, 1)) {
        grow_subtree(&(grower){context, rule, &harvest}, &below.nodes.items[s],
                     below.trees.items[s], levels);
      }
    }
    harvests[omp_get_thread_num()] = harvest;
    free(levels[0].items);
    free(levels[1].items);
  }
  free(below.nodes.items);
  free(below.trees.items);
  return cop_ok(context);
}

void cop_harvest_free(cop_harvest *harvest) {
  free(harvest->runs.items);
  free(harvest->deepest_errors.data);
  free(harvest->hole_codes);
  free(harvest->hole_rows);
  cop_arena_free(&harvest->arena);
}
