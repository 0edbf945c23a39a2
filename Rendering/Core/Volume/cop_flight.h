/* One packet on its way through one body. */
#ifndef COP_FLIGHT_H
#define COP_FLIGHT_H

#include "Volume/cop_cast.h"

enum { COP_PENDING = 16 };

typedef struct cop_flight {
  cop_packet packet;
  cop_light light;
  cop_crossing pending[COP_PENDING]; /* for the shader */
  cop_lanes before;                  /* how clear the ray's finished segments are */
  double starts[COP_LANES];          /* the depths between which its open segment lies */
  double reaches[COP_LANES];
  int pending_count;
  bool over; /* no ray can gain any more */
  const cop_body *body;
  const cop_tree *tree;
  const cop_scene *scene;
  const cop_rays *rays;
  const cop_shot *frame;
  cop_context *context;
  cop_segments segments;
  bool alone; /* there is no other body, so a ray is one segment and goes straight to the frame */
  cop_cast_counts counts;
} cop_flight;

/* Takes the packet through the body. */
void cop_flight_walk(cop_flight *self);

void cop_flight_add(cop_flight *self, const cop_segment *segment);

/* Hands the pending crossings to the shader. */
void cop_flight_shade(cop_flight *self);

/* Makes the rays' segments reach through a crossing. A ray that comes to it across a gap, in which
 * another body may lie, starts a new segment. */
void cop_flight_extend(cop_flight *self, const cop_crossing *next);

#endif
