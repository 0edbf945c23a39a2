/* The visible part of each tree, in the breadth-first order of the files. */
#ifndef COP_WRITE_CUT_H
#define COP_WRITE_CUT_H

#include "Grid/cop_bits.h"
#include "Writer/cop_write.h"

/* Consecutive nodes or cell ids. */
typedef struct cop_span {
  int64_t first;
  int64_t count;
} cop_span;

typedef struct cop_spans {
  cop_span *items;
  int64_t count;
  int64_t capacity;
} cop_spans;

typedef struct cop_cut_tree {
  const cop_piece *piece;
  const cop_tree *tree;
  int64_t cells;
  int levels;
  int64_t *level_cells;
  cop_spans ids;
  cop_bit_list refined; /* without the last level */
  cop_bit_list masked;  /* empty if the grid can hide nothing */
  bool hides;
} cop_cut_tree;

typedef enum cop_table {
  COP_DESCRIPTORS,
  COP_LEVEL_CELLS,
  COP_TREE_ROOTS,
  COP_TREE_LEVELS,
  COP_MASK,
  COP_TABLES
} cop_table;

/* The values that a tree has in a table. */
int64_t cop_table_count(const cop_cut_tree *tree, cop_table table);

typedef struct cop_cut {
  cop_forest layout; /* has the lattice, on rank 0 at least */
  cop_cut_tree *trees;
  int64_t count;
  int64_t cells;
  int64_t totals[COP_TABLES]; /* the values of each table on all ranks */
  bool hides;                 /* some rank has a masked cell */
} cop_cut;

/* Collective. Creates `cut`; free it in either case. */
bool cop_cut_make(cop_context *context, const cop_write_step *step, cop_cut *cut);
void cop_cut_free(cop_cut *cut);

#endif
