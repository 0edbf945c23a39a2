#include "Slice/cop_slice.h"

#include "Grid/cop_descend.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_values.h"
#include "Slice/cop_plane.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

typedef struct cut {
  int64_t id;
  const double (*corners)[3];
  int count;
} cut;

typedef struct cuts {
  cut *items;
  int64_t count;
  int64_t capacity;
} cuts;

/* What one thread has found. */
typedef struct finder {
  _Alignas(64) cuts found;
  cop_arena corners;
} finder;

typedef struct slicer {
  cop_context *context;
  const cop_grid *grid;
  cop_plane plane;
  finder *finders;
  cuts all;
  int64_t *ends; /* where each pass over a piece ends in `all` */
} slicer;

static void cut_leaf(slicer *self, finder *mine, int64_t id, const double bounds[6]) {
  double corners[COP_MAX_CORNERS][3];
  const int count = cop_plane_cut(&self->plane, bounds, corners);
  if (count > 0 && !cop_cell_is_ghost(self->grid, id)) {
    cuts *found = &mine->found;
    void *kept = cop_arena_alloc(self->context, &mine->corners, count * sizeof *corners);
    if (kept && cop_reserve(self->context, &found->items, &found->capacity, found->count + 1,
                            sizeof(cut))) {
      found->items[found->count++] =
          (cut){id, memcpy(kept, corners, count * sizeof *corners), count};
    }
  }
}

/* The low and high face of each layer of a node's children along an axis. */
static void find_layers(const cop_geometry *geometry, const cop_place *place, int axis,
                        const double ends[2], double layers[3][2]) {
  const int branch = geometry->lattice.branch;
  if (geometry->lattice.points[axis] <= 1) {
    layers[0][0] = layers[0][1] = ends[0];
    return;
  }
  const double *faces = geometry->lattice.coordinates[axis] + place->root[axis];
  const int down = faces[1] < faces[0];
  layers[0][down] = ends[down];
  layers[branch - 1][!down] = ends[!down];
  for (int k = 1; k < branch; ++k) {
    layers[k - 1][!down] = layers[k][down] =
        cop_coordinate(geometry, axis, place->root[axis], place->level + 1,
                       (double)(place->index[axis] * branch + k));
  }
}

/* Children share their faces, which makes this several times faster than a visit to each. */
static void cut_subtree(slicer *self, finder *mine, const cop_geometry *geometry,
                        const cop_node *node, const double bounds[6]) {
  const cop_tree *tree = node->tree;
  const uint32_t first = tree->elder[node->local];
  const int width = geometry->children;
  const int level = node->place.level + 1;
  if (!cop_ok(self->context) ||
      !cop_family_check(self->context, self->grid, geometry, tree, first, width, level)) {
    return;
  }
  double layers[3][3][2] = {0};
  for (int axis = 0; axis < 3; ++axis) {
    find_layers(geometry, &node->place, axis, bounds + 2 * axis, layers[axis]);
  }
  const uint32_t refined = cop_family_refined(self->grid, tree, first, width, level);
  uint32_t rest = cop_bits_ones(width) & ~cop_family_masked(self->grid, tree, first, width);
  for (; rest; rest &= rest - 1) {
    const int child = cop_bits_lowest(rest);
    double box[6];
    for (int side = 0; side < 6; ++side) {
      box[side] = layers[side / 2][geometry->digit[child][side / 2]][side % 2];
    }
    if (!cop_plane_meets(&self->plane, box)) {
      continue;
    }
    if (refined >> child & 1) {
      const cop_node below = {tree, first + child, true,
                              cop_place_of_child(geometry, &node->place, child)};
      cut_subtree(self, mine, geometry, &below, box);
    } else {
      cut_leaf(self, mine, cop_tree_id(tree, first + child), box);
    }
  }
}

/* cop_descend shares out the upper levels among the threads. */
static bool visit(void *user, const cop_geometry *geometry, const cop_node *node) {
  enum { OWN_LEVELS = 7 };
  slicer *self = user;
  finder *mine = &self->finders[omp_get_thread_num()];
  double bounds[6];
  cop_place_bounds(geometry, &node->place, bounds);
  if (!cop_plane_meets(&self->plane, bounds)) {
    return false;
  }
  if (!node->refined) {
    cut_leaf(self, mine, cop_tree_id(node->tree, node->local), bounds);
  } else if (node->place.level + OWN_LEVELS >= node->tree->levels) {
    cut_subtree(self, mine, geometry, node, bounds);
  } else {
    return true;
  }
  return false;
}

/* A radix sort: qsort would take as long as the rest of the slice. */
static void sort_by_id(cop_context *context, cut *items, int64_t count, int64_t id_count) {
  enum { BITS = 12, BINS = 1 << BITS };
  cut *spare = cop_alloc(context, count, sizeof *spare);
  cut *from = items;
  cut *to = spare;
  for (int shift = 0; spare && shift < 63 && id_count >> shift; shift += BITS) {
    int64_t starts[BINS + 1] = {0};
    for (int64_t i = 0; i < count; ++i) {
      starts[(from[i].id >> shift & (BINS - 1)) + 1] += 1;
    }
    for (int bin = 0; bin < BINS; ++bin) {
      starts[bin + 1] += starts[bin];
    }
    for (int64_t i = 0; i < count; ++i) {
      to[starts[from[i].id >> shift & (BINS - 1)]++] = from[i];
    }
    to = from;
    from = from == items ? spare : items;
  }
  if (from != items) {
    memcpy(items, from, count * sizeof *items);
  }
  free(spare);
}

/* Appends the cuts through self->grid, in an order that does not depend on the threads. */
static void find_cuts(slicer *self) {
  cuts *all = &self->all;
  const int64_t start = all->count;
  (void)cop_descend(self->context, self->grid, visit, self);
  for (int thread = 0; thread < cop_threads(self->context); ++thread) {
    cuts *found = &self->finders[thread].found;
    if (found->count > 0 && cop_reserve(self->context, &all->items, &all->capacity,
                                        all->count + found->count, sizeof(cut))) {
      memcpy(all->items + all->count, found->items, found->count * sizeof(cut));
      all->count += found->count;
    }
    found->count = 0;
  }
  if (all->count > start) {
    sort_by_id(self->context, all->items + start, all->count - start, self->grid->id_count);
  }
}

/* Points, and unless they stay unmerged an open hash table of their numbers plus one. */
typedef struct point_set {
  double (*points)[3];
  int64_t count;
  uint32_t *table;
  int bits;
} point_set;

static int64_t add_point(point_set *set, const double point[3]) {
  if (set->table) {
    uint64_t words[3];
    memcpy(words, point, sizeof words);
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
      hash = (hash ^ hash >> 29 ^ words[axis] ^ words[axis] >> 32) * 0x9e3779b97f4a7c15ULL;
    }
    uint64_t slot = hash >> (64 - set->bits);
    for (; set->table[slot]; slot = (slot + 1) & ((1ULL << set->bits) - 1)) {
      const double *other = set->points[set->table[slot] - 1];
      if (other[0] == point[0] && other[1] == point[1] && other[2] == point[2]) {
        return set->table[slot] - 1;
      }
    }
    set->table[slot] = (uint32_t)set->count + 1;
  }
  memcpy(set->points[set->count], point, sizeof *set->points);
  return set->count++;
}

static void fill_mesh(cop_context *context, const cuts *all, bool merge, cop_mesh *mesh) {
  int64_t corners = 0;
  for (int64_t c = 0; c < all->count; ++c) {
    corners += all->items[c].count;
  }
  const cop_field points = {.name = "Points", .type = COP_FLOAT64, .components = 3};
  const cop_field indices = {.type = corners < INT32_MAX ? COP_INT32 : COP_INT64, .components = 1};
  point_set set = {.bits = 64 - __builtin_clzll(corners + 1)};
  if (merge && corners >= UINT32_MAX) {
    cop_fail(context, COP_BAD_INPUT, "The slice has too many points to merge on one rank.");
  }
  set.table = merge ? cop_alloc_zeroed(context, 1LL << set.bits, sizeof *set.table) : NULL;
  if (!cop_array_create(context, &points, corners, &mesh->points) &&
      !cop_array_create(context, &indices, corners, &mesh->connectivity) &&
      !cop_array_create(context, &indices, all->count + 1, &mesh->offsets)) {
    set.points = mesh->points.data;
    int64_t at = 0;
    for (int64_t c = 0; c < all->count; ++c) {
      cop_mesh_set_index(&mesh->offsets, c, at);
      for (int k = 0; k < all->items[c].count; ++k) {
        cop_mesh_set_index(&mesh->connectivity, at++, add_point(&set, all->items[c].corners[k]));
      }
    }
    cop_mesh_set_index(&mesh->offsets, all->count, at);
    mesh->points.count = set.count;
  }
  free(set.table);
}

static void fill_arrays(const slicer *self, const cop_forest *layout, const cop_piece *pieces,
                        int piece_count, int passes, cop_section *section) {
  int64_t *ids = cop_alloc(self->context, self->all.count, sizeof *ids);
  for (int64_t c = 0; ids && c < self->all.count; ++c) {
    ids[c] = self->all.items[c].id;
  }
  section->cell_arrays = cop_alloc_zeroed(self->context, layout->array_count, sizeof(cop_array));
  for (int a = 0; ids && section->cell_arrays && a < layout->array_count; ++a) {
    const cop_field like = cop_array_view(&layout->arrays[a]);
    cop_array *array = &section->cell_arrays[section->cell_array_count++];
    (void)cop_array_create(self->context, &like, self->all.count, array);
    for (int pass = 0; pass < passes && cop_ok(self->context); ++pass) {
      const int64_t start = pass > 0 ? self->ends[pass - 1] : 0;
      if (self->ends[pass] > start) {
        cop_field_gather(&pieces[pass % piece_count].fields[a], ids + start,
                         self->ends[pass] - start,
                         (char *)array->data + start * cop_field_tuple_size(&like));
      }
    }
  }
  free(ids);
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
  if (!check(context, options)) {
    return context->status;
  }
  const int threads = cop_threads(context);
  const int passes = claim->count > 0 ? options->offset_count * piece_count : 0;
  finder finders[threads];
  memset(finders, 0, sizeof finders);
  slicer self = {context, .finders = finders, .ends = cop_alloc(context, passes, sizeof(int64_t))};
  for (int pass = 0; self.ends && pass < passes; ++pass) {
    const cop_geometry geometry = cop_geometry_of(&claim->layout.grid.lattice);
    self.plane = cop_plane_of(&geometry, options->bounds, options->origin, options->normal,
                              options->offsets[pass / piece_count]);
    self.grid = &claim->grids[pass % piece_count];
    find_cuts(&self);
    self.ends[pass] = self.all.count;
    section->mesh.cell_size = self.plane.corners;
  }
  if (self.ends && cop_ok(context)) {
    fill_mesh(context, &self.all, options->merge_points, &section->mesh);
    fill_arrays(&self, &claim->layout, pieces, piece_count, passes, section);
  }
  for (int thread = 0; thread < threads; ++thread) {
    free(finders[thread].found.items);
    cop_arena_free(&finders[thread].corners);
  }
  free(self.all.items);
  free(self.ends);
  return context->status;
}

void cop_section_free(cop_section *section) {
  cop_mesh_free(&section->mesh);
  cop_arrays_free(section->cell_arrays, section->cell_array_count);
  *section = (cop_section){0};
}
