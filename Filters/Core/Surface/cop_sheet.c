#include "Surface/cop_sheet.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_subtrees.h"
#include "Grid/cop_tasks.h"

#include <stdlib.h>
#include <string.h>

enum { SUBTREES_WANTED = 1024, BATCH = 512 };

typedef struct sheet {
  cop_context *context;
  const cop_surface_input *input;
  const cop_geometry *geometry;
  cop_subtrees subtrees;
  int64_t *starts; /* the faces before each subtree, and in all */
  cop_section *section;
  int64_t *ids; /* may be NULL */
} sheet;

/* The walk through one subtree. */
typedef struct writer {
  const sheet *shared;
  const cop_face_piece *piece;
  const cop_field *fields;
  const cop_tree *tree;
  double (*points)[3];
  int64_t face; /* that of batch[0] */
  int waiting;
  int64_t batch[BATCH];
} writer;

/* The members of a family that are faces, those of them that are merged, and those to open. */
typedef struct roles {
  uint32_t faces;
  uint32_t merged;
  uint32_t open;
} roles;

COP_INLINE int64_t slot_of(const cop_face_piece *piece, const cop_tree *tree, uint32_t node) {
  return cop_digest_slot(piece->digest, piece->grid, tree, node);
}

COP_INLINE roles roles_of(int width, const sheet *self, const cop_face_piece *piece,
                          const cop_tree *tree, uint32_t first, int level) {
  const uint32_t shown = cop_bits_ones(width) & ~cop_family_masked(piece->grid, tree, first, width);
  const uint32_t refined = shown & cop_family_refined(piece->grid, tree, first, width, level);
  uint32_t merged = 0;
  for (uint32_t rest = self->input->merge ? refined : 0; rest; rest &= rest - 1) {
    const int member = cop_bits_lowest(rest);
    const int traits = cop_digest_traits(piece->digest, slot_of(piece, tree, first + member));
    merged |= (uint32_t)((traits & COP_UNIFORM) != 0) << member;
  }
  const uint32_t leaves = shown & ~refined & ~cop_family_ghosts(piece->grid, tree, first, width);
  return (roles){leaves | merged, merged, refined & ~merged};
}

static int64_t count_children(const sheet *self, const cop_face_piece *piece, const cop_tree *tree,
                              uint32_t parent, int level);

COP_INLINE int64_t count_family(int width, const sheet *self, const cop_face_piece *piece,
                                const cop_tree *tree, uint32_t first, int level) {
  if (!cop_ok(self->context) ||
      !cop_family_check(self->context, piece->grid, self->geometry, tree, first, width, level)) {
    return 0;
  }
  const roles members = roles_of(width, self, piece, tree, first, level);
  int64_t count = 0;
  for (int member = 0; member < width; ++member) {
    count += members.faces >> member & 1;
  }
  for (uint32_t rest = members.open; rest; rest &= rest - 1) {
    count += count_children(self, piece, tree, first + cop_bits_lowest(rest), level + 1);
  }
  return count;
}

static int64_t count_children(const sheet *self, const cop_face_piece *piece, const cop_tree *tree,
                              uint32_t parent, int level) {
  return COP_WITH_WIDTH(self->geometry->children, count_family, self, piece, tree,
                        tree->elder[parent], level);
}

static void flush(writer *self) {
  const sheet *shared = self->shared;
  const cop_mesh mesh = shared->section->mesh;
  const int64_t end = self->face + self->waiting;
  cop_section_gather(shared->section, self->fields, self->batch, self->waiting, self->face);
  if (shared->ids) {
    memcpy(shared->ids + self->face, self->batch, self->waiting * sizeof *self->batch);
  }
  for (int64_t p = self->face * mesh.cell_size; p < end * mesh.cell_size; ++p) {
    cop_mesh_set_index(&mesh.connectivity, p, p);
  }
  self->face = end;
  self->waiting = 0;
}

COP_INLINE void write_face(writer *self, uint32_t node, bool merged, const double bounds[6]) {
  const cop_geometry *geometry = self->shared->geometry;
  if (geometry->dimension == 1) {
    cop_face_corners(bounds, geometry->axes[0], true, 2, self->points);
  } else if (geometry->axes[2] == 2) { /* the usual plane, as a constant */
    cop_face_corners(bounds, 2, true, 4, self->points);
  } else {
    cop_face_corners(bounds, geometry->axes[2], true, 4, self->points);
  }
  self->points += 2 * geometry->dimension;
  self->batch[self->waiting++] =
      merged ? self->piece->digest->samples[slot_of(self->piece, self->tree, node)]
             : cop_tree_id(self->tree, node);
  if (self->waiting == BATCH) {
    flush(self);
  }
}

static void write_children(writer *self, uint32_t parent, const cop_place *place,
                           const double bounds[6]);

/* The count has checked these families. */
COP_INLINE void write_family(int width, writer *self, uint32_t first, const cop_place *place,
                             const double bounds[6]) {
  const cop_geometry *geometry = self->shared->geometry;
  const roles members =
      roles_of(width, self->shared, self->piece, self->tree, first, place->level + 1);
  double layers[3][3][2];
  for (int axis = 0; axis < 3; ++axis) {
    cop_child_layers(geometry, width == 4 ? 2 : geometry->lattice.branch, place, axis,
                     bounds + 2 * axis, layers[axis]);
  }
  double box[6];
  for (uint32_t rest = members.faces; rest; rest &= rest - 1) {
    const int child = cop_bits_lowest(rest);
    cop_child_bounds(geometry, layers, child, box);
    write_face(self, first + child, members.merged >> child & 1, box);
  }
  for (uint32_t rest = members.open; rest; rest &= rest - 1) {
    const int child = cop_bits_lowest(rest);
    const cop_place below = cop_place_of_child(geometry, place, child);
    cop_child_bounds(geometry, layers, child, box);
    write_children(self, first + child, &below, box);
  }
}

static void write_children(writer *self, uint32_t parent, const cop_place *place,
                           const double bounds[6]) {
  COP_WITH_WIDTH(self->shared->geometry->children, write_family, self, self->tree->elder[parent],
                 place, bounds);
}

static void count_subtree(const sheet *self, int64_t s) {
  const cop_subtree *subtree = &self->subtrees.items[s];
  self->starts[s + 1] =
      count_family(1, self, &self->input->pieces[subtree->part], subtree->top.tree,
                   subtree->top.local, subtree->top.place.level);
}

static void write_subtree(const sheet *self, int64_t s) {
  const int part = self->subtrees.items[s].part;
  const cop_node *top = &self->subtrees.items[s].top;
  const cop_mesh *mesh = &self->section->mesh;
  writer mine; /* an initialiser would clear the batch */
  mine.shared = self;
  mine.piece = &self->input->pieces[part];
  mine.fields = self->input->values[part].fields;
  mine.tree = top->tree;
  mine.points = (double(*)[3])mesh->points.data + self->starts[s] * mesh->cell_size;
  mine.face = self->starts[s];
  mine.waiting = 0;
  const roles role = roles_of(1, self, mine.piece, top->tree, top->local, top->place.level);
  double bounds[6];
  cop_place_bounds(self->geometry, &top->place, bounds);
  if (role.faces) {
    write_face(&mine, top->local, role.merged, bounds);
  } else if (role.open) {
    write_children(&mine, top->local, &top->place, bounds);
  }
  flush(&mine);
}

/* Shares are long, so that threads seldom wait for the same fresh page. */
static void for_each_subtree(const sheet *self, void (*visit)(const sheet *self, int64_t s)) {
  const int64_t count = self->subtrees.count;
  cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel for schedule(dynamic,                                                         \
                                  cop_tasks_share(count, cop_threads(self->context), 4096))        \
    num_threads(cop_threads(self->context))
  for (int64_t s = 0; s < count; ++s) {
    if (cop_progress_add(&progress, 1)) {
      visit(self, s);
    }
  }
}

typedef struct judging {
  const sheet *shared;
  const cop_face_piece *piece;
} judging;

static cop_fate judge(const void *user, const cop_geometry *geometry, const cop_node *node) {
  (void)geometry;
  const judging *self = user;
  const roles role =
      roles_of(1, self->shared, self->piece, node->tree, node->local, node->place.level);
  return role.open ? COP_MAY_SPLIT : role.faces ? COP_KEEP_WHOLE : COP_DROP;
}

static bool create_outputs(sheet *self, cop_array *ids) {
  for (int64_t s = 0; s < self->subtrees.count; ++s) {
    self->starts[s + 1] += self->starts[s];
  }
  const int64_t count = self->starts[self->subtrees.count];
  const int corners = 2 * self->geometry->dimension;
  const cop_piece *values = self->input->values;
  const cop_field id = {.type = COP_INT64, .components = 1};
  (void)cop_mesh_create(self->context, count * corners, count, corners, &self->section->mesh);
  (void)cop_section_add_arrays(self->context, values->fields, values->field_count, count,
                               self->section);
  if (ids && !cop_array_create(self->context, &id, count, ids)) {
    self->ids = ids->data;
  }
  return cop_ok(self->context);
}

void cop_sheet(cop_context *context, const cop_surface_input *input, const cop_geometry *geometry,
               cop_section *section, cop_array *ids) {
  sheet self = {context, input, geometry, .section = section};
  for (int p = 0; p < input->piece_count && !input->pieces[p].foreign; ++p) {
    cop_subtrees_add(context, input->pieces[p].grid, p, SUBTREES_WANTED, judge,
                     &(judging){&self, &input->pieces[p]}, &self.subtrees);
  }
  self.starts = cop_alloc_zeroed(context, self.subtrees.count + 1, sizeof *self.starts);
  if (self.starts) {
    for_each_subtree(&self, count_subtree);
    if (create_outputs(&self, ids)) {
      for_each_subtree(&self, write_subtree);
    }
  }
  free(self.starts);
  free(self.subtrees.items);
}
