/* Each subtree is cut on its own, with its points merged in a table that stays in the cache. Only
 * the points on a subtree's faces are then looked up across subtrees. */
#include "Slice/cop_slice.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_subtrees.h"
#include "Grid/cop_tasks.h"
#include "Slice/cop_plane.h"
#include "Slice/cop_point_set.h"
#include "Slice/cop_shard.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum { SUBTREES_WANTED = 64 };

/* A subtree's part is its pass: one plane through one piece. */
typedef struct slicer {
  cop_context *context;
  const cop_claim *claim;
  const cop_piece *pieces;
  int piece_count;
  bool merge;
  cop_geometry geometry;
  cop_plane *planes;
  cop_subtrees subtrees;
  cop_shard *shards;
} slicer;

/* One thread's work on one subtree after another. */
typedef struct cutter {
  const slicer *shared;
  const cop_plane *plane;
  const cop_grid *grid;
  const cop_tree *tree;
  cop_point_set points;
  int64_t *ids;
  uint8_t *sizes;
  uint32_t *corners;
  int64_t cell_count;
  int64_t corner_count;
  int64_t capacities[3];
  cop_arena *kept;
} cutter;

COP_INLINE bool has_room(cutter *self, int64_t cells) {
  cop_context *context = self->shared->context;
  const int64_t needed = self->cell_count + cells;
  const int64_t corners = self->corner_count + cells * COP_MAX_CORNERS;
  int64_t *room = self->capacities;
  return cop_point_set_reserve(context, &self->points, cells * COP_MAX_CORNERS) &&
         ((needed <= room[1] && corners <= room[2]) ||
          (cop_reserve(context, &self->ids, &room[0], needed, sizeof *self->ids) &&
           cop_reserve(context, &self->sizes, &room[1], needed, sizeof *self->sizes) &&
           cop_reserve(context, &self->corners, &room[2], corners, sizeof *self->corners)));
}

COP_INLINE void cut_leaf(cutter *self, uint32_t leaf, const double bounds[6]) {
  const int64_t id = cop_tree_id(self->tree, leaf);
  double corners[COP_MAX_CORNERS][3];
  const int count = cop_plane_cut(self->plane, bounds, corners);
  if (count > 0 && !cop_cell_is_ghost(self->grid, id) && has_room(self, 1)) {
    uint32_t *numbers = self->corners + self->corner_count;
    for (int k = 0; k < count; ++k) {
      numbers[k] = self->shared->merge ? cop_point_set_merge(&self->points, corners[k])
                                       : cop_point_set_append(&self->points, corners[k]);
    }
    self->corner_count += count;
    self->ids[self->cell_count] = id;
    self->sizes[self->cell_count++] = (uint8_t)count;
  }
}

static void cut_children(cutter *self, uint32_t parent, const cop_place *place,
                         const double bounds[6]);

COP_INLINE void cut_family(int width, cutter *self, uint32_t first, const cop_place *place,
                           const double bounds[6]) {
  const cop_geometry *geometry = &self->shared->geometry;
  const int level = place->level + 1;
  if (!cop_ok(self->shared->context) ||
      !cop_family_check(self->shared->context, self->grid, geometry, self->tree, first, width,
                        level)) {
    return;
  }
  double layers[3][3][2];
  for (int axis = 0; axis < 3; ++axis) {
    cop_child_layers(geometry, width == 8 ? 2 : geometry->lattice.branch, place, axis,
                     bounds + 2 * axis, layers[axis]);
  }
  const uint32_t cut = cop_plane_meets_children(self->plane, geometry, layers) &
                       ~cop_family_masked(self->grid, self->tree, first, width);
  const uint32_t refined = cop_family_refined(self->grid, self->tree, first, width, level);
  double box[6];
  for (uint32_t rest = cut & ~refined; rest; rest &= rest - 1) {
    cop_child_bounds(geometry, layers, cop_bits_lowest(rest), box);
    cut_leaf(self, first + cop_bits_lowest(rest), box);
  }
  for (uint32_t rest = cut & refined; rest; rest &= rest - 1) {
    const int child = cop_bits_lowest(rest);
    const cop_place below = cop_place_of_child(geometry, place, child);
    cop_child_bounds(geometry, layers, child, box);
    cut_children(self, first + child, &below, box);
  }
}

static void cut_children(cutter *self, uint32_t parent, const cop_place *place,
                         const double bounds[6]) {
  COP_WITH_WIDTH(self->shared->geometry.children, cut_family, self, self->tree->elder[parent],
                 place, bounds);
}

static const void *keep(cutter *self, const void *items, int64_t count, size_t size) {
  void *kept = count > 0 ? cop_arena_alloc(self->shared->context, self->kept, count * size) : NULL;
  return kept ? memcpy(kept, items, count * size) : NULL;
}

/* Lists the points that are not inside `bounds`, in the corners' room. */
static int64_t find_rim(cutter *self, const double bounds[6]) {
  const cop_lattice *lattice = &self->shared->geometry.lattice;
  double inside[6];
  for (int side = 0; side < 6; ++side) {
    const bool open = lattice->points[side / 2] <= 1 || side / 2 == self->plane->axis;
    inside[side] = !open ? bounds[side] : side % 2 ? INFINITY : -INFINITY;
  }
  int64_t count = 0;
  for (int64_t p = 0; p < self->points.count; ++p) {
    const double *point = self->points.points[p];
    bool within = true;
    for (int axis = 0; axis < 3; ++axis) {
      within &= (point[axis] > inside[2 * axis]) & (point[axis] < inside[2 * axis + 1]);
    }
    self->corners[count] = (uint32_t)p;
    count += !within;
  }
  return count;
}

static void cut_subtree(cutter *self, const cop_subtree *subtree, cop_shard *shard) {
  const slicer *shared = self->shared;
  const int piece = subtree->part % shared->piece_count;
  self->plane = &shared->planes[subtree->part / shared->piece_count];
  self->grid = &shared->claim->grids[piece];
  self->tree = subtree->top.tree;
  self->cell_count = self->corner_count = 0;
  cop_point_set_clear(&self->points);
  double bounds[6];
  cop_place_bounds(&shared->geometry, &subtree->top.place, bounds);
  if (subtree->top.refined) {
    cut_children(self, subtree->top.local, &subtree->top.place, bounds);
  } else {
    cut_leaf(self, subtree->top.local, bounds);
  }
  *shard =
      (cop_shard){.fields = shared->pieces[piece].fields,
                  .cell_count = self->cell_count,
                  .corner_count = self->corner_count,
                  .point_count = self->points.count,
                  .ids = keep(self, self->ids, self->cell_count, sizeof *self->ids),
                  .sizes = keep(self, self->sizes, self->cell_count, sizeof *self->sizes),
                  .corners = keep(self, self->corners, self->corner_count, sizeof *self->corners),
                  .points = keep(self, self->points.points, self->points.count, sizeof(double[3]))};
  shard->rim_count = shared->merge ? find_rim(self, bounds) : 0;
  shard->rim = keep(self, self->corners, shard->rim_count, sizeof *self->corners);
}

static void cut_all(const slicer *self, cop_arena *arenas) {
  const int64_t count = self->subtrees.count;
  cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel num_threads(cop_threads(self->context))
  {
    cop_arena kept = {0};
    cutter mine = {self, .kept = &kept};
#pragma omp for schedule(dynamic, cop_tasks_share(count / 8, cop_threads(self->context), 256))     \
    nowait
    for (int64_t s = 0; s < count; ++s) {
      if (cop_progress_add(&progress, 1)) {
        cut_subtree(&mine, &self->subtrees.items[s], &self->shards[s]);
      }
    }
    arenas[omp_get_thread_num()] = kept;
    cop_point_set_free(&mine.points);
    free(mine.ids);
    free(mine.sizes);
    free(mine.corners);
  }
}

static cop_fate judge(const void *plane, const cop_geometry *geometry, const cop_node *node) {
  double bounds[6];
  cop_place_bounds(geometry, &node->place, bounds);
  return cop_plane_meets(plane, bounds) ? COP_MAY_SPLIT : COP_DROP;
}

static void plan(slicer *self, const cop_slice_options *options) {
  self->geometry = cop_geometry_of(&self->claim->layout.grid.lattice);
  self->planes = cop_alloc(self->context, options->offset_count, sizeof *self->planes);
  for (int i = 0; self->planes && i < options->offset_count; ++i) {
    self->planes[i] = cop_plane_of(&self->geometry, options->bounds, options->origin,
                                   options->normal, options->offsets[i]);
    for (int p = 0; p < self->piece_count; ++p) {
      cop_subtrees_add(self->context, &self->claim->grids[p], i * self->piece_count + p,
                       SUBTREES_WANTED, judge, &self->planes[i], &self->subtrees);
    }
  }
}

static void join(const slicer *self, cop_section *section) {
  const cop_forest *layout = &self->claim->layout;
  cop_field *like = cop_alloc(self->context, layout->array_count, sizeof *like);
  for (int a = 0; like && a < layout->array_count; ++a) {
    like[a] = cop_array_view(&layout->arrays[a]);
  }
  if (self->subtrees.count > 0) {
    section->mesh.cell_size = self->planes[0].corners;
  }
  cop_shards_join(self->context, self->shards, self->subtrees.count, like, layout->array_count,
                  section);
  free(like);
}

static bool check(cop_context *context, const cop_slice_options *options) {
  for (int i = 0; i < options->offset_count; ++i) {
    if (!isfinite(options->offsets[i])) {
      cop_fail(context, COP_BAD_INPUT, "A slice offset is %g.", options->offsets[i]);
    }
  }
  return cop_plane_check(context, options->origin, options->normal);
}

cop_status cop_slice(cop_context *context, const cop_claim *claim, const cop_piece *pieces,
                     int piece_count, const cop_slice_options *options, cop_section *section) {
  *section = (cop_section){.mesh.cell_size = 3};
  slicer self = {context, claim, pieces, piece_count, .merge = options->merge_points};
  if (check(context, options) && claim->count > 0) {
    plan(&self, options);
  }
  const int threads = cop_threads(context);
  cop_arena *arenas = cop_alloc_zeroed(context, threads, sizeof *arenas);
  self.shards = cop_alloc(context, self.subtrees.count, sizeof *self.shards);
  if (arenas && self.shards) {
    cut_all(&self, arenas);
    join(&self, section);
  }
  for (int thread = 0; arenas && thread < threads; ++thread) {
    cop_arena_free(&arenas[thread]);
  }
  free(arenas);
  free(self.shards);
  free(self.subtrees.items);
  free(self.planes);
  return context->status;
}
