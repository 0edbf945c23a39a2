#include "ray_oracle.h"

#include <math.h>

view view_of(const fixture *self, uint64_t seed) {
  const double turn = 6.3 * fixture_random(&seed);
  const double tilt = 3 * fixture_random(&seed) - 1.5;
  view seen = {.axes = {{-sin(turn), cos(turn), 0},
                        {-cos(turn) * sin(tilt), -sin(turn) * sin(tilt), cos(tilt)},
                        {-cos(turn) * cos(tilt), -sin(turn) * cos(tilt), -sin(tilt)}},
               .parallel = fixture_random(&seed) < 0.4};
  const bool inside = fixture_random(&seed) < 0.3;
  double radius = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double *faces = self->grid.lattice.coordinates[axis];
    radius = hypot(radius, (faces[self->spec.roots[axis]] - faces[0]) / 2);
    seen.eye[axis] = (faces[self->spec.roots[axis]] + faces[0]) / 2;
  }
  for (int axis = 0; axis < 3; ++axis) {
    seen.eye[axis] -= (inside ? 0.15 : 2) * radius * seen.axes[2][axis];
  }
  seen.slope = seen.parallel ? 0.8 * radius : inside ? 1 : 0.45;
  seen.near = 0.05 * radius;
  seen.far = 3.5 * radius;
  for (int p = 0; p < PIXELS; p += 3) {
    seen.walls[p] = radius * (0.1 + 3 * fixture_random(&seed));
  }
  return seen;
}

view view_in_faces(const fixture *self, uint64_t seed) {
  const int axis = (int)(seed % 3);
  const double error = seed / 6 % 2 ? 4e-16 * (fixture_random(&(uint64_t){seed}) - 0.5) : 0;
  view seen = {.parallel = seed % 2, .near = 0.5, .far = 14};
  seen.slope = seen.parallel ? WIDE / 16.0 : 0.2;
  for (int k = 0; k < 2; ++k) {
    seen.axes[k][(axis + 1 + k) % 3] = 1;
    seen.axes[k][axis] = seen.axes[2][(axis + 1 + k) % 3] = error;
  }
  seen.axes[2][axis] = -1;
  const int node = seed % 5 ? (int)(fixture_random(&seed) * self->node_count) : 0;
  memcpy(seen.eye, self->nodes[node].low, sizeof seen.eye);
  seen.eye[axis] += 6;
  seen.shift[0] = 0.5 + (int)(4 * fixture_random(&seed)) - COP_NUDGE_X;
  seen.shift[1] = 0.5 + (int)(4 * fixture_random(&seed)) - COP_NUDGE_Y;
  return seen;
}

void test_colours(void *user, double value, double colour[4]) {
  (void)user;
  value = fmin(fmax(value, -1), 1);
  colour[0] = (1 + value) / 2;
  colour[1] = fabs(value);
  colour[2] = (1 - value) / 2;
  colour[3] = fmax(fabs(value) - 0.2, 0);
}

const cop_transfer *transfer_of(cop_transfer_fn colours, double unit_distance) {
  static cop_transfer table;
  cop_context context = {0};
  assert_true(
      cop_transfer_fill(&context, (cop_range){-1, 1}, false, unit_distance, colours, NULL, &table));
  return &table;
}

static cop_camera camera_of(const view *seen) {
  const double n = seen->near;
  const double f = seen->far;
  const double gains[4] = {1 / seen->slope, WIDE / seen->slope / HIGH,
                           (seen->parallel ? 2 : f + n) / (f - n), !seen->parallel};
  const double shifts[4] = {0, 0, -(seen->parallel ? f + n : 2 * f * n) / (f - n), seen->parallel};
  cop_camera camera = {.size = {WIDE, HIGH}};
  for (int row = 0; row < 4; ++row) {
    camera.clip[row][3] = shifts[row];
    for (int axis = 0; axis < 3; ++axis) {
      camera.clip[row][axis] = gains[row] * seen->axes[row < 2 ? row : 2][axis];
      camera.clip[row][3] -= camera.clip[row][axis] * seen->eye[axis];
    }
  }
  for (int i = 0; i < 8; ++i) {
    const int row = i / 4;
    camera.clip[row][i % 4] -= 2 * seen->shift[row] / camera.size[row] * camera.clip[3][i % 4];
  }
  return camera;
}

picture cast_view(cop_context *context, const cop_scene *scene, const view *seen) {
  const cop_camera camera = camera_of(seen);
  const cop_window window = {.size = {WIDE, HIGH}, .spacing = 1};
  cop_shot frame;
  picture result;
  check_that(cop_shot_create(context, WIDE, HIGH, &frame), "%s", context->message);
  for (int p = 0; p < PIXELS; ++p) {
    const double wall = seen->walls[p];
    const double linear = (wall - seen->near) / (seen->far - seen->near);
    frame.depths[p] = (float)(wall == 0 ? 1 : seen->parallel ? linear : linear * seen->far / wall);
  }
  (void)cop_cast(context, scene, &camera, &window, COP_ANY_RANK, &frame, &result.counts);
  memcpy(result.pixels, frame.pixels, sizeof result.pixels);
  cop_shot_free(&frame);
  return result;
}

typedef struct hit {
  double enter;
  double length;
  double value;
} hit;

static int by_entry(const void *a, const void *b) {
  const double gap = ((const hit *)a)->enter - ((const hit *)b)->enter;
  return (gap > 0) - (gap < 0);
}

static int find_hits(const fixture *self, const view *seen, int pixel, hit *hits) {
  const int row = pixel / WIDE;
  const double x =
      seen->slope * (2 * (pixel % WIDE + COP_NUDGE_X + seen->shift[0]) + 1 - WIDE) / WIDE;
  const double y = seen->slope * (2 * (row + COP_NUDGE_Y + seen->shift[1]) + 1 - HIGH) / WIDE;
  double origin[3];
  double direction[3];
  for (int axis = 0; axis < 3; ++axis) {
    const double aside = x * seen->axes[0][axis] + y * seen->axes[1][axis];
    origin[axis] = seen->eye[axis] + (seen->parallel ? aside : 0);
    direction[axis] = seen->axes[2][axis] + (seen->parallel ? 0 : aside);
  }
  const double speed = hypot(hypot(direction[0], direction[1]), direction[2]);
  int count = 0;
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    if (!node->visible || !node->leaf || node->ghost || isnan(fixture_value(self, node))) {
      continue;
    }
    double enter = seen->near;
    double leave = seen->walls[pixel] > 0 ? seen->walls[pixel] : seen->far;
    for (int axis = 0; axis < 3 && enter < leave; ++axis) {
      const double a = (node->low[axis] - origin[axis]) / direction[axis];
      const double b = (node->high[axis] - origin[axis]) / direction[axis];
      enter = fmax(enter, fmin(a, b));
      leave = fmin(leave, fmax(a, b));
    }
    if (enter < leave) {
      hits[count++] = (hit){enter, (leave - enter) * speed, fixture_value(self, node)};
    }
  }
  qsort(hits, count, sizeof *hits, by_entry);
  return count;
}

static void cover(double sum[4], double value, double units) {
  double colour[4];
  test_colours(NULL, value, colour);
  const double gained = (1 - sum[3]) * (1 - pow(1 - colour[3], units));
  for (int c = 0; c < 4; ++c) {
    sum[c] += gained * (c < 3 ? colour[c] : 1);
  }
}

picture brute_force(const fixture *self, const view *seen, double unit_distance, cop_blend blend) {
  picture result = {0};
  hit *hits = fixture_alloc(self->node_count, sizeof *hits);
  for (int p = 0; p < PIXELS; ++p) {
    const int count = find_hits(self, seen, p, hits);
    double sum[4] = {0};
    double most = -INFINITY;
    for (int h = 0; h < count; ++h) {
      most = fmax(most, hits[h].value);
      if (blend == COP_BLEND_OVER) {
        cover(sum, hits[h].value, hits[h].length / unit_distance);
      }
    }
    if (blend == COP_BLEND_FRONT && count > 0) {
      cover(sum, most, 1);
    }
    for (int c = 0; c < 4; ++c) {
      result.pixels[p][c] = (uint8_t)lround(255 * sum[c]);
    }
  }
  free(hits);
  return result;
}

static bool differs(const picture *a, const picture *b, int pixel, int levels) {
  for (int c = 0; c < 4; ++c) {
    if (abs(a->pixels[pixel][c] - b->pixels[pixel][c]) > levels) {
      return true;
    }
  }
  return false;
}

int count_wrong_on_every_side(const fixture *self, const view *seen, double unit_distance,
                              const picture *drawn) {
  int wrong[PIXELS] = {0};
  int count = 0;
  for (int side = 0; side < 4; ++side) {
    view moved = *seen;
    moved.shift[0] += side & 1 ? 1e-6 : -1e-6;
    moved.shift[1] += side & 2 ? 1e-6 : -1e-6;
    const picture expected = brute_force(self, &moved, unit_distance, COP_BLEND_OVER);
    for (int p = 0; p < PIXELS; ++p) {
      wrong[p] += differs(drawn, &expected, p, 1);
      count += wrong[p] == 4;
    }
  }
  return count;
}

int count_different(const picture *a, const picture *b, int levels) {
  int count = 0;
  for (int p = 0; p < PIXELS; ++p) {
    count += differs(a, b, p, levels);
  }
  return count;
}
