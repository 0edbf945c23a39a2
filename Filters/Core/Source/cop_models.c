#include "Source/cop_models.h"

#include <math.h>

/* Both 3D models refine within this many cell widths of their front. */
static const double BAND = 3;

static double width_of(const cop_model_cell *cell) {
  return fmax(cell->size[0], fmax(cell->size[1], cell->size[2]));
}

static double length(double x, double y, double z) {
  return sqrt(x * x + y * y + z * z);
}

static double shell(const double p[3]) {
  return length(p[0] - 0.03, p[1] + 0.02, p[2] - 0.01) - 0.6 +
         0.05 * sin(9 * p[0] + 1) * sin(8 * p[1] + 2) * sin(7 * p[2] + 3);
}

static bool refine_shell(const cop_model_cell *cell) {
  return fabs(shell(cell->centre)) < BAND * width_of(cell);
}

static void sample_shell(const cop_model_cell *cell, double values[COP_MODEL_MAX_VALUES]) {
  values[0] = shell(cell->centre);
}

static int escape_time(double cx, double cy) {
  enum { ITERATIONS = 100 };
  /* The main cardioid and the bulb beside it never escape. */
  const double q = (cx - 0.25) * (cx - 0.25) + cy * cy;
  if (q * (q + cx - 0.25) <= 0.25 * cy * cy || (cx + 1) * (cx + 1) + cy * cy <= 0.0625) {
    return ITERATIONS;
  }
  double x = 0;
  double y = 0;
  int count = 0;
  for (; count < ITERATIONS && x * x + y * y <= 4; ++count) {
    const double next_x = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = next_x;
  }
  return count;
}

static bool refine_mandelbrot(const cop_model_cell *cell) {
  const int at_centre = escape_time(cell->centre[0], cell->centre[1]);
  for (int corner = 0; corner < 4; ++corner) {
    const double x = cell->centre[0] + (corner & 1 ? 0.5 : -0.5) * cell->size[0];
    const double y = cell->centre[1] + (corner & 2 ? 0.5 : -0.5) * cell->size[1];
    if (escape_time(x, y) != at_centre) {
      return true;
    }
  }
  return false;
}

static void sample_mandelbrot(const cop_model_cell *cell, double values[COP_MODEL_MAX_VALUES]) {
  values[0] = escape_time(cell->centre[0], cell->centre[1]);
}

/* A caricature of Sedov's blast: the front moves as age^(2/5), with ripples that grow. */
static double blast_age(const cop_model_cell *cell) {
  return 0.1 + 0.9 * cell->time;
}

static double blast_front(const cop_model_cell *cell, double radius) {
  const double *p = cell->centre;
  const double scale = radius > 0 ? 1 / radius : 0;
  const double ripple =
      sin(7 * p[0] * scale + 1) * sin(6 * p[1] * scale + 2) * sin(5 * p[2] * scale + 3);
  return 0.8 * pow(blast_age(cell), 0.4) * (1 + 0.08 * blast_age(cell) * ripple);
}

static bool refine_blast(const cop_model_cell *cell) {
  const double radius = length(cell->centre[0], cell->centre[1], cell->centre[2]);
  return fabs(radius - blast_front(cell, radius)) < BAND * width_of(cell);
}

static void sample_blast(const cop_model_cell *cell, double values[COP_MODEL_MAX_VALUES]) {
  const double *p = cell->centre;
  const double radius = length(p[0], p[1], p[2]);
  const double front = blast_front(cell, radius);
  const double speed = 0.4 * front / blast_age(cell);
  const double behind = 0.5 * (1 - tanh((radius - front) / 0.01));
  const double depth = fmin(radius / front, 1);
  const double pile_up = depth * depth * depth * depth;
  const double outflow = 0.75 * speed * behind / front;
  const double swirl = 0.5 * (1 - depth); /* about z, so that field lines are not all straight */
  values[0] = 1 + behind * (0.05 + 3.95 * pile_up - 1);
  values[1] = 1e-5 + behind * 0.75 * speed * speed * (0.3 + 0.7 * pile_up);
  values[2] = outflow * (p[0] - swirl * p[1]);
  values[3] = outflow * (p[1] + swirl * p[0]);
  values[4] = outflow * p[2];
}

#define FLOATS(NAME, COMPONENTS)                                                                   \
  { .name = (NAME), .type = COP_FLOAT32, .components = (COMPONENTS) }

const cop_model_definition *cop_model_find(cop_model model) {
  static const cop_model_definition models[] = {
      [COP_SHELL] = {.bounds = {-1, 1, -1, 1, -1, 1},
                     .array_count = 1,
                     .arrays = {FLOATS("value", 1)},
                     .refine = refine_shell,
                     .sample = sample_shell},
      [COP_MANDELBROT] = {.bounds = {-2.25, 0.75, -1.5, 1.5, 0, 0},
                          .array_count = 1,
                          .arrays = {FLOATS("value", 1)},
                          .refine = refine_mandelbrot,
                          .sample = sample_mandelbrot},
      [COP_BLAST] = {.bounds = {-1, 1, -1, 1, -1, 1},
                     .array_count = 3,
                     .arrays = {FLOATS("value", 1), FLOATS("pressure", 1), FLOATS("velocity", 3)},
                     .refine = refine_blast,
                     .sample = sample_blast}};
  return (size_t)model < sizeof models / sizeof *models ? &models[model] : NULL;
}
