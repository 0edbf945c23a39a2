#include "Slice/cop_plane.h"

#include "Slice/cop_point_set.h"

#include <float.h>
#include <math.h>

static double largest(const double vector[3]) {
  return fmax(fabs(vector[0]), fmax(fabs(vector[1]), fabs(vector[2])));
}

bool cop_plane_check(cop_context *context, const double origin[3], const double normal[3]) {
  if (!isfinite(origin[0] + origin[1] + origin[2])) {
    cop_fail(context, COP_BAD_INPUT, "The plane's origin, (%g, %g, %g), is not finite.", origin[0],
             origin[1], origin[2]);
  } else if (!isfinite(normal[0] + normal[1] + normal[2]) || largest(normal) == 0) {
    cop_fail(context, COP_BAD_INPUT, "The plane's normal, (%g, %g, %g), has no direction.",
             normal[0], normal[1], normal[2]);
  }
  return cop_ok(context);
}

COP_INLINE double rise(const cop_plane *plane, int axis, double coordinate) {
  return plane->normal[axis] * (coordinate - plane->origin[axis]);
}

/* Even when rounded it is monotonic along each axis, so a node's corners bound its children's. */
COP_INLINE double height(const cop_plane *plane, const double point[3]) {
  return rise(plane, 0, point[0]) + rise(plane, 1, point[1]) + rise(plane, 2, point[2]);
}

/* Where the line through `point` along an axis meets the plane. */
COP_INLINE double solve(const cop_plane *plane, const double point[3], int axis) {
  const int b = (axis + 1) % 3;
  const int c = (axis + 2) % 3;
  return plane->origin[axis] -
         (rise(plane, b, point[b]) + rise(plane, c, point[c])) / plane->normal[axis];
}

/* How far rounding may move a face near `at`. Faces are measured from their root's first. */
static double error_at(const cop_lattice *lattice, int axis, double at) {
  const double *faces = lattice->coordinates[axis];
  double size = 0;
  for (int root = 0; root + 1 < lattice->points[axis]; ++root) {
    if ((faces[root] <= at) != (faces[root + 1] <= at)) {
      size = fabs(faces[root]);
    }
  }
  return 4 * DBL_EPSILON * (size + fabs(at));
}

static void align(const cop_geometry *geometry, const double bounds[6], cop_plane *plane) {
  const double *const *faces = geometry->lattice.coordinates;
  const double low = bounds[2 * plane->axis];
  const double high = bounds[2 * plane->axis + 1];
  const double error = 4 * DBL_EPSILON * fmax(fabs(low), fabs(high));
  plane->at = solve(plane, (double[]){faces[0][0], faces[1][0], faces[2][0]}, plane->axis);
  if (plane->at >= low - error && plane->at <= high + error) {
    plane->at = fmin(fmax(plane->at, low), high);
  }
  plane->pick = plane->at + error_at(&geometry->lattice, plane->axis, plane->at);
  if (plane->at <= high && plane->pick >= high) {
    plane->pick = nextafter(high, -INFINITY);
  }
}

/* Three paths of three edges lead from the lowest corner to the highest, and each crosses the plane
 * once. Each of the other three edges lies between two paths. */
static void list_crossings(cop_plane *plane) {
  const bool mirrored = (plane->normal[0] < 0) ^ (plane->normal[1] < 0) ^ (plane->normal[2] < 0);
  for (int step = 0; step < 12; ++step) {
    const int edge = mirrored ? step : 11 - step; /* the last one pushed comes out first */
    const int a = edge / 4;
    const int next = (a + 1) % 3;
    const int last = (a + 2) % 3;
    const int from = (int[]){0, 1 << a, 1 << a | 1 << last, 1 << a}[edge % 4];
    const int axis = (int[]){a, last, next, next}[edge % 4];
    for (int above = 0; above < 256; ++above) {
      if (!(above >> from & 1) && above >> (from | 1 << axis) & 1) {
        plane->crossings[above] = plane->crossings[above] << 5 | from << 2 | (1 + axis);
      }
    }
  }
}

cop_plane cop_plane_of(const cop_geometry *geometry, const double bounds[6], const double origin[3],
                       const double normal[3], double offset) {
  cop_plane plane = {.axis = COP_PARALLEL};
  double square = 0;
  for (int axis = 0; axis < 3; ++axis) {
    plane.normal[axis] = normal[axis] / largest(normal);
    if (fabs(plane.normal[axis]) < 4 * DBL_EPSILON) {
      plane.normal[axis] = 0; /* what a rotation leaves */
    }
    square += plane.normal[axis] * plane.normal[axis];
  }
  for (int axis = 0; axis < 3; ++axis) {
    plane.origin[axis] = origin[axis] + offset * plane.normal[axis] / sqrt(square);
    plane.error +=
        2 * DBL_EPSILON * fabs(plane.normal[axis]) *
        (fabs(plane.origin[axis]) + fmax(fabs(bounds[2 * axis]), fabs(bounds[2 * axis + 1])));
    if (geometry->lattice.points[axis] > 1 && plane.normal[axis] != 0) {
      plane.axis = plane.axis == COP_PARALLEL ? axis : COP_OBLIQUE;
    }
  }
  plane.corners = geometry->dimension + (plane.axis == COP_PARALLEL);
  if (plane.axis >= 0) {
    align(geometry, bounds, &plane);
  } else if (plane.axis == COP_OBLIQUE) {
    list_crossings(&plane);
  }
  return plane;
}

/* The lowest and the highest corner. */
COP_INLINE void find_ends(const cop_plane *plane, const double bounds[6], double ends[2][3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const int flipped = plane->normal[axis] < 0;
    ends[0][axis] = bounds[2 * axis + flipped];
    ends[1][axis] = bounds[2 * axis + 1 - flipped];
  }
}

COP_INLINE bool picks(const cop_plane *plane, const double faces[2]) {
  return (faces[0] <= plane->pick) & (plane->pick < faces[1]);
}

bool cop_plane_meets(const cop_plane *plane, const double bounds[6]) {
  if (plane->axis >= 0) {
    return picks(plane, bounds + 2 * plane->axis);
  }
  double ends[2][3];
  find_ends(plane, bounds, ends);
  const double lowest = height(plane, ends[0]);
  if (plane->axis == COP_PARALLEL) {
    return fabs(lowest) <= plane->error;
  }
  return (lowest <= plane->error) & (height(plane, ends[1]) > plane->error);
}

/* An octree's children, for which each rise is computed once. */
COP_INLINE uint32_t meets_octants(const cop_plane *plane, double layers[3][3][2]) {
  double rises[2][3][2]; /* of the lowest and the highest corner, by axis and layer */
  for (int axis = 0; axis < 3; ++axis) {
    const int flipped = plane->normal[axis] < 0;
    for (int k = 0; k < 2; ++k) {
      rises[0][axis][k] = rise(plane, axis, layers[axis][k][flipped]);
      rises[1][axis][k] = rise(plane, axis, layers[axis][k][!flipped]);
    }
  }
  uint32_t met = 0;
#pragma GCC unroll 8
  for (int c = 0; c < 8; ++c) {
    const double lowest = rises[0][0][c & 1] + rises[0][1][c >> 1 & 1] + rises[0][2][c >> 2];
    const double highest = rises[1][0][c & 1] + rises[1][1][c >> 1 & 1] + rises[1][2][c >> 2];
    met |= (uint32_t)((lowest <= plane->error) & (highest > plane->error)) << c;
  }
  return met;
}

uint32_t cop_plane_meets_children(const cop_plane *plane, const cop_geometry *geometry,
                                  double layers[3][3][2]) {
  if (geometry->children == 8 && plane->axis == COP_OBLIQUE) {
    return meets_octants(plane, layers);
  }
  uint32_t met = 0;
  for (int child = 0; child < geometry->children; ++child) {
    if (plane->axis >= 0) {
      met |= (uint32_t)picks(plane, layers[plane->axis][geometry->digit[child][plane->axis]])
             << child;
    } else {
      double bounds[6];
      cop_child_bounds(geometry, layers, child, bounds);
      met |= (uint32_t)cop_plane_meets(plane, bounds) << child;
    }
  }
  return met;
}

/* Corners are written in place, and then counted unless they repeat the first or the last. */
COP_INLINE int count_corner(double (*corners)[3], int count) {
  return count + (count == 0 || !(cop_points_equal(corners[count], corners[count - 1]) ||
                                  cop_points_equal(corners[count], corners[0])));
}

/* A box's side across `axis`, at `at`. Adding 0 avoids negative zeros, here and below. */
COP_INLINE int cut_across(const cop_plane *plane, const double bounds[6], int axis, double at,
                          double (*corners)[3]) {
  const bool flipped = plane->normal[axis] < 0;
  const int u = (axis + (flipped ? 2 : 1)) % 3;
  const int v = (axis + (flipped ? 1 : 2)) % 3;
  const bool thin = bounds[2 * u] == bounds[2 * u + 1] || bounds[2 * v] == bounds[2 * v + 1];
  int count = 0;
#pragma GCC unroll 4
  for (int corner = 0; corner < 4; ++corner) {
    corners[count][axis] = at + 0.0;
    corners[count][u] = bounds[2 * u + (corner == 1 || corner == 2)] + 0.0;
    corners[count][v] = bounds[2 * v + (corner >= 2)] + 0.0;
    count = thin ? count_corner(corners, count) : count + 1;
  }
  return count;
}

COP_INLINE int cut_obliquely(const cop_plane *plane, const double bounds[6], double (*corners)[3]) {
  double ends[2][3];
  double rises[2][3];
  double heights[8];
  find_ends(plane, bounds, ends);
  for (int axis = 0; axis < 3; ++axis) {
    rises[0][axis] = rise(plane, axis, ends[0][axis]);
    rises[1][axis] = rise(plane, axis, ends[1][axis]);
  }
  int above = 0;
#pragma GCC unroll 8
  for (int c = 0; c < 8; ++c) {
    heights[c] = rises[c & 1][0] + rises[c >> 1 & 1][1] + rises[c >> 2][2];
    above |= (heights[c] > plane->error) << c;
  }
  int count = 0;
  for (uint32_t edges = plane->crossings[above]; edges; edges >>= 5) {
    static const int cycle[5] = {0, 1, 2, 0, 1};
    const int from = (int)(edges >> 2 & 7);
    const int *axes = cycle + (edges & 3) - 1; /* the edge's, and the others as in solve() */
    for (int axis = 0; axis < 3; ++axis) {
      corners[count][axis] = ends[from >> axis & 1][axis] + 0.0;
    }
    if (heights[from] < -plane->error) {
      const double across =
          rises[from >> axes[1] & 1][axes[1]] + rises[from >> axes[2] & 1][axes[2]];
      corners[count][*axes] = plane->origin[*axes] - across / plane->normal[*axes] + 0.0;
    }
    count = count_corner(corners, count);
  }
  return count;
}

int cop_plane_cut(const cop_plane *plane, const double bounds[6],
                  double corners[COP_MAX_CORNERS][3]) {
  int count;
  if (plane->axis >= 0) {
    count = cut_across(plane, bounds, plane->axis, plane->at, corners);
  } else if (plane->axis == COP_PARALLEL) {
    const int flat = plane->normal[0] != 0 ? 0 : plane->normal[1] != 0 ? 1 : 2;
    count = cut_across(plane, bounds, flat, bounds[2 * flat], corners);
  } else {
    count = cut_obliquely(plane, bounds, corners);
  }
  return count < plane->corners ? 0 : plane->corners < 3 ? plane->corners : count;
}
