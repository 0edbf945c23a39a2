/* The inputs of the ADR tests, and their trees. */
#ifndef FIELD_H
#define FIELD_H

#include "testing.h"

#include "ADR/cop_adr.h"
#include "ADR/cop_adr_leaves.h"

enum { NX = 130, NY = 101, NZ = 83, PLANE = NX * NY };

static double axes[3][NX];
static float values[PLANE * NZ];

/* The setup of a group of tests. The field is stretched in y, and descending in z. */
static inline int make_field(__attribute__((unused)) void **group) {
  uint64_t state = 5;
  for (int i = 0; i < NX; ++i) {
    axes[0][i] = 0.1 * i;
    axes[1][i] = i + 0.01 * i * i;
    axes[2][i] = -0.3 * i;
  }
  for (int i = 0; i < PLANE * NZ; ++i) {
    values[i] =
        i % 97 == 0 ? NAN : (float)(fixture_random(&state) * (i % NX) * (i % PLANE) / PLANE);
  }
  return 0;
}

/* This rank's planes; neighbours share one. */
static inline cop_samples slab_of(const cop_context *context) {
  const int first = (NZ - 1) * cop_rank(context) / cop_rank_count(context);
  const int count = (NZ - 1) * (cop_rank(context) + 1) / cop_rank_count(context) - first + 1;
  return (cop_samples){
      .shape = COP_RECTILINEAR,
      .dimensions = {NX, NY, count},
      .axes = {axes[0], axes[1], axes[2] + first},
      .scalar.field = {values + first * PLANE, COP_FLOAT32, 1, count * PLANE, .name = "v"}};
}

static inline cop_forest grow(cop_context *context, cop_adr_options options,
                              cop_adr_report *report) {
  const cop_samples slab = slab_of(context);
  options.samples.merge_borders = true;
  cop_forest forest;
  (void)cop_adr_tree(context, &slab, 1, &options, &forest, report);
  return forest;
}

static inline cop_adr_leaves *leaves_of(cop_context *context, const cop_adr_options *options) {
  cop_adr_report report;
  cop_forest forest = grow(context, *options, &report);
  cop_field fields[2];
  for (int f = 0; f < 2 && forest.arrays; ++f) {
    fields[f] = cop_array_view(&forest.arrays[f]);
  }
  cop_adr_leaves *leaves;
  (void)cop_adr_leaves_create(context, &(cop_piece){&forest.grid, fields, 2}, forest.arrays != NULL,
                              false, &leaves);
  cop_forest_free(&forest);
  return leaves;
}

/* 5 x 2 points far apart in x, on the last rank. The middle two have no value. */
static inline cop_samples strip_of(const cop_context *context) {
  static const float points[] = {0, 0, 0, 9, 0, 0, 18, 0, 0, 27, 0, 0, 36, 0, 0,
                                 0, 1, 0, 9, 1, 0, 18, 1, 0, 27, 1, 0, 36, 1, 0};
  static const float heights[] = {1, 1, NAN, 1, 1, 1, 1, NAN, 1, 1};
  return (cop_samples){
      .shape = COP_CURVILINEAR,
      .points = {points, COP_FLOAT32, 3, .count = 10},
      .dimensions = {cop_rank(context) == cop_rank_count(context) - 1 ? 5 : 0, 2, 1},
      .scalar.field = {heights, COP_FLOAT32, 1, 10, .name = "v"}};
}

#endif
