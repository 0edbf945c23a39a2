/* A hull is the union of the simplices that join its first point to any others. */
#include "Binning/cop_hull.h"

/* A cell with more points is thinned to these, since the simplices grow with their cube. */
enum { MOST_POINTS = 64 };

/* The weights are the position's barycentric coordinates, times the simplex's signed size. */
static bool simplex_holds(const double *weights, int count) {
  double sum = 0;
  double sizes = 0;
  for (int i = 0; i < count; ++i) {
    sum += weights[i];
    sizes += fabs(weights[i]);
  }
  return sum != 0 && sizes <= fabs(sum) * (1 + 1e-9);
}

static double area(const double *a, const double *b) {
  return a[0] * b[1] - a[1] * b[0];
}

static double volume(const double *a, const double *b, const double *c) {
  return a[2] * area(b, c) + b[2] * area(c, a) + c[2] * area(a, b);
}

static bool polygon_holds(double (*p)[3], int count) {
  for (int i = 1; i < count; ++i) {
    for (int j = i + 1; j < count; ++j) {
      const double weights[] = {area(p[i], p[j]), area(p[j], p[0]), area(p[0], p[i])};
      if (simplex_holds(weights, 3)) {
        return true;
      }
    }
  }
  return false;
}

/* `noise` is the volume below which a simplex is flat but for rounding. */
static bool solid_holds(double (*p)[3], int count, double noise) {
  for (int i = 1; i < count; ++i) {
    for (int j = i + 1; j < count; ++j) {
      const double last = -volume(p[0], p[i], p[j]);
      for (int k = j + 1; k < count; ++k) {
        const double weights[] = {volume(p[i], p[j], p[k]), -volume(p[0], p[j], p[k]),
                                  volume(p[0], p[i], p[k]), last};
        if (simplex_holds(weights, 4) &&
            fabs(weights[0] + weights[1] + weights[2] + last) > noise) {
          return true;
        }
      }
    }
  }
  return false;
}

bool cop_hull_holds(const cop_geometry *geometry, const cop_samples *block,
                    const cop_corners *corners, const double at[3]) {
  if (geometry->dimension == 1 || block->shape == COP_BOXES) {
    return corners->count > 1;
  }
  const int count = corners->count < MOST_POINTS ? (int)corners->count : MOST_POINTS;
  double points[MOST_POINTS][3];
  double reach[3] = {0, 0, 0};
  for (int c = 0; c < count; ++c) {
    double point[3];
    cop_samples_point(block, cop_corner(block, corners, c * corners->count / count), point);
    for (int a = 0; a < 3; ++a) {
      points[c][a] = point[geometry->axes[a]] - at[geometry->axes[a]];
      reach[a] = fmax(reach[a], fabs(points[c][a]));
    }
  }
  return geometry->dimension == 2
             ? polygon_holds(points, count)
             : solid_holds(points, count, 1e-13 * reach[0] * reach[1] * reach[2]);
}
