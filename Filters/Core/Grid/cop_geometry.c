#include "Grid/cop_geometry.h"

#include <math.h>

static int roots_along(const cop_lattice *lattice, int axis) {
  return lattice->points[axis] > 1 ? lattice->points[axis] - 1 : 1;
}

static bool axis_is_valid(const double *coordinates, int points) {
  if (points < 1 || !coordinates) {
    return false;
  }
  const double direction = coordinates[points - 1] < coordinates[0] ? -1 : 1;
  for (int i = 0; i < points; ++i) {
    if (!isfinite(coordinates[i]) ||
        (i > 0 && direction * (coordinates[i] - coordinates[i - 1]) < 0)) {
      return false;
    }
  }
  return true;
}

bool cop_lattice_check(cop_context *context, const cop_lattice *lattice) {
  if (lattice->branch != 2 && lattice->branch != 3) {
    cop_fail(context, COP_BAD_INPUT, "The branch factor is %d; it must be 2 or 3.",
             lattice->branch);
  }
  double roots = 1;
  bool flat = true;
  for (int axis = 0; axis < 3; ++axis) {
    if (!axis_is_valid(lattice->coordinates[axis], lattice->points[axis])) {
      cop_fail(context, COP_BAD_INPUT,
               "The %c coordinates are missing, not finite, or neither ascending nor descending.",
               "XYZ"[axis]);
    }
    roots *= roots_along(lattice, axis);
    flat = flat && lattice->points[axis] <= 1;
  }
  if (flat) {
    cop_fail(context, COP_BAD_INPUT, "The grid has one point on every axis, so it has no cells.");
  } else if (roots > 0x1p60) {
    cop_fail(context, COP_BAD_INPUT, "The grid has more than 2^60 roots.");
  }
  return cop_ok(context);
}

int64_t cop_lattice_root_count(const cop_lattice *lattice) {
  return (int64_t)roots_along(lattice, 0) * roots_along(lattice, 1) * roots_along(lattice, 2);
}

int cop_lattice_children(const cop_lattice *lattice) {
  int children = 1;
  for (int axis = 0; axis < 3; ++axis) {
    children *= lattice->points[axis] > 1 ? lattice->branch : 1;
  }
  return children;
}

bool cop_lattice_equal(const cop_lattice *a, const cop_lattice *b) {
  bool equal = a->branch == b->branch && a->transposed == b->transposed;
  for (int axis = 0; equal && axis < 3; ++axis) {
    equal = a->points[axis] == b->points[axis];
    for (int i = 0; equal && i < a->points[axis]; ++i) {
      equal = a->coordinates[axis][i] == b->coordinates[axis][i];
    }
  }
  return equal;
}

cop_geometry cop_geometry_of(const cop_lattice *lattice) {
  const int branch = lattice->branch;
  cop_geometry geometry = {.lattice = *lattice,
                           .children = 1,
                           .max_levels = branch == 3 ? COP_MAX_TERNARY_LEVELS : COP_MAX_LEVELS};
  int flat = 3;
  for (int axis = 0; axis < 3; ++axis) {
    geometry.roots[axis] = roots_along(lattice, axis);
    if (lattice->points[axis] <= 1) {
      geometry.axes[--flat] = axis;
      continue;
    }
    for (int child = 0; child < COP_MAX_CHILDREN; ++child) {
      geometry.digit[child][axis] = (uint8_t)(child / geometry.children % branch);
    }
    geometry.axes[geometry.dimension++] = axis;
    geometry.children *= branch;
  }
  geometry.span[0] = 1;
  for (int level = 1; level < geometry.max_levels; ++level) {
    geometry.span[level] = geometry.span[level - 1] * branch;
  }
  return geometry;
}

int64_t cop_root_number(const cop_geometry *geometry, const int root[3]) {
  int64_t number = 0;
  for (int i = 0; i < 3; ++i) {
    const int axis = geometry->lattice.transposed ? i : 2 - i;
    if (root[axis] < 0 || root[axis] >= geometry->roots[axis]) {
      return -1;
    }
    number = number * geometry->roots[axis] + root[axis];
  }
  return number;
}

int64_t cop_root_beside(const cop_geometry *geometry, const int root[3], int direction) {
  int beside[3];
  for (int axis = 0; axis < 3; ++axis) {
    beside[axis] = root[axis] + cop_direction_step(direction, axis);
  }
  return cop_root_number(geometry, beside);
}

cop_place cop_place_of_root(const cop_geometry *geometry, int64_t number) {
  cop_place place = {0};
  for (int i = 0; i < 3; ++i) {
    const int axis = geometry->lattice.transposed ? 2 - i : i;
    const int roots = geometry->roots[axis];
    /* On many processors a 64-bit division takes several times as long. */
    const int64_t rest = number >> 32 ? number / roots : (uint32_t)number / (uint32_t)roots;
    place.root[axis] = (int)(number - rest * roots);
    number = rest;
  }
  return place;
}

void cop_place_bounds(const cop_geometry *geometry, const cop_place *place, double bounds[6]) {
  for (int axis = 0; axis < 3; ++axis) {
    double from = geometry->lattice.coordinates[axis][0];
    double to = from;
    if (geometry->lattice.points[axis] > 1) {
      const int64_t index = place->index[axis];
      from = cop_coordinate(geometry, axis, place->root[axis], place->level, (double)index);
      to = cop_coordinate(geometry, axis, place->root[axis], place->level, (double)(index + 1));
    }
    bounds[2 * axis] = from < to ? from : to;
    bounds[2 * axis + 1] = from < to ? to : from;
  }
}
