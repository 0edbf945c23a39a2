/* A borrowed view of a tree-based AMR grid, laid out as VTK's vtkHyperTreeGrid stores it.
 *
 * Zero-initialise these structs and set what you need: zero is the default of every member that
 * has one. The core never changes or frees what a view points to. */
#ifndef COP_GRID_H
#define COP_GRID_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

enum {
  COP_MAX_CHILDREN = 27,
  COP_MAX_LEVELS = 63,         /* a position in a binary tree must fit 64 bits */
  COP_MAX_TERNARY_LEVELS = 40, /* likewise in a ternary tree */
  COP_GHOST = 1                /* the flag, in `ghosts`, of a cell that another piece owns */
};

#define COP_NO_CHILD UINT32_MAX

/* The rectilinear grid of root cells. An axis with one point is flat; the others are active. */
typedef struct cop_lattice {
  int branch;                   /* children per active axis: 2 or 3 */
  int points[3];                /* per axis */
  const double *coordinates[3]; /* points[axis] values, ascending or descending */
  bool transposed;              /* root = k + nz (j + ny i), not i + nx (j + ny k) */
} cop_lattice;

/* Node 0 is the root. The children of a node are consecutive, come after it, and run over the
 * active axes with the lowest axis fastest. */
typedef struct cop_tree {
  int64_t root;          /* position in the lattice */
  int64_t node_count;    /* below 2^32 */
  const uint32_t *elder; /* a node's first child; COP_NO_CHILD or 0 for a leaf */
  int64_t elder_count;   /* nodes from here on are leaves */
  int64_t first_id;      /* the cell id of node n is first_id + n, */
  const int64_t *ids;    /* or ids[n] if this is set */
  int levels;            /* guides how work is shared among threads; 0 if unknown */
} cop_tree;

typedef struct cop_grid {
  cop_lattice lattice;
  const cop_tree *trees; /* in ascending order of root; any root may be missing */
  int64_t tree_count;
  int64_t id_count;      /* above every cell id */
  const uint8_t *mask;   /* optional: id_count bits, most significant first; 1 hides a subtree */
  const uint8_t *ghosts; /* optional: id_count bytes of flags */
  int level_limit;       /* only this many levels count, the last as leaves; 0 for no limit */
} cop_grid;

/* Checks the lattice and each tree's header. The traversals check the nodes that they reach. */
cop_status cop_grid_check(cop_context *context, const cop_grid *grid);

/* One more than the largest cell id of the grid's trees: the least valid id_count. */
int64_t cop_grid_count_ids(const cop_context *context, const cop_grid *grid);

/* All nodes, whatever the mask and the level limit. */
int64_t cop_grid_count_nodes(const cop_grid *grid);

/* The tree at a root, or NULL. */
const cop_tree *cop_grid_find(const cop_grid *grid, int64_t root);

COP_END_DECLS
#endif
