#include "Grid/cop_descend.h"

#include "Grid/cop_progress.h"
#include "Grid/cop_tasks.h"

enum { VISITS_PER_REPORT = 4096 };

typedef struct descent {
  cop_context *context;
  const cop_grid *grid;
  cop_geometry geometry;
  cop_descend_fn visit;
  void *user;
  /* Threads write what follows, so it keeps off the cache lines above. */
  _Alignas(64) cop_progress progress;
  cop_tasks tasks;
} descent;

static int64_t visit_family(descent *self, const cop_tree *tree, uint32_t first,
                            const cop_place *parent);

static int64_t visit_children(descent *self, const cop_node *parent) {
  const int levels_worth_a_task = 9 / self->geometry.dimension;
  const cop_node node = *parent;
  const uint32_t first = node.tree->elder[node.local];
  if (!cop_tasks_claim(&self->tasks, node.tree, node.place.level, levels_worth_a_task)) {
    return visit_family(self, node.tree, first, &node.place);
  }
#pragma omp task firstprivate(node)
  {
    cop_tasks_start(&self->tasks);
    cop_progress_add(&self->progress, visit_family(self, node.tree, first, &node.place));
  }
  return 0;
}

/* Returns the visits that are not yet counted as progress. A root has no parent. */
static int64_t visit_family(descent *self, const cop_tree *tree, uint32_t first,
                            const cop_place *parent) {
  const cop_geometry *geometry = &self->geometry;
  const int width = parent ? geometry->children : 1;
  const int level = parent ? parent->level + 1 : 0;
  if (!cop_ok(self->context) ||
      !cop_family_check(self->context, self->grid, geometry, tree, first, width, level)) {
    return 0;
  }
  const uint32_t masked = cop_family_masked(self->grid, tree, first, width);
  const uint32_t refined = cop_family_refined(self->grid, tree, first, width, level);
  int64_t visits = width;
  for (uint32_t rest = cop_bits_ones(width) & ~masked; rest; rest &= rest - 1) {
    const int member = cop_bits_lowest(rest);
    const cop_node node = {.tree = tree,
                           .local = first + member,
                           .refined = refined >> member & 1,
                           .place = parent ? cop_place_of_child(geometry, parent, member)
                                           : cop_place_of_root(geometry, tree->root)};
    if (self->visit(self->user, geometry, &node) && node.refined) {
      visits += visit_children(self, &node);
    }
  }
  if (visits < VISITS_PER_REPORT) {
    return visits;
  }
  cop_progress_add(&self->progress, visits);
  return 0;
}

cop_status cop_descend(cop_context *context, const cop_grid *grid, cop_descend_fn visit,
                       void *user) {
  if (grid->tree_count == 0 || !cop_ok(context)) {
    return context->status;
  }
  const int threads = cop_threads(context);
  descent self = {.context = context,
                  .grid = grid,
                  .geometry = cop_geometry_of(&grid->lattice),
                  .visit = visit,
                  .user = user,
                  .progress = cop_progress_begin(context, cop_grid_count_nodes(grid)),
                  .tasks = cop_tasks_for(threads)};
#pragma omp parallel for schedule(dynamic, cop_tasks_share(grid->tree_count, threads, 256))        \
    num_threads(threads)
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    cop_progress_add(&self.progress, visit_family(&self, &grid->trees[t], 0, NULL));
  }
  return context->status;
}
