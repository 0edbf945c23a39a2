/* Field lines and their convolution, against flows whose lines are known. */
#include "testing.h"

#include "LIC/cop_lic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 32, POINTS = (MOST + 1) * (MOST + 1) * (MOST + 1) + MOST * MOST * MOST };

typedef void (*field_fn)(const double at[3], double vector[3]);

/* How a cube, with its centre as corner 8, is cut into each type. */
static const struct {
  int cells;
  int size;
  int corners[6][8];
} CUTS[] = {
    {6, 4, {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}},
    {1, 8, {{0, 1, 2, 3, 4, 5, 6, 7}}},
    {1, 8, {{0, 1, 3, 2, 4, 5, 7, 6}}},
    {2, 6, {{0, 1, 2, 4, 5, 6}, {3, 2, 1, 7, 6, 5}}},
    {6,
     5,
     {{0, 2, 6, 4, 8},
      {1, 5, 7, 3, 8},
      {0, 4, 5, 1, 8},
      {2, 3, 7, 6, 8},
      {0, 1, 3, 2, 8},
      {4, 6, 7, 5, 8}}}};

static double points[POINTS][3];
static double vectors[POINTS][3];
static int32_t offsets[6 * MOST * MOST * MOST + 1];
static int32_t connectivity[30 * MOST * MOST * MOST];
static uint8_t types[6 * MOST * MOST * MOST];

static void place(int id, double i, double j, double k, int n, double warp, field_fn field) {
  const double at[3] = {2 * i / n - 1, 2 * j / n - 1, 2 * k / n - 1};
  for (int axis = 0; axis < 3; ++axis) {
    points[id][axis] = at[axis] + warp * sin(2 * at[(axis + 1) % 3] * (1 + at[(axis + 2) % 3]));
  }
  field(points[id], vectors[id]);
}

/* The cube from -1 to 1, warped unless it is of voxels. It lasts until the next call. */
static cop_flow_block cube(cop_cell_type type, int n, field_fn field) {
  const int side = n + 1;
  const int lattice = side * side * side;
  const double warp = type == COP_VOXEL ? 0 : 0.06;
  const int kind = (int)type - COP_TETRAHEDRON;
  int cells = 0;
  for (int id = 0; id < lattice; ++id) {
    const int at[3] = {id % side, id / side % side, id / side / side};
    place(id, at[0], at[1], at[2], n, warp, field);
  }
  for (int box = 0; box < n * n * n; ++box) {
    const int at[3] = {box % n, box / n % n, box / n / n};
    place(lattice + box, at[0] + 0.5, at[1] + 0.5, at[2] + 0.5, n, warp, field);
    for (int cut = 0; cut < CUTS[kind].cells; ++cut, ++cells) {
      types[cells] = (uint8_t)type;
      offsets[cells + 1] = offsets[cells] + CUTS[kind].size;
      for (int i = 0; i < CUTS[kind].size; ++i) {
        const int c = CUTS[kind].corners[cut][i];
        connectivity[offsets[cells] + i] =
            c == 8 ? lattice + box
                   : at[0] + c % 2 + side * (at[1] + c / 2 % 2 + side * (at[2] + c / 4));
      }
    }
  }
  return (cop_flow_block){
      .mesh = {COP_UNSTRUCTURED,
               {points, COP_FLOAT64, 3, .count = lattice + n * n * n},
               .offsets = {offsets, COP_INT32, 1, .count = cells + 1},
               .connectivity = {connectivity, COP_INT32, 1, .count = offsets[cells]}},
      .types = types,
      .vectors.values.field = {vectors, COP_FLOAT64, 3, .count = lattice + n * n * n}};
}

typedef enum lattice_kind { EVEN, UNEVEN, WARPED } lattice_kind;

/* The same cube as a structured grid. UNEVEN is rectilinear, and descends along y. */
static cop_flow_block lattice_of(lattice_kind kind, int n, field_fn field) {
  static double axes[3][MOST + 1];
  const int side = n + 1;
  for (int i = 0; i < 3 * side; ++i) {
    const int axis = i / side;
    const double even = 2.0 * (i % side) / n - 1;
    axes[axis][i % side] =
        kind == EVEN ? even : (even + 0.2 * (1 - even * even)) * (axis == 1 ? -1 : 1);
  }
  cop_flow_block block = cube(COP_HEXAHEDRON, n, field);
  block.mesh.points.count = block.vectors.values.field.count = side * side * side;
  block.types = NULL;
  block.mesh = kind == WARPED ? (cop_samples){COP_CURVILINEAR, block.mesh.points,
                                              .dimensions = {side, side, side}}
                              : (cop_samples){COP_RECTILINEAR, .dimensions = {side, side, side},
                                              .axes = {axes[0], axes[1], axes[2]}};
  for (int id = 0; kind != WARPED && id < side * side * side; ++id) {
    field((double[]){axes[0][id % side], axes[1][id / side % side], axes[2][id / side / side]},
          vectors[id]);
  }
  return block;
}

static cop_flow *flow_of(cop_flow_block block) {
  cop_context context = {0};
  cop_flow *flow = cop_flow_create(&context, &block, 1);
  assert_string_equal(context.message, "");
  return flow;
}

static void helix(const double at[3], double vector[3]) {
  vector[0] = -at[1], vector[1] = at[0], vector[2] = 0.1;
}

static void uniform(const double at[3], double vector[3]) {
  (void)at;
  vector[0] = 2e-25, vector[1] = -1e-25, vector[2] = 2e-25;
}

static void sink(const double at[3], double vector[3]) {
  vector[0] = 0.1 - at[0], vector[1] = -at[1], vector[2] = at[0] < -0.7 ? NAN : -at[2];
}

/* The mean distance of 50 lines' ends from the true helix's, and of their radii. */
static void helix_errors(cop_flow_block block, double errors[2]) {
  cop_flow *flow = flow_of(block);
  errors[0] = errors[1] = 0;
  for (int s = 0; s < 50; ++s) {
    const double radius = 0.5 + 0.005 * s;
    const double length = s % 2 ? 3 : -3;
    const double turn = length / hypot(radius, 0.1);
    double end[1][3];
    assert_int_equal(
        cop_flow_line(flow, (double[]){radius * cos(s), radius * sin(s), 0}, length, 1, end), 1);
    errors[0] +=
        hypot(hypot(end[0][0] - radius * cos(s + turn), end[0][1] - radius * sin(s + turn)),
              end[0][2] - 0.1 * turn) /
        50;
    errors[1] += fabs(hypot(end[0][0], end[0][1]) - radius) / 50;
  }
  cop_flow_free(flow);
}

static void expect_second_order(const double coarse[2], const double fine[2]) {
  print_message("%g %g, then %g %g\n", coarse[0], coarse[1], fine[0], fine[1]);
  const double bound = 3 * pow(2.0 / 32 / 0.6, 2) / 6;      /* length (step / radius)^2 / 6 */
  assert_true(fine[0] < bound && fine[0] < coarse[0] / 10); /* first order would give 4 */
  assert_true(fine[1] < bound && fine[1] < coarse[1] / 10);
}

static void each_cell_type_follows_a_helix_to_second_order(void **state) {
  (void)state;
  for (cop_cell_type type = COP_TETRAHEDRON; type <= COP_PYRAMID; ++type) {
    double errors[2][2];
    helix_errors(cube(type, 8, helix), errors[0]);
    helix_errors(cube(type, 32, helix), errors[1]);
    expect_second_order(errors[0], errors[1]);
  }
}

static void each_structured_grid_follows_a_helix_to_second_order(void **state) {
  (void)state;
  for (lattice_kind kind = EVEN; kind <= WARPED; ++kind) {
    double errors[2][2];
    helix_errors(lattice_of(kind, 8, helix), errors[0]);
    helix_errors(lattice_of(kind, 32, helix), errors[1]);
    expect_second_order(errors[0], errors[1]);
  }
}

static double convolution(const cop_lic_options *options, const double at[3]) {
  double sum = 0;
  double total = 0;
  for (int i = 0; i < 600; ++i) {
    const double along = (i + 0.5) / 600;
    const double weights[3] = {1, pow(sin(acos(-1) * along), 2), 1 - along};
    const double s = (along - 0.5) * options->length / 3;
    sum += weights[options->kernel] *
           cop_lic_noise(options, (double[]){at[0] + 2 * s, at[1] - s, at[2] + 2 * s});
    total += weights[options->kernel];
  }
  return sum / total;
}

static void a_uniform_field_gives_the_convolution_along_a_straight_line(void **state) {
  (void)state;
  cop_flow *flow = flow_of(cube(COP_WEDGE, 7, uniform));
  for (cop_kernel kernel = COP_KERNEL_BOX; kernel <= COP_KERNEL_ASYMMETRIC; ++kernel) {
    const cop_lic_options options = {9, 0.5, 0.8, kernel, 5};
    cop_context context = {0};
    cop_lic_image image = {{17, 17, 17}, .extent = {4, 11, 4, 11, 4, 11}};
    assert_int_equal(cop_lic_sample(&context, flow, &options, &image), COP_OK);
    double error = 0;
    double size = 0;
    for (int id = 0; id < 512; ++id) {
      double at[3];
      for (int axis = 0; axis < 3; ++axis) {
        at[axis] = image.origin[axis] + (4 + (id >> 3 * axis & 7)) * image.spacing[axis];
      }
      const double expected = convolution(&options, at);
      error += fabs(((const float *)image.values.data)[id] - expected);
      size += expected;
    }
    print_message("kernel %d: %g of %g\n", kernel, error, size);
    assert_true(size > 15 && error < 0.06 * size);
    cop_array_free(&image.values);
    cop_array_free(&image.speeds);
    cop_array_free(&image.valid);
  }
  cop_flow_free(flow);
}

static void walls_sinks_nan_and_flat_cells_end_a_line(void **state) {
  (void)state;
  double line[100][3];
  cop_flow *flow = flow_of(cube(COP_VOXEL, 8, uniform));
  assert_int_equal(cop_flow_line(flow, (double[]){0, 0, -0.1}, 4, 100, line), 37);
  assert_int_equal(cop_flow_line(flow, (double[]){0, 0, 1.1}, 4, 100, line), 0);
  cop_flow_free(flow);
  flow = flow_of(cube(COP_VOXEL, 8, sink));
  assert_int_equal(cop_flow_line(flow, (double[]){0.1, 0.515, 0}, 1, 100, line), 51);
  assert_int_equal(cop_flow_line(flow, (double[]){0.005, 0, 0}, -1, 100, line), 50);
  cop_flow_free(flow);
  const cop_flow_block flat = cube(COP_TETRAHEDRON, 4, uniform);
  for (int id = 0; id < flat.mesh.points.count; ++id) {
    points[id][2] = 0;
  }
  flow = flow_of(flat);
  assert_int_equal(cop_flow_line(flow, (double[]){0.1, 0.1, 0}, 1, 100, line), 0);
  cop_flow_free(flow);
}

static void a_wrong_cell_is_named(void **state) {
  (void)state;
  const cop_flow_block block = cube(COP_WEDGE, 2, helix);
  for (int i = 0; i < 2; ++i) {
    cop_context context = {0};
    types[3] = i ? 24 : COP_PYRAMID;
    assert_null(cop_flow_create(&context, &block, 1));
    assert_non_null(strstr(context.message, i ? "type 24" : "Cell 3 has 6 points"));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_cell_type_follows_a_helix_to_second_order),
      cmocka_unit_test(each_structured_grid_follows_a_helix_to_second_order),
      cmocka_unit_test(a_uniform_field_gives_the_convolution_along_a_straight_line),
      cmocka_unit_test(walls_sinks_nan_and_flat_cells_end_a_line),
      cmocka_unit_test(a_wrong_cell_is_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
