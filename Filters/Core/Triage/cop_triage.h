/* Scoring blocks, reducing the dullest to their corners, and spreading the rest over the ranks
 * (Dorier et al. 2016, "Adaptive Performance-Constrained In Situ Visualization of Atmospheric
 * Simulations").
 *
 * Scores do not depend on the ranks or threads. Every rank holds a row for each block. */
#ifndef COP_TRIAGE_H
#define COP_TRIAGE_H

#include "Grid/cop_forest.h"
#include "Parallel/cop_piece.h"
#include "Triage/cop_controller.h"

COP_BEGIN_DECLS

/* NaN and infinities are left out of the first three, and a block of nothing else scores 0. */
typedef enum cop_metric {
  COP_METRIC_RANGE,
  COP_METRIC_VARIANCE, /* of the population */
  COP_METRIC_ENTROPY,
  COP_METRIC_BYTEWISE_ENTROPY, /* the sum over a value's bytes; NaN counts as its bytes */
  /* The mean square error of the finite values. Infinite if there are any and a corner is none. */
  COP_METRIC_TRILINEAR,
  /* These three are bytes, without loss; NaN counts as its bytes. A smaller block at an upper end
   * has its size scaled to the values of a full one. A tree's is not scaled. */
  COP_METRIC_FPZIP,
  COP_METRIC_ZFP,
  COP_METRIC_LZ4,
  COP_METRIC_MEAN /* of the finite values; NaN, the lowest score, if there are none */
} cop_metric;

typedef enum cop_spreading {
  COP_SPREAD_NONE, /* a block stays with the rank that has most of it */
  COP_SPREAD_SHUFFLE,
  COP_SPREAD_ROUND_ROBIN, /* from the highest score down */
  COP_SPREAD_BALANCED     /* only overloaded ranks send, and first what costs most per byte */
} cop_spreading;

/* Scores a block's values, x fastest; a tree's leaves come as one row. Many threads call it. */
typedef double (*cop_score_fn)(void *user, const double *values, const int64_t size[3], int64_t id);

/* The same on all ranks. */
typedef struct cop_triage_options {
  int field; /* the one to score, among the point fields or with `on_cells` the cell fields */
  bool on_cells;
  int component;
  cop_metric metric;
  cop_score_fn score; /* if set, it replaces the metric */
  void *score_user;
  int bins;        /* for entropy; 0 means 256 */
  double range[2]; /* of the bins; that of all values unless ascending */
  double percent;
  cop_controller *controller; /* if set, it chooses the percentage */
  cop_spreading spreading;
  uint64_t seed;
  /* Optional: the values that will be contoured. A full block's cost is then about its triangles,
   * and else its cells, weighted by its score. A tree's cost is its leaves. */
  const double *isovalues;
  int isovalue_count;
  const char *score_name; /* of the trees' array of scores: NULL is "Score", and "" leaves it out */
} cop_triage_options;

typedef struct cop_triage_row {
  int64_t id;
  double score;
  double cost; /* if it is not reduced */
  int64_t bytes;
  int home; /* the rank that scored it */
  int rank; /* the one that has it now */
  bool reduced;
} cop_triage_row;

/* All blocks, by id. Free `rows`. */
typedef struct cop_triage_table {
  cop_triage_row *rows;
  int64_t count;
  double percent;
} cop_triage_table;

/* A box of a regular grid. An extent is xmin, xmax, ymin, ymax, zmin, zmax in point indices. */
typedef struct cop_triage_piece {
  int extent[6];
  const cop_field *point_fields;
  const cop_field *cell_fields;
  const uint8_t *cell_flags; /* optional: outer layers of ghosts are not used */
} cop_triage_piece;

/* The same on all ranks. */
typedef struct cop_triage_domain {
  int block_size[3]; /* in cells */
  /* The name, type and components of each field of the pieces. Their data are not read. */
  const cop_field *point_fields;
  int point_field_count;
  const cop_field *cell_fields;
  int cell_field_count;
  const double *axes[3]; /* optional: the coordinate of each index from 0 on */
  bool close_cracks;
  /* Whether the last point or cell field holds VTK's ghost flags, as packed unsigned bytes.
   * Hidden values then count as NaN. A reduced block is hidden if all its cells are; if not, its
   * hidden points are shown, with the mean of the visible ones. */
  bool has_point_flags;
  bool has_cell_flags;
} cop_triage_domain;

/* A reduced block has 2 points along each axis that is not flat, and one cell with the means. But
 * with close_cracks, one that touches a full block keeps the points that it shares with it, and is
 * a mesh of cells between its faces and its centre. */
typedef struct cop_triage_block {
  int64_t row;
  int extent[6];
  cop_array *point_arrays;
  cop_array *cell_arrays;
  cop_array points; /* of a mesh: three doubles, on `axes` or else in indices. No data otherwise */
  cop_array connectivity; /* 64-bit, as is `offsets`; 3, 4 or 5 points are a triangle, tetrahedron
                             or pyramid */
  cop_array offsets;
} cop_triage_block;

typedef struct cop_triage_blocks {
  cop_triage_table table;
  cop_triage_block *items; /* this rank's, by id */
  int64_t count;
  int point_array_count;
  int cell_array_count;
  int dimension;
} cop_triage_blocks;

/* Collective. Cuts the union of all pieces into blocks that share their face points, with ids that
 * run x fastest. Pieces must cover each block that they touch, agree where they overlap, and be
 * flat only where the union is or on the face of another. Free `blocks` in either case. */
cop_status cop_triage(cop_context *context, const cop_triage_domain *domain,
                      const cop_triage_piece *pieces, int piece_count,
                      const cop_triage_options *options, cop_triage_blocks *blocks);
void cop_triage_blocks_free(cop_triage_blocks *blocks);

/* Creates one mesh of this rank's reduced blocks, in which a block of corners is a hexahedron, a
 * quadrilateral or a line, and `rows` with each cell's row. Free both in either case. */
cop_status cop_triage_merge(cop_context *context, const cop_triage_domain *domain,
                            const cop_triage_blocks *blocks, cop_triage_block *merged,
                            cop_array *rows);
void cop_triage_block_free(const cop_triage_blocks *blocks, cop_triage_block *merged);

/* Collective. Only scores: `table` has no block reduced or moved. */
cop_status cop_triage_score(cop_context *context, const cop_triage_domain *domain,
                            const cop_triage_piece *pieces, int piece_count,
                            const cop_triage_options *options, cop_triage_table *table);

/* Collective. The blocks are trees, scored by their visible leaves, and their ids are their roots.
 * A reduced tree is its root, with the mean by volume. Creates `forest` with the pieces' fields and
 * then the array of scores. Free it and the table's rows in either case. */
cop_status cop_triage_trees(cop_context *context, const cop_piece *pieces, int piece_count,
                            const cop_triage_options *options, cop_forest *forest,
                            cop_triage_table *table);

COP_END_DECLS
#endif
