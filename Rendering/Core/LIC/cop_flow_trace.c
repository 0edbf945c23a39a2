/* Field lines, from face to face by the midpoint method (Liao et al. 2019, section 3).
 *
 * The paper starts its second ray at the midpoint, which is of first order. Here it starts where
 * the first did. */
#include "Grid/cop_vector.h"
#include "LIC/cop_flow_parts.h"

#include <stdlib.h>

enum { HALVINGS = 5, MOST_STALLS = 24, MOST_STEPS = 1 << 20 };

typedef struct stride {
  cop_v4 way;
  float length;
  int face; /* on which it ends, or -1 */
} stride;

/* A stride stops short of the face where the line bends sharply or grazes. False at its end. */
COP_INLINE bool plan_stride(const cop_spot *spot, float sense, float left, stride *next) {
  const cop_form *form = &COP_FORMS[spot->solid.kind];
  cop_heading first;
  cop_heading middle;
  if (!cop_solid_heading(&spot->solid, spot->at, sense, &first)) {
    return false;
  }
  float trial = cop_form_exit(form, spot->at, first.local, &next->face);
  trial = trial < left ? trial : left;
  for (int halving = 0; halving < HALVINGS; ++halving) {
    if (cop_solid_heading(&spot->solid, spot->at + first.local * (trial / 2), sense, &middle) &&
        cop_v4_dot(first.unit, middle.unit) > 0.98F) {
      const float exit = cop_form_exit(form, spot->at, middle.local, &next->face);
      const float most = halving ? trial : 1.5F * trial < left ? 1.5F * trial : left;
      if (exit >= trial / 2) {
        *next = (stride){middle.local, exit < most ? exit : most, exit <= most ? next->face : -1};
        return true;
      }
    }
    trial /= 2;
  }
  *next = (stride){first.local, trial, -1};
  return cop_v4_dot(first.unit, middle.unit) > 0;
}

COP_INLINE cop_v4 offset_of(const cop_solid *solid, cop_v4 at, const double from[3]) {
  const cop_v4 shift = {(float)(solid->base[0] - from[0]), (float)(solid->base[1] - from[1]),
                        (float)(solid->base[2] - from[2]), 0};
  return shift + cop_terms_at(solid->kind, solid->place, at);
}

COP_VECTORISED int cop_spot_trace(const cop_flow *flow, const cop_spot *start, float sense,
                                  double spacing, int wanted, cop_v4 *taps, int64_t *steps) {
  cop_spot spot = *start;
  double from[3];
  cop_solid_position(&spot.solid, spot.at, from);
  cop_v4 here = {0};
  double gone = 0;
  int count = 0;
  int step = 0;
  /* A line stalls where cell vectors meet head on, and at a sink. */
  for (int stalls = 0; count < wanted && stalls < MOST_STALLS && step < MOST_STEPS; ++step) {
    const float left = (float)(spacing * wanted - gone);
    stride next;
    if (!plan_stride(&spot, sense, left, &next)) {
      break;
    }
    const cop_v4 move = next.way * next.length;
    spot.at += move;
    stalls = cop_v4_dot(move, move) < 1e-6F ? stalls + 1 : 0;
    const cop_v4 there = offset_of(&spot.solid, spot.at, from);
    const double end = next.length < left ? gone + next.length : INFINITY;
    const cop_v4 slope = (there - here) * (next.length > 1e-30F ? 1 / next.length : 0);
    for (; count < wanted && (count + 1) * spacing <= end; ++count) {
      taps[count] = here + slope * (float)((count + 1) * spacing - gone);
    }
    here = there;
    gone = end;
    if (count < wanted && next.face >= 0 && !cop_spot_cross(flow, &spot, next.face)) {
      stalls = MOST_STALLS;
    }
  }
  *steps += step;
  return count;
}

int cop_flow_line(const cop_flow *flow, const double seed[3], double length, int count,
                  double (*points)[3]) {
  double point[3];
  cop_spot spot;
  cop_flow_from_data(flow, seed, point);
  cop_v4 *taps = count > 0 && isfinite(length) ? malloc((size_t)count * sizeof *taps) : NULL;
  int64_t steps = 0;
  const int reached = taps && cop_flow_locate(flow, point, COP_ANY_HOLDER, &spot)
                          ? cop_spot_trace(flow, &spot, length < 0 ? -1 : 1,
                                           fabs(length) * flow->scale / count, count, taps, &steps)
                          : 0;
  for (int i = 0; i < 3 * reached; ++i) {
    points[i / 3][i % 3] = seed[i % 3] + taps[i / 3][i % 3] / flow->scale;
  }
  free(taps);
  return reached;
}
