#include "ray_oracle.h"

#include "Source/cop_source.h"
#include "Volume/cop_sketch.h"

#include <math.h>

static int lit_pixels;

static cop_body body_of(const cop_grid *grid, cop_field field, const float *fills) {
  cop_context context = {0};
  cop_body body;
  (void)cop_body_create(&context, grid, &(cop_scalar){field, 0}, fills, &body);
  assert_ok(&context);
  return body;
}

static picture draw(const cop_body *body, cop_shader shader, double threshold, const view *seen) {
  cop_context context = {.threads = 1};
  const picture result =
      cast_view(&context, &(cop_scene){body, 1, false, shader, threshold, NULL}, seen);
  assert_ok(&context);
  return result;
}

static void check_views(const fixture *self) {
  if (self->dimension != 3 || (self->node_count > 3000 && self->spec.seed % 4)) {
    return;
  }
  cop_body body = body_of(&self->grid, self->value, NULL);
  const cop_transfer *transfer = transfer_of(test_colours, 0.7);
  const cop_shader shaders[2] = {cop_shader_composite(transfer), cop_shader_maximum(transfer)};
  for (int s = 0; s < 2; ++s) {
    const view seen = view_of(self, 2 * self->spec.seed + s);
    const picture expected = brute_force(self, &seen, 0.7, shaders[s].blend);
    const picture drawn = draw(&body, shaders[s], 0, &seen);
    fixture_assert(self, count_different(&drawn, &expected, 1) <= s); /* a maximum may be grazed */
    cop_context context = {.threads = 3};
    const picture threaded =
        cast_view(&context, &(cop_scene){&body, 1, .shader = shaders[s]}, &seen);
    fixture_assert(self, count_different(&drawn, &threaded, 0) == 0);
    lit_pixels += count_different(&drawn, &(picture){0}, 20);
  }
  cop_body_free(&body);
}

TEST(given_any_grid_and_view_when_cast_expect_each_ray_integrated_over_the_leaves) {
  fixture_for_each(check_views);
  assert_true(lit_pixels > 5000);
}

static void check_rays_in_faces(const fixture *self) {
  if (self->dimension != 3 || self->node_count == 0 || self->node_count > 700 ||
      self->spec.shape == SHAPE_CORNER) {
    return;
  }
  cop_body body = body_of(&self->grid, self->value, NULL);
  for (uint64_t seed = 2 * self->spec.seed; seed < 2 * self->spec.seed + 2; ++seed) {
    const view seen = view_in_faces(self, seed);
    const picture drawn =
        draw(&body, cop_shader_composite(transfer_of(test_colours, 0.7)), 0, &seen);
    fixture_assert(self, count_wrong_on_every_side(self, &seen, 0.7, &drawn) == 0);
    lit_pixels += count_different(&drawn, &(picture){0}, 20);
  }
  cop_body_free(&body);
}

TEST(given_rays_in_cell_faces_when_cast_expect_the_cells_on_one_side_of_them) {
  lit_pixels = 0;
  fixture_for_each(check_rays_in_faces);
  assert_true(lit_pixels > 2000);
}

/* Two grids on the same roots, each with the leaves that the other hides. */
static void check_interleaved(const fixture *self) {
  if (self->dimension != 3 || self->node_count > 3000) {
    return;
  }
  cop_body bodies[2];
  double *values[2];
  for (int b = 0; b < 2; ++b) {
    values[b] = fixture_alloc(self->grid.id_count, sizeof(double));
    for (int n = 0; n < self->node_count; ++n) {
      values[b][self->nodes[n].id] = n % 2 == b ? fixture_value(self, &self->nodes[n]) : NAN;
    }
    bodies[b] = body_of(&self->grid,
                        (cop_field){values[b], COP_FLOAT64, 1, .count = self->grid.id_count}, NULL);
  }
  const view seen = view_of(self, self->spec.seed);
  cop_context context = {0};
  const cop_scene scene = {bodies, 2,   true, cop_shader_composite(transfer_of(test_colours, 0.3)),
                           0,      NULL};
  const picture drawn = cast_view(&context, &scene, &seen);
  const picture expected = brute_force(self, &seen, 0.3, COP_BLEND_OVER);
  fixture_assert(self, count_different(&drawn, &expected, 1) == 0);
  for (int b = 0; b < 2; ++b) {
    cop_body_free(&bodies[b]);
    free(values[b]);
  }
}

TEST(given_bodies_interleaved_cell_by_cell_when_cast_expect_the_picture_of_the_whole) {
  fixture_for_each(check_interleaved);
}

/* One opacity, and no two values with one entry, so that the rays reach the leaves. */
static void haze(void *user, double value, double colour[4]) {
  test_colours(user, value, colour);
  colour[3] = 0.3;
}

static view along_z(double x, double y, double half_width) {
  return (view){.eye = {x, y, 20},
                .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}},
                .slope = half_width,
                .parallel = true,
                .near = 1,
                .far = 40};
}

static cop_forest shell(int levels, int branch) {
  cop_context context = {0};
  cop_forest forest;
  (void)cop_source_generate(
      &context, &(cop_source_options){COP_SHELL, levels, branch, .roots = {2, 2, 2}}, &forest);
  assert_ok(&context);
  return forest;
}

TEST(given_one_opacity_when_rays_run_in_cell_faces_expect_the_analytic_opacity_at_any_zoom) {
  for (int branch = 2; branch <= 3; ++branch) {
    cop_forest forest = shell(7 - branch, branch);
    cop_body body = body_of(&forest.grid, cop_array_view(forest.arrays), NULL);
    for (int zoom = 0; zoom < 3; ++zoom) {
      const double pixel = 0.0625 * pow(1e-4, zoom);
      const view seen = along_z(pixel / 2, pixel / 2, pixel * WIDE / 2);
      const picture drawn = draw(&body, cop_shader_composite(transfer_of(haze, 0.5)), 4, &seen);
      for (int p = 0; p < PIXELS; ++p) {
        assert_int_equal(drawn.pixels[p][3], lround(255 * (1 - pow(0.7, 2 / 0.5))));
      }
    }
    cop_body_free(&body);
    cop_forest_free(&forest);
  }
}

static void thin_band(void *user, double value, double colour[4]) {
  test_colours(user, value, colour);
  colour[3] = value > 0.9 ? 0.5 : 0;
}

static void solid(void *user, double value, double colour[4]) {
  test_colours(user, value, colour);
  colour[3] = 1;
}

static int64_t families_of(int levels, cop_transfer_fn colours, double threshold) {
  cop_forest forest = shell(levels, 2);
  cop_body body = body_of(&forest.grid, cop_array_view(forest.arrays), NULL);
  const view seen = along_z(0, 0, 0.95);
  const picture drawn =
      draw(&body, cop_shader_composite(transfer_of(colours, 1)), threshold, &seen);
  cop_body_free(&body);
  cop_forest_free(&forest);
  return drawn.counts.families;
}

TEST(given_hidden_opaque_or_tiny_cells_when_cast_expect_no_visits_to_them) {
  const int64_t all = families_of(7, haze, 0);
  assert_true(families_of(7, thin_band, 0) < all / 20);
  assert_true(families_of(7, solid, 0) < all / 10);
  assert_true(families_of(7, haze, 1) < all / 2);
  assert_int_equal(families_of(7, haze, 1), families_of(5, haze, 1));
}

/* The volume-weighted mean or the maximum of the visible leaves, and the volume that they fill. */
static double summarise(const fixture *self, cop_blend blend, double *fill) {
  double sum = 0;
  double most = -INFINITY;
  *fill = 0;
  for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
    if (node->visible && node->leaf) {
      *fill += pow(self->children, -node->level);
      sum += pow(self->children, -node->level) * fixture_value(self, node);
      most = fmax(most, fixture_value(self, node));
    }
  }
  return blend == COP_BLEND_OVER ? sum / *fill : most;
}

TEST(given_a_masked_tree_within_a_pixel_when_cast_expect_its_mean_thinned_or_its_maximum) {
  fixture *self = fixture_from_spec(&(fixture_spec){
      "one", {1, 1, 1}, 2, 4, SHAPE_FULL, MASK_LEAVES, .values = VALUES_NOISE, .seed = 5});
  cop_body body = body_of(&self->grid, self->value, NULL);
  const fixture_node *root = self->nodes;
  const double width = root->high[2] - root->low[2];
  const view seen =
      along_z(root->low[0] + 2.5 * width, root->low[1] + 2.5 * width, 2 * width * WIDE);
  const cop_transfer *transfer = transfer_of(haze, width / 3);
  const cop_shader shaders[2] = {cop_shader_composite(transfer), cop_shader_maximum(transfer)};
  for (int s = 0; s < 2; ++s) {
    double fill = 0;
    double colour[4];
    haze(NULL, summarise(self, shaders[s].blend, &fill), colour);
    assert_true(fill < 0.95);
    const double opacity = 1 - pow(0.7, s == 0 ? 3 * fill : 1);
    const picture drawn = draw(&body, shaders[s], 1, &seen);
    const uint8_t *pixel = drawn.pixels[WIDE / 2 - 1 + WIDE * (HIGH / 2 - 1)];
    assert_near(pixel[3], 255 * opacity, 0.6);
    assert_near(pixel[0], 255 * opacity * colour[0], 0.6);
  }
  cop_body_free(&body);
  fixture_free(self);
}

static picture draw_sketch(const cop_body *body, int64_t budget, const view *seen, int64_t *cells) {
  cop_context context = {0};
  cop_letter letter = {0};
  cop_sketch sketch;
  int64_t at = 0;
  const int levels = cop_sketch_levels(&context, body, 1, budget);
  (void)cop_letter_write(&context, &letter, (int64_t[3]){0}, sizeof(int64_t[3]));
  assert_true(cop_sketch_write(&context, body, levels, COP_BLEND_OVER, &letter));
  assert_true(cop_sketch_read(&context, &letter, &at, &sketch));
  assert_int_equal(at, letter.size);
  cop_body copy = body_of(&sketch.grid, sketch.scalar.field, sketch.fills);
  const picture drawn = draw(&copy, cop_shader_composite(transfer_of(haze, 1)), 0, seen);
  *cells = sketch.grid.id_count;
  cop_body_free(&copy);
  cop_sketch_free(&sketch);
  free(letter.data);
  return drawn;
}

static void check_sketches(const fixture *self) {
  if (self->dimension != 3 || self->grid.tree_count == 0) {
    return;
  }
  cop_body body = body_of(&self->grid, self->value, NULL);
  const view seen = view_of(self, self->spec.seed);
  const cop_shader shader = cop_shader_composite(transfer_of(haze, 1));
  int64_t cells = 0;
  const picture leaves = draw(&body, shader, 0, &seen);
  const picture whole = draw_sketch(&body, self->node_count, &seen, &cells);
  fixture_assert(self, count_different(&whole, &leaves, 1) == 0);
  view distant = seen;
  distant.parallel = true;
  const picture roots = draw(&body, shader, INFINITY, &distant);
  const picture least = draw_sketch(&body, 0, &distant, &cells);
  fixture_assert(self, count_different(&least, &roots, 1) == 0 && cells == self->grid.tree_count);
  (void)draw_sketch(&body, self->grid.tree_count + 100, &seen, &cells);
  fixture_assert(self, cells <= self->grid.tree_count + 100);
  cop_body_free(&body);
}

TEST(given_any_grid_when_sketched_expect_its_picture_at_the_levels_that_fit) {
  fixture_for_each(check_sketches);
}

static void decades(void *user, double value, double colour[4]) {
  (void)user;
  colour[0] = log10(fabs(value)) / 20 + 0.5;
}

TEST(given_a_logarithmic_range_when_tabled_expect_every_decade_resolved) {
  static cop_transfer table;
  for (int sign = -1; sign <= 1; sign += 2) {
    cop_context context = {0};
    const cop_range range = {fmin(sign * 1e-10, sign * 1e10), fmax(sign * 1e-10, sign * 1e10)};
    assert_true(cop_transfer_fill(&context, range, true, 1, decades, NULL, &table));
    for (int power = -10; power <= 10; ++power) {
      const int entry = cop_transfer_find(&table, sign * pow(10, power));
      assert_near(table.entries[entry].colour[0], power / 20.0 + 0.5, 0.001);
    }
  }
}

TEST(given_a_flat_grid_or_view_or_no_unit_distance_when_cast_expect_the_cause) {
  static cop_transfer table;
  cop_context context = {0};
  cop_body body;
  fixture *flat = fixture_from_spec(&(fixture_spec){"flat", {2, 2, 0}, 2, 2, .seed = 1});
  (void)cop_body_create(&context, &flat->grid, &(cop_scalar){flat->value, 0}, NULL, &body);
  assert_failed(&context, COP_BAD_INPUT, "2D, but a volume needs a 3D grid");
  cop_body_free(&body);
  fixture_free(flat);
  context = (cop_context){0};
  assert_false(cop_transfer_fill(&context, (cop_range){0, 1}, false, 0, haze, NULL, &table));
  assert_failed(&context, COP_BAD_INPUT, "unit distance is 0");
  context = (cop_context){0};
  view seen = along_z(0, 0, 1);
  seen.axes[0][0] = 0;
  (void)cast_view(&context, &(cop_scene){.shader = cop_shader_composite(&table)}, &seen);
  assert_failed(&context, COP_BAD_INPUT, "flattens the volume");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_any_grid_and_view_when_cast_expect_each_ray_integrated_over_the_leaves),
      cmocka_unit_test(given_rays_in_cell_faces_when_cast_expect_the_cells_on_one_side_of_them),
      cmocka_unit_test(
          given_bodies_interleaved_cell_by_cell_when_cast_expect_the_picture_of_the_whole),
      cmocka_unit_test(
          given_one_opacity_when_rays_run_in_cell_faces_expect_the_analytic_opacity_at_any_zoom),
      cmocka_unit_test(given_hidden_opaque_or_tiny_cells_when_cast_expect_no_visits_to_them),
      cmocka_unit_test(
          given_a_masked_tree_within_a_pixel_when_cast_expect_its_mean_thinned_or_its_maximum),
      cmocka_unit_test(given_any_grid_when_sketched_expect_its_picture_at_the_levels_that_fit),
      cmocka_unit_test(given_a_logarithmic_range_when_tabled_expect_every_decade_resolved),
      cmocka_unit_test(given_a_flat_grid_or_view_or_no_unit_distance_when_cast_expect_the_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
