#include "contour_check.h"
#include "dual_oracle.h"

static const double ZERO = 0;
static const cop_contour_options AT_ZERO = {.isovalues = &ZERO, .isovalue_count = 1};

static void check_plain(const fixture *self) {
  cop_field fields[FIXTURE_TYPES];
  memcpy(fields, self->typed, sizeof fields);
  fields[COP_INT16].categorical = true;
  request ask = {.options = AT_ZERO, .fields = fields};
  ask.options.field_count = FIXTURE_TYPES;
  check_against_oracle(self, &ask);
}

TEST(given_any_grid_when_contoured_expect_the_oracles_contour) {
  fixture_for_each(check_plain);
}

static void check_extended(const fixture *self) {
  request ask = {.options = AT_ZERO};
  ask.options.extend_to_boundary = true;
  check_against_oracle(self, &ask);
}

TEST(given_any_grid_when_extended_to_the_boundary_expect_the_oracles_contour) {
  fixture_for_each(check_extended);
}

TEST(given_each_type_when_a_component_is_contoured_expect_the_oracles_contour) {
  fixture *self = fixture_named("masked_nodes");
  for (int type = 0; type < FIXTURE_TYPES; ++type) {
    const request ask = {
        .field = &self->typed[type],
        .component = 1,
        .options = {.isovalues = &(double){fixture_middle(type)}, .isovalue_count = 1}};
    check_against_oracle(self, &ask);
  }
  fixture_free(self);
}

/* Large enough for many patches, with seeds below the roots and leaves larger than seeds. */
static const fixture_spec LARGE[] = {
    {"large", {2, 1, 1}, 2, 8, .values = VALUES_NOISE, .seed = 3},
    {"large_smooth", {1, 1, 1}, 2, 6, .shape = SHAPE_FULL},
    {"large_ties", {1, 2, 1}, 3, 4, SHAPE_FULL, MASK_LEAVES, .values = VALUES_TIES},
    {"large_plane", {1, 0, 2}, 2, 12, .values = VALUES_NOISE, .seed = 5},
    {"large_line", {0, 2, 0}, 3, 9, .shape = SHAPE_FULL, .values = VALUES_NOISE}};

TEST(given_large_grids_when_contoured_in_patches_expect_the_oracles_contour) {
  for (size_t i = 0; i < sizeof LARGE / sizeof *LARGE; ++i) {
    fixture *self = fixture_from_spec(&LARGE[i]);
    fixture_assert(self, self->node_count > 8000);
    check_extended(self);
    fixture_free(self);
  }
}

TEST(given_any_thread_count_when_contoured_expect_the_same_bytes) {
  static const double isovalues[] = {0, 0.4, -0.3};
  fixture *self = fixture_from_spec(&LARGE[0]);
  request ask = {.threads = 1,
                 .fields = &self->vector,
                 .options = {isovalues, 3, .field_count = 1, .normals = true}};
  cop_mesh first = contour(self, &ask);
  for (ask.threads = 2; ask.threads < 9; ask.threads += 3) {
    cop_mesh mesh = contour(self, &ask);
    assert_true(same_array(&mesh.points, &first.points) &&
                same_array(&mesh.normals, &first.normals) &&
                same_array(&mesh.connectivity, &first.connectivity) &&
                same_array(&mesh.point_arrays[1], &first.point_arrays[1]));
    cop_mesh_free(&mesh);
  }
  cop_mesh_free(&first);
  fixture_free(self);
}

TEST(given_several_isovalues_when_contoured_expect_each_contour_once) {
  static const double isovalues[] = {0.25, -0.5, 0.25, 7};
  fixture *self = fixture_named("binary_noise");
  cop_mesh mesh = contour(self, &(request){.options = {isovalues, .isovalue_count = 4}});
  dual_contour first = dual_contour_of(self, &self->value, 0, 0.25, false);
  dual_contour second = dual_contour_of(self, &self->value, 0, -0.5, false);
  assert_int_equal(mesh.offsets.count - 1, first.simplex_count + second.simplex_count);
  for (int c = 0; c < mesh.connectivity.count; ++c) {
    const double *values = mesh.point_arrays[0].data;
    assert_true(values[cop_mesh_index(&mesh.connectivity, c)] ==
                (c < 3 * first.simplex_count ? 0.25 : -0.5));
  }
  dual_contour_free(&first);
  dual_contour_free(&second);
  cop_mesh_free(&mesh);
  fixture_free(self);
}

TEST(given_a_linear_field_when_contoured_expect_a_plane_facing_down_the_slope) {
  static const double slope[3] = {2.0 / 7, -3.0 / 7, 6.0 / 7};
  static const double isovalue = 1.01;
  for (fixture_axes axes = AXES_EVEN; axes <= AXES_DESCENDING; ++axes) {
    fixture *self =
        fixture_from_spec(&(fixture_spec){"linear", {3, 3, 3}, 2, 4, SHAPE_FULL, .axes = axes});
    for (const fixture_node *node = self->nodes; node < self->nodes + self->node_count; ++node) {
      double *value = (double *)self->value.data + node->id;
      *value = 0;
      for (int axis = 0; axis < 3; ++axis) {
        *value += slope[axis] * (node->low[axis] + node->high[axis]) / 2;
      }
    }
    cop_mesh mesh = contour(self, &(request){.options = {&isovalue, 1, .normals = true}});
    assert_true(mesh.points.count > 100);
    for (int i = 0; i < 3 * mesh.points.count; ++i) {
      assert_near(((const float *)mesh.normals.data)[i], -slope[i % 3], 1e-5);
    }
    cop_mesh_free(&mesh);
    fixture_free(self);
  }
}

TEST(given_patches_when_normals_are_asked_for_expect_the_mean_of_all_triangles_at_a_point) {
  fixture *self = fixture_from_spec(&LARGE[0]);
  cop_mesh mesh = contour(self, &(request){.options = {&ZERO, 1, .normals = true}});
  double(*sums)[3] = fixture_alloc(mesh.points.count, sizeof *sums);
  for (int c = 0; c < mesh.connectivity.count; ++c) {
    double area[3];
    area_of(&mesh, c / 3, area);
    for (int axis = 0; axis < 3; ++axis) {
      sums[cop_mesh_index(&mesh.connectivity, c)][axis] += area[axis];
    }
  }
  for (int i = 0; i < 3 * mesh.points.count; ++i) {
    const double *sum = sums[i / 3];
    assert_true(fabs(((const float *)mesh.normals.data)[i] -
                     sum[i % 3] / hypot(sum[0], hypot(sum[1], sum[2]))) < 1e-6);
  }
  free(sums);
  cop_mesh_free(&mesh);
  fixture_free(self);
}

TEST(given_bad_input_when_contoured_expect_the_cause_and_no_mesh) {
  static const double nan = NAN;
  fixture *self = fixture_named("binary");
  cop_mesh mesh;
  cop_context context =
      try_contour(self, &(request){.options = {&nan, .isovalue_count = 1}}, &mesh);
  assert_failed(&context, COP_BAD_INPUT, "must be finite");
  context = try_contour(self, &(request){.component = 1, .options = AT_ZERO}, &mesh);
  assert_failed(&context, COP_BAD_INPUT, "'value' has no component 1");
  context = (cop_context){0};
  (void)cop_contour(&context, &(cop_contour_piece){&self->grid, .scalar = {self->value, 0}}, 1,
                    &AT_ZERO, &mesh);
  assert_failed(&context, COP_BAD_INPUT, "range index");
  assert_null(mesh.points.data);
  fixture_free(self);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(given_any_grid_when_contoured_expect_the_oracles_contour),
      cmocka_unit_test(given_any_grid_when_extended_to_the_boundary_expect_the_oracles_contour),
      cmocka_unit_test(given_each_type_when_a_component_is_contoured_expect_the_oracles_contour),
      cmocka_unit_test(given_large_grids_when_contoured_in_patches_expect_the_oracles_contour),
      cmocka_unit_test(given_any_thread_count_when_contoured_expect_the_same_bytes),
      cmocka_unit_test(given_several_isovalues_when_contoured_expect_each_contour_once),
      cmocka_unit_test(given_a_linear_field_when_contoured_expect_a_plane_facing_down_the_slope),
      cmocka_unit_test(
          given_patches_when_normals_are_asked_for_expect_the_mean_of_all_triangles_at_a_point),
      cmocka_unit_test(given_bad_input_when_contoured_expect_the_cause_and_no_mesh),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
