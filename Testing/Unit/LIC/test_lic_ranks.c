/* LIC of a graded curvilinear grid, shared among ranks, against the whole on one. */
#include "any_ranks.h"

#include "Grid/cop_collective.h"
#include "LIC/cop_lic_cast.h"
#include "LIC/cop_lic_partition.h"

enum { SIDE = 21, PLANE = SIDE * SIDE, PIXELS = 48 };

static const cop_lic_options LIC = {8, 0.8, 0.6, COP_KERNEL_SMOOTH, 3};
static double points[SIDE * PLANE][3];
static double vectors[SIDE * PLANE][3];

/* Cells shrink towards x = -1, so equal volumes have unequal costs. */
static cop_flow_block slab_of(int part, int parts) {
  for (int id = 0; id < SIDE * PLANE; ++id) {
    const int index[3] = {id % SIDE, id / SIDE % SIDE, id / PLANE};
    double *at = points[id];
    at[0] = 2 * pow(index[0] / (SIDE - 1.0), 3) - 1;
    at[1] = 2 * index[1] / (SIDE - 1.0) - 1;
    at[2] = 1.8 * index[2] / (SIDE - 1.0) - 0.9 + 0.1 * sin(2 * at[1]);
    vectors[id][0] = 1.5 - at[1], vectors[id][1] = at[0], vectors[id][2] = 0.3;
  }
  const int first = (SIDE - 1) * part / parts;
  const int planes = (SIDE - 1) * (part + 1) / parts - first + 1;
  const int count = planes * PLANE;
  return (cop_flow_block){
      .mesh = {COP_CURVILINEAR,
               {points[first * PLANE], COP_FLOAT64, 3, .count = count},
               .dimensions = {SIDE, SIDE, planes}},
      .vectors.values.field = {vectors[first * PLANE], COP_FLOAT64, 3, .count = count}};
}

static cop_flow *share_out(cop_context *context, cop_lic_balance balance, cop_lic_share *share) {
  const cop_flow_block slab = slab_of(cop_rank(context), cop_rank_count(context));
  const cop_field *moving = &slab.vectors.values.field;
  const cop_lic_partition_options options = {LIC,    balance, COP_GHOSTS_BY_LAYERS, 30, 1, 0,
                                             moving, moving};
  cop_flow *flow = cop_flow_create(context, &slab, 1);
  assert_int_equal(cop_lic_partition(context, flow, &options, share), COP_OK);
  cop_flow_free(flow);
  const cop_flow_block block = cop_lic_share_view(share, 0, false);
  return cop_flow_create(context, &block, 1);
}

static void white(void *user, double value, double colour[4]) {
  (void)user, (void)value;
  colour[0] = colour[1] = colour[2] = colour[3] = 1;
}

static const cop_camera ALONG_Z = {.clip = {{1}, {0, 1}, {0, 0, 0.5}, {0, 0, 0, 1}},
                                   .size = {PIXELS, PIXELS}};

/* Takes the flow. */
static cop_shot picture_by(cop_camera camera, cop_context *context, cop_flow *flow,
                           double tolerance) {
  static cop_transfer transfer;
  cop_bricks *bricks = cop_bricks_create(context, flow);
  cop_shot frame;
  assert_true(cop_shot_create(context, PIXELS, PIXELS, &frame));
  assert_true(cop_transfer_fill(context, (cop_range){0, 1}, false, 1, white, NULL, &transfer));
  for (int pixel = 0; pixel < PIXELS * PIXELS; ++pixel) {
    frame.depths[pixel] = 1;
  }
  const cop_lic_look look = {LIC, &transfer, {0, 0}, 0, 2, 0.5, tolerance};
  const cop_window window = {{0, 0}, {PIXELS, PIXELS}, 1};
  assert_int_equal(cop_lic_cast(context, bricks, &look, &camera, &window, 0, &frame, NULL), COP_OK);
  free(bricks);
  cop_flow_free(flow);
  return frame;
}

static cop_shot picture_of(cop_context *context, cop_flow *flow, double tolerance) {
  return picture_by(ALONG_Z, context, flow, tolerance);
}

static cop_shot whole_picture(int threads, double tolerance) {
  cop_context alone = {.threads = threads};
  const cop_flow_block whole = slab_of(0, 1);
  return picture_of(&alone, cop_flow_create(&alone, &whole, 1), tolerance);
}

/* The mean difference of their reds, over the mean red. Takes both. */
static double difference(cop_shot one, cop_shot other) {
  double gap = 0;
  double sum = 0;
  for (int pixel = 0; pixel < PIXELS * PIXELS; ++pixel) {
    gap += abs(one.pixels[pixel][0] - other.pixels[pixel][0]);
    sum += other.pixels[pixel][0];
  }
  cop_shot_free(&one);
  cop_shot_free(&other);
  return gap / sum;
}

TEST(given_interpolated_lines_expect_nearly_the_picture_of_traced_ones_on_any_threads) {
  const double gap = difference(whole_picture(1, 0.15), whole_picture(1, 0));
  assert_true(gap > 0 && gap < 0.05);
  assert_true(difference(whole_picture(3, 0.15), whole_picture(1, 0.15)) == 0);
}

TEST(given_enough_ghosts_expect_the_picture_of_the_whole) {
  cop_context context = {.comm = world};
  cop_lic_share share;
  cop_shot frame = picture_of(&context, share_out(&context, COP_EQUAL_COST, &share), 0.15);
  if (cop_rank(&context) == 0) {
    assert_true(difference(frame, whole_picture(1, 0.15)) < 2e-3);
  } else {
    cop_shot_free(&frame);
  }
  cop_lic_share_free(&share);
}

enum { CUBE = 3, CUBE_POINTS = (CUBE + 1) * (CUBE + 1) * (CUBE + 1) };

/* A cube of wide cells with a flow along z, turned about z. Each rank owns some columns of cells
 * and has the rest as ghosts, so every rank gives a sample the same value. */
static cop_flow *cube_of(cop_context *context, bool rectilinear, double turn) {
  static const double faces[CUBE + 1] = {-0.9, -0.25, 0.25, 0.9};
  static uint8_t flags[CUBE * CUBE * CUBE];
  for (int id = 0; id < CUBE_POINTS; ++id) {
    const double x = faces[id % (CUBE + 1)];
    const double y = faces[id / (CUBE + 1) % (CUBE + 1)];
    points[id][0] = x * cos(turn) - y * sin(turn);
    points[id][1] = x * sin(turn) + y * cos(turn);
    points[id][2] = faces[id / (CUBE + 1) / (CUBE + 1)];
    vectors[id][0] = vectors[id][1] = 0, vectors[id][2] = 1;
  }
  for (int cell = 0; cell < CUBE * CUBE * CUBE; ++cell) {
    const int owner = (cell % CUBE + cell / CUBE % CUBE) % cop_rank_count(context);
    flags[cell] = owner == cop_rank(context) ? 0 : COP_GHOST;
  }
  cop_flow_block block = {.mesh = {COP_CURVILINEAR,
                                   {points, COP_FLOAT64, 3, .count = CUBE_POINTS},
                                   .dimensions = {CUBE + 1, CUBE + 1, CUBE + 1},
                                   .cell_flags = flags},
                          .vectors.values.field = {vectors, COP_FLOAT64, 3, .count = CUBE_POINTS}};
  if (rectilinear) {
    block.mesh.shape = COP_RECTILINEAR;
    block.mesh.axes[0] = block.mesh.axes[1] = block.mesh.axes[2] = faces;
  }
  return cop_flow_create(context, &block, 1);
}

TEST(given_rays_in_the_faces_between_ranks_expect_each_sample_taken_once) {
  for (int trial = 0; trial < 6; ++trial) {
    const double turn = trial / 2 == 2 ? 0.4 : 0;
    cop_camera camera = ALONG_Z;
    camera.clip[0][0] = camera.clip[1][1] = cos(turn);
    camera.clip[0][1] = sin(turn);
    camera.clip[1][0] = -sin(turn);
    /* The faces at 0.25 pass through the pixels' centres, or through their nudged rays. */
    camera.clip[0][3] = (1 + 2 * COP_NUDGE_X * (trial % 2)) / PIXELS;
    camera.clip[1][3] = (1 + 2 * COP_NUDGE_Y * (trial % 2)) / PIXELS;
    cop_context context = {.comm = world};
    cop_context alone = {0};
    cop_shot shared = picture_by(camera, &context, cube_of(&context, trial < 2, turn), 0);
    cop_shot whole = picture_by(camera, &alone, cube_of(&alone, trial < 2, turn), 0);
    int lit = 0;
    for (int pixel = 0; cop_rank(&context) == 0 && pixel < PIXELS * PIXELS; ++pixel) {
      assert_near(shared.pixels[pixel][3], whole.pixels[pixel][3], 2);
      lit += pixel % PIXELS == PIXELS / 2 + 6 && whole.pixels[pixel][3] > 20;
    }
    assert_true(cop_rank(&context) > 0 || lit > 3);
    cop_shot_free(&shared);
    cop_shot_free(&whole);
  }
}

/* The most integration steps of a rank over their mean. */
static double excess_by(cop_lic_balance balance) {
  cop_context context = {.comm = world};
  cop_lic_share share;
  cop_flow *flow = share_out(&context, balance, &share);
  cop_lic_image image = {{24, 24, 24}, .extent = {0, -1}};
  assert_int_equal(cop_lic_sample(&context, flow, &LIC, &image), COP_OK);
  int64_t most = image.steps;
  assert_true(cop_reduce_integers(&context, &most, 1, COP_REDUCE_MAX));
  assert_true(cop_reduce_integers(&context, &image.steps, 1, COP_REDUCE_SUM));
  cop_array_free(&image.values);
  cop_array_free(&image.speeds);
  cop_array_free(&image.valid);
  cop_flow_free(flow);
  cop_lic_share_free(&share);
  return (double)most * cop_rank_count(&context) / (double)image.steps;
}

TEST(given_graded_cells_expect_cost_to_balance_the_real_steps_best) {
  const double by_cost = excess_by(COP_EQUAL_COST);
  assert_true(by_cost < 1.15);
  assert_true(by_cost <= excess_by(COP_EQUAL_NODES));
  assert_true(by_cost <= excess_by(COP_EQUAL_VOLUME));
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(
          given_interpolated_lines_expect_nearly_the_picture_of_traced_ones_on_any_threads),
      cmocka_unit_test(given_enough_ghosts_expect_the_picture_of_the_whole),
      cmocka_unit_test(given_rays_in_the_faces_between_ranks_expect_each_sample_taken_once),
      cmocka_unit_test(given_graded_cells_expect_cost_to_balance_the_real_steps_best)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return run_on_any_ranks(run_all);
}
