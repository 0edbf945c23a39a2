#include "Tree/cop_clip_surface.h"

#include <float.h>

static const char *const SHAPES[] = {"plane", "sphere", "box", "cylinder"};

static double largest_of(const double v[3]) {
  return fmax(fabs(v[0]), fmax(fabs(v[1]), fabs(v[2])));
}

static void check_vector(cop_context *context, cop_clip_shape shape, const char *name,
                         const double v[3], bool is_direction) {
  if (!isfinite(v[0]) || !isfinite(v[1]) || !isfinite(v[2]) ||
      (is_direction && largest_of(v) == 0)) {
    cop_fail(context, COP_BAD_INPUT, "The %s's %s is (%g, %g, %g); it must be finite%s.",
             SHAPES[shape], name, v[0], v[1], v[2], is_direction ? " and not zero" : "");
  }
}

cop_status cop_clip_check(cop_context *context, const cop_clip_options *options) {
  static const char *const origins[] = {"origin", "centre", "position", "centre"};
  const cop_clip_shape shape = options->shape;
  if ((unsigned)shape > COP_CLIP_CYLINDER) {
    return cop_fail(context, COP_BAD_INPUT, "There is no clip shape %d.", (int)shape);
  }
  if (shape == COP_CLIP_PLANE || shape == COP_CLIP_CYLINDER) {
    check_vector(context, shape, shape == COP_CLIP_PLANE ? "normal" : "axis", options->direction,
                 true);
  }
  check_vector(context, shape, origins[shape], options->origin, false);
  if (shape == COP_CLIP_BOX) {
    check_vector(context, shape, "rotation", options->rotation, false);
    (void)cop_box_check(context, options->bounds);
  } else if (shape != COP_CLIP_PLANE && !(isfinite(options->radius) && options->radius >= 0)) {
    cop_fail(context, COP_BAD_INPUT, "The %s's radius is %g; it must be finite and not negative.",
             SHAPES[shape], options->radius);
  }
  return context->status;
}

static double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void normalise(double v[3]) {
  const double largest = largest_of(v); /* so that no square overflows or vanishes */
  const double scaled[3] = {v[0] / largest, v[1] / largest, v[2] / largest};
  for (int a = 0; a < 3; ++a) {
    v[a] = scaled[a] / sqrt(dot(scaled, scaled));
  }
}

/* Right angles are exact, so that a flat box can stay in the plane of a 2D grid. */
static void rotate(double vectors[3][3], int axis, double degrees) {
  const double radians = fmod(degrees, 360) * (acos(-1) / 180);
  const bool right = fmod(degrees, 90) == 0;
  const double cosine = right ? round(cos(radians)) : cos(radians);
  const double sine = right ? round(sin(radians)) : sin(radians);
  for (int k = 0; k < 3; ++k) {
    double *u = &vectors[k][(axis + 1) % 3];
    double *v = &vectors[k][(axis + 2) % 3];
    const double turned = cosine * *u - sine * *v;
    *v = sine * *u + cosine * *v;
    *u = turned;
  }
}

cop_clip_surface cop_clip_surface_of(const cop_clip_options *options) {
  cop_clip_surface surface = {*options, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  double *direction = surface.options.direction;
  if (options->shape == COP_CLIP_BOX) {
    rotate(surface.axes, 1, options->rotation[1]);
    rotate(surface.axes, 0, options->rotation[0]);
    rotate(surface.axes, 2, options->rotation[2]);
  } else if (options->shape == COP_CLIP_SPHERE) {
    direction[0] = direction[1] = direction[2] = 0;
  } else {
    normalise(direction);
  }
  return surface;
}

/* A box around the centres of a node's leaves, from the surface's origin. */
typedef struct extent {
  double centre[3];
  double half[3];
} extent;

/* Bounds on the signed distance over an extent, which is negative inside. */
typedef struct distances {
  double least;
  double most;
} distances;

static double reach_along(const double direction[3], const extent *node) {
  return fabs(direction[0]) * node->half[0] + fabs(direction[1]) * node->half[1] +
         fabs(direction[2]) * node->half[2];
}

static distances along(const double direction[3], const extent *node) {
  const double middle = dot(direction, node->centre);
  const double reach = reach_along(direction, node);
  return (distances){middle - reach, middle + reach};
}

static distances from_box(const cop_clip_surface *surface, const extent *node) {
  distances result = {-INFINITY, -INFINITY};
  for (int k = 0; k < 3; ++k) {
    const distances range = along(surface->axes[k], node);
    const double *ends = surface->options.bounds + 2 * k;
    result.least = fmax(result.least, fmax(ends[0] - range.most, range.least - ends[1]));
    result.most = fmax(result.most, fmax(ends[0] - range.least, range.most - ends[1]));
  }
  return result;
}

/* Takes from a vector its part along the axis, and returns the length of the rest. */
static double make_radial(const double axis[3], double v[3]) {
  const double axial = dot(axis, v);
  for (int a = 0; a < 3; ++a) {
    v[a] -= axial * axis[a];
  }
  return sqrt(dot(v, v));
}

/* The distance from a point or a line is convex: it is greatest at a corner, and nowhere below its
 * tangent plane at the node's centre. */
static distances from_round(const cop_clip_options *options, const extent *node, bool refined) {
  double radial[3] = {node->centre[0], node->centre[1], node->centre[2]};
  const double length = make_radial(options->direction, radial);
  distances result = {length, length};
  if (refined && length > 0) {
    result.least -= reach_along(radial, node) / length;
  }
  for (int corner = 0; refined && corner < 8; ++corner) {
    double point[3];
    for (int a = 0; a < 3; ++a) {
      point[a] = node->centre[a] + (corner >> a & 1 ? node->half[a] : -node->half[a]);
    }
    result.most = fmax(result.most, make_radial(options->direction, point));
  }
  return (distances){result.least - options->radius, result.most - options->radius};
}

cop_overlap cop_clip_surface_side(const cop_clip_surface *surface, const cop_geometry *geometry,
                                  const cop_place *place, bool refined) {
  const cop_clip_options *options = &surface->options;
  const bool plane = options->shape == COP_CLIP_PLANE;
  double bounds[6];
  cop_place_bounds(geometry, place, bounds);
  extent node;
  double error = 0;
  for (int a = 0; a < 3; ++a) {
    const double centre = (bounds[2 * a] + bounds[2 * a + 1]) / 2;
    const double root_face = geometry->lattice.coordinates[a][place->root[a]];
    node.centre[a] = centre - options->origin[a];
    error += 4 * DBL_EPSILON * (plane ? fabs(options->direction[a]) : 1) *
             (fabs(centre) + fabs(root_face) + fabs(options->origin[a]));
  }
  /* No centre lies on the node's faces, so a surface that only touches one need not cut it. */
  for (int a = 0; a < 3; ++a) {
    node.half[a] = refined ? fmax((bounds[2 * a + 1] - bounds[2 * a]) / 2 - 4 * error, 0) : 0;
  }
  const distances range = plane                            ? along(options->direction, &node)
                          : options->shape == COP_CLIP_BOX ? from_box(surface, &node)
                                                           : from_round(options, &node, refined);
  return range.most <= error               ? COP_INSIDE
         : refined && range.least <= error ? COP_PARTLY_INSIDE
                                           : COP_OUTSIDE;
}
