/* On which side of a cell's faces a point lies, by arithmetic that its neighbours repeat. */
#include "LIC/cop_flow_parts.h"

static bool comes_before(cop_v4 a, cop_v4 b) {
  return a[0] != b[0] ? a[0] < b[0] : a[1] != b[1] ? a[1] < b[1] : a[2] < b[2];
}

/* Puts a face's corners in an order that depends on their positions alone. */
static void sort_corners(cop_v4 *corners, int count) {
  for (int i = 1; i < count; ++i) {
    for (int j = i; j > 0 && comes_before(corners[j], corners[j - 1]); --j) {
      const cop_v4 moved = corners[j];
      corners[j] = corners[j - 1];
      corners[j - 1] = moved;
    }
  }
}

/* The signed height of a point above a triangle, times twice the triangle's area. */
static double height_above(const cop_v4 triangle[3], const double point[3]) {
  double height = 0;
  for (int a = 0; a < 3; ++a) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    const double u[2] = {(double)triangle[1][b] - triangle[0][b],
                         (double)triangle[1][c] - triangle[0][c]};
    const double v[2] = {(double)triangle[2][b] - triangle[0][b],
                         (double)triangle[2][c] - triangle[0][c]};
    height += (point[a] - triangle[0][a]) * (u[0] * v[1] - u[1] * v[0]);
  }
  return height;
}

static bool is_within_faces(const cop_part *part, int64_t cell, const double point[3]) {
  const cop_form *form = &COP_FORMS[part->cells ? part->cells[cell].kind : COP_KIND_BRICK];
  double centre[3] = {0};
  for (int i = 0; i < 3 * form->corner_count; ++i) {
    centre[i % 3] += (double)cop_part_knot(part, cell, i / 3)->place[i % 3] / form->corner_count;
  }
  for (int face = 0; face < form->face_count; ++face) {
    const int count = form->faces[face][2] == form->faces[face][3] ? 3 : 4;
    cop_v4 corners[4];
    for (int c = 0; c < count; ++c) {
      corners[c] = cop_part_knot(part, cell, form->faces[face][c])->place;
    }
    sort_corners(corners, count);
    const cop_v4 last = corners[count - 1];
    const double inward = height_above(corners, centre);
    const double warp = height_above(corners, (double[]){last[0], last[1], last[2]});
    if (fabs(warp) < 1e-4 * fabs(inward) && (height_above(corners, point) >= 0) != (inward > 0)) {
      return false;
    }
  }
  return true;
}

bool cop_part_encloses(const cop_flow *flow, const cop_part *part, int64_t cell,
                       const double point[3]) {
  if (part->knots) {
    return is_within_faces(part, cell, point);
  }
  double ends[2][3];
  for (int end = 0; end < 2; ++end) {
    cop_samples_point(&part->block.mesh, 2 * cell + end, ends[end]);
    cop_flow_from_data(flow, ends[end], ends[end]);
  }
  for (int axis = 0; axis < 3; ++axis) {
    if ((point[axis] >= ends[0][axis]) == (point[axis] >= ends[1][axis])) {
      return false;
    }
  }
  return true;
}
