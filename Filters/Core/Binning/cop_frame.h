/* Positions as keys on Morton's curve.
 *
 * One binary tree spans the whole lattice, whose roots are some of its nodes of `root_level`. A key
 * names a cell of the finest level. A node's code is a 1 followed by the digits that lead to it, so
 * codes ascend by level, and within a level along the curve. */
#ifndef COP_FRAME_H
#define COP_FRAME_H

#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

#define COP_TOP_CODE UINT64_C(1)

typedef struct cop_frame {
  cop_geometry geometry; /* owns its coordinates; dimension 0 if there are no positions */
  int root_level;
  int finest_level;
  /* Per active axis, from a coordinate to a cell of the finest level. */
  double low[3];
  double scale[3];
  double slack[3];
  double last[3];
} cop_frame;

/* Lays `roots` over the bounds. An axis on which those are flat is flat. */
bool cop_frame_create(cop_context *context, const double bounds[6], const int roots[3],
                      cop_frame *frame);

/* The frame that has this lattice. Fails unless it is binary, and its roots are equal and ascend.
 */
bool cop_frame_adopt(cop_context *context, const cop_lattice *lattice, cop_frame *frame);
void cop_frame_free(cop_frame *frame);

COP_INLINE uint64_t cop_spread_by_3(uint64_t x) {
  x = (x | x << 32) & 0x001f00000000ffffULL;
  x = (x | x << 16) & 0x001f0000ff0000ffULL;
  x = (x | x << 8) & 0x100f00f00f00f00fULL;
  x = (x | x << 4) & 0x10c30c30c30c30c3ULL;
  return (x | x << 2) & 0x1249249249249249ULL;
}

COP_INLINE uint64_t cop_spread_by_2(uint64_t x) {
  x = (x | x << 16) & 0x0000ffff0000ffffULL;
  x = (x | x << 8) & 0x00ff00ff00ff00ffULL;
  x = (x | x << 4) & 0x0f0f0f0f0f0f0f0fULL;
  x = (x | x << 2) & 0x3333333333333333ULL;
  return (x | x << 1) & 0x5555555555555555ULL;
}

/* The bits of an index, with room for those of the other axes between them. */
COP_INLINE uint64_t cop_frame_spread(int dimension, uint64_t x) {
  return dimension == 3 ? cop_spread_by_3(x) : dimension == 2 ? cop_spread_by_2(x) : x;
}

/* A position on a face, or below it by a rounding error, falls in the upper cell. */
COP_INLINE uint64_t cop_frame_cell_at(const cop_frame *frame, int a, double coordinate) {
  const double last = frame->last[a];
  double cell = (coordinate - frame->low[a]) * frame->scale[a] + frame->slack[a];
  cell = cell > 0 ? cell : 0;
  return (uint32_t)(int32_t)(cell < last ? cell : last);
}

COP_INLINE uint64_t cop_frame_cell(const cop_frame *frame, int a, const double at[3]) {
  return cop_frame_cell_at(frame, a, at[frame->geometry.axes[a]]);
}

/* Below 2^63. A position outside the frame gets the nearest cell. */
COP_INLINE uint64_t cop_frame_key(const cop_frame *frame, const double at[3]) {
  const uint64_t x = cop_frame_cell(frame, 0, at);
  if (frame->geometry.dimension == 1) {
    return x;
  }
  const uint64_t y = cop_frame_cell(frame, 1, at);
  if (frame->geometry.dimension == 2) {
    return cop_spread_by_2(x) | cop_spread_by_2(y) << 1;
  }
  return cop_spread_by_3(x) | cop_spread_by_3(y) << 1 |
         cop_spread_by_3(cop_frame_cell(frame, 2, at)) << 2;
}

COP_INLINE uint64_t cop_code_child(const cop_frame *frame, uint64_t code, int child) {
  return code << frame->geometry.dimension | (uint64_t)child;
}

COP_INLINE int cop_code_level(const cop_frame *frame, uint64_t code) {
  const int bits = 63 - __builtin_clzll(code);
  return frame->geometry.dimension == 3 ? bits / 3 : bits >> (frame->geometry.dimension - 1);
}

/* How many bits of a key tell cells apart within a node of this level. */
COP_INLINE int cop_frame_shift(const cop_frame *frame, int level) {
  return frame->geometry.dimension * (frame->finest_level - level);
}

/* The first key in a node. */
COP_INLINE uint64_t cop_code_key(const cop_frame *frame, uint64_t code) {
  const int level = cop_code_level(frame, code);
  return (code ^ UINT64_C(1) << level * frame->geometry.dimension) << cop_frame_shift(frame, level);
}

/* Above the roots, those of the whole lattice. */
void cop_code_bounds(const cop_frame *frame, uint64_t code, double bounds[6]);

/* The place of a node. Above the roots it is that of the first root in the node, which may lie
 * outside the lattice. */
cop_place cop_code_place(const cop_frame *frame, uint64_t code);

COP_END_DECLS
#endif
