#include "Volume/cop_rays.h"

#include "Grid/cop_vector.h"

#include <math.h>

cop_window cop_window_of(const cop_camera *camera, const double bounds[6], int spacing) {
  cop_window window = {.spacing = spacing > 1 ? spacing : 1};
  if (!(bounds[0] <= bounds[1]) || cop_camera_sees(camera, bounds) == COP_OUTSIDE) {
    return window;
  }
  for (int side = 0; side < 2; ++side) {
    double low = 1;
    double high = 0;
    for (int corner = 0; corner < 8; ++corner) {
      const double point[3] = {bounds[corner & 1], bounds[2 + (corner >> 1 & 1)],
                               bounds[4 + (corner >> 2)]};
      double clip[4];
      cop_camera_project(camera, point, clip);
      const double at = (clip[side] / clip[3] + 1) / 2;
      low = clip[3] > 0 ? fmin(low, fmax(at, 0)) : 0;
      high = clip[3] > 0 ? fmax(high, fmin(at, 1)) : 1;
    }
    const double pixels = (double)camera->size[side] / window.spacing;
    const int first = (int)floor(low * pixels);
    window.corner[side] = first * window.spacing;
    window.size[side] = (int)fmax(ceil(high * pixels) - first, 0);
  }
  return window;
}

static double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double length(const double a[3]) {
  return sqrt(dot(a, a));
}

static void cross(const double a[3], const double b[3], double result[3]) {
  for (int i = 0; i < 3; ++i) {
    result[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
  }
}

/* The point with these normalised device coordinates, where three planes meet. */
static void unproject(const cop_camera *camera, const double device[3], double point[3]) {
  double planes[3][4];
  for (int row = 0; row < 3; ++row) {
    for (int i = 0; i < 4; ++i) {
      planes[row][i] = camera->clip[row][i] - device[row] * camera->clip[3][i];
    }
  }
  point[0] = point[1] = point[2] = 0;
  for (int row = 0; row < 3; ++row) {
    double edge[3];
    cross(planes[(row + 1) % 3], planes[(row + 2) % 3], edge);
    const double distance = -planes[row][3] / dot(planes[row], edge);
    for (int i = 0; i < 3; ++i) {
      point[i] += distance * edge[i];
    }
  }
}

/* The first pixel's point on the near or far plane, and its change per pixel. Returns its w. */
static double span_plane(const cop_camera *camera, const cop_window *window, double z,
                         double plane[3][3]) {
  const double nudge[2] = {COP_NUDGE_X, COP_NUDGE_Y};
  double centre[3];
  unproject(camera, (double[]){0, 0, z}, centre);
  unproject(camera, (double[]){1, 0, z}, plane[1]);
  unproject(camera, (double[]){0, 1, z}, plane[2]);
  for (int i = 0; i < 3; ++i) {
    plane[0][i] = centre[i];
    for (int side = 0; side < 2; ++side) {
      const double half = camera->size[side] / 2.0;
      const double step = (plane[1 + side][i] - centre[i]) / half;
      plane[0][i] += step * (window->corner[side] + window->spacing / 2.0 + nudge[side] - half);
      plane[1 + side][i] = step * window->spacing;
    }
  }
  return dot(camera->clip[3], centre) + camera->clip[3][3];
}

bool cop_rays_create(cop_context *context, const cop_camera *camera, const cop_window *window,
                     cop_rays *rays) {
  if (!cop_camera_check(context, camera)) {
    return false;
  }
  double far[3][3];
  rays->w[0] = span_plane(camera, window, -1, rays->origin);
  rays->w[1] = span_plane(camera, window, 1, far);
  for (int i = 0; i < 9; ++i) {
    rays->direction[i / 3][i % 3] = far[i / 3][i % 3] - rays->origin[i / 3][i % 3];
  }
  cop_camera_eye(camera, rays->eye);
  cross(far[1], far[2], rays->gradient);
  const double rise = dot(rays->gradient, rays->direction[0]);
  for (int i = 0; i < 3; ++i) {
    rays->gradient[i] /= rise;
    rays->parallel[i] = COP_PARALLEL_PIXELS * (fabs(far[1][i]) + fabs(far[2][i]));
  }
  rays->footprint[0] = fmin(length(rays->origin[1]), length(rays->origin[2]));
  rays->footprint[1] = fmin(length(far[1]), length(far[2])) - rays->footprint[0];
  rays->unit = length(rays->direction[0]);
  if (!isfinite(length(rays->gradient) + rays->unit)) {
    cop_fail(context, COP_BAD_INPUT, "The camera or the transform flattens the volume.");
  }
  return cop_ok(context);
}

/* The depth buffer is linear on the screen, and a ray's depth in space. */
static float end_of(const cop_rays *rays, double buffered) {
  const double near = buffered * rays->w[0];
  return buffered < 1 ? (float)(near / (near + (1 - buffered) * rays->w[1])) : 1;
}

/* A bit for each ray of a packet that is parallel to the faces across an axis. */
static uint32_t parallel_lanes(const cop_rays *rays, int x, int y, int axis) {
  const double right = rays->direction[1][axis];
  const double up = rays->direction[2][axis];
  const double first = rays->direction[0][axis] + x * right + y * up;
  const double spread = COP_PACKET_SIDE * (fabs(right) + fabs(up));
  if (fabs(first) - spread > rays->parallel[axis]) {
    return 0;
  }
  uint32_t lanes = cop_bits_ones(COP_LANES);
  for (int i = 0; fabs(first) + spread > rays->parallel[axis] && i < COP_LANES; ++i) {
    const int row = i / COP_PACKET_SIDE;
    lanes ^= (uint32_t)(fabs(first + i % COP_PACKET_SIDE * right + row * up) > rays->parallel[axis])
             << i;
  }
  return lanes;
}

/* The inverse is so great that the least gap to a face puts it beyond the far plane. */
static void make_parallel(uint32_t lanes, int axis, cop_packet *packet) {
  const float least = 1e-25F;
  for (; lanes; lanes &= lanes - 1) {
    const int i = cop_bits_lowest(lanes);
    packet->origins[axis][i] = cop_with_last_bit(packet->origins[axis][i] + least, true);
    packet->directions[axis][i] = 0;
    packet->inverses[axis][i] = 1e37F;
  }
}

COP_VECTORISED static void aim_axis(const cop_rays *rays, int x, int y, int axis,
                                    cop_packet *packet) {
  const float least = 1e-30F;
  const double(*origin)[3] = rays->origin;
  const double(*direction)[3] = rays->direction;
  const uint32_t parallel = parallel_lanes(rays, x, y, axis);
  const int lane = parallel ? cop_bits_lowest(parallel) : 0;
  const int column = lane % COP_PACKET_SIDE;
  const int row = lane / COP_PACKET_SIDE;
  packet->origin[axis] =
      origin[0][axis] + (x + column) * origin[1][axis] + (y + row) * origin[2][axis];
  packet->direction[axis] =
      parallel ? 0 : direction[0][axis] + x * direction[1][axis] + y * direction[2][axis];
  const double scale = 1 / rays->unit;
#pragma omp simd
  for (int i = 0; i < COP_LANES; ++i) {
    const int right = i % COP_PACKET_SIDE - column;
    const int up = i / COP_PACKET_SIDE - row;
    const double turn = right * direction[1][axis] + up * direction[2][axis];
    const float whole = (float)((packet->direction[axis] + turn) * scale);
    packet->origins[axis][i] = (float)((right * origin[1][axis] + up * origin[2][axis]) * scale);
    packet->directions[axis][i] = (float)(turn * scale);
    packet->inverses[axis][i] = 1 / copysignf(fabsf(whole) + least, whole);
    packet->lengths[i] += whole * whole;
  }
  make_parallel(parallel, axis, packet);
}

void cop_packet_aim(const cop_rays *rays, const cop_shot *frame, int x, int y, cop_packet *packet) {
  packet->unit = rays->unit;
  memset(packet->lengths, 0, sizeof packet->lengths);
  for (int axis = 0; axis < 3; ++axis) {
    aim_axis(rays, x, y, axis, packet);
  }
  for (int i = 0; i < COP_LANES; ++i) {
    const int column = x + i % COP_PACKET_SIDE;
    const int row = y + i / COP_PACKET_SIDE;
    const bool inside = column < frame->size[0] && row < frame->size[1];
    packet->lengths[i] = sqrtf(packet->lengths[i]);
    packet->pixels[i] = inside ? column + row * frame->size[0] : 0;
    packet->ends[i] = inside ? end_of(rays, frame->depths[packet->pixels[i]]) : -1;
  }
}
