#include "View/cop_camera.h"

#include <math.h>

bool cop_camera_check(cop_context *context, const cop_camera *camera) {
  bool valid = camera->size[0] > 0 && camera->size[1] > 0;
  for (int i = 0; i < 16; ++i) {
    valid = valid && isfinite(camera->clip[i / 4][i % 4]);
  }
  if (!valid) {
    cop_fail(context, COP_BAD_INPUT, "The view has no pixels, or its camera is not finite.");
  }
  return cop_ok(context);
}

/* The determinant of the rows x, y and w without one column. */
static double minor_of(const cop_camera *camera, int column) {
  const int a = column > 0 ? 0 : 1;
  const int b = column > 1 ? 1 : 2;
  const int c = column > 2 ? 2 : 3;
  const double *x = camera->clip[0];
  const double *y = camera->clip[1];
  const double *w = camera->clip[3];
  return x[a] * (y[b] * w[c] - y[c] * w[b]) - x[b] * (y[a] * w[c] - y[c] * w[a]) +
         x[c] * (y[a] * w[b] - y[b] * w[a]);
}

/* The eye is what projects to x = y = w = 0, with z below 0. */
void cop_camera_eye(const cop_camera *camera, double eye[4]) {
  double depth = 0;
  for (int i = 0; i < 4; ++i) {
    eye[i] = (i % 2 ? -1 : 1) * minor_of(camera, i);
    depth += camera->clip[2][i] * eye[i];
  }
  const double scale = eye[3] != 0 ? eye[3] : depth > 0 ? -1 : 1;
  for (int i = 0; i < 4; ++i) {
    eye[i] /= scale;
  }
}

cop_overlap cop_camera_sees(const cop_camera *camera, const double bounds[6]) {
  cop_overlap overlap = COP_INSIDE;
  for (int side = 0; side < 4; ++side) {
    const double sign = side % 2 ? -1 : 1;
    const double *row = camera->clip[side / 2];
    double least = camera->clip[3][3] + sign * row[3];
    double most = least;
    for (int axis = 0; axis < 3; ++axis) {
      const double slope = camera->clip[3][axis] + sign * row[axis];
      least += slope * bounds[2 * axis + (slope < 0)];
      most += slope * bounds[2 * axis + (slope >= 0)];
    }
    if (most < 0) {
      return COP_OUTSIDE;
    }
    overlap = least < 0 ? COP_PARTLY_INSIDE : overlap;
  }
  return overlap;
}

double cop_camera_pixels(const cop_camera *camera, const double bounds[6]) {
  double screen[8][2];
  for (int corner = 0; corner < 8; ++corner) {
    const double point[3] = {bounds[corner & 1], bounds[2 + (corner >> 1 & 1)],
                             bounds[4 + (corner >> 2)]};
    double clip[4];
    cop_camera_project(camera, point, clip);
    if (!(clip[3] > 0)) {
      return INFINITY;
    }
    const double scale = 0.5 / clip[3];
    screen[corner][0] = clip[0] * scale * camera->size[0];
    screen[corner][1] = clip[1] * scale * camera->size[1];
  }
  double longest = 0;
  for (int step = 1; step < 8; step *= 2) {
    for (int corner = 0; corner < 8; ++corner) {
      for (int i = 0; i < 2 && !(corner & step); ++i) {
        const double length = fabs(screen[corner | step][i] - screen[corner][i]);
        longest = length > longest ? length : longest;
      }
    }
  }
  return longest;
}
