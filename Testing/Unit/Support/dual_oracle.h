/* A brute-force account of a contour. It lists every corner of every leaf, looks up the leaves
 * around it, and cuts the faces of that dual cell. It knows nothing of pruning, keys or cases. */
#ifndef DUAL_ORACLE_H
#define DUAL_ORACLE_H

#include "fixture.h"

typedef struct dual_point {
  int nodes[2]; /* the leaves at the ends of its edge; equal if it is at a centre */
  int moves;    /* two bits per axis: moved onto the lattice's lower or upper face */
  double t;
  double position[3];
  double tolerance;
  bool needed; /* in a line, or a loop of three or more points */
} dual_point;

/* A directed piece of the contour's outline in one cell. In 2D it is the contour itself. */
typedef struct dual_cut {
  int from;
  int to;
  bool needed;
} dual_cut;

typedef struct dual_cell {
  int points[12];
  int point_count;
} dual_cell;

typedef struct dual_contour {
  dual_point *points;
  int point_count;
  dual_cut *cuts;
  int cut_count;
  dual_cell *cells;
  int cell_count;
  int simplex_count; /* exact unless there are points at centres */
  bool has_centre_points;
} dual_contour;

dual_contour dual_contour_of(const fixture *self, const cop_field *field, int component,
                             double isovalue, bool extend);
void dual_contour_free(dual_contour *contour);

#endif
