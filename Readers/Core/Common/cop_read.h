/* What every reader is asked, and what it tells of a file before loading it. */
#ifndef COP_READ_H
#define COP_READ_H

#include "Common/cop_dataset.h"
#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

/* Zero-initialised, it asks for everything. */
typedef struct cop_read_options {
  int levels;                /* only this many, the last as leaves; 0 for all */
  const double *box;         /* the visible cells are those that cop_crop keeps; NULL for all */
  const char *const *arrays; /* the cell arrays to load; NULL for all */
  int array_count;
  int piece;
  int pieces;   /* 0 means 1 */
  int64_t step; /* in a file of several times */
} cop_read_options;

bool cop_read_options_check(cop_context *context, const cop_read_options *options);

/* Ghost flags are always wanted. */
bool cop_read_wants_array(const cop_read_options *options, const char *name);

/* Whether a node meets the box. */
bool cop_read_wants_place(const cop_read_options *options, const cop_geometry *geometry,
                          const cop_place *place);

/* Shares trees among the pieces: each gets a stretch of the space-filling curve with about as many
 * cells as the others. Tree t is at roots[t], and weighs cells[t]; a tree that weighs nothing or
 * misses the box goes to nobody. Sets mine[t] to whether it goes to `options->piece`. */
bool cop_read_choose_trees(cop_context *context, const cop_read_options *options,
                           const cop_geometry *geometry, const int64_t *roots, const int64_t *cells,
                           int64_t count, uint8_t *mine);

typedef struct cop_file_summary {
  cop_columns cells;  /* without values */
  cop_columns fields; /* the field data, as far as it is cheap to tell */
  int levels;         /* 0 if the file does not tell */
  int64_t level_cells[COP_MAX_LEVELS];
  double bounds[6];
  double *times; /* of each step; none if the file has no time */
  int64_t time_count;
  int64_t bytes_read;
} cop_file_summary;

void cop_file_summary_set_bounds(cop_file_summary *summary, const cop_lattice *lattice);

/* Leaves the summary zeroed. A zeroed summary may be freed again. */
void cop_file_summary_free(cop_file_summary *summary);

COP_END_DECLS
#endif
