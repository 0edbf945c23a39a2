#include "Grid/cop_sweep.h"

#include "Grid/cop_progress.h"
#include "Grid/cop_tasks.h"

typedef struct sweep {
  cop_context *context;
  const cop_grid *grid;
  cop_geometry geometry;
  cop_sweep_fn kernel;
  void *user;
  /* Threads write what follows, so it keeps off the cache lines above. */
  _Alignas(64) cop_progress progress;
  cop_tasks tasks;
} sweep;

static void visit(sweep *self, cop_batch *batch, cop_batch *above);

/* Fills `family` in place: a copy of it would stall on the small stores just made. `tree` is a
 * local copy of family->tree, which those stores cannot alias. */
COP_INLINE bool open_family(int width, const sweep *self, const cop_grid *grid,
                            const cop_tree *tree, uint32_t first, int level, cop_family *family) {
  if (!cop_family_check(self->context, grid, &self->geometry, tree, first, width, level)) {
    return false;
  }
  const uint32_t masked = cop_family_masked(grid, tree, first, width);
  family->first = first;
  family->masked = masked;
  family->refined = cop_family_refined(grid, tree, first, width, level) & ~masked;
  family->empty = 0;
  return true;
}

static void visit_or_hand_over(sweep *self, cop_batch *batch, cop_batch *above) {
  if (cop_tasks_claim(&self->tasks, batch->families[0].tree, batch->level, 1)) {
    cop_batch copy = *batch;
#pragma omp task firstprivate(copy)
    {
      cop_tasks_start(&self->tasks);
      visit(self, &copy, above);
    }
  } else {
    visit(self, batch, above);
  }
  batch->count = 0;
}

/* The children of one family stay in one batch, so only one thread reports back to it. */
COP_INLINE void visit_below(int width, sweep *self, cop_batch *batch) {
  const cop_grid grid = *self->grid;
  const int level = batch->level + 1;
  cop_batch below;
  below.level = level;
  below.width = width;
  below.count = 0;
  int64_t families = 0;
  for (int f = 0; f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    if (!family->refined) {
      continue;
    }
    if (below.count + batch->width > COP_BATCH_SIZE) {
      visit_or_hand_over(self, &below, batch);
    }
    const cop_tree *shared = family->tree;
    const cop_tree tree = *shared;
    cop_family *next = below.families + below.count;
    for (uint32_t rest = family->refined, first = family->first; rest; rest &= rest - 1) {
      const int member = cop_bits_lowest(rest);
      next->tree = shared;
      next->parent = first + member;
      next->parent_family = (uint8_t)f;
      next->parent_member = (uint8_t)member;
      next += open_family(width, self, &grid, &tree, tree.elder[first + member], level, next);
      ++families;
    }
    below.count = (int)(next - below.families);
  }
  if (cop_progress_add(&self->progress, families * width) && below.count > 0) {
    visit(self, &below, batch);
  }
}

static void visit(sweep *self, cop_batch *batch, cop_batch *above) {
  uint32_t refined = 0;
  for (int f = 0; f < batch->count; ++f) {
    refined |= batch->families[f].refined;
  }
  if (refined && cop_ok(self->context)) {
#pragma omp taskgroup
    COP_WITH_WIDTH(self->geometry.children, visit_below, self, batch);
  }
  if (!cop_ok(self->context)) {
    return;
  }
  self->kernel(self->user, batch);
  const uint32_t all = cop_bits_ones(batch->width);
  for (int f = 0; above && f < batch->count; ++f) {
    const cop_family *family = &batch->families[f];
    above->families[family->parent_family].empty |=
        (uint32_t)((family->masked | family->empty) == all) << family->parent_member;
  }
}

cop_status cop_sweep(cop_context *context, const cop_grid *grid, cop_sweep_fn kernel, void *user) {
  if (grid->tree_count == 0 || !cop_ok(context)) {
    return context->status;
  }
  const int threads = cop_threads(context);
  const int share = cop_tasks_share(grid->tree_count, threads, COP_BATCH_SIZE);
  sweep self = {.context = context,
                .grid = grid,
                .geometry = cop_geometry_of(&grid->lattice),
                .kernel = kernel,
                .user = user,
                .progress = cop_progress_begin(context, cop_grid_count_nodes(grid)),
                .tasks = cop_tasks_for(threads)};
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (int64_t start = 0; start < grid->tree_count; start += share) {
    cop_batch roots = {.width = 1};
    for (int64_t t = start; t < start + share && t < grid->tree_count; ++t) {
      cop_family *next = &roots.families[roots.count];
      next->tree = &grid->trees[t];
      roots.count += open_family(1, &self, grid, next->tree, 0, 0, next);
    }
    if (cop_progress_add(&self.progress, roots.count)) {
      visit(&self, &roots, NULL);
    }
  }
  return context->status;
}
