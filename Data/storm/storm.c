/* A toy storm, for trying Coppice Block Triage in situ.
 *
 *   mpiexec -n 4 storm pipeline.py [STEPS [CELLS]]
 *
 * Rain cells are born around a drifting vortex, circle it and grow. Every rank moves all cells, and
 * fills in the radar reflectivity of its own columns of a box of CELLS x CELLS x CELLS / 4. */
#include "adaptor.h"

#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { FIRST_CELLS = 60, BIRTHS = 3 };

/* In widths of the box. */
typedef struct rain_cell {
  double at[3];
  double radius;
} rain_cell;

typedef struct storm {
  double eye[2];
  rain_cell *cells;
  int count;
} storm;

static double fraction_of(double value) {
  return value - floor(value);
}

/* Irrational steps scatter the cells alike on every rank. */
static void add_cell(storm *self) {
  const int n = ++self->count;
  const double distance = 0.03 + 0.014 * sqrt(n);
  self->cells[n - 1] =
      (rain_cell){{self->eye[0] + distance * cos(2.4 * n), self->eye[1] + distance * sin(2.4 * n),
                   0.04 + 0.16 * fraction_of(0.7549 * n)},
                  0.014 + 0.008 * fraction_of(0.5698 * n)};
}

static void advance(storm *self) {
  const double wind[2] = {0.005, 0.003};
  for (rain_cell *cell = self->cells; cell != self->cells + self->count; ++cell) {
    const double x = cell->at[0] - self->eye[0];
    const double y = cell->at[1] - self->eye[1];
    const double turn = 0.01 / (0.05 + hypot(x, y));
    cell->at[0] = self->eye[0] + wind[0] + x * cos(turn) - y * sin(turn);
    cell->at[1] = self->eye[1] + wind[1] + x * sin(turn) + y * cos(turn);
    cell->radius += 0.02 * (0.03 - cell->radius);
  }
  self->eye[0] += wind[0];
  self->eye[1] += wind[1];
  for (int birth = 0; birth < BIRTHS; ++birth) {
    add_cell(self);
  }
}

/* 60 dBZ at a cell's centre, 45 at about its radius, and -20 in clear air. */
static void add_echo(const rain_cell *cell, int cells, const int extent[6], float *dbz) {
  int box[6];
  for (int side = 0; side < 6; side += 2) {
    box[side] = (int)fmax(extent[side], (cell->at[side / 2] - 2.4 * cell->radius) * cells);
    box[side + 1] = (int)fmin(extent[side + 1], (cell->at[side / 2] + 2.4 * cell->radius) * cells);
  }
  for (int k = box[4]; k <= box[5]; ++k) {
    for (int j = box[2]; j <= box[3]; ++j) {
      float *row = dbz + ((size_t)k * (extent[3] - extent[2] + 1) + j - extent[2]) *
                             (extent[1] - extent[0] + 1);
      for (int i = box[0]; i <= box[1]; ++i) {
        const double x = (double)i / cells - cell->at[0];
        const double y = (double)j / cells - cell->at[1];
        const double z = (double)k / cells - cell->at[2];
        const double echo = 60 - 15 * (x * x + y * y + z * z) / (cell->radius * cell->radius);
        row[i - extent[0]] = fmaxf(row[i - extent[0]], (float)echo);
      }
    }
  }
}

static bool simulate(int steps, int cells) {
  int rank;
  int ranks;
  int tiles[2] = {0, 0};
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Dims_create(ranks, 2, tiles);
  const int tile[2] = {rank % tiles[0], rank / tiles[0]};
  const int whole[6] = {0, cells, 0, cells, 0, cells / 4};
  int extent[6] = {0, 0, 0, 0, 0, cells / 4};
  size_t points = extent[5] + 1;
  for (int axis = 0; axis < 2; ++axis) {
    extent[2 * axis] = cells * tile[axis] / tiles[axis];
    extent[2 * axis + 1] = cells * (tile[axis] + 1) / tiles[axis];
    points *= extent[2 * axis + 1] - extent[2 * axis] + 1;
  }
  float *dbz = malloc(points * sizeof *dbz);
  storm state = {{0.3, 0.33}, calloc(FIRST_CELLS + (size_t)BIRTHS * steps, sizeof(rain_cell)), 0};
  bool fine = dbz && state.cells;
  while (fine && state.count < FIRST_CELLS) {
    add_cell(&state);
  }
  for (int step = 0; fine && step < steps; ++step) {
    advance(&state);
    for (size_t p = 0; p < points; ++p) {
      dbz[p] = -20;
    }
    for (int c = 0; c < state.count; ++c) {
      add_echo(&state.cells[c], cells, extent, dbz);
    }
    fine = adaptor_show(step, whole, extent, dbz);
  }
  if (fine) {
    adaptor_end();
  }
  free(dbz);
  free(state.cells);
  return fine;
}

int main(int argc, char **argv) {
  const long steps = argc > 2 ? strtol(argv[2], NULL, 10) : 30;
  const long cells = argc > 3 ? strtol(argv[3], NULL, 10) : 256;
  if (argc < 2 || argc > 4 || steps < 1 || steps > 100000 || cells < 32 || cells > 8192) {
    (void)fputs("usage: storm SCRIPT [STEPS [CELLS]], with 32 to 8192 cells\n", stderr);
    return 2;
  }
  MPI_Init(&argc, &argv);
  if (!adaptor_begin(argv[1]) || !simulate((int)steps, (int)cells)) {
    (void)fprintf(stderr, "storm: '%s' failed, or memory ran out\n", argv[1]);
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
  return 0;
}
