#include "Volume/cop_sketch.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

/* It is followed by the coordinates, each tree's root and size, and the cells' three arrays. */
typedef struct header {
  int64_t branch; /* never 0 */
  int64_t transposed;
  int64_t points[3];
  int64_t tree_count;
  int64_t cell_count;
} header;

static int children_of(const cop_body *body) {
  const int branch = body->grid->lattice.branch;
  return branch * branch * branch;
}

static bool is_open(const cop_body *body, const cop_tree *tree, uint32_t node, int level) {
  return cop_family_refined(body->grid, tree, node, 1, level) &&
         !cop_family_masked(body->grid, tree, node, 1) &&
         body->blurs[cop_body_slot(body, tree, node, children_of(body))].fill > 0;
}

/* Stops early once it is past `most`. */
static int64_t count_cells(const cop_body *body, const cop_tree *tree, uint32_t node, int level,
                           int levels, int64_t most) {
  int64_t count = 1;
  if (level + 1 < levels && is_open(body, tree, node, level)) {
    for (int child = 0; child < children_of(body) && count <= most; ++child) {
      count += count_cells(body, tree, tree->elder[node] + child, level + 1, levels, most - count);
    }
  }
  return count;
}

static int64_t count_body(const cop_body *body, int levels, int64_t most) {
  int64_t count = 0;
  for (int64_t t = 0; t < body->grid->tree_count && count <= most; ++t) {
    count += count_cells(body, &body->grid->trees[t], 0, 0, levels, most - count);
  }
  return count;
}

int cop_sketch_levels(cop_context *context, const cop_body *bodies, int body_count,
                      int64_t budget) {
  int levels = 1;
  for (int64_t before = 0; cop_ok(context); ++levels) {
    int64_t count = 0;
    for (int b = 0; b < body_count; ++b) {
      count += count_body(&bodies[b], levels + 1, budget - count);
    }
    if (!cop_reduce_integers(context, &count, 1, COP_REDUCE_SUM) || count > budget) {
      break;
    }
    if (count == before) {
      return COP_MAX_LEVELS;
    }
    before = count;
  }
  return levels;
}

typedef struct writer {
  const cop_body *body;
  int levels;
  cop_blend blend;
  const cop_tree *tree;
  uint32_t count; /* of the tree's copied nodes */
  double *values; /* from the tree's first cell */
  float *fills;
  uint32_t *elder;
} writer;

static void copy_node(writer *self, uint32_t node, uint32_t copy, int level) {
  const cop_body *body = self->body;
  const cop_tree *tree = self->tree;
  self->values[copy] = NAN;
  self->fills[copy] = 0;
  self->elder[copy] = 0;
  if (is_open(body, tree, node, level)) {
    const int64_t slot = cop_body_slot(body, tree, node, children_of(body));
    self->values[copy] =
        self->blend == COP_BLEND_FRONT ? body->index->ranges[slot].most : cop_body_mean(body, slot);
    self->fills[copy] = body->blurs[slot].fill;
    if (level + 1 < self->levels) {
      self->elder[copy] = self->count;
      self->count += children_of(body);
      for (int child = 0; child < children_of(body); ++child) {
        copy_node(self, tree->elder[node] + child, self->elder[copy] + child, level + 1);
      }
    }
  } else if (!(cop_family_refined(body->grid, tree, node, 1, level) |
               cop_family_masked(body->grid, tree, node, 1) |
               cop_family_ghosts(body->grid, tree, node, 1))) {
    cop_reader_load(&body->reader, tree, node, 1, &self->values[copy]);
    self->fills[copy] = cop_body_leaf_fill(body, tree, node);
  }
}

static int64_t cell_bytes(const header *head) {
  return head->cell_count * (int64_t)(sizeof(double) + sizeof(float) + sizeof(uint32_t));
}

static int64_t tree_bytes(const header *head) {
  return 2 * head->tree_count * (int64_t)sizeof(int64_t);
}

bool cop_sketch_write(cop_context *context, const cop_body *body, int levels, cop_blend blend,
                      cop_letter *letter) {
  const cop_grid *grid = body->grid;
  if (grid->tree_count == 0 || !cop_ok(context)) {
    return cop_ok(context);
  }
  const int *points = grid->lattice.points;
  const header head = {grid->lattice.branch,
                       grid->lattice.transposed,
                       {points[0], points[1], points[2]},
                       grid->tree_count,
                       count_body(body, levels, INT64_MAX)};
  (void)cop_letter_write(context, letter, &head, sizeof head);
  for (int axis = 0; axis < 3; ++axis) {
    (void)cop_letter_write(context, letter, grid->lattice.coordinates[axis],
                           points[axis] * (int64_t)sizeof(double));
  }
  int64_t *trees = cop_letter_write(context, letter, NULL, tree_bytes(&head) + cell_bytes(&head));
  if (!trees) {
    return false;
  }
  writer self = {body, levels, blend, .values = (double *)(trees + 2 * head.tree_count)};
  self.fills = (float *)(self.values + head.cell_count);
  self.elder = (uint32_t *)(self.fills + head.cell_count);
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    self.tree = &grid->trees[t];
    self.count = 1;
    copy_node(&self, 0, 0, 0);
    trees[2 * t] = self.tree->root;
    trees[2 * t + 1] = self.count;
    self.values += self.count;
    self.fills += self.count;
    self.elder += self.count;
  }
  return true;
}

bool cop_sketch_read(cop_context *context, const cop_letter *letter, int64_t *offset,
                     cop_sketch *sketch) {
  *sketch = (cop_sketch){0};
  while (*offset < letter->size && *(const int64_t *)(letter->data + *offset) == 0) {
    *offset += sizeof(int64_t);
  }
  if (*offset >= letter->size) {
    return false;
  }
  const header *head = cop_letter_read(letter, offset, sizeof *head);
  cop_lattice lattice = {.branch = (int)head->branch, .transposed = head->transposed};
  for (int axis = 0; axis < 3; ++axis) {
    lattice.points[axis] = (int)head->points[axis];
    lattice.coordinates[axis] =
        cop_letter_read(letter, offset, head->points[axis] * (int64_t)sizeof(double));
  }
  const int64_t *sizes = cop_letter_read(letter, offset, tree_bytes(head));
  const double *values = cop_letter_read(letter, offset, cell_bytes(head));
  sketch->fills = (const float *)(values + head->cell_count);
  const uint32_t *elder = (const uint32_t *)(sketch->fills + head->cell_count);
  cop_tree *trees = cop_alloc(context, head->tree_count, sizeof *trees);
  for (int64_t t = 0, first = 0; trees && t < head->tree_count; first += sizes[2 * t++ + 1]) {
    const int64_t count = sizes[2 * t + 1];
    trees[t] = (cop_tree){sizes[2 * t], count, elder + first, count, .first_id = first};
  }
  sketch->grid = (cop_grid){lattice, trees, head->tree_count, .id_count = head->cell_count};
  sketch->scalar.field = (cop_field){values, COP_FLOAT64, 1, .count = head->cell_count};
  return trees != NULL;
}

void cop_sketch_free(cop_sketch *sketch) {
  free((void *)sketch->grid.trees);
  *sketch = (cop_sketch){0};
}
