/* LIC on a curvilinear grid from a file, taken as unstructured hexahedra.
 *
 *   lic_speed lines|balance|ghosts FILE
 *
 * The file has 3 dimensions, then points, vectors and SEEDS seeds, all as doubles. */
#include "Grid/cop_collective.h"
#include "LIC/cop_convolver.h"
#include "LIC/cop_lic_cast.h"
#include "LIC/cop_lic_partition.h"
#include "measure.h"

#include <mpi.h>

enum { SEEDS = 20000, PICTURE = 96 };

static cop_context context;
static const cop_lic_options LIC = {.sparsity = 0.97, .kernel = COP_KERNEL_SMOOTH};

static void require(bool fine) {
  if (!fine || !cop_ok(&context)) {
    (void)fprintf(stderr, "lic_speed failed: %s\n", context.message);
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

/* One of `parts` slabs. */
static cop_flow_block slab_of(const double *file, int part, int parts) {
  const int layers = (int)file[2] - 1;
  const int64_t plane = (int64_t)(file[0] * file[1]);
  const int first = layers * part / parts;
  const int count = layers * (part + 1) / parts - first + 1;
  const cop_field points = {file + 3 + 3 * plane * first, COP_FLOAT64, 3, .count = plane * count};
  cop_flow_block block = {
      .mesh = {COP_CURVILINEAR, points, .dimensions = {(int)file[0], (int)file[1], count}},
      .vectors.values.field = points};
  block.vectors.values.field.data = (const double *)points.data + 3 * plane * (layers + 1);
  return block;
}

static cop_flow *partition(const cop_flow_block *slab, cop_lic_partition_options options,
                           cop_lic_share *share) {
  cop_flow *flow = cop_flow_create(&context, slab, 1);
  require(flow);
  options.point_field_count = 1;
  options.likes = options.fields = &slab->vectors.values.field;
  require(cop_lic_partition(&context, flow, &options, share) == COP_OK);
  cop_flow_free(flow);
  const cop_flow_block block = cop_lic_share_view(share, 0, false);
  flow = cop_flow_create(&context, &block, 1);
  require(flow);
  return flow;
}

typedef struct tracing {
  const cop_flow *flow;
  const double *seeds;
  double drift;
} tracing;

/* The field turns about z, so a line of length 2 should keep its radius. */
static void trace(void *user) {
  enum { POINTS = 64 };
  tracing *self = user;
  double drift = 0;
#pragma omp parallel for schedule(dynamic, 64) reduction(+ : drift)
  for (int s = 0; s < SEEDS; ++s) {
    double line[POINTS][3];
    const double *seed = self->seeds + 3 * s;
    drift += cop_flow_line(self->flow, seed, 2, POINTS, line) == POINTS
                 ? fabs(hypot(line[POINTS - 1][0], line[POINTS - 1][1]) - hypot(seed[0], seed[1]))
                 : NAN;
  }
  self->drift = drift / SEEDS;
}

static void time_lines(const double *file, const cop_flow_block *slab) {
  cop_lic_share share;
  tracing job = {partition(slab, (cop_lic_partition_options){.ghost_layers = 0}, &share),
                 file + 3 + 6 * slab->mesh.points.count, 0};
  const cost best = best_of(7, trace, &job);
  put_cost("lines", best, job.drift);
}

static void count_steps(const cop_flow_block *slab) {
  for (cop_lic_balance balance = COP_EQUAL_NODES; balance <= COP_EQUAL_COST; ++balance) {
    cop_lic_share share;
    cop_flow *flow = partition(
        slab, (cop_lic_partition_options){.balance = balance, .ghost_layers = 24}, &share);
    cop_lic_image image = {{80, 80, 80}, .extent = {0, -1}};
    cop_lic_options as_in_pictures = LIC;
    as_in_pictures.frequency = cop_convolver_frequency(flow);
    require(cop_lic_sample(&context, flow, &as_in_pictures, &image) == COP_OK);
    int64_t *steps = cop_gather_all(&context, &image.steps, sizeof image.steps);
    for (int rank = 0; steps && cop_rank(&context) == 0 && rank < cop_rank_count(&context);
         ++rank) {
      (void)printf("\"%d %d\": %g, ", (int)balance, rank, (double)steps[rank]);
    }
    free(steps);
    cop_flow_free(flow);
    cop_lic_share_free(&share);
  }
}

static void white(void *user, double value, double colour[4]) {
  (void)user, (void)value;
  colour[0] = colour[1] = colour[2] = colour[3] = 1;
}

/* An oblique parallel view, which rank 0 gets. */
static cop_shot picture_of(cop_context *where, const cop_flow *flow) {
  static const double TURN[3][3] = {{0.8, 0.6, 0}, {-0.36, 0.48, 0.8}, {0.48, -0.64, 0.6}};
  static cop_transfer transfer;
  const double *ends = cop_flow_bounds(flow);
  const double radius = hypot(hypot(ends[1] - ends[0], ends[3] - ends[2]), ends[5] - ends[4]) / 2;
  cop_camera camera = {.clip[3][3] = 1, .size = {PICTURE, PICTURE}};
  for (int i = 0; i < 9; ++i) {
    camera.clip[i / 3][i % 3] = TURN[i / 3][i % 3] / radius;
    camera.clip[i / 3][3] -=
        TURN[i / 3][i % 3] / radius * (ends[i % 3 * 2] + ends[i % 3 * 2 + 1]) / 2;
  }
  cop_shot frame;
  cop_bricks *bricks = cop_bricks_create(where, flow);
  require(bricks && cop_shot_create(where, PICTURE, PICTURE, &frame) &&
          cop_transfer_fill(where, (cop_range){0, 1}, false, 1, white, NULL, &transfer));
  for (int pixel = 0; pixel < PICTURE * PICTURE; ++pixel) {
    frame.depths[pixel] = 1;
  }
  const cop_lic_look look = {LIC, &transfer, {0, 0}, 0, 8, 0.5, 0};
  const cop_window window = {{0, 0}, {PICTURE, PICTURE}, 1};
  require(cop_lic_cast(where, bricks, &look, &camera, &window, 0, &frame, NULL) == COP_OK);
  free(bricks);
  return frame;
}

static void compare_ghosts(const double *file, const cop_flow_block *slab) {
  static const int LAYERS[] = {0, 1, 2, 3, 4, 6, 8, 12, 20};
  cop_context alone = {0};
  const cop_flow_block whole = slab_of(file, 0, 1);
  const cop_shot truth =
      cop_rank(&context) ? (cop_shot){0} : picture_of(&alone, cop_flow_create(&alone, &whole, 1));
  for (int run = 0; run < 18; ++run) {
    const cop_lic_partition_options options = {
        .balance = COP_EQUAL_COST, .ghost_method = run / 9, .ghost_layers = LAYERS[run % 9]};
    cop_lic_share share;
    cop_flow *flow = partition(slab, options, &share);
    cop_shot frame = picture_of(&context, flow);
    double ghosts = 0;
    double squares = 0;
    for (int rank = 0; rank < cop_rank_count(&context); ++rank) {
      ghosts += share.loads[rank].ghosts;
    }
    for (int pixel = 0; truth.pixels && pixel < PICTURE * PICTURE; ++pixel) {
      squares += pow(frame.pixels[pixel][0] - truth.pixels[pixel][0], 2);
    }
    if (truth.pixels) {
      (void)printf("\"%d %d\": [%g, %g], ", run / 9, options.ghost_layers, ghosts,
                   sqrt(squares) / PICTURE);
    }
    cop_shot_free(&frame);
    cop_flow_free(flow);
    cop_lic_share_free(&share);
  }
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  require(argc == 3 && !cop_comm_create(&context, MPI_Comm_c2f(MPI_COMM_WORLD), &context.comm));
  static double file[1 << 22];
  FILE *stream = fopen(argv[2], "rb");
  require(stream && fread(file, sizeof *file, 1 << 22, stream) > 3 && fclose(stream) == 0);
  const cop_flow_block slab = slab_of(file, cop_rank(&context), cop_rank_count(&context));
  (void)printf("%s", cop_rank(&context) ? "" : "FIGURES {");
  if (strcmp(argv[1], "lines") == 0) {
    time_lines(file, &slab);
  } else if (strcmp(argv[1], "balance") == 0) {
    count_steps(&slab);
  } else {
    compare_ghosts(file, &slab);
  }
  (void)printf("%s", cop_rank(&context) ? "" : "\"\": 0}\n");
  MPI_Finalize();
  return 0;
}
