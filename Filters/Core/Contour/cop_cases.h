/* What a contour looks like in one dual cell, for each pattern of signs at its corners.
 *
 * Bit a of a corner's number is its side along active axis a. The cases are derived, not listed:
 * each face cuts off its runs of high corners, which depends on that face alone, so neighbouring
 * cells agree and there are no cracks. The cuts close into loops, and each loop becomes a fan. */
#ifndef COP_CASES_H
#define COP_CASES_H

#include "Grid/cop_bits.h"

#include <math.h>

enum { COP_MAX_EDGES = 12, COP_MAX_CASE_CORNERS = 15 };

/* An edge is its axis times 8, plus its lower corner. */
COP_INLINE int cop_edge_axis(int edge) {
  return edge >> 3;
}
COP_INLINE int cop_edge_start(int edge) {
  return edge & 7;
}

typedef struct cop_case {
  uint8_t edge_count;
  uint8_t corner_count;         /* the dimension times the number of vertices, lines or triangles */
  uint16_t loop_ends;           /* bit i: edges[i] is the last of its loop */
  bool ambiguous;               /* a face is cut twice */
  uint8_t edges[COP_MAX_EDGES]; /* those crossed, loop by loop */
  uint8_t corners[COP_MAX_CASE_CORNERS]; /* positions in `edges` */
} cop_case;

/* Fills cases[signs], where bit c of `signs` is set if corner c is high. `mirrored` reverses the
 * winding, for lattices with an odd number of descending axes. */
void cop_cases_derive(int dimension, bool mirrored, cop_case cases[256]);

/* Twice a triangle's area, as a vector. */
COP_INLINE void cop_triangle_area(const double a[3], const double b[3], const double c[3],
                                  double area[3]) {
  const double u[3] = {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
  const double v[3] = {c[0] - a[0], c[1] - a[1], c[2] - a[2]};
  area[0] = u[1] * v[2] - u[2] * v[1];
  area[1] = u[2] * v[0] - u[0] * v[2];
  area[2] = u[0] * v[1] - u[1] * v[0];
}

/* Whether three points lie on a line, as they can in a degenerate cell. */
COP_INLINE bool cop_triangle_is_flat(const double a[3], const double b[3], const double c[3]) {
  double area[3];
  cop_triangle_area(a, b, c, area);
  const double ab = fabs(b[0] - a[0]) + fabs(b[1] - a[1]) + fabs(b[2] - a[2]);
  const double ac = fabs(c[0] - a[0]) + fabs(c[1] - a[1]) + fabs(c[2] - a[2]);
  return fabs(area[0]) + fabs(area[1]) + fabs(area[2]) <= 1e-11 * ab * ac;
}

/* Cuts a 3D case into triangles anew, for a degenerate cell. points[i] is the position on edges[i],
 * and the same pointer for edges that have the same point. */
cop_case cop_case_merge(const cop_case *regular, const double *const *points);

#endif
