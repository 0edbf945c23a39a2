/* What the stages of a contour share: plan the seeds, walk them into patches, stitch those. */
#ifndef COP_JOB_H
#define COP_JOB_H

#include "Contour/cop_cases.h"
#include "Contour/cop_contour.h"
#include "Grid/cop_ranges.h"

/* Where a node of a block (see cop_window.h) comes from: a window's corner and a child of it. */
typedef struct cop_block_source {
  uint8_t corner;
  uint8_t child;
} cop_block_source;

typedef struct cop_job {
  cop_context *context;
  const cop_contour_options *options;
  const cop_contour_piece *pieces;
  int piece_count;
  cop_reader *readers;  /* per piece */
  int64_t *first_cells; /* per piece: added to its ids, it numbers the cells of all pieces */
  cop_geometry geometry;
  bool normals;
  bool has_ghosts;
  cop_case cases[256];
  cop_block_source entries[64][8]; /* of the sub-window that starts at an entry, by corner */
  uint8_t entry_digits[64][3];     /* the position of an entry in its block */
} cop_job;

/* Seeds that cover this rank's trees, in runs of about equal size, whatever the number of threads.
 * A seed is a node. It stands for the lattice vertices inside it and on its lower faces, and so for
 * their dual cells. */
typedef struct cop_plan {
  cop_place *seeds;
  int64_t seed_count;
  int64_t *run_ends;
  int64_t run_count;
} cop_plan;

bool cop_plan_create(const cop_job *job, cop_plan *plan);
void cop_plan_free(cop_plan *plan);

#endif
