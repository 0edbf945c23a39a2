/* What a camera sees of a box, and how large, in parallel and perspective projection.
 *
 * Only the four sides of the view cull. The near and far planes follow the data's bounds, so they
 * would save nothing. */
#ifndef COP_CAMERA_H
#define COP_CAMERA_H

#include "Grid/cop_box.h"

COP_BEGIN_DECLS

typedef struct cop_camera {
  /* From the grid's coordinates to OpenGL's clip space, the actor's transform included. Row by row,
   * so clip[3] gives w. */
  double clip[4][4];
  int size[2]; /* of the viewport, in pixels */
} cop_camera;

/* A ray that moves less than this many pixels along an axis, from the near plane to the far one, is
 * taken to be parallel to the faces across that axis. It then keeps to one side of each, whereas
 * rounding errors would take a ray that lies in a face through it at random depths. */
#define COP_PARALLEL_PIXELS 2e-4

/* Fails unless the viewport has pixels and the matrix is finite. */
bool cop_camera_check(cop_context *context, const cop_camera *camera);

COP_INLINE void cop_camera_project(const cop_camera *camera, const double point[3],
                                   double clip[4]) {
  for (int row = 0; row < 4; ++row) {
    const double *m = camera->clip[row];
    clip[row] = m[0] * point[0] + m[1] * point[1] + m[2] * point[2] + m[3];
  }
}

/* The eye, in the grid's coordinates: a point with eye[3] = 1, or in parallel projection the
 * direction towards it with eye[3] = 0. */
void cop_camera_eye(const cop_camera *camera, double eye[4]);

/* COP_OUTSIDE if the box is wholly beyond one side of the view, COP_INSIDE if within all four. */
cop_overlap cop_camera_sees(const cop_camera *camera, const double bounds[6]);

/* A box's size in pixels: the longest of its edges on the screen, each measured along the screen's
 * axis on which it is longer. Infinite if the box reaches the plane of the eye. */
double cop_camera_pixels(const cop_camera *camera, const double bounds[6]);

COP_END_DECLS
#endif
