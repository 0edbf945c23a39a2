#include "Leaves/cop_numbering.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_tasks.h"
#include "Grid/cop_values.h"
#include "Parallel/cop_split.h"

#include <stdlib.h>
#include <string.h>

enum { SUBTREES_WANTED = 2048, BATCH = 512 };

typedef struct tally {
  int64_t leaves;
  int64_t links;
} tally;

typedef struct numberer {
  cop_context *context;
  const cop_leaf_piece *pieces;
  const cop_leaf_options *options;
  cop_numbering *result;
  cop_leaves *leaves;
  cop_subtrees subtrees;
  tally *starts;        /* what comes before each subtree, and the sum of all */
  double (*centers)[3]; /* may be NULL */
} numberer;

/* The walk through subtrees of one piece that follow each other. */
typedef struct walker {
  const numberer *shared;
  const cop_leaf_piece *piece;
  const cop_tree *tree;
  cop_poller poller;
  tally next;
  int waiting; /* leaves before next.leaves whose values are not yet gathered */
  int64_t batch[BATCH + COP_MAX_CHILDREN];
} walker;

/* Members of a family. */
typedef struct roles {
  uint32_t leaves;
  uint32_t ghosts;
  uint32_t refined;
} roles;

COP_INLINE roles roles_of(int width, const walker *self, uint32_t first, int level) {
  const cop_grid *grid = self->piece->grid;
  const uint32_t shown = cop_bits_ones(width) & ~cop_family_masked(grid, self->tree, first, width);
  const uint32_t refined = shown & cop_family_refined(grid, self->tree, first, width, level);
  const uint32_t ghosts =
      self->piece->foreign ? UINT32_MAX : cop_family_ghosts(grid, self->tree, first, width);
  const uint32_t left_out = self->shared->options->form == COP_LEAF_DUAL ? 0 : ghosts;
  return (roles){shown & ~refined & ~left_out, ghosts, refined};
}

static void count_children(walker *self, uint32_t parent, int level);

COP_INLINE void count_family(int width, walker *self, uint32_t first, int level) {
  cop_context *context = self->shared->context;
  if (!cop_poll(&self->poller, width) || !cop_ok(context) ||
      !cop_family_check(context, self->piece->grid, &self->shared->result->geometry, self->tree,
                        first, width, level)) {
    return;
  }
  const roles members = roles_of(width, self, first, level);
  self->next.leaves += width - cop_bits_count(cop_bits_ones(width) & ~members.leaves);
  for (uint32_t rest = members.refined; rest; rest &= rest - 1) {
    count_children(self, first + cop_bits_lowest(rest), level + 1);
  }
}

static void count_children(walker *self, uint32_t parent, int level) {
  const int width = self->shared->result->geometry.children;
  self->next.links += width;
  COP_WITH_WIDTH(width, count_family, self, self->tree->elder[parent], level);
}

static void flush(walker *self) {
  const cop_leaves *leaves = self->shared->leaves;
  const int64_t first = self->next.leaves - self->waiting;
  if (self->waiting > 0) {
    cop_section_gather(&leaves->section, self->piece->fields, self->batch, self->waiting, first);
  }
  for (int i = 0; leaves->ids.data && i < self->waiting; ++i) {
    ((int64_t *)leaves->ids.data)[first + i] = self->piece->foreign ? -1 : self->batch[i];
  }
  self->waiting = 0;
}

/* Writes the centres of the members in `leaves` of the family whose first member is at `place`. */
COP_INLINE void write_centers(int width, const walker *self, const cop_place *place,
                              uint32_t leaves) {
  const cop_geometry *geometry = &self->shared->result->geometry;
  const int layers = width == 1 ? 1 : width == 4 || width == 8 ? 2 : geometry->lattice.branch;
  double middles[3][3];
  for (int axis = 0; axis < 3; ++axis) {
    for (int k = 0; k < layers; ++k) {
      middles[axis][k] = geometry->lattice.points[axis] > 1
                             ? cop_coordinate(geometry, axis, place->root[axis], place->level,
                                              (double)(place->index[axis] + k) + 0.5)
                             : geometry->lattice.coordinates[axis][0];
    }
  }
  double(*center)[3] = self->shared->centers + self->next.leaves;
#pragma GCC unroll 8
  for (int member = 0; member < width; ++member) {
    if (leaves >> member & 1) {
      for (int axis = 0; axis < 3; ++axis) {
        (*center)[axis] =
            middles[axis][width == 8 ? member >> axis & 1 : geometry->digit[member][axis]];
      }
      center += 1;
    }
  }
}

/* Numbers the leaves of a family, and notes their ids. `links` may be NULL. */
COP_INLINE void write_leaves(int width, walker *self, uint32_t first, const cop_place *place,
                             roles members, cop_link *links) {
  const numberer *shared = self->shared;
  const cop_tree tree = *self->tree;
  if (shared->centers) {
    write_centers(width, self, place, members.leaves);
  }
  int64_t number = self->next.leaves;
  int64_t *ids = self->batch + self->waiting;
#pragma GCC unroll 8
  for (int member = 0; member < width; ++member) {
    const bool is_leaf = members.leaves >> member & 1;
    if (links) {
      links[member] = is_leaf ? cop_link_to_leaf(number, members.ghosts >> member & 1) : 0;
    }
    *ids = cop_tree_id(&tree, first + member);
    ids += is_leaf;
    number += is_leaf;
  }
  int32_t *levels = shared->leaves->levels.data;
  for (int64_t leaf = self->next.leaves; levels && leaf < number; ++leaf) {
    levels[leaf] = place->level;
  }
  self->next.leaves = number;
  self->waiting = (int)(ids - self->batch);
  if (self->waiting >= BATCH) {
    flush(self);
  }
}

static void write_children(walker *self, uint32_t parent, const cop_place *place);

/* The count has checked these families. `place` is that of the first member; `links` may be NULL.
 */
COP_INLINE void write_family(int width, walker *self, uint32_t first, const cop_place *place,
                             cop_link *links) {
  const numberer *shared = self->shared;
  const roles members = roles_of(width, self, first, place->level);
  if (width == 8 && members.leaves == cop_bits_ones(8)) { /* most families, as a constant */
    write_leaves(8, self, first, place, (roles){cop_bits_ones(8), members.ghosts, 0}, links);
  } else {
    write_leaves(width, self, first, place, members, links);
  }
  for (uint32_t rest = members.refined; rest; rest &= rest - 1) {
    const int member = cop_bits_lowest(rest);
    cop_place own = *place;
    for (int axis = 0; axis < 3; ++axis) {
      own.index[axis] += shared->result->geometry.digit[member][axis];
    }
    if (links) {
      links[member] = cop_link_to_family(self->next.links);
    }
    write_children(self, first + member, &own);
  }
}

static void write_children(walker *self, uint32_t parent, const cop_place *place) {
  const cop_numbering *result = self->shared->result;
  const int width = result->geometry.children;
  if (cop_poll(&self->poller, width) && cop_ok(self->shared->context)) {
    const cop_place eldest = cop_place_of_child(&result->geometry, place, 0);
    cop_link *links = result->links ? result->links + self->next.links : NULL;
    self->next.links += width;
    COP_WITH_WIDTH(width, write_family, self, self->tree->elder[parent], &eldest, links);
  }
}

static void enter(walker *self, int64_t s) {
  const cop_subtree *subtree = &self->shared->subtrees.items[s];
  self->piece = &self->shared->pieces[subtree->part];
  self->tree = subtree->top.tree;
}

static void count_subtree(walker *self, int64_t s) {
  const cop_node *top = &self->shared->subtrees.items[s].top;
  enter(self, s);
  self->next = (tally){0};
  count_family(1, self, top->local, top->place.level);
  self->shared->starts[s + 1] = self->next;
}

static void write_subtree(walker *self, int64_t s) {
  const numberer *shared = self->shared;
  const cop_subtree *subtree = &shared->subtrees.items[s];
  if (self->piece != &shared->pieces[subtree->part] ||
      self->next.leaves != shared->starts[s].leaves) {
    flush(self);
  }
  enter(self, s);
  self->next = shared->starts[s];
  write_family(1, self, subtree->top.local, &subtree->top.place, NULL);
}

/* Shares are long, so that threads seldom wait for the same fresh page. */
static void for_each_subtree(const numberer *self, void (*visit)(walker *self, int64_t s)) {
  const int64_t count = self->subtrees.count;
  const int threads = cop_threads(self->context);
  const int share = cop_tasks_share(count, threads, 4096);
  cop_progress progress = cop_progress_begin(self->context, count);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (int64_t from = 0; from < count; from += share) {
    walker mine = {self, self->pieces, .poller = {.context = self->context}};
    for (int64_t s = from; s < from + share && s < count && cop_ok(self->context); ++s) {
      visit(&mine, s);
    }
    flush(&mine);
    (void)cop_progress_add(&progress, share);
  }
}

static cop_fate split_freely(const void *user, const cop_geometry *geometry, const cop_node *node) {
  (void)user;
  (void)geometry;
  (void)node;
  return COP_MAY_SPLIT;
}

/* Each array alone may fit the memory although all together do not. There are about as many
 * vertices as leaves. */
static bool output_fits(const numberer *self, int piece_count) {
  const cop_leaf_options *options = self->options;
  const bool linked = options->form != COP_LEAF_CENTERS;
  const int corners = linked ? 1 << self->result->geometry.dimension : 1;
  const double count = (double)self->result->leaf_count;
  const size_t index = count * corners < INT32_MAX ? sizeof(int32_t) : sizeof(int64_t);
  size_t bytes = sizeof(double[3]) + (corners + 1) * index + linked * sizeof(cop_link) +
                 options->ids * sizeof(int64_t) +
                 options->places * (sizeof(int32_t) + sizeof(double[3]));
  for (int a = 0; piece_count > 0 && a < options->field_count; ++a) {
    bytes += cop_field_tuple_size(&self->pieces->fields[a]);
  }
  return cop_memory_fits(self->context, count * (double)bytes);
}

static bool create_arrays(numberer *self, int piece_count) {
  const cop_field ids = {.type = COP_INT64, .components = 1};
  const cop_field levels = {.type = COP_INT32, .components = 1};
  const cop_field centers = {.name = "Points", .type = COP_FLOAT64, .components = 3};
  const cop_leaf_options *options = self->options;
  const int64_t count = self->result->leaf_count;
  cop_leaves *leaves = self->leaves;
  if (piece_count > 0) {
    (void)cop_section_add_arrays(self->context, self->pieces->fields, options->field_count, count,
                                 &leaves->section);
  }
  if (options->ids) {
    (void)cop_array_create(self->context, &ids, count, &leaves->ids);
  }
  if (options->places) {
    (void)cop_array_create(self->context, &levels, count, &leaves->levels);
  }
  if (options->places || options->form != COP_LEAF_CELLS) {
    cop_array *array =
        options->form == COP_LEAF_CELLS ? &leaves->centers : &leaves->section.mesh.points;
    (void)cop_array_create(self->context, &centers, count, array);
    self->centers = array->data;
  }
  return cop_ok(self->context);
}

/* The link of a subtree's top, which no family of the subtrees holds. */
static cop_link link_of_top(const numberer *self, int64_t s) {
  const cop_subtree *subtree = &self->subtrees.items[s];
  const cop_leaf_piece *piece = &self->pieces[subtree->part];
  if (subtree->top.refined) {
    return cop_link_to_family(self->starts[s].links);
  }
  const bool ghost =
      piece->foreign ||
      cop_cell_is_ghost(piece->grid, cop_tree_id(subtree->top.tree, subtree->top.local));
  const int64_t number = self->starts[s].leaves;
  return self->starts[s + 1].leaves > number ? cop_link_to_leaf(number, ghost) : 0;
}

/* Links the nodes from the roots down to the subtrees. Their families come after all others. */
static void link_tops(const numberer *self) {
  cop_numbering *result = self->result;
  const cop_geometry *geometry = &result->geometry;
  const int branch = geometry->lattice.branch;
  int64_t free_link = self->starts[self->subtrees.count].links;
  for (int64_t s = 0; s < self->subtrees.count; ++s) {
    const cop_node *top = &self->subtrees.items[s].top;
    if (s == 0 || top->tree != self->subtrees.items[s - 1].top.tree) {
      result->roots[result->root_count++] = (cop_linked_root){.root = top->tree->root};
    }
    cop_link *link = &result->roots[result->root_count - 1].link;
    for (int below = top->place.level - 1; below >= 0; --below) {
      if (*link == 0) {
        *link = cop_link_to_family(free_link);
        memset(result->links + free_link, 0, geometry->children * sizeof *link);
        free_link += geometry->children;
      }
      int64_t child = 0;
      for (int i = geometry->dimension - 1; i >= 0; --i) {
        child =
            child * branch + top->place.index[geometry->axes[i]] / geometry->span[below] % branch;
      }
      link = result->links + cop_link_family(*link) + child;
    }
    *link = link_of_top(self, s);
  }
}

static int by_root(const void *a, const void *b) {
  const cop_linked_root *first = a;
  const cop_linked_root *second = b;
  return first->root != second->root ? (first->root > second->root) - (first->root < second->root)
                                     : (first->link > second->link) - (first->link < second->link);
}

/* Makes the roots of each split leaf one point, at that leaf's centre. */
static void join_split_roots(const numberer *self) {
  cop_numbering *result = self->result;
  const cop_geometry *geometry = &result->geometry;
  /* The first root of a leaf, and the position in result->roots of one of its roots. */
  cop_linked_root *parts = cop_alloc(self->context, result->root_count, sizeof *parts);
  int64_t count = 0;
  for (int64_t s = 0, r = -1; parts && s < self->subtrees.count; ++s) {
    const cop_subtree *subtree = &self->subtrees.items[s];
    const cop_tree *tree = subtree->top.tree;
    const uint8_t *splits = self->pieces[subtree->part].splits;
    r += s == 0 || tree != subtree[-1].top.tree;
    const int split = splits ? splits[cop_tree_id(tree, 0)] : 0;
    int first[3];
    if (split > 0 && cop_split_leaf_start(geometry, tree, split, first)) {
      parts[count++] = (cop_linked_root){cop_root_number(geometry, first), r, split};
      result->roots[r].split = split;
      for (int i = 0; i < geometry->dimension; ++i) {
        const int axis = geometry->axes[i];
        const double *faces = geometry->lattice.coordinates[axis] + first[axis];
        self->centers[self->starts[s].leaves][axis] =
            faces[0] + (faces[geometry->span[split]] - faces[0]) * 0.5;
      }
    }
  }
  if (count > 0) {
    qsort(parts, count, sizeof *parts, by_root);
  }
  for (int64_t p = 1; p < count; ++p) {
    if (parts[p].root == parts[p - 1].root) {
      cop_link *link = &result->roots[parts[p].link].link;
      *link = cop_link_to_leaf(cop_link_leaf(result->roots[parts[p - 1].link].link),
                               cop_link_is_ghost(*link));
    }
  }
  free(parts);
}

static void create_links(const numberer *self) {
  cop_numbering *result = self->result;
  int64_t count = self->starts[self->subtrees.count].links;
  for (int64_t s = 0; s < self->subtrees.count; ++s) {
    count += (int64_t)self->subtrees.items[s].top.place.level * result->geometry.children;
  }
  result->links = cop_alloc(self->context, count, sizeof *result->links);
  result->roots = cop_alloc(self->context, self->subtrees.count, sizeof *result->roots);
  if (cop_ok(self->context)) {
    link_tops(self);
  }
}

static void sort_roots(cop_numbering *result) {
  for (int64_t r = 1; r < result->root_count; ++r) {
    if (result->roots[r].root < result->roots[r - 1].root) {
      qsort(result->roots, result->root_count, sizeof *result->roots, by_root);
      return;
    }
  }
}

bool cop_numbering_create(cop_context *context, const cop_leaf_piece *pieces, int piece_count,
                          const cop_leaf_options *options, cop_numbering *numbering,
                          cop_leaves *leaves) {
  numberer self = {context, pieces, options, numbering, .leaves = leaves};
  *numbering = (cop_numbering){0};
  for (int p = 0; p < piece_count; ++p) {
    self.subtrees.capacity += pieces[p].grid->tree_count;
  }
  self.subtrees.items = cop_alloc(context, self.subtrees.capacity, sizeof *self.subtrees.items);
  for (int p = 0; p < piece_count; ++p) {
    if (pieces[p].grid->tree_count > 0) {
      numbering->geometry = cop_geometry_of(&pieces[p].grid->lattice);
      cop_subtrees_add(context, pieces[p].grid, p, SUBTREES_WANTED, split_freely, NULL,
                       &self.subtrees);
    }
  }
  self.starts = cop_alloc_zeroed(context, self.subtrees.count + 1, sizeof *self.starts);
  if (self.starts) {
    for_each_subtree(&self, count_subtree);
    for (int64_t s = 0; s < self.subtrees.count; ++s) {
      self.starts[s + 1].leaves += self.starts[s].leaves;
      self.starts[s + 1].links += self.starts[s].links;
    }
    numbering->leaf_count = self.starts[self.subtrees.count].leaves;
    if (output_fits(&self, piece_count) && options->form != COP_LEAF_CENTERS) {
      create_links(&self);
    }
    if (create_arrays(&self, piece_count)) {
      for_each_subtree(&self, write_subtree);
    }
    if (options->form == COP_LEAF_DUAL && cop_ok(context)) {
      join_split_roots(&self);
    }
    sort_roots(numbering);
  }
  free(self.starts);
  free(self.subtrees.items);
  return cop_ok(context);
}

void cop_numbering_free(cop_numbering *numbering) {
  free(numbering->links);
  free(numbering->roots);
  *numbering = (cop_numbering){0};
}
