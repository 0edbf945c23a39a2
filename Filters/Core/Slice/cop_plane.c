#include "Slice/cop_plane.h"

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

bool cop_plane_meets(const cop_plane *plane, const double bounds[6]) {
  if (plane->axis >= 0) {
    return bounds[2 * plane->axis] <= plane->pick && plane->pick < bounds[2 * plane->axis + 1];
  }
  double ends[2][3];
  find_ends(plane, bounds, ends);
  const double lowest = height(plane, ends[0]);
  if (plane->axis == COP_PARALLEL) {
    return fabs(lowest) <= plane->error;
  }
  return (lowest <= plane->error) & (height(plane, ends[1]) > plane->error);
}

typedef struct outline {
  double (*corners)[3];
  int count;
} outline;

COP_INLINE bool same(const double a[3], const double b[3]) {
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

COP_INLINE void add_corner(outline *cut, const double point[3]) {
  if (cut->count == 0 ||
      !(same(point, cut->corners[cut->count - 1]) || same(point, *cut->corners))) {
    for (int axis = 0; axis < 3; ++axis) {
      cut->corners[cut->count][axis] = point[axis] + 0.0; /* no negative zero */
    }
    cut->count += 1;
  }
}

/* A box's side across `axis`, at `at`. */
static void cut_across(const cop_plane *plane, const double bounds[6], int axis, double at,
                       outline *cut) {
  const bool flipped = plane->normal[axis] < 0;
  const int u = (axis + (flipped ? 2 : 1)) % 3;
  const int v = (axis + (flipped ? 1 : 2)) % 3;
  for (int corner = 0; corner < 4; ++corner) {
    double point[3];
    point[axis] = at;
    point[u] = bounds[2 * u + (corner == 1 || corner == 2)];
    point[v] = bounds[2 * v + (corner >= 2)];
    add_corner(cut, point);
  }
}

/* The edge that rises along `axis` from the corner that is high on the axes in `from`. */
COP_INLINE void cut_edge(const cop_plane *plane, double ends[2][3], const double heights[8],
                         int from, int axis, outline *cut) {
  if (heights[from] <= plane->error && heights[from | 1 << axis] > plane->error) {
    double point[3] = {ends[from & 1][0], ends[from >> 1 & 1][1], ends[from >> 2][2]};
    if (heights[from] < -plane->error) {
      point[axis] = solve(plane, point, axis);
    }
    add_corner(cut, point);
  }
}

/* Three paths of three edges lead from the lowest corner to the highest, and each crosses the plane
 * once. Each of the other three edges lies between two paths. */
static void cut_obliquely(const cop_plane *plane, const double bounds[6], outline *cut) {
  double ends[2][3];
  double heights[8];
  find_ends(plane, bounds, ends);
  for (int c = 0; c < 8; ++c) {
    heights[c] = height(plane, (double[]){ends[c & 1][0], ends[c >> 1 & 1][1], ends[c >> 2][2]});
  }
  const bool mirrored = (plane->normal[0] < 0) ^ (plane->normal[1] < 0) ^ (plane->normal[2] < 0);
#pragma GCC unroll 3
  for (int a = 0; a < 3; ++a) {
    const int next = (a + 1) % 3;
    const int last = (a + 2) % 3;
    cut_edge(plane, ends, heights, 0, a, cut);
    cut_edge(plane, ends, heights, 1 << a, last, cut);
    cut_edge(plane, ends, heights, 1 << a | 1 << last, next, cut);
    cut_edge(plane, ends, heights, 1 << a, next, cut);
  }
  for (int i = 1, j = cut->count - 1; mirrored && i < j; ++i, --j) {
    for (int axis = 0; axis < 3; ++axis) {
      const double moved = cut->corners[i][axis];
      cut->corners[i][axis] = cut->corners[j][axis];
      cut->corners[j][axis] = moved;
    }
  }
}

int cop_plane_cut(const cop_plane *plane, const double bounds[6],
                  double corners[COP_MAX_CORNERS][3]) {
  outline cut = {corners, 0};
  if (plane->axis >= 0) {
    cut_across(plane, bounds, plane->axis, plane->at, &cut);
  } else if (plane->axis == COP_PARALLEL) {
    const int flat = plane->normal[0] != 0 ? 0 : plane->normal[1] != 0 ? 1 : 2;
    cut_across(plane, bounds, flat, bounds[2 * flat], &cut);
  } else {
    cut_obliquely(plane, bounds, &cut);
  }
  return cut.count < plane->corners ? 0 : plane->corners < 3 ? plane->corners : cut.count;
}
