/* The rays of a frame, in packets of 4 by 4.
 *
 * A ray is origin + depth * direction, from depth 0 on the near plane to 1 on the far plane. A
 * packet holds one ray in doubles and the others as small offsets in floats, so vector arithmetic
 * stays exact enough at any zoom.
 *
 * A ray that is parallel to the faces across an axis must be on the same side of each at every
 * depth, or cells would be missed or counted twice. If a packet has such rays, the one in doubles
 * is among them along that axis, and their offsets are constant. The last bit of those is set and
 * that of a face's offset is clear, so no ray lies in a face. */
#ifndef COP_RAYS_H
#define COP_RAYS_H

#include "Composite/cop_composite.h"
#include "View/cop_camera.h"

#include <stdalign.h>
#include <string.h>

COP_BEGIN_DECLS

enum { COP_PACKET_SIDE = 4, COP_LANES = COP_PACKET_SIDE * COP_PACKET_SIDE };

/* Pixels by which a ray misses its pixel's centre. In a view along an axis, rays through the
 * centres would often lie in cell faces, where rounding errors choose the side. */
#define COP_NUDGE_X 0.00113
#define COP_NUDGE_Y 0.00071

typedef float cop_lanes[COP_LANES];

/* Which of the viewport's pixels a frame covers. */
typedef struct cop_window {
  int corner[2];
  int size[2]; /* in the frame's pixels */
  int spacing; /* viewport pixels along each side of those */
} cop_window;

/* The part of the viewport in which a box may show. */
cop_window cop_window_of(const cop_camera *camera, const double bounds[6], int spacing);

/* Each vector is that of the frame's first pixel, and its change per pixel along x and y. */
typedef struct cop_rays {
  double origin[3][3];
  double direction[3][3];
  double eye[4];       /* see cop_camera_eye */
  double gradient[3];  /* of depth */
  double footprint[2]; /* a pixel's width at depth 0, and its growth up to depth 1 */
  double parallel[3];  /* a part of a direction up to this is none; see COP_PARALLEL_PIXELS */
  double unit;         /* about the length of a ray */
  double w[2];         /* the clip space's w at depths 0 and 1, up to a factor */
} cop_rays;

/* Fails if the camera is singular. */
bool cop_rays_create(cop_context *context, const cop_camera *camera, const cop_window *window,
                     cop_rays *rays);

COP_INLINE double cop_rays_depth(const cop_rays *rays, const double point[3]) {
  return rays->gradient[0] * (point[0] - rays->origin[0][0]) +
         rays->gradient[1] * (point[1] - rays->origin[0][1]) +
         rays->gradient[2] * (point[2] - rays->origin[0][2]);
}

typedef struct cop_packet {
  /* Lane i's ray starts at origin + unit * origins[.][i]; likewise its direction. */
  alignas(64) cop_lanes origins[3];
  cop_lanes directions[3];
  cop_lanes inverses[3]; /* unit / the whole direction */
  cop_lanes lengths;     /* of the whole direction, in units */
  cop_lanes ends;        /* the depth at which the ray stops; below 0 once it has */
  double origin[3];
  double direction[3];
  double unit;
  int32_t pixels[COP_LANES];
} cop_packet;

COP_INLINE float cop_with_last_bit(float value, bool set) {
  uint32_t bits;
  memcpy(&bits, &value, sizeof bits);
  bits = set ? bits | 1 : bits & ~1U;
  memcpy(&value, &bits, sizeof bits);
  return value;
}

/* The offset of a face from a coordinate of the packet's ray in doubles. `scale` is 1 / unit. */
COP_INLINE float cop_face_offset(double face, double ray, double scale) {
  return cop_with_last_bit((float)((face - ray) * scale), false);
}

/* The packet whose first pixel is x, y. Rays end at the frame's depths. */
void cop_packet_aim(const cop_rays *rays, const cop_shot *frame, int x, int y, cop_packet *packet);

COP_END_DECLS
#endif
