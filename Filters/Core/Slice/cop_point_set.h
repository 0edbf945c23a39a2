/* Points that are merged where their bits are equal. */
#ifndef COP_POINT_SET_H
#define COP_POINT_SET_H

#include "Grid/cop_bits.h"
#include "Grid/cop_context.h"

#include <string.h>

/* Zero-initialise it. */
typedef struct cop_point_set {
  double (*points)[3];
  int64_t count;
  int64_t capacity;
  uint32_t *table; /* open hashing, of `base` + 1 + a point's number; anything less is free */
  uint32_t base;
  int bits;
} cop_point_set;

/* Makes room for `more` points. */
bool cop_point_set_grow(cop_context *context, cop_point_set *set, int64_t more);

/* Forgets the points, and keeps the memory. */
void cop_point_set_clear(cop_point_set *set);
void cop_point_set_free(cop_point_set *set);

COP_INLINE bool cop_point_set_reserve(cop_context *context, cop_point_set *set, int64_t more) {
  return set->count + more <= set->capacity || cop_point_set_grow(context, set, more);
}

/* Without branches: the corners of a polygon share some coordinates, unpredictably. */
COP_INLINE bool cop_points_equal(const double a[3], const double b[3]) {
  uint64_t difference = 0;
  for (int axis = 0; axis < 3; ++axis) {
    uint64_t words[2];
    memcpy(&words[0], &a[axis], sizeof *words);
    memcpy(&words[1], &b[axis], sizeof *words);
    difference |= words[0] ^ words[1];
  }
  return difference == 0;
}

/* Returns the new point's number. There must be room. */
COP_INLINE uint32_t cop_point_set_append(cop_point_set *set, const double point[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    set->points[set->count][axis] = point[axis];
  }
  return (uint32_t)set->count++;
}

/* As cop_point_set_append, unless an equal point was merged before. */
COP_INLINE uint32_t cop_point_set_merge(cop_point_set *set, const double point[3]) {
  static const uint64_t factors[3] = {0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0xd6e8feb86659fd93};
  uint64_t hash = 0;
  for (int axis = 0; axis < 3; ++axis) {
    uint64_t word;
    memcpy(&word, &point[axis], sizeof word);
    hash ^= (word ^ word >> 32) * factors[axis];
  }
  uint64_t slot = hash >> (64 - set->bits);
  for (; set->table[slot] > set->base; slot = (slot + 1) & ((1ULL << set->bits) - 1)) {
    const uint32_t known = set->table[slot] - set->base - 1;
    if (cop_points_equal(set->points[known], point)) {
      return known;
    }
  }
  set->table[slot] = set->base + 1 + (uint32_t)set->count;
  return cop_point_set_append(set, point);
}

#endif
