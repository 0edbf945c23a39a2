/* Culling and pictures, against projecting every node and casting every ray at every leaf. */
#include "testing.h"

#include "Surface/cop_picture.h"

enum { WIDTH = 70, HEIGHT = 36 }; /* more than a tile */

static const double NEAR = 0.5;
static const double FAR = 90;
static const double SKEW[3][3] = {{0.8, 0, -0.6}, {-0.36, 0.8, -0.48}, {0.48, 0.6, 0.64}};

typedef struct viewer {
  double axes[3][3]; /* right, up and towards the viewer */
  double eye[3];
  double zoom; /* pixels per unit, at a distance of 1 in perspective */
  bool parallel;
} viewer;

enum { SKEW_TURN = -1 };

/* Turns 0 to 7 look straight at a 2D grid: rolled by right angles, from its front and its back. */
static viewer viewer_of(const fixture *self, bool parallel, int turn) {
  viewer result = {.zoom = parallel ? 21.3 : 190.7, .parallel = parallel};
  if (turn == SKEW_TURN) {
    memcpy(result.axes, SKEW, sizeof SKEW);
  } else {
    const int flat = !self->spec.roots[0] ? 0 : !self->spec.roots[1] ? 1 : 2;
    const double signs[3] = {turn & 1 ? -1 : 1, turn & 2 ? -1 : 1, turn & 4 ? -1 : 1};
    const bool swapped = signs[0] * signs[1] != signs[2];
    result.axes[0][(flat + 1 + swapped) % 3] = signs[0];
    result.axes[1][(flat + 2 - swapped) % 3] = signs[1];
    result.axes[2][flat] = signs[2];
  }
  for (int a = 0; a < 3; ++a) {
    const double *ends = self->grid.lattice.coordinates[a];
    result.eye[a] =
        0.57 * ends[0] + 0.43 * ends[self->grid.lattice.points[a] - 1] + 9 * result.axes[2][a];
  }
  return result;
}

static cop_camera camera_of(const viewer *v) {
  double view[3][4] = {{0}};
  for (int i = 0; i < 9; ++i) {
    view[i / 3][i % 3] = v->axes[i / 3][i % 3];
    view[i / 3][3] -= v->axes[i / 3][i % 3] * v->eye[i % 3];
  }
  cop_camera camera = {.size = {WIDTH, HEIGHT}};
  for (int k = 0; k < 4; ++k) {
    const double one = k == 3;
    camera.clip[0][k] = view[0][k] * v->zoom * 2 / WIDTH;
    camera.clip[1][k] = view[1][k] * v->zoom * 2 / HEIGHT;
    camera.clip[2][k] = (v->parallel ? 2 * view[2][k] + (FAR + NEAR) * one
                                     : (FAR + NEAR) * view[2][k] + 2 * FAR * NEAR * one) /
                        (NEAR - FAR);
    camera.clip[3][k] = v->parallel ? one : -view[2][k];
  }
  return camera;
}

/* In pixels from the middle of the screen. */
static double project(const viewer *v, const fixture_node *node, int corner, int k) {
  double along = 0;
  double distance = 0;
  for (int a = 0; a < 3; ++a) {
    const double offset = (corner >> a & 1 ? node->high : node->low)[a] - v->eye[a];
    along += v->axes[k][a] * offset;
    distance -= v->axes[2][a] * offset;
  }
  return along * v->zoom / (v->parallel ? 1 : distance);
}

static bool in_view(const viewer *v, const fixture_node *node) {
  for (int side = 0; side < 4; ++side) {
    int beyond = 0;
    for (int corner = 0; corner < 8; ++corner) {
      beyond +=
          (side % 2 ? -2 : 2) * project(v, node, corner, side / 2) > (side / 2 ? HEIGHT : WIDTH);
    }
    if (beyond == 8) {
      return false;
    }
  }
  return true;
}

static double pixels_of(const viewer *v, const fixture_node *node) {
  double longest = 0;
  for (int i = 0; i < 48; ++i) {
    const int corner = i % 8;
    longest = fmax(longest, fabs(project(v, node, corner, i / 24) -
                                 project(v, node, corner ^ 1 << i / 8 % 3, i / 24)));
  }
  return longest;
}

/* Marks the nodes that are drawn: leaves, and small nodes with a leaf to stand for. */
static bool *drawn_nodes(const fixture *self, const viewer *v, double threshold) {
  bool *drawn = fixture_alloc(self->node_count, sizeof *drawn);
  bool *opened = fixture_alloc(self->node_count, sizeof *opened);
  for (int n = self->node_count - 1; n >= 0; --n) {
    const fixture_node *node = &self->nodes[n];
    drawn[n] |= fixture_is_own_leaf(node);
    if (node->parent >= 0) {
      drawn[node->parent] |= drawn[n];
    }
  }
  for (int n = 0; n < self->node_count; ++n) {
    const fixture_node *node = &self->nodes[n];
    drawn[n] = drawn[n] && (node->parent < 0 || opened[node->parent]) && in_view(v, node);
    opened[n] = drawn[n] && !node->leaf && pixels_of(v, node) >= threshold;
    drawn[n] = drawn[n] && !opened[n];
  }
  free(opened);
  return drawn;
}

static cop_digest digest_of(cop_context *context, const fixture *self) {
  cop_digest digest;
  cop_digest_create(context, &self->grid, true, &self->value, 1, &digest);
  return digest;
}

static void check_kept(const fixture *self) {
  for (int parallel = 0; parallel < 2 && self->grid.tree_count > 0; ++parallel) {
    const viewer v = viewer_of(self, parallel, SKEW_TURN);
    cop_context context = {0};
    cop_digest digest = digest_of(&context, self);
    const cop_cull cull = {camera_of(&v), .threshold = 4.1, .opaque = true};
    cop_faces faces;
    cop_cull_faces(&context, &(cop_face_piece){&self->grid, &digest, false}, 1, &cull, &faces);
    assert_ok(&context);
    int *kept = fixture_alloc(self->grid.id_count, sizeof *kept);
    for (int64_t r = 0; r < faces.run_count; ++r) {
      for (int64_t f = 0; f < faces.runs[r].count; ++f) {
        const cop_face *face = &faces.runs[r].faces[f];
        const double towards =
            parallel ? v.axes[2][face->axis] : v.eye[face->axis] - face->bounds[2 * face->axis];
        fixture_assert(self,
                       self->dimension < 3 || self->spec.ghosts || face->upwards == (towards > 0));
        kept[face->id] += 1;
      }
    }
    bool *drawn = drawn_nodes(self, &v, cull.threshold);
    for (int n = 0; n < self->node_count; ++n) {
      const int count = kept[self->nodes[n].id];
      fixture_assert(self, self->dimension < 3 ? count == drawn[n] : drawn[n] || count == 0);
    }
    free(drawn);
    free(kept);
    cop_faces_free(&faces);
    cop_digest_free(&digest);
  }
}

TEST(given_any_grid_when_culled_expect_the_nodes_of_a_plain_projection) {
  fixture_for_each(check_kept);
}

/* How far in front of the eye a pixel's ray enters a node; infinite if it misses. */
static double distance_to(const viewer *v, const fixture_node *node, double x, double y) {
  double enter = 0;
  double leave = INFINITY;
  for (int a = 0; a < 3; ++a) {
    const double aside =
        ((x + 0.5 - WIDTH / 2.0) * v->axes[0][a] + (y + 0.5 - HEIGHT / 2.0) * v->axes[1][a]) /
        v->zoom;
    const double origin = v->eye[a] + (v->parallel ? aside : 0);
    const double direction = (v->parallel ? 0 : aside) - v->axes[2][a];
    const double low = (node->low[a] - origin) / direction;
    const double high = (node->high[a] - origin) / direction;
    enter = fmax(enter, fmin(low, high));
    leave = fmin(leave, fmax(low, high));
  }
  return enter <= leave ? enter : INFINITY;
}

/* Paints each node with its own id as the colour. */
static cop_picture paint_ids(const fixture *self, cop_camera camera, double threshold) {
  const int count = (int)self->grid.id_count;
  uint32_t *ids = fixture_alloc(count + 4, sizeof *ids);
  for (int id = 0; id < count; ++id) {
    ids[id] = id;
  }
  cop_context context = {0};
  cop_digest digest = digest_of(&context, self);
  cop_shown shown;
  const cop_scalar scalar = {{ids, COP_UINT32, 1, count, 0, false, "id"}, 0};
  cop_shown_create(&context, &self->grid, &digest, &scalar, COP_SHOW_STORED, &shown);
  cop_picture_options options = {{camera, .threshold = threshold},
                                 {INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY, -INFINITY},
                                 .palette = {ids, count, -0.5, count - 0.5, false}};
  cop_digest_bounds(&context, &self->grid, &digest, options.bounds);
  if (threshold > 0) { /* a small node may reach beyond its leaves */
    memcpy(options.bounds, (double[6]){-99, 99, -99, 99, -99, 99}, sizeof options.bounds);
  }
  cop_picture picture = {0};
  cop_picture_draw(&context, &(cop_layer){&self->grid, &digest, &shown}, 1, &options, &picture);
  assert_ok(&context);
  cop_shown_free(&shown);
  cop_digest_free(&digest);
  free(ids);
  return picture;
}

static cop_texel texel_at(const cop_picture *picture, int x, int y) {
  x -= picture->origin[0];
  y -= picture->origin[1];
  return x >= 0 && y >= 0 && x < picture->size[0] && y < picture->size[1]
             ? picture->texels[y * picture->size[0] + x]
             : (cop_texel){0};
}

static int64_t pixels_hit;

/* In skew perspective a picture's measure of size is a bound, so only leaves are compared there. */
static void check_pixels(const fixture *self) {
  const int views = self->grid.tree_count == 0 || self->dimension == 1 ? 0
                    : self->dimension == 2                             ? 10
                                                                       : 2;
  for (int view = 0; view < views; ++view) {
    const bool parallel = view % 3 != 0;
    const viewer v = viewer_of(self, parallel, view < 2 ? SKEW_TURN : view - 2);
    const double threshold = parallel || view >= 2 ? 4.1 : 0;
    cop_picture picture = paint_ids(self, camera_of(&v), threshold);
    bool *drawn = drawn_nodes(self, &v, threshold);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel += 1 + self->node_count / 40) {
      const int row = pixel / WIDTH;
      double nearest = INFINITY;
      int64_t id = -1;
      for (int n = 0; n < self->node_count; ++n) {
        const double distance =
            drawn[n] ? distance_to(&v, &self->nodes[n], pixel % WIDTH, row) : INFINITY;
        id = distance < nearest ? self->nodes[n].id : id;
        nearest = fmin(nearest, distance);
      }
      const cop_texel texel = texel_at(&picture, pixel % WIDTH, pixel / WIDTH);
      fixture_assert(self, (texel.shape ? (int64_t)texel.color : -1) == id);
      const double depth = (nearest - NEAR) / (FAR - NEAR) * (parallel ? 1 : FAR / nearest);
      fixture_assert(self, id < 0 || fabs((texel.shape >> COP_DEPTH_SHIFT) - depth * 0xffffff) < 1);
      pixels_hit += id >= 0;
    }
    free(drawn);
    cop_picture_free(&picture);
  }
}

TEST(given_any_grid_when_painted_expect_the_nearest_node_and_its_depth_at_each_pixel) {
  fixture_for_each(check_pixels);
  assert_true(pixels_hit > 10000);
}

/* A view along an axis whose middle row and column of rays lie in a node's lower faces. Its axes
 * may have rounding errors, which take those rays through the faces. */
static viewer viewer_in_faces(const fixture_node *node, int axis, bool parallel, double error) {
  const int right = (axis + 1) % 3;
  const int up = (axis + 2) % 3;
  viewer result = {.zoom = parallel ? 21.3 : 190.7, .parallel = parallel};
  result.axes[0][right] = result.axes[1][up] = result.axes[2][axis] = 1;
  result.axes[2][right] = result.axes[2][up] = error;
  result.axes[0][axis] = result.axes[1][axis] = -error;
  for (int a = 0; a < 3; ++a) {
    result.eye[a] = node->low[a] + 9 * result.axes[2][a];
  }
  return result;
}

/* With an odd size, the middle pixel's ray is the camera's axis. */
static cop_camera odd_camera_of(const viewer *v) {
  cop_camera camera = camera_of(v);
  for (int k = 0; k < 8; ++k) {
    const int row = k / 4;
    camera.clip[row][k % 4] *= (double)camera.size[row] / (camera.size[row] - 1);
  }
  camera.size[0] -= 1;
  camera.size[1] -= 1;
  return camera;
}

/* Whether a texel is what the ray would show if it moved a little, one way or the other. */
static bool is_right_beside(const fixture *self, const viewer *v, int x, int y, cop_texel texel) {
  for (int side = 0; side < 4; ++side) {
    double nearest = INFINITY;
    int64_t id = -1;
    for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
      const double distance = fixture_is_own_leaf(node)
                                  ? distance_to(v, node, x + 0.5 + (side & 1 ? 1e-6 : -1e-6),
                                                y + 0.5 + (side & 2 ? 1e-6 : -1e-6))
                                  : INFINITY;
      id = distance < nearest ? node->id : id;
      nearest = fmin(nearest, distance);
    }
    const double depth = (nearest - NEAR) / (FAR - NEAR) * (v->parallel ? 1 : FAR / nearest);
    if (id < 0
            ? !texel.shape
            : texel.color == id && fabs((texel.shape >> COP_DEPTH_SHIFT) - depth * 0xffffff) < 3) {
      return true;
    }
  }
  return false;
}

static void check_rays_in_faces(const fixture *self) {
  if (self->dimension == 1 || self->node_count == 0 || self->node_count > 1500 ||
      self->spec.shape == SHAPE_CORNER) {
    return;
  }
  uint64_t state = self->spec.seed;
  for (int view = 0; view < 6; ++view) {
    const int node = view ? (int)(fixture_random(&state) * self->node_count) : 0;
    const double error = view < 2 ? 0 : 1e-14 * (fixture_random(&state) - 0.5);
    const viewer v = viewer_in_faces(&self->nodes[node], view % 3, view % 2, error);
    cop_picture picture = paint_ids(self, odd_camera_of(&v), 0);
    for (int step = -8; step <= 8; ++step) {
      for (int column = 0; column < 2; ++column) {
        const int x = WIDTH / 2 - 1 + (column ? 0 : 2 * step);
        const int y = HEIGHT / 2 - 1 + (column ? 2 * step : 0);
        const cop_texel texel = texel_at(&picture, x, y);
        fixture_assert(self, is_right_beside(self, &v, x, y, texel));
        pixels_hit += texel.shape != 0;
      }
    }
    cop_picture_free(&picture);
  }
}

TEST(given_rays_in_cell_faces_when_painted_expect_what_lies_on_one_side_of_them) {
  pixels_hit = 0;
  fixture_for_each(check_rays_in_faces);
  assert_true(pixels_hit > 3000);
}

TEST(given_an_eye_inside_a_cell_expect_a_picture_that_says_it_is_cut) {
  fixture *self = fixture_named("full");
  viewer v = viewer_of(self, false, SKEW_TURN);
  for (int inside = 0; inside < 2; ++inside) {
    cop_picture picture = paint_ids(self, camera_of(&v), 0);
    assert_int_equal(picture.cut, inside);
    cop_picture_free(&picture);
    for (int a = 0; a < 3; ++a) {
      v.eye[a] -= (9 - NEAR) * v.axes[2][a];
    }
  }
  fixture_free(self);
}

static void check_coarse_values(const fixture *self) {
  double(*sums)[4] = fixture_alloc(self->node_count, sizeof *sums); /* sum, min, max, volume */
  for (int n = 0; n < self->node_count; ++n) {
    sums[n][COP_SHOW_MIN] = sums[n][COP_SHOW_MAX] = NAN;
  }
  for (const fixture_node *leaf = self->nodes; leaf < self->nodes + self->node_count; ++leaf) {
    const double value = fixture_value(self, leaf);
    const double volume = pow(self->children, -leaf->level);
    for (int n = leaf->parent; leaf->visible && leaf->leaf && !isnan(value) && n >= 0;
         n = self->nodes[n].parent) {
      sums[n][COP_SHOW_MEAN] += volume * value;
      sums[n][COP_SHOW_MIN] = fmin(sums[n][COP_SHOW_MIN], value);
      sums[n][COP_SHOW_MAX] = fmax(sums[n][COP_SHOW_MAX], value);
      sums[n][3] += volume;
    }
  }
  cop_context context = {0};
  cop_digest digest = digest_of(&context, self);
  for (int how = COP_SHOW_MEAN; how <= COP_SHOW_STORED; ++how) {
    cop_shown shown;
    cop_shown_create(&context, &self->grid, &digest, &(cop_scalar){self->value, 0}, how, &shown);
    assert_ok(&context);
    for (int n = 0; n < self->node_count; ++n) {
      const fixture_node *node = &self->nodes[n];
      if (node->visible && !node->leaf) {
        const int64_t slot = cop_digest_slot(&digest, &self->grid, &self->grid.trees[node->tree],
                                             n - self->tree_starts[node->tree]);
        const double actual = cop_shown_value(&shown, node->id, slot);
        const double expected = how == COP_SHOW_STORED ? fixture_value(self, node)
                                : how == COP_SHOW_MEAN ? sums[n][how] / sums[n][3]
                                                       : sums[n][how];
        fixture_assert(self, actual == expected || fabs(actual - expected) < 1e-9 ||
                                 (isnan(actual) && isnan(expected)));
      }
    }
    cop_shown_free(&shown);
  }
  cop_digest_free(&digest);
  free(sums);
}

TEST(given_any_grid_expect_coarse_nodes_to_show_what_their_leaves_hold) {
  fixture_for_each(check_coarse_values);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_culled_expect_the_nodes_of_a_plain_projection),
      cmocka_unit_test(
          given_any_grid_when_painted_expect_the_nearest_node_and_its_depth_at_each_pixel),
      cmocka_unit_test(given_rays_in_cell_faces_when_painted_expect_what_lies_on_one_side_of_them),
      cmocka_unit_test(given_an_eye_inside_a_cell_expect_a_picture_that_says_it_is_cut),
      cmocka_unit_test(given_any_grid_expect_coarse_nodes_to_show_what_their_leaves_hold)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
