/* The grids that every algorithm is tested on: named ones that have broken tree code before, then
 * seeded random ones. Each comes with a plain list of its nodes, made without the core, for oracles
 * to work on. Python tests get the same grids through write_fixtures. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include "Grid/cop_field.h"
#include "Grid/cop_grid.h"

#include <math.h>

typedef enum fixture_shape {
  SHAPE_RANDOM,
  SHAPE_FULL,
  SHAPE_JUMPS, /* unrefined roots beside deep ones */
  SHAPE_CORNER /* one chain of nodes towards the first corner */
} fixture_shape;

typedef enum fixture_mask { MASK_NONE, MASK_EMPTY, MASK_LEAVES, MASK_NODES, MASK_ALL } fixture_mask;

typedef enum fixture_axes {
  AXES_EVEN,
  AXES_UNEVEN,
  AXES_DESCENDING, /* uneven, and the first active axis descends */
  AXES_FLOAT,      /* uneven; VTK holds them as floats */
  AXES_UNIFORM     /* even; VTK holds an origin and a scale */
} fixture_axes;

/* All cross 0. Coarse cells always hold noise, so that using one as a leaf shows. */
typedef enum fixture_values {
  VALUES_SMOOTH,
  VALUES_NOISE,
  VALUES_TIES,      /* small integers, so many are exactly 0 */
  VALUES_NOT_FINITE /* noise with NaN and infinities */
} fixture_values;

typedef struct fixture_spec {
  const char *name;
  int roots[3]; /* 0 on a flat axis */
  int branch;
  int levels;
  fixture_shape shape;
  fixture_mask mask;
  fixture_axes axes;
  fixture_values values;
  int missing_percent;
  int level_limit;
  bool transposed;
  bool explicit_ids; /* shuffled, with gaps */
  bool depth_first;
  bool ghosts; /* some trees are ghosts */
  uint64_t seed;
} fixture_spec;

typedef struct fixture_node {
  int64_t id;
  int tree;
  int level;
  int parent; /* positions in `nodes`, or -1 */
  int elder;
  int root[3];
  int64_t index[3]; /* among the root's cells of this level */
  double low[3];    /* the faces at the lower and higher index, so descending on such an axis */
  double high[3];
  bool masked;
  bool ghost;
  bool leaf;    /* has no children within the level limit */
  bool visible; /* within the level limit, and neither it nor an ancestor is masked */
} fixture_node;

enum { FIXTURE_TYPES = COP_FLOAT64 + 1 };

typedef struct fixture {
  fixture_spec spec;
  char name[64];
  cop_grid grid;
  int dimension;
  int children;
  fixture_node *nodes; /* tree by tree, in the order of each tree's nodes */
  int node_count;
  int *tree_starts;
  cop_field value;                /* "value": doubles */
  cop_field vector;               /* "vector": three floats, of which the first is `value` */
  cop_field typed[FIXTURE_TYPES]; /* by cop_type, two components; 64-bit integers exceed 2^53 */
} fixture;

/* The named fixtures come first. */
int fixture_named_count(void);
int fixture_count(void);

fixture *fixture_create(int number);
fixture *fixture_named(const char *name);
fixture *fixture_from_spec(const fixture_spec *spec);
void fixture_free(fixture *self);

/* Runs `check` on each fixture. A failure names the fixture through fixture_assert. */
void fixture_for_each(void (*check)(const fixture *self));

static inline double fixture_value(const fixture *self, const fixture_node *node) {
  return ((const double *)self->value.data)[node->id];
}

static inline bool fixture_is_own_leaf(const fixture_node *node) {
  return node->visible && node->leaf && !node->ghost;
}

/* Ascending on each axis. */
static inline void fixture_bounds(const fixture_node *node, double bounds[6]) {
  for (int a = 0; a < 3; ++a) {
    bounds[2 * a] = fmin(node->low[a], node->high[a]);
    bounds[2 * a + 1] = fmax(node->low[a], node->high[a]);
  }
}

/* A value amid the second component of a `typed` field. The 64-bit values lie closer around it than
 * doubles can tell. */
static inline double fixture_middle(cop_type type) {
  static const double middles[FIXTURE_TYPES] = {3,   120.5,   -7,     40001, 0.5,
                                                3e9, -0x1p55, 0x1p63, 1,     -2};
  return middles[type];
}

/* Any value of any field, exactly. */
long double fixture_get(const cop_field *field, int64_t id, int component);

/* A repeatable stream of numbers from 0 up to 1. */
double fixture_random(uint64_t *state);

/* Zeroed memory for `count` items, or the end of the test program. */
void *fixture_alloc(int64_t count, size_t size);

#endif
