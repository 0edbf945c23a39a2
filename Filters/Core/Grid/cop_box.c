#include "Grid/cop_box.h"

#include <float.h>
#include <math.h>

bool cop_box_check(cop_context *context, const double box[6]) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!(box[2 * axis] <= box[2 * axis + 1])) {
      cop_fail(context, COP_BAD_INPUT,
               "The %c bounds are %g to %g; the first must be a number no greater than the second.",
               "XYZ"[axis], box[2 * axis], box[2 * axis + 1]);
    }
  }
  return cop_ok(context);
}

/* The side of a bound on which a face lies. Faces are measured from their root's first. */
static int side_of(double face, double bound, double root_face) {
  const double error = 4 * DBL_EPSILON * (fabs(face) + fabs(root_face));
  return (face - error > bound) - (face + error < bound);
}

cop_overlap cop_box_overlap(const double box[6], const cop_geometry *geometry,
                            const cop_place *place) {
  double node[6];
  cop_place_bounds(geometry, place, node);
  bool inside = true;
  for (int axis = 0, low = 0, high = 1; axis < 3; ++axis, low += 2, high += 2) {
    const double origin = geometry->lattice.coordinates[axis][place->root[axis]];
    const bool flat = side_of(node[low], node[high], origin) == 0 ||
                      (isfinite(box[low]) && side_of(box[low], box[high], origin) == 0);
    const int least_overlap = flat ? 0 : 1;
    if (side_of(node[high], box[low], origin) < least_overlap ||
        -side_of(node[low], box[high], origin) < least_overlap) {
      return COP_OUTSIDE;
    }
    inside = inside && side_of(node[low], box[low], origin) >= 0 &&
             side_of(node[high], box[high], origin) <= 0;
  }
  return inside ? COP_INSIDE : COP_PARTLY_INSIDE;
}

double cop_box_distance(const double box[6], const double point[3]) {
  double squares = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double gap = fmax(0, fmax(box[2 * axis] - point[axis], point[axis] - box[2 * axis + 1]));
    squares += gap * gap;
  }
  return sqrt(squares);
}
