#include "Binning/cop_frame.h"

#include "Grid/cop_memory.h"

#include <math.h>
#include <stdlib.h>

enum { DEFAULT_ROOTS = 2, MOST_ROOTS = 1 << 24, MOST_ROOTS_ALONG = 1 << 16 };

/* Less than this part of the longest side is rounding noise. */
static const double FLAT = 1e-12;

/* Likewise, this part of a side between a position and a face. */
static const double ON_FACE = 1e-13;

static double *coordinates_of(cop_context *context, double low, double size, int points) {
  double *coordinates = cop_alloc(context, points, sizeof *coordinates);
  for (int i = 0; coordinates && i < points; ++i) {
    coordinates[i] = i == 0 ? low : low + size * i / (points - 1);
  }
  return coordinates;
}

static void set_levels(cop_frame *frame) {
  const cop_geometry *geometry = &frame->geometry;
  frame->finest_level = geometry->dimension == 3 ? 21 : 31;
  for (int axis = 0; axis < 3; ++axis) {
    while (1 << frame->root_level < geometry->roots[axis]) {
      ++frame->root_level;
    }
  }
  for (int a = 0; a < geometry->dimension; ++a) {
    const int axis = geometry->axes[a];
    const double *faces = geometry->lattice.coordinates[axis];
    const double cells = ldexp(geometry->roots[axis], frame->finest_level - frame->root_level);
    frame->low[a] = faces[0];
    frame->scale[a] = cells / (faces[geometry->roots[axis]] - faces[0]);
    frame->slack[a] = cells * ON_FACE;
    frame->last[a] = cells - 1;
  }
}

bool cop_frame_create(cop_context *context, const double bounds[6], const int roots[3],
                      cop_frame *frame) {
  *frame = (cop_frame){0};
  double longest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (roots[axis] < 0 || roots[axis] > MOST_ROOTS_ALONG) {
      cop_fail(context, COP_BAD_INPUT, "There are %d roots along %c; there may be 1 to %d.",
               roots[axis], "XYZ"[axis], MOST_ROOTS_ALONG);
    }
    if (!cop_ok(context) || bounds[2 * axis] > bounds[2 * axis + 1]) {
      return cop_ok(context);
    }
    longest = fmax(longest, bounds[2 * axis + 1] - bounds[2 * axis]);
  }
  cop_lattice lattice = {.branch = 2};
  for (int axis = 0; axis < 3; ++axis) {
    /* A lone position gets a box around it. */
    const double margin = longest > 0 ? 0 : fmax(0.5, fabs(bounds[2 * axis]) / 1024);
    const double low = bounds[2 * axis] - margin;
    const double size = bounds[2 * axis + 1] + margin - low;
    lattice.points[axis] = 1;
    if (size > FLAT * longest) {
      lattice.points[axis] += roots[axis] ? roots[axis] : DEFAULT_ROOTS;
    }
    lattice.coordinates[axis] = coordinates_of(context, low, size, lattice.points[axis]);
  }
  frame->geometry = cop_geometry_of(&lattice);
  if (longest > 1e150 || (longest > 0 && longest < 1e-150)) {
    cop_fail(context, COP_BAD_INPUT, "The positions span %g, which is out of range.", longest);
  } else if (cop_lattice_root_count(&lattice) > MOST_ROOTS) {
    cop_fail(context, COP_BAD_INPUT, "There are more than 2^24 roots.");
  } else if (cop_ok(context)) {
    set_levels(frame);
  }
  return cop_ok(context);
}

bool cop_frame_adopt(cop_context *context, const cop_lattice *lattice, cop_frame *frame) {
  *frame = (cop_frame){0};
  cop_lattice copy = *lattice;
  bool even = lattice->branch == 2;
  for (int axis = 0; axis < 3; ++axis) {
    const double *faces = lattice->coordinates[axis];
    const int last = lattice->points[axis] - 1;
    const double size = faces[last] - faces[0];
    for (int i = 1; i <= last; ++i) {
      even = even && size > 0 && last <= MOST_ROOTS_ALONG &&
             fabs(faces[i] - (faces[0] + size * i / last)) <= 1e-6 * size / last;
    }
    copy.coordinates[axis] = cop_duplicate(context, faces, last + 1, sizeof *faces);
  }
  frame->geometry = cop_geometry_of(&copy);
  if (!even) {
    cop_fail(context, COP_BAD_INPUT,
             "The tree needs branch factor 2, and equal roots in ascending order.");
  } else if (cop_ok(context)) {
    set_levels(frame);
  }
  return cop_ok(context);
}

void cop_code_bounds(const cop_frame *frame, uint64_t code, double bounds[6]) {
  const cop_lattice *lattice = &frame->geometry.lattice;
  if (cop_code_level(frame, code) >= frame->root_level) {
    const cop_place place = cop_code_place(frame, code);
    cop_place_bounds(&frame->geometry, &place, bounds);
    return;
  }
  for (int side = 0; side < 6; ++side) {
    bounds[side] = lattice->coordinates[side / 2][side % 2 ? lattice->points[side / 2] - 1 : 0];
  }
}

void cop_frame_free(cop_frame *frame) {
  for (int axis = 0; axis < 3; ++axis) {
    free((void *)frame->geometry.lattice.coordinates[axis]);
  }
  *frame = (cop_frame){0};
}

cop_place cop_code_place(const cop_frame *frame, uint64_t code) {
  const int dimension = frame->geometry.dimension;
  const int level = cop_code_level(frame, code);
  const int depth = level - frame->root_level;
  cop_place place = {.level = depth > 0 ? depth : 0};
  for (int a = 0; a < dimension; ++a) {
    int64_t index = 0;
    for (int bit = 0; bit < level; ++bit) {
      index |= (int64_t)(code >> (bit * dimension + a) & 1) << bit;
    }
    const int axis = frame->geometry.axes[a];
    place.root[axis] = (int)(depth > 0 ? index >> depth : index << -depth);
    place.index[axis] = index & ((INT64_C(1) << place.level) - 1);
  }
  return place;
}
