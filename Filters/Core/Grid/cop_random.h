/* Random numbers that depend only on a seed and a key, so on no thread or rank (SplitMix64). */
#ifndef COP_RANDOM_H
#define COP_RANDOM_H

#include "Grid/cop_bits.h"

#include <string.h>

COP_INLINE uint64_t cop_hash(uint64_t seed, uint64_t key) {
  uint64_t z = (seed ^ seed >> 32) * 0xd6e8feb86659fd93 + (key + 1) * 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

COP_INLINE uint64_t cop_hash_position(uint64_t seed, const double at[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const double coordinate = at[axis] + 0.0; /* no negative zero */
    uint64_t bits;
    memcpy(&bits, &coordinate, sizeof bits);
    seed = cop_hash(seed, bits);
  }
  return seed;
}

/* From 0 up to, but without, 1. */
COP_INLINE double cop_hash_fraction(uint64_t hash) {
  return (double)(int64_t)(hash >> 11) * 0x1p-53;
}

#endif
