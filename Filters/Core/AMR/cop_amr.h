/* Blocks of structured cells, and lists of octree cells, as one tree-based grid without loss.
 *
 * Levels follow from the sizes of the cells. Where cells overlap the finer counts, and among those
 * of one size the one whose part has the lower `order`. */
#ifndef COP_AMR_H
#define COP_AMR_H

#include "Binning/cop_samples.h"
#include "Grid/cop_forest.h"

COP_BEGIN_DECLS

/* Ends every message about input that is no tree. */
#define COP_AMR_ADVICE " Coppice Resample takes any dataset."

/* The points of a block along one axis, ascending or descending. One point makes the axis flat. */
typedef struct cop_amr_axis {
  int points;
  double origin; /* point i is at origin + (first + i) spacing, */
  double spacing;
  int first;
  const double *coordinates; /* or at coordinates[i] if this is set */
} cop_amr_axis;

/* Unstructured cells, as VTK stores them. */
typedef struct cop_amr_cells {
  int64_t count;
  const uint8_t *types;
  cop_field points;
  cop_field offsets; /* count + 1 of them */
  cop_field connectivity;
} cop_amr_cells;

typedef struct cop_amr_part {
  cop_amr_axis axes[3];    /* a block, whose samples run with X fastest, */
  cop_amr_cells cells;     /* unless there are any of these */
  const cop_field *fields; /* packed, and shaped like the options' */
  const uint8_t *flags;    /* optional: ghosts are passed over; hidden samples are holes */
  int order;
} cop_amr_part;

typedef struct cop_amr_options {
  const cop_field *fields; /* the names and types of the arrays, alike on all ranks */
  int field_count;
  bool on_points;    /* samples are the points of blocks, and each gets a cell around it */
  bool merge;        /* siblings with the same bits in all arrays become one leaf */
  bool fixed_levels; /* use coarse_levels, not the automatic choice */
  int coarse_levels; /* the most levels to put above the input's coarsest cells */
} cop_amr_options;

typedef struct cop_amr_report {
  int coarse_levels;
  bool conflict; /* cells of one size and place differ in their values */
} cop_amr_report;

/* Collective. Creates `forest`: this rank's stretch of the trees along a space-filling curve. The
 * trees do not depend on how the parts are spread. A coarse cell has the mean of its unmasked
 * children, or the first one's value in a categorical array. Without any cell on any rank the
 * forest is zeroed, as it is after a failure. */
cop_status cop_amr_convert(cop_context *context, const cop_amr_part *parts, int part_count,
                           const cop_amr_options *options, cop_forest *forest,
                           cop_amr_report *report);

COP_END_DECLS
#endif
