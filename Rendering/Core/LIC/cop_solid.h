/* One cell, as polynomials in its local coordinates r, s and t.
 *
 * Faces are planes in those coordinates, however warped they are in space, so neighbours leave no
 * gap between them. */
#ifndef COP_SOLID_H
#define COP_SOLID_H

#include "Grid/cop_bits.h"

#include <math.h>

/* x, y, z, and a fourth number that geometry ignores. */
typedef float cop_v4 __attribute__((vector_size(16)));
typedef int32_t cop_mask4 __attribute__((vector_size(16)));

COP_INLINE float cop_v4_dot(cop_v4 a, cop_v4 b) {
  const cop_v4 product = a * b;
  return product[0] + product[1] + product[2];
}

COP_INLINE cop_v4 cop_v4_turn(cop_v4 a) {
  return (cop_v4){a[1], a[2], a[0], a[3]};
}

COP_INLINE cop_v4 cop_v4_cross(cop_v4 a, cop_v4 b) {
  return cop_v4_turn(a * cop_v4_turn(b) - cop_v4_turn(a) * b);
}

COP_INLINE cop_v4 cop_v4_choose(cop_mask4 first, cop_v4 a, cop_v4 b) {
  return (cop_v4)((first & (cop_mask4)a) | (~first & (cop_mask4)b));
}

COP_INLINE cop_v4 cop_v4_min(cop_v4 a, cop_v4 b) {
  return cop_v4_choose(a < b, a, b);
}

COP_INLINE cop_v4 cop_v4_max(cop_v4 a, cop_v4 b) {
  return cop_v4_choose(a > b, a, b);
}

typedef enum cop_kind { COP_KIND_BRICK, COP_KIND_TETRA, COP_KIND_WEDGE, COP_KIND_PYRAMID } cop_kind;

/* A kind of cell in local coordinates. A brick's corners run x fastest. */
typedef struct cop_form {
  cop_v4 corners[8];
  cop_v4 centre;
  /* Face 4 g + i keeps planes[g][0][i] r + [1][i] s + [2][i] t + [3][i] at or above 0. */
  cop_v4 planes[2][4];
  int8_t faces[6][4]; /* corners, going round; a triangle repeats its last */
  int corner_count;
  int face_count;
  float volume;
} cop_form;

extern const cop_form COP_FORMS[4];

/* Terms of 1, r, s, t, rs, st, rt and rst. A pyramid has rs / (1 - t) for rs. */
typedef struct cop_solid {
  cop_v4 place[8]; /* the position less `base`, and the colour */
  cop_v4 flow[8];  /* the vector, and the band's value */
  double base[3];
  cop_kind kind;
} cop_solid;

/* From values at the corners to terms, in place. */
COP_INLINE void cop_terms_of_corners(cop_kind kind, cop_v4 n[8]) {
  const cop_v4 zero = {0};
  const cop_v4 r = n[1] - n[0];
  const cop_v4 s = n[kind == COP_KIND_PYRAMID ? 3 : 2] - n[0];
  cop_v4 t = n[3] - n[0];
  cop_v4 rest[4] = {zero, zero, zero, zero};
  if (kind == COP_KIND_BRICK) {
    t = n[4] - n[0];
    rest[0] = n[3] - n[2] - r;
    rest[1] = n[6] - n[4] - s;
    rest[2] = n[5] - n[4] - r;
    rest[3] = n[7] - n[6] - (n[5] - n[4]) - rest[0];
  } else if (kind == COP_KIND_WEDGE) {
    rest[1] = n[5] - n[3] - s;
    rest[2] = n[4] - n[3] - r;
  } else if (kind == COP_KIND_PYRAMID) {
    t = n[4] - n[0];
    rest[0] = n[2] - n[3] - r;
  }
  n[1] = r, n[2] = s, n[3] = t;
  n[4] = rest[0], n[5] = rest[1], n[6] = rest[2], n[7] = rest[3];
}

COP_INLINE float cop_taper(cop_kind kind, cop_v4 at) {
  return kind != COP_KIND_PYRAMID ? 1 : at[2] < 0.9999F ? 1 / (1 - at[2]) : 1e4F;
}

COP_INLINE cop_v4 cop_terms_at(cop_kind kind, const cop_v4 c[8], cop_v4 at) {
  const float rs = at[0] * at[1] * cop_taper(kind, at);
  return (c[0] + c[1] * at[0]) + (c[2] * at[1] + c[4] * rs) +
         ((c[3] + c[6] * at[0]) + (c[5] * at[1] + c[7] * rs)) * at[2];
}

/* The change of local coordinates for a move in space, times `*volume`, the Jacobian. */
COP_INLINE cop_v4 cop_solid_solve(const cop_solid *solid, cop_v4 at, cop_v4 move, float *volume) {
  const cop_v4 *c = solid->place;
  const float taper = cop_taper(solid->kind, at);
  const cop_v4 twist = c[4] * taper + c[7] * at[2];
  const cop_v4 by_r = c[1] + c[6] * at[2] + twist * at[1];
  const cop_v4 by_s = c[2] + c[5] * at[2] + twist * at[0];
  const cop_v4 last = solid->kind == COP_KIND_PYRAMID ? c[4] * (taper * taper) : c[7];
  const cop_v4 by_t = (c[3] + c[6] * at[0]) + (c[5] * at[1] + last * (at[0] * at[1]));
  const cop_v4 across = cop_v4_cross(by_s, by_t);
  const cop_v4 mixed = cop_v4_cross(by_r, move);
  *volume = cop_v4_dot(by_r, across);
  return (cop_v4){cop_v4_dot(move, across), cop_v4_dot(mixed, by_t), -cop_v4_dot(mixed, by_s), 0};
}

COP_INLINE cop_v4 cop_planes_rise(const cop_v4 planes[4], cop_v4 way) {
  return planes[0] * way[0] + planes[1] * way[1] + planes[2] * way[2];
}

/* The least of eight numbers, and its position. */
COP_INLINE float cop_least_of(const cop_v4 values[2], int *which) {
  const cop_v4 four = cop_v4_min(values[0], values[1]);
  const cop_v4 two = cop_v4_min(four, (cop_v4){four[2], four[3], four[0], four[1]});
  const cop_v4 one = cop_v4_min(two, (cop_v4){two[1], two[0], two[3], two[2]});
  const cop_mask4 bits = ((values[0] == one) & (cop_mask4){1, 2, 4, 8}) |
                         ((values[1] == one) & (cop_mask4){16, 32, 64, 128});
  *which = __builtin_ctz((unsigned)(bits[0] | bits[1] | bits[2] | bits[3] | 256)) & 7;
  return one[0];
}

/* How far a point lies within the nearest face; below 0 outside. */
COP_INLINE float cop_form_depth(const cop_form *form, cop_v4 at, int *face) {
  const cop_v4 depths[2] = {cop_planes_rise(form->planes[0], at) + form->planes[0][3],
                            cop_planes_rise(form->planes[1], at) + form->planes[1][3]};
  return cop_least_of(depths, face);
}

/* The multiple of `way` at which it meets each face. The slack lets a line run along a face. */
COP_INLINE void cop_form_hits(const cop_form *form, cop_v4 at, cop_v4 way, cop_v4 hits[2]) {
  const cop_v4 zero = {0};
  for (int g = 0; g < 2; ++g) {
    const cop_v4 depth = cop_planes_rise(form->planes[g], at) + form->planes[g][3] + 2e-6F;
    const cop_v4 fall = -cop_planes_rise(form->planes[g], way);
    hits[g] = cop_v4_choose(fall > 0, cop_v4_max(depth, zero) / fall, zero + INFINITY);
  }
}

COP_INLINE float cop_form_exit(const cop_form *form, cop_v4 at, cop_v4 way, int *face) {
  cop_v4 hits[2];
  cop_form_hits(form, at, way, hits);
  return cop_least_of(hits, face);
}

COP_INLINE double cop_v4_length(cop_v4 a) {
  return sqrt((double)a[0] * a[0] + (double)a[1] * a[1] + (double)a[2] * a[2]);
}

/* The direction of the flow at a point. */
typedef struct cop_heading {
  cop_v4 unit;
  cop_v4 local; /* per unit of length */
} cop_heading;

/* `sense` is 1 or -1. False where the vector is 0 or no number, or the cell has no volume. */
COP_INLINE bool cop_solid_heading(const cop_solid *solid, cop_v4 at, float sense,
                                  cop_heading *heading) {
  const cop_v4 vector = cop_terms_at(solid->kind, solid->flow, at);
  float volume;
  const cop_v4 local = cop_solid_solve(solid, at, vector, &volume);
  const float inverse = sense / (float)cop_v4_length(vector);
  heading->unit = vector * inverse;
  heading->local = local * (1 / volume) * inverse;
  const float size = cop_v4_dot(heading->local, heading->local);
  return size > 0 && size < INFINITY;
}

/* Finds the local coordinates of a point by Newton's method, from `*at`. Returns whether it is in
 * the cell; if not, `*face` is the one to try beyond, or -1. */
bool cop_solid_find(const cop_solid *solid, const double point[3], cop_v4 *at, int *face);

void cop_solid_position(const cop_solid *solid, cop_v4 at, double point[3]);

/* The position just beyond a face, from a point on it. */
void cop_solid_beyond(const cop_solid *solid, cop_v4 at, int face, double point[3]);

#endif
