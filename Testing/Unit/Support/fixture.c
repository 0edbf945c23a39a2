#include "fixture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct maker {
  fixture *self;
  uint64_t state;
  int capacity;
} maker;

double fixture_random(uint64_t *state) {
  *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
  uint64_t bits = (*state ^ *state >> 31) * 0xd6e8feb86659fd93ULL;
  return (double)((bits ^ bits >> 29) >> 11) * 0x1p-53;
}

void *fixture_alloc(int64_t count, size_t size) {
  void *block = calloc(count > 0 ? count : 1, size);
  if (!block) {
    abort();
  }
  return block;
}

static bool chance(maker *make, double probability) {
  return fixture_random(&make->state) < probability;
}

static void make_lattice(maker *make) {
  fixture *self = make->self;
  const fixture_spec *spec = &self->spec;
  cop_lattice *lattice = &self->grid.lattice;
  const bool even = spec->axes == AXES_EVEN || spec->axes == AXES_UNIFORM;
  lattice->branch = spec->branch;
  lattice->transposed = spec->transposed;
  self->children = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int roots = spec->roots[axis];
    const double sign = spec->axes == AXES_DESCENDING && self->dimension == 0 ? -1 : 1;
    double *faces = fixture_alloc(roots + 1, sizeof *faces);
    /* Only near the origin can doubles tell the cells of a very deep tree apart. */
    faces[0] = spec->shape == SHAPE_CORNER ? 0 : 0.75 * axis - 0.5;
    for (int i = 1; i <= roots; ++i) {
      faces[i] = faces[i - 1] + sign * (even ? 0.5 : 0.2 + fixture_random(&make->state));
      faces[i] = spec->axes == AXES_FLOAT ? (float)faces[i] : faces[i];
    }
    lattice->points[axis] = roots + 1;
    lattice->coordinates[axis] = faces;
    self->dimension += roots > 0;
    self->children *= roots > 0 ? spec->branch : 1;
  }
}

static void add_node(maker *make, fixture_node node) {
  fixture *self = make->self;
  if (self->node_count == make->capacity) {
    make->capacity = 2 * make->capacity + 64;
    self->nodes = realloc(self->nodes, make->capacity * sizeof node);
    if (!self->nodes) {
      abort();
    }
  }
  const long double cells = powl(self->spec.branch, node.level);
  for (int axis = 0; axis < 3; ++axis) {
    const double *faces = self->grid.lattice.coordinates[axis] + node.root[axis];
    const long double size = self->spec.roots[axis] ? (long double)faces[1] - faces[0] : 0;
    node.low[axis] = (double)(faces[0] + size * node.index[axis] / cells);
    node.high[axis] = (double)(faces[0] + size * (node.index[axis] + 1) / cells);
  }
  node.elder = -1;
  self->nodes[self->node_count++] = node;
}

static bool wants_children(maker *make, const fixture_node *node) {
  const fixture *self = make->self;
  const double thinning = 2.6 / self->children + 0.08;
  if (node->level + 1 >= self->spec.levels) {
    return false;
  }
  switch (self->spec.shape) {
  case SHAPE_FULL:
    return true;
  case SHAPE_CORNER:
    return node->tree == 0 && node->index[0] + node->index[1] + node->index[2] == 0;
  case SHAPE_JUMPS:
    return node->level == 0 ? node->tree % 2 == 0 : chance(make, fmin(thinning * 1.1, 0.9));
  default:
    return node->level == 0 ? node->tree == 0 || chance(make, 0.8)
                            : chance(make, fmin(thinning, 0.75));
  }
}

static void split(maker *make, int at) {
  fixture *self = make->self;
  if (!wants_children(make, &self->nodes[at])) {
    return;
  }
  self->nodes[at].elder = self->node_count;
  for (int child = 0; child < self->children; ++child) {
    fixture_node node = self->nodes[at];
    node.parent = at;
    node.level += 1;
    for (int axis = 0, digits = child; axis < 3; ++axis) {
      if (self->spec.roots[axis]) {
        node.index[axis] = node.index[axis] * self->spec.branch + digits % self->spec.branch;
        digits /= self->spec.branch;
      }
    }
    add_node(make, node);
  }
  for (int child = self->children - 1; self->spec.depth_first && child >= 0; --child) {
    split(make, self->nodes[at].elder + child);
  }
}

static cop_tree make_tree(maker *make, int number, int64_t root, const int size[3]) {
  fixture *self = make->self;
  const int start = self->node_count;
  fixture_node top = {.tree = number, .parent = -1};
  top.ghost = self->spec.ghosts && chance(make, 0.3);
  for (int i = 0, rest = (int)root; i < 3; ++i) {
    const int axis = self->spec.transposed ? 2 - i : i;
    top.root[axis] = rest % size[axis];
    rest /= size[axis];
  }
  add_node(make, top);
  for (int at = start; at < (self->spec.depth_first ? start + 1 : self->node_count); ++at) {
    split(make, at);
  }
  cop_tree tree = {.root = root, .node_count = self->node_count - start, .first_id = start};
  uint32_t *elder = fixture_alloc(tree.node_count, sizeof *elder);
  tree.elder = elder;
  tree.elder_count = 1; /* a fresh root has elder[0] == 0 */
  for (int n = 0; n < tree.node_count; ++n) {
    const fixture_node *node = &self->nodes[start + n];
    elder[n] = node->elder >= 0 ? (uint32_t)(node->elder - start) : n > 0 ? COP_NO_CHILD : 0;
    tree.elder_count = node->elder >= 0 ? n + 1 : tree.elder_count;
    tree.levels = node->level >= tree.levels ? node->level + 1 : tree.levels;
  }
  self->tree_starts[number] = start;
  return tree;
}

static void make_trees(maker *make) {
  fixture *self = make->self;
  int size[3];
  int total = 1;
  for (int axis = 0; axis < 3; ++axis) {
    size[axis] = self->spec.roots[axis] ? self->spec.roots[axis] : 1;
    total *= size[axis];
  }
  cop_tree *trees = fixture_alloc(total, sizeof *trees);
  self->tree_starts = fixture_alloc(total, sizeof(int));
  self->grid.trees = trees;
  for (int root = 0; root < total; ++root) {
    if (!chance(make, self->spec.missing_percent / 100.0)) {
      trees[self->grid.tree_count] = make_tree(make, (int)self->grid.tree_count, root, size);
      self->grid.tree_count += 1;
    }
  }
}

static void make_ids(maker *make) {
  fixture *self = make->self;
  const bool shuffled = self->spec.explicit_ids;
  for (int n = 0; n < self->node_count; ++n) {
    const int other = shuffled ? (int)(fixture_random(&make->state) * (n + 1)) : n;
    self->nodes[n].id = self->nodes[other].id;
    self->nodes[other].id = shuffled ? n + n / 3 : n;
    self->grid.id_count = (shuffled ? n + n / 3 : n) + 1;
  }
  for (int t = 0; shuffled && t < self->grid.tree_count; ++t) {
    cop_tree *tree = (cop_tree *)&self->grid.trees[t];
    int64_t *ids = fixture_alloc(tree->node_count, sizeof *ids);
    for (int n = 0; n < tree->node_count; ++n) {
      ids[n] = self->nodes[self->tree_starts[t] + n].id;
    }
    tree->ids = ids;
    tree->first_id = -1;
  }
}

static void make_flags(maker *make) {
  fixture *self = make->self;
  const fixture_mask kind = self->spec.mask;
  const int limit = self->spec.level_limit ? self->spec.level_limit : COP_MAX_LEVELS + 99;
  uint8_t *mask = kind > MASK_EMPTY ? fixture_alloc((self->grid.id_count + 7) / 8, 1) : NULL;
  uint8_t *ghosts = self->spec.ghosts ? fixture_alloc(self->grid.id_count, 1) : NULL;
  for (fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    /* Some families are masked whole under an unmasked parent. */
    const bool family = kind == MASK_NODES && node->parent % 11 == 5;
    node->masked =
        kind == MASK_ALL || family ||
        ((kind == MASK_NODES || (kind == MASK_LEAVES && node->elder < 0)) && chance(make, 0.08));
    node->leaf = node->elder < 0 || node->level + 1 >= limit;
    node->visible = !node->masked && node->level < limit &&
                    (node->parent < 0 || self->nodes[node->parent].visible);
    if (mask && node->masked) {
      mask[node->id / 8] |= 128 >> node->id % 8;
    }
    if (ghosts) {
      ghosts[node->id] = node->ghost;
    }
  }
  self->grid.mask = mask;
  self->grid.ghosts = ghosts;
  self->grid.level_limit = self->spec.level_limit;
}

static double value_of(maker *make, const fixture_node *node) {
  const fixture_values kind = make->self->spec.values;
  const double noise = 2 * fixture_random(&make->state) - 1;
  if (kind == VALUES_TIES) {
    return rint(1.7 * noise) + 0.0;
  }
  if (kind == VALUES_NOT_FINITE && chance(make, 0.06)) {
    return fabs(noise) < 0.4 ? NAN : noise * INFINITY;
  }
  if (kind != VALUES_SMOOTH || !node->leaf) {
    return noise;
  }
  double sum = 0.013;
  for (int axis = 0; axis < 3; ++axis) {
    sum += 0.4 * sin((1.7 + 0.4 * axis) * (node->low[axis] + node->high[axis]) + 1 + axis);
  }
  return sum;
}

#define EACH_TYPE(CASE)                                                                            \
  CASE(COP_INT8, int8_t, "int8", 0, 100)                                                           \
  CASE(COP_UINT8, uint8_t, "uint8", 120, 110)                                                      \
  CASE(COP_INT16, int16_t, "int16", 0, 300)                                                        \
  CASE(COP_UINT16, uint16_t, "uint16", 40000, 300)                                                 \
  CASE(COP_INT32, int32_t, "int32", 0, 100000)                                                     \
  CASE(COP_UINT32, uint32_t, "uint32", 3000000000U, 100000)                                        \
  CASE(COP_INT64, int64_t, "int64", -0x1p55L, 50)                                                  \
  CASE(COP_UINT64, uint64_t, "uint64", 0x1p63L, 50)                                                \
  CASE(COP_FLOAT32, float, "float32", 0, 10)                                                       \
  CASE(COP_FLOAT64, double, "float64", 0, 10)

long double fixture_get(const cop_field *field, int64_t id, int component) {
  const int64_t at = id * (field->stride ? field->stride : field->components) + component;
#define GET(TAG, TYPE, NAME, MIDDLE, SPREAD)                                                       \
  case TAG:                                                                                        \
    return ((const TYPE *)field->data)[at];
  switch (field->type) { EACH_TYPE(GET) }
  abort();
}

static void make_fields(maker *make) {
  fixture *self = make->self;
  const int64_t count = self->grid.id_count;
  double *value = fixture_alloc(count, sizeof *value);
  float *vector = fixture_alloc(3 * count, sizeof *vector);
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    value[node->id] = value_of(make, node);
    vector[3 * node->id] = (float)value[node->id];
    vector[3 * node->id + 1] = (float)(2 * fixture_random(&make->state) - 1);
    vector[3 * node->id + 2] = (float)(node->low[2] + node->high[0]);
  }
  self->value = (cop_field){value, COP_FLOAT64, 1, count, .name = "value"};
  self->vector = (cop_field){vector, COP_FLOAT32, 3, count, .name = "vector"};
#define FILL(TAG, TYPE, NAME, MIDDLE, SPREAD)                                                      \
  self->typed[TAG] =                                                                               \
      (cop_field){fixture_alloc(2 * count, sizeof(TYPE)), TAG, 2, count, .name = (NAME)};          \
  for (int64_t i = 0; i < 2 * count; ++i) {                                                        \
    ((TYPE *)self->typed[TAG].data)[i] =                                                           \
        (TYPE)((long double)(MIDDLE) + (SPREAD) * (2 * fixture_random(&make->state) - 1));         \
  }
  EACH_TYPE(FILL)
}

fixture *fixture_from_spec(const fixture_spec *spec) {
  fixture *self = fixture_alloc(1, sizeof *self);
  maker make = {.self = self, .state = spec->seed};
  self->spec = *spec;
  (void)snprintf(self->name, sizeof self->name, "%s", spec->name ? spec->name : "unnamed");
  self->spec.name = self->name;
  self->nodes = fixture_alloc(1, sizeof *self->nodes);
  make_lattice(&make);
  make_trees(&make);
  make_ids(&make);
  make_flags(&make);
  make_fields(&make);
  return self;
}

void fixture_free(fixture *self) {
  for (int t = 0; t < self->grid.tree_count; ++t) {
    free((void *)self->grid.trees[t].elder);
    free((void *)self->grid.trees[t].ids);
  }
  for (int axis = 0; axis < 3; ++axis) {
    free((void *)self->grid.lattice.coordinates[axis]);
  }
  for (int type = 0; type < FIXTURE_TYPES; ++type) {
    free((void *)self->typed[type].data);
  }
  free((void *)self->value.data);
  free((void *)self->vector.data);
  free((void *)self->grid.trees);
  free((void *)self->grid.mask);
  free((void *)self->grid.ghosts);
  free(self->tree_starts);
  free(self->nodes);
  free(self);
}
