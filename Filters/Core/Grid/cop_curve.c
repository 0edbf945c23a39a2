#include "Grid/cop_curve.h"

/* Narrows the lattice down to one root: to `target` if it is given, else to the one at `wanted`.
 * Returns that root's position, and its indices in `corner`. */
static int64_t bisect(const cop_geometry *geometry, const int *target, int64_t wanted,
                      int corner[3]) {
  int size[3] = {geometry->roots[0], geometry->roots[1], geometry->roots[2]};
  int64_t position = 0;
  corner[0] = corner[1] = corner[2] = 0;
  for (;;) {
    int axis = size[1] > size[2] ? 1 : 2;
    axis = size[0] > size[axis] ? 0 : axis;
    if (size[axis] == 1) {
      return position;
    }
    const int half = size[axis] / 2;
    const int64_t in_lower = (int64_t)half * size[(axis + 1) % 3] * size[(axis + 2) % 3];
    if (target ? target[axis] >= corner[axis] + half : wanted >= position + in_lower) {
      position += in_lower;
      corner[axis] += half;
      size[axis] -= half;
    } else {
      size[axis] = half;
    }
  }
}

int64_t cop_curve_position(const cop_geometry *geometry, int64_t root) {
  const cop_place place = cop_place_of_root(geometry, root);
  int corner[3];
  return bisect(geometry, place.root, 0, corner);
}

int64_t cop_curve_root(const cop_geometry *geometry, int64_t position) {
  int corner[3];
  (void)bisect(geometry, NULL, position, corner);
  return cop_root_number(geometry, corner);
}

int64_t cop_share_start(int64_t total, int part, int parts) {
  return total / parts * part + (total % parts * part + parts - 1) / parts;
}
