/* The nodes of the result, on their way from the threads and ranks that find them to their trees.
 */
#ifndef COP_ROWS_H
#define COP_ROWS_H

#include "Grid/cop_collective.h"
#include "Resample/cop_rule.h"

/* A masked row has its parent's means, so that it widens no range. */
typedef struct cop_row {
  uint64_t count : 62;
  uint64_t refined : 1;
  uint64_t masked : 1;
  cop_deviations deviations;
  double means[]; /* one for each column */
} cop_row;

COP_INLINE int64_t cop_row_size(const cop_bins *bins) {
  return (int64_t)(sizeof(cop_row) + bins->columns.count * sizeof(double));
}

/* Rows that follow each other in their tree's breadth-first order. */
typedef struct cop_run {
  int64_t root;
  uint64_t code; /* of the first, which orders the runs of a tree */
  int64_t count;
  char *rows;
  int64_t rank; /* that owns the tree */
} cop_run;

typedef struct cop_runs {
  cop_run *items;
  int64_t count;
  int64_t capacity;
} cop_runs;

bool cop_runs_add(cop_context *context, cop_runs *runs, const cop_run *run);

/* What one thread has found. */
typedef struct cop_harvest {
  cop_runs runs;
  cop_arena arena;            /* has the rows */
  cop_resample_report report; /* error_bound is the least that holds */
  cop_letter deepest_errors;  /* of leaves at max_depth that may be above the bound */
  uint64_t *hole_codes;       /* with fill_holes */
  cop_row **hole_rows;
  int64_t hole_count;
  int64_t hole_capacities[2];
} cop_harvest;

/* Refines the roots by the rule. `harvests` has a zeroed one for each thread. */
bool cop_rows_grow(cop_context *context, const cop_rule *rule, const cop_candidates *roots,
                   cop_harvest *harvests);
void cop_harvest_free(cop_harvest *harvest);

/* Collective. Sends the rows to the owners of their trees, and creates `forest` from them. */
bool cop_rows_assemble(cop_context *context, const cop_bins *bins, const cop_harvest *harvests,
                       cop_forest *forest);

#endif
