/* Direct-send compositing of ray segments (Liao et al. 2019).
 *
 * Every pixel has one rank that finishes it. Each rank sends its segments straight there, where
 * they are sorted and blended, so the ranks' parts may have any shape. Nothing here knows how a
 * segment got its colour. */
#ifndef COP_COMPOSITE_H
#define COP_COMPOSITE_H

#include "Grid/cop_bits.h"

COP_BEGIN_DECLS

/* A stretch of one pixel's ray, within which no other segment lies. */
typedef struct cop_segment {
  int32_t pixel;   /* x + width y */
  float key;       /* the least is in front */
  float colour[4]; /* red, green and blue times opacity, and opacity */
} cop_segment;

/* Zero-initialise it, and free `items`. */
typedef struct cop_segments {
  cop_segment *items;
  int64_t count;
  int64_t capacity;
} cop_segments;

typedef enum cop_blend {
  COP_BLEND_OVER, /* each segment covers those behind it by its opacity */
  COP_BLEND_FRONT /* only the segment with the least key shows */
} cop_blend;

typedef struct cop_shot {
  int size[2];
  float *depths;        /* of opaque geometry, as in OpenGL's depth buffer: 1 is none */
  uint8_t (*pixels)[4]; /* the result, like a segment's colour; 0 where another rank finishes it */
  int32_t *finishers;   /* per pixel, from cop_shot_share */
} cop_shot;

/* A clear frame whose depths the caller fills. Free it in either case. */
bool cop_shot_create(cop_context *context, int width, int height, cop_shot *frame);
void cop_shot_free(cop_shot *frame);

enum { COP_ANY_RANK = -1 };

/* Collective. Gives every rank the nearest depths of all ranks, and each pixel the rank that
 * finishes it: `finisher`, or with COP_ANY_RANK the rank whose geometry shows there. The ranks
 * share the pixels without geometry. */
bool cop_shot_share(cop_context *context, cop_shot *frame, int finisher);

/* Finishes a pixel that has this one segment. */
COP_INLINE void cop_shot_put(const cop_shot *frame, int32_t pixel, const float colour[4]) {
  for (int c = 0; c < 4; ++c) {
    const int halves = (int)(510 * (colour[c] < 1 ? colour[c] : 1)); /* lround would be a call */
    frame->pixels[pixel][c] = (uint8_t)((halves + 1) / 2);
  }
}

/* Collective. Blends all ranks' segments into the frame, which must have been shared. The order of
 * the segments does not matter. Leaves the lists empty. */
cop_status cop_composite(cop_context *context, cop_segments *lists, int list_count, cop_blend blend,
                         const cop_shot *frame);

COP_END_DECLS
#endif
