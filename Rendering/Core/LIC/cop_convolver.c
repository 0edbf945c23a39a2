#include "LIC/cop_convolver.h"

#include "Grid/cop_random.h"
#include "Grid/cop_vector.h"

#include <string.h>

enum { TAPS_PER_GRAIN = 3 };

/* Turns the grains off the axes, along which flows and cameras tend to lie. */
static const double TURN[3][3] = {{-20 / 30.0, 4 / 30.0, 22 / 30.0},
                                  {20 / 30.0, -10 / 30.0, 20 / 30.0},
                                  {10 / 30.0, 28 / 30.0, 4 / 30.0}};

static cop_noise noise_of(const cop_lic_options *options, double frequency) {
  return (cop_noise){frequency, (uint32_t)cop_hash(options->seed, 0),
                     (int32_t)((1 - options->sparsity) * 0x1p24)};
}

/* The weighted mean of the noise at `point` + `unit` times the taps `first` to `last` of a line. */
COP_VECTORISED static float mean_noise(const cop_noise *noise, const double point[3], double unit,
                                       const float *line, const float *weights, int width,
                                       int first, int last) {
  /* Offsets stay within this many grains, so that truncating them rounds down. */
  enum { REACH = 1024 };
  static const uint32_t ODD[3] = {0x9e3779b1, 0x85ebca77, 0xc2b2ae3d};
  float turn[3][4];
  uint32_t key = noise->seed;
  for (int row = 0; row < 3; ++row) {
    const double at = noise->frequency *
                      (TURN[row][0] * point[0] + TURN[row][1] * point[1] + TURN[row][2] * point[2]);
    const double whole = floor(at);
    key += (uint32_t)((int64_t)whole - REACH) * ODD[row];
    for (int i = 0; i < 3; ++i) {
      turn[row][i] = (float)(TURN[row][i] * noise->frequency * unit);
    }
    turn[row][3] = (float)(at - whole) + REACH;
  }
  const int32_t filled = noise->filled;
  float sum = 0;
  float total = 0;
#pragma omp simd reduction(+ : sum, total) simdlen(COP_LINE_BATCH)
  for (int i = 0; i < width; ++i) {
    uint32_t hash = key;
    float spot = 1;
#pragma GCC unroll 3
    for (int row = 0; row < 3; ++row) {
      const float at = turn[row][0] * line[i] + turn[row][1] * line[width + i] +
                       turn[row][2] * line[2 * width + i] + turn[row][3];
      const int32_t whole = (int32_t)at;
      const float off = 2 * (at - (float)whole) - 1;
      hash += (uint32_t)whole * ODD[row];
      spot -= off * off;
    }
    hash = (hash ^ hash >> 16) * 0x7feb352d;
    hash = (hash ^ hash >> 15) * 0x846ca68b;
    hash ^= hash >> 16;
    const int32_t height = (int32_t)(257 + (hash & 255)) & -((int32_t)(hash >> 8) < filled);
    spot += fabsf(spot); /* twice what is above 0 */
    const float weight = weights[i] * (float)((i >= first) & (i <= last));
    sum += spot * spot * (float)height * weight;
    total += weight;
  }
  return sum / (4 * 512 * total);
}

double cop_lic_noise(const cop_lic_options *options, const double point[3]) {
  const cop_noise noise = noise_of(options, options->frequency);
  return mean_noise(&noise, point, 1, (const float[3]){0}, &(const float){1}, 1, 0, 0);
}

static bool check(cop_context *context, const cop_lic_options *options) {
  if (!(options->frequency >= 0 && options->frequency < INFINITY)) {
    cop_fail(context, COP_BAD_INPUT, "The noise frequency is %g; it must be 0 or more.",
             options->frequency);
  } else if (!(options->length >= 0 && options->length < INFINITY)) {
    cop_fail(context, COP_BAD_INPUT, "The kernel length is %g; it must be 0 or more.",
             options->length);
  } else if (!(options->sparsity >= 0 && options->sparsity < 1)) {
    cop_fail(context, COP_BAD_INPUT, "The sparsity is %g; it must be from 0 to below 1.",
             options->sparsity);
  } else if ((unsigned)options->kernel > COP_KERNEL_ASYMMETRIC) {
    cop_fail(context, COP_BAD_INPUT, "There is no kernel %d.", (int)options->kernel);
  }
  return cop_ok(context);
}

/* By the trapezoid rule. Returns their sum. */
static double weigh(cop_kernel kernel, int taps, float *weights) {
  double sum = 0;
  for (int i = -taps; i <= taps; ++i) {
    const double along = (double)i / taps;
    const double weight = kernel == COP_KERNEL_BOX      ? 1
                          : kernel == COP_KERNEL_SMOOTH ? (1 + cos(acos(-1) * along)) / 2
                                                        : (1 - along) / 2;
    sum += weights[taps + i] = (float)(i == -taps || i == taps ? weight / 2 : weight);
  }
  return sum;
}

double cop_convolver_frequency(const cop_flow *flow) {
  double side = 1;
  for (int low = 0; low < 6 && flow->bounds[low] <= flow->bounds[low + 1]; low += 2) {
    side *= cbrt(fmax(flow->bounds[low + 1] - flow->bounds[low], 1e-3 / flow->scale));
  }
  return 64 / side;
}

bool cop_convolver_prepare(cop_context *context, const cop_flow *flow,
                           const cop_lic_options *options, cop_convolver *convolver) {
  if (!check(context, options)) {
    return false;
  }
  const double *bounds = flow->bounds;
  double farthest = 0;
  for (int low = 0; low < 6 && bounds[low] <= bounds[low + 1]; low += 2) {
    farthest = fmax(farthest, fmax(-bounds[low], bounds[low + 1]));
  }
  const double frequency =
      options->frequency > 0 ? options->frequency : cop_convolver_frequency(flow);
  const double grains = options->length > 0 ? options->length * frequency : 12;
  if (grains * TAPS_PER_GRAIN > 2 * COP_MOST_TAPS) {
    cop_fail(context, COP_BAD_INPUT,
             "The kernel is %.0f grains of noise long, and may be %d. Shorten it, or lower the "
             "noise frequency from %g.",
             grains, 2 * COP_MOST_TAPS / TAPS_PER_GRAIN, frequency);
  } else if (frequency * farthest > 1e14 || frequency < 1e-6 * flow->scale) {
    cop_fail(context, COP_BAD_INPUT, "The noise frequency %g is out of all scale with the data.",
             frequency);
  }
  if (!cop_ok(context)) {
    return false;
  }
  convolver->flow = flow;
  convolver->noise = noise_of(options, frequency);
  convolver->grain = flow->scale / frequency;
  convolver->taps = (int)fmax(2, ceil(grains * TAPS_PER_GRAIN / 2 - 1e-6));
  convolver->spacing = grains * convolver->grain / (2 * convolver->taps);
  convolver->width = (2 * convolver->taps / COP_LINE_BATCH + 1) * COP_LINE_BATCH;
  memset(convolver->weights, 0, sizeof convolver->weights);
  const double sum = weigh(options->kernel, convolver->taps, convolver->weights);
  /* A line through a spot's centre gathers 0.4 grains, and the mean of dense noise is 0.09. */
  convolver->bright = (float)(fmin(0.4 * convolver->grain / (convolver->spacing * sum), 0.75) +
                              0.2 * (1 - options->sparsity));
  return true;
}

void cop_line_trace(const cop_convolver *convolver, const cop_spot *spot, float *line,
                    int64_t *steps) {
  const int taps = convolver->taps;
  const int width = convolver->width;
  cop_v4 offsets[1 + taps];
  offsets[0] = (cop_v4){0};
  memset(line, 0, cop_line_size(convolver) * sizeof *line);
  for (int sense = -1; sense <= 1; sense += 2) {
    const int reached = cop_spot_trace(convolver->flow, spot, (float)sense, convolver->spacing,
                                       taps, offsets + 1, steps);
    line[3 * width + (sense > 0)] = (float)reached;
    for (int i = 1; reached > 0 && i <= taps; ++i) {
      offsets[i] = i <= reached ? offsets[i] : 2 * offsets[i - 1] - offsets[i - 2];
      for (int axis = 0; axis < 3; ++axis) {
        line[axis * width + taps + sense * i] = offsets[i][axis];
      }
    }
  }
}

bool cop_lines_agree(const cop_convolver *convolver, const float *line, const float *other,
                     float tolerance) {
  const int width = convolver->width;
  const float *reach = line + 3 * width;
  bool agree =
      fabsf(reach[0] - other[3 * width]) <= 1 && fabsf(reach[1] - other[3 * width + 1]) <= 1;
  for (int i = convolver->taps - (int)reach[0]; agree && i <= convolver->taps + (int)reach[1];
       ++i) {
    const cop_v4 gap = {line[i] - other[i], line[width + i] - other[width + i],
                        line[2 * width + i] - other[2 * width + i], 0};
    agree = cop_v4_dot(gap, gap) * convolver->weights[i] <= tolerance * tolerance;
  }
  return agree;
}

float cop_line_convolve(const cop_convolver *convolver, const double point[3], const float *line) {
  const cop_flow *flow = convolver->flow;
  const float *reach = line + 3 * convolver->width;
  const double unit = 1 / flow->scale;
  const double data[3] = {point[0] * unit + flow->origin[0], point[1] * unit + flow->origin[1],
                          point[2] * unit + flow->origin[2]};
  return mean_noise(&convolver->noise, data, unit, line, convolver->weights, convolver->width,
                    convolver->taps - (int)(reach[0] + 0.5F),
                    convolver->taps + (int)(reach[1] + 0.5F));
}

float cop_convolve(const cop_convolver *convolver, const cop_spot *spot, int64_t *steps) {
  float line[cop_line_size(convolver)];
  double point[3];
  cop_line_trace(convolver, spot, line, steps);
  cop_solid_position(&spot->solid, spot->at, point);
  return cop_line_convolve(convolver, point, line);
}
