#include "Surface/cop_faces.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>

enum { STEPS_WANTED = 1024, MOST_SPLITS = 6, MOST_RUNS = 512, INSIDE = -1 };

/* A node, or a part of a node that acts as a leaf. */
typedef struct side {
  const cop_tree *tree;
  int64_t slot; /* if it is refined */
  uint32_t local;
  int16_t traits; /* 0 if nothing is there */
  bool open;      /* its children are to be visited */
  bool merged;
  int piece;
} side;

/* The inside of sides[0], or the face between the sides, of which the first has the lower index. */
typedef struct step {
  side sides[2];
  cop_place places[2];
  double ends[3][2]; /* in the order of the indices; equal along the axis of a face */
  int axis;
} step;

typedef struct steps {
  step *items;
  int64_t count;
  int64_t capacity;
} steps;

typedef struct walker {
  cop_context *context;
  const cop_face_piece *pieces;
  int piece_count;
  cop_face_options options;
  const cop_geometry *geometry;
  int stride[3]; /* from a child to the next along an axis */
  bool descends[3];
  steps *deferred; /* if set, it takes the steps under the current one */
  cop_face_run *run;
} walker;

static void take_step(walker *self, const step *at);

static void open_side(const walker *self, side *node, const cop_place *place) {
  const cop_face_piece *piece = &self->pieces[node->piece];
  const cop_face_view *view = self->options.view;
  if (!cop_family_check(self->context, piece->grid, self->geometry, node->tree,
                        node->tree->elder[node->local], self->geometry->children,
                        place->level + 1)) {
    return;
  }
  node->slot = cop_digest_slot(piece->digest, piece->grid, node->tree, node->local);
  node->traits = (int16_t)cop_digest_traits(piece->digest, node->slot);
  node->merged = self->options.merge && (node->traits & COP_UNIFORM);
  node->open = !node->merged;
  if (node->open && view) {
    double bounds[6];
    cop_place_bounds(self->geometry, place, bounds);
    node->open = !view->is_small(view->user, bounds);
    node->traits |= !node->open && (node->traits & COP_PRESENT) ? COP_SOLID : 0;
  }
}

/* Child `child` of the node at `place`, or with a negative one that node itself. */
COP_INLINE void set_side(const walker *self, side *node, int piece, const cop_tree *tree,
                         uint32_t local, const cop_place *place, int child) {
  const cop_grid *grid = self->pieces[piece].grid;
  const int64_t id = cop_tree_id(tree, local);
  *node = (side){.tree = tree, .slot = COP_NO_SLOT, .local = local, .piece = piece};
  if (grid->mask && cop_bit_get(grid->mask, id)) {
    return;
  }
  if (cop_tree_elder(tree, local) && place->level + 1 + (child >= 0) != grid->level_limit) {
    const cop_place own = child < 0 ? *place : cop_place_of_child(self->geometry, place, child);
    open_side(self, node, &own);
  } else {
    node->traits = COP_PRESENT | COP_SOLID | (cop_cell_is_ghost(grid, id) ? 0 : COP_OWNED);
  }
  if (self->pieces[piece].foreign) {
    node->traits &= ~COP_OWNED;
  }
}

COP_INLINE void set_child(const walker *self, side *node, const step *at, int s, int child) {
  const side *parent = &at->sides[s];
  if (parent->open) {
    set_side(self, node, parent->piece, parent->tree, parent->tree->elder[parent->local] + child,
             &at->places[s], child);
  } else {
    *node = *parent;
  }
}

/* Whether a face of `owner` may lie between the two. */
COP_INLINE bool may_show(const side *owner, const side *other) {
  return (owner->traits & COP_OWNED) && !(other->traits & COP_SOLID);
}

COP_INLINE bool may_have_faces(const side *lower, const side *upper) {
  return may_show(lower, upper) || may_show(upper, lower);
}

COP_INLINE bool has_inside(const walker *self, const side *node) {
  return (node->traits & COP_OWNED) &&
         (self->geometry->dimension < 3 || !(node->traits & COP_SOLID));
}

static void go_on(walker *self, const step *next) {
  steps *list = self->deferred;
  if (!list) {
    take_step(self, next);
  } else if (cop_reserve(self->context, &list->items, &list->capacity, list->count + 1,
                         sizeof *next)) {
    list->items[list->count++] = *next;
  }
}

/* Gives the bounds of a step, and whether they are in view. */
COP_INLINE bool is_seen(const walker *self, const double ends[3][2], double bounds[6]) {
  const cop_face_view *view = self->options.view;
  for (int a = 0; a < 3; ++a) {
    bounds[2 * a] = ends[a][0] < ends[a][1] ? ends[a][0] : ends[a][1];
    bounds[2 * a + 1] = ends[a][0] > ends[a][1] ? ends[a][0] : ends[a][1];
  }
  return !view || view->sees(view->user, bounds);
}

/* Ends a step whose sides are both closed. */
COP_INLINE void add_face(walker *self, const side *lower, const side *upper, int step_axis,
                         const double ends[3][2]) {
  cop_face_run *run = self->run;
  if (run->count == run->capacity &&
      !cop_reserve(self->context, &run->faces, &run->capacity, run->count + 1, sizeof(cop_face))) {
    return;
  }
  const side *owner = lower->traits & COP_OWNED ? lower : upper;
  const bool inside = step_axis == INSIDE;
  const int axis =
      inside ? self->geometry->axes[self->geometry->dimension == 1 ? 0 : 2] : step_axis;
  const double *eye = self->options.view && !inside ? self->options.view->eye : NULL;
  cop_face *face = &run->faces[run->count];
  face->id = owner->merged ? self->pieces[owner->piece].digest->samples[owner->slot]
                           : cop_tree_id(owner->tree, owner->local);
  face->slot = owner->merged ? COP_NO_SLOT : owner->slot;
  face->piece = owner->piece;
  face->axis = (int8_t)axis;
  face->upwards = inside || (owner == upper) == self->descends[axis];
  run->count += (!eye || (eye[axis] - eye[3] * ends[axis][0] > 0) == face->upwards) &&
                is_seen(self, ends, face->bounds);
}

/* The planes that split a step's box along each axis. */
COP_INLINE void cut_box(const walker *self, const step *at, double cuts[3][4]) {
  const cop_place *place = &at->places[0];
  const int branch = self->geometry->lattice.branch;
  for (int a = 0; a < 3; ++a) {
    const bool flat = a == at->axis || self->geometry->lattice.points[a] <= 1;
    cuts[a][0] = at->ends[a][0];
    for (int i = 1; i < branch; ++i) {
      cuts[a][i] = flat ? cuts[a][0]
                        : cop_coordinate(self->geometry, a, place->root[a], place->level + 1,
                                         (double)(place->index[a] * branch + i));
    }
    cuts[a][branch] = at->ends[a][1];
  }
}

/* Goes on with two children of the sides of `at`, or with one child's inside. */
COP_INLINE void go_down(walker *self, const step *at, const double cuts[3][4], int axis,
                        const side *lower, int lower_child, const side *upper, int upper_child) {
  const uint8_t *digit = self->geometry->digit[upper_child];
  step next;
  for (int a = 0; a < 3; ++a) {
    next.ends[a][0] = cuts[a][digit[a]];
    next.ends[a][1] = cuts[a][digit[a] + (a != axis)];
  }
  if (!lower->open && !upper->open && !self->deferred) {
    add_face(self, lower, upper, axis, next.ends);
    return;
  }
  next.axis = axis;
  next.sides[0] = *lower;
  next.sides[1] = *upper;
  next.places[0] = cop_place_of_child(self->geometry, &at->places[0], lower_child);
  next.places[1] = cop_place_of_child(self->geometry, &at->places[at->axis != INSIDE], upper_child);
  go_on(self, &next);
}

static void split_face(walker *self, const step *at, const double cuts[3][4]) {
  const int branch = self->geometry->lattice.branch;
  const int across = (branch - 1) * self->stride[at->axis];
  for (int j = 0; j < branch; ++j) {
    for (int i = 0; i < branch; ++i) {
      const int child = i * self->stride[at->axis == 0] + j * self->stride[at->axis == 2 ? 1 : 2];
      side sides[2];
      set_child(self, &sides[0], at, 0, child + across);
      set_child(self, &sides[1], at, 1, child);
      if (may_have_faces(&sides[0], &sides[1])) {
        go_down(self, at, cuts, at->axis, &sides[0], child + across, &sides[1], child);
      }
    }
  }
}

static void split_node(walker *self, const step *at, const double cuts[3][4]) {
  const cop_geometry *geometry = self->geometry;
  side sides[COP_MAX_CHILDREN];
  for (int c = 0; c < geometry->children; ++c) {
    set_child(self, &sides[c], at, 0, c);
    if (has_inside(self, &sides[c])) {
      go_down(self, at, cuts, INSIDE, &sides[c], c, &sides[c], c);
    }
    for (int axis = 0; geometry->dimension == 3 && axis < 3; ++axis) {
      const int b = c - self->stride[axis];
      if (geometry->digit[c][axis] > 0 && may_have_faces(&sides[b], &sides[c])) {
        go_down(self, at, cuts, axis, &sides[b], b, &sides[c], c);
      }
    }
  }
}

COP_INLINE bool is_last(const step *at) {
  return !at->sides[0].open && !at->sides[1].open;
}

static void take_step(walker *self, const step *at) {
  double bounds[6];
  if (is_last(at)) {
    add_face(self, &at->sides[0], &at->sides[1], at->axis, at->ends);
  } else if (cop_ok(self->context) && is_seen(self, at->ends, bounds)) {
    double cuts[3][4];
    cut_box(self, at, cuts);
    (at->axis == INSIDE ? split_node : split_face)(self, at, cuts);
  }
}

static side root_side(const walker *self, int piece, const cop_tree *tree, const cop_place *place) {
  side root = {0};
  if (cop_family_check(self->context, self->pieces[piece].grid, self->geometry, tree, 0, 1, 0)) {
    set_side(self, &root, piece, tree, 0, place, -1);
  }
  return root;
}

/* Without a tree if no piece has anything there. */
static side side_at(const walker *self, const cop_place *place) {
  const int64_t root = cop_root_number(self->geometry, place->root);
  for (int p = 0; root >= 0 && p < self->piece_count; ++p) {
    const cop_tree *tree = cop_grid_find(self->pieces[p].grid, root);
    if (tree) {
      return root_side(self, p, tree, place);
    }
  }
  return (side){0};
}

/* A root takes the face below it only if no root of this rank takes it as its upper one. */
static void start_at_root(walker *self, int piece, const cop_tree *tree) {
  const cop_place place = cop_place_of_root(self->geometry, tree->root);
  const side root = root_side(self, piece, tree, &place);
  step inside = {{root, root}, {place, place}, .axis = INSIDE};
  for (int a = 0; a < 3; ++a) {
    const double *coordinates = self->geometry->lattice.coordinates[a] + place.root[a];
    inside.ends[a][0] = coordinates[0];
    inside.ends[a][1] = coordinates[self->geometry->lattice.points[a] > 1];
  }
  if (has_inside(self, &root)) {
    go_on(self, &inside);
  }
  for (int face = 0; self->geometry->dimension == 3 && face < 6; ++face) {
    const int beyond = face % 2;
    step next = inside;
    next.axis = face / 2;
    next.ends[next.axis][!beyond] = next.ends[next.axis][beyond];
    next.places[beyond].root[next.axis] += beyond ? 1 : -1;
    const side other = next.sides[beyond] = side_at(self, &next.places[beyond]);
    if ((beyond || !other.tree || self->pieces[other.piece].foreign) &&
        may_have_faces(&root, &other)) {
      go_on(self, &next);
    }
  }
}

/* Splits the work finely enough for any number of threads, and alike for all. */
static steps plan_steps(walker *self) {
  steps plan = {0};
  self->deferred = &plan;
  for (int p = 0; p < self->piece_count; ++p) {
    const cop_grid *grid = self->pieces[p].grid;
    for (int64_t t = 0; !self->pieces[p].foreign && t < grid->tree_count; ++t) {
      start_at_root(self, p, &grid->trees[t]);
    }
  }
  for (int split = 0; split < MOST_SPLITS && plan.count < STEPS_WANTED; ++split) {
    const steps earlier = plan;
    plan = (steps){0};
    for (int64_t s = 0; s < earlier.count; ++s) {
      (is_last(&earlier.items[s]) ? go_on : take_step)(self, &earlier.items[s]);
    }
    free(earlier.items);
  }
  self->deferred = NULL;
  return plan;
}

static void walk_plan(const walker *shared, const steps *plan, cop_faces *faces) {
  cop_context *context = shared->context;
  const int64_t runs = plan->count < MOST_RUNS ? plan->count : MOST_RUNS;
  faces->runs = cop_alloc_zeroed(context, runs, sizeof *faces->runs);
  faces->run_count = faces->runs ? runs : 0;
  cop_progress progress = cop_progress_begin(context, runs);
#pragma omp parallel for schedule(dynamic) num_threads(cop_threads(context))
  for (int64_t r = 0; r < faces->run_count; ++r) {
    cop_face_run run = {0};
    walker self = *shared;
    self.run = &run;
    for (int64_t s = plan->count * r / runs; s < plan->count * (r + 1) / runs; ++s) {
      take_step(&self, &plan->items[s]);
    }
    faces->runs[r] = run;
    cop_progress_add(&progress, 1);
  }
  for (int64_t r = 0; r < faces->run_count; ++r) {
    faces->runs[r].start = faces->count;
    faces->count += faces->runs[r].count;
  }
}

cop_status cop_faces_find(cop_context *context, const cop_face_piece *pieces, int piece_count,
                          const cop_face_options *options, cop_faces *faces) {
  *faces = (cop_faces){.corners = 4};
  const cop_lattice *lattice = NULL;
  for (int p = 0; p < piece_count && !lattice; ++p) {
    lattice = pieces[p].grid->tree_count > 0 ? &pieces[p].grid->lattice : NULL;
  }
  if (!lattice || !cop_ok(context)) {
    return context->status;
  }
  const cop_geometry geometry = cop_geometry_of(lattice);
  walker self = {.context = context,
                 .pieces = pieces,
                 .piece_count = piece_count,
                 .options = *options,
                 .geometry = &geometry,
                 .stride = {1, lattice->branch, lattice->branch * lattice->branch}};
  for (int a = 0; a < 3; ++a) {
    self.descends[a] = lattice->coordinates[a][lattice->points[a] - 1] < lattice->coordinates[a][0];
  }
  faces->corners = geometry.dimension == 1 ? 2 : 4;
  const steps plan = plan_steps(&self);
  walk_plan(&self, &plan, faces);
  free(plan.items);
  return context->status;
}

void cop_faces_free(cop_faces *faces) {
  for (int64_t r = 0; r < faces->run_count; ++r) {
    free(faces->runs[r].faces);
  }
  free(faces->runs);
  *faces = (cop_faces){0};
}
