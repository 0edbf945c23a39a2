/* Dealing a fixture out to the ranks, and comparing what they make of it with the whole. */
#ifndef SPREADING_H
#define SPREADING_H

#include "testing.h"

#include "Grid/cop_comm.h"
#include "Grid/cop_forest.h"
#include "Grid/cop_mesh.h"
#include "Parallel/cop_piece.h"

typedef enum dealing {
  DEAL_RUNS,
  DEAL_SCATTERED,
  DEAL_TO_LAST, /* one rank has all */
  DEAL_COPIES,  /* every rank has all */
  DEALINGS
} dealing;

/* Its fields are the fixture's `value`, `vector` and 64-bit integers. */
typedef struct share {
  cop_grid grid;
  cop_field fields[4];
  cop_piece piece;
} share;

int rank_of_tree(const fixture *self, dealing how, int tree, int ranks);
void share_create(const fixture *self, dealing how, int rank, int ranks, share *part);
void share_free(share *part);

/* The same view of a forest's arrays. There is nothing to free. */
void share_of_forest(const cop_forest *forest, share *part);

/* Rows of numbers that all ranks collect, and compare regardless of order. */
enum { ROW = 21 };

typedef struct rows {
  double (*items)[ROW];
  int count;
} rows;

double *rows_add(rows *list);

/* Per cell: the positions, the interpolated vector's last component and the normals. */
rows rows_of_mesh(const cop_mesh *mesh);

/* Collective. The rows of all ranks together must equal `whole`, within `tolerance`. Frees both. */
void assert_rows_add_up(const fixture *self, rows mine, rows whole, double tolerance);

#endif
