#include "Contour/cop_job.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

/* Large runs have few points to stitch; small ones balance, and their tables stay in the cache. */
enum { RUNS_WANTED = 128, SMALLEST_RUN = 1 << 11, LARGEST_RUN = 1 << 16 };

typedef struct planner {
  const cop_job *job;
  const cop_contour_piece *piece;
  cop_plan *plan;
  int64_t seed_capacity;
  int64_t run_capacity;
  int64_t run_limit; /* in nodes */
  int64_t run_size;
} planner;

static void add_seed(planner *self, const cop_place *place, int64_t size) {
  cop_context *context = self->job->context;
  cop_plan *plan = self->plan;
  if (!cop_reserve(context, &plan->seeds, &self->seed_capacity, plan->seed_count + 1,
                   sizeof *plan->seeds) ||
      !cop_reserve(context, &plan->run_ends, &self->run_capacity, plan->run_count + 1,
                   sizeof *plan->run_ends)) {
    return;
  }
  if (plan->run_count == 0 || self->run_size + size > self->run_limit) {
    plan->run_count += 1;
    self->run_size = 0;
  }
  self->run_size += size;
  plan->seeds[plan->seed_count++] = *place;
  plan->run_ends[plan->run_count - 1] = plan->seed_count;
}

static void plan_node(planner *self, const cop_tree *tree, uint32_t node, const cop_place *place) {
  const cop_geometry *geometry = &self->job->geometry;
  const cop_contour_piece *piece = self->piece;
  if (cop_family_masked(piece->grid, tree, node, 1)) {
    return;
  }
  int64_t size = 1;
  if (cop_family_refined(piece->grid, tree, node, 1, place->level)) {
    size += piece->index->sizes[piece->index->first_slot[tree - piece->grid->trees] +
                                cop_family_slot(tree->elder[node], geometry->children)];
  }
  if (size <= self->run_limit) {
    add_seed(self, place, size);
    return;
  }
  for (int child = 0; child < geometry->children; ++child) {
    const cop_place below = cop_place_of_child(geometry, place, child);
    plan_node(self, tree, tree->elder[node] + child, &below);
  }
}

bool cop_plan_create(const cop_job *job, cop_plan *plan) {
  int64_t share = 0;
  for (int p = 0; p < job->piece_count; ++p) {
    share += cop_grid_count_nodes(job->pieces[p].grid) / RUNS_WANTED;
  }
  planner self = {.job = job,
                  .plan = plan,
                  .run_limit = share < SMALLEST_RUN  ? SMALLEST_RUN
                               : share > LARGEST_RUN ? LARGEST_RUN
                                                     : share};
  *plan = (cop_plan){0};
  for (int p = 0; p < job->piece_count; ++p) {
    self.piece = &job->pieces[p];
    const cop_grid *grid = self.piece->grid;
    for (int64_t t = 0; !self.piece->ranks && t < grid->tree_count && cop_ok(job->context); ++t) {
      const cop_place root = cop_place_of_root(&job->geometry, grid->trees[t].root);
      plan_node(&self, &grid->trees[t], 0, &root);
    }
  }
  return cop_ok(job->context);
}

void cop_plan_free(cop_plan *plan) {
  free(plan->seeds);
  free(plan->run_ends);
}
