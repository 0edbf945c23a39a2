#include "LIC/cop_convolver.h"

#include "Grid/cop_random.h"
#include "Grid/cop_vector.h"

enum { TAPS_PER_GRAIN = 3, BATCH = 8 };

/* Turns the grains off the axes, along which flows and cameras tend to lie. */
static const double TURN[3][3] = {{-20 / 30.0, 4 / 30.0, 22 / 30.0},
                                  {20 / 30.0, -10 / 30.0, 20 / 30.0},
                                  {10 / 30.0, 28 / 30.0, 4 / 30.0}};

static cop_noise noise_of(const cop_lic_options *options, double frequency) {
  return (cop_noise){frequency, (uint32_t)cop_hash(options->seed, 0),
                     (int32_t)((1 - options->sparsity) * 0x1p24)};
}

/* The weighted sum of the noise at `point` + `unit` offsets. `count` is a multiple of BATCH. */
COP_VECTORISED static float sum_noise(const cop_noise *noise, const double point[3], double unit,
                                      const cop_v4 *offsets, const float *weights, int count) {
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
  const float *coordinates = (const float *)offsets;
  const int32_t filled = noise->filled;
  float sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(BATCH)
  for (int i = 0; i < count; ++i) {
    uint32_t hash = key;
    float spot = 1;
#pragma GCC unroll 3
    for (int row = 0; row < 3; ++row) {
      const float at = turn[row][0] * coordinates[4 * i] + turn[row][1] * coordinates[4 * i + 1] +
                       turn[row][2] * coordinates[4 * i + 2] + turn[row][3];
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
    sum += spot * spot * (float)height * weights[i];
  }
  return sum / (4 * 512);
}

double cop_lic_noise(const cop_lic_options *options, const double point[3]) {
  const cop_noise noise = noise_of(options, options->frequency);
  const cop_v4 offsets[BATCH] = {{0}};
  return sum_noise(&noise, point, 1, offsets, (const float[BATCH]){1}, BATCH);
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

bool cop_convolver_prepare(cop_context *context, const cop_flow *flow,
                           const cop_lic_options *options, cop_convolver *convolver) {
  if (!check(context, options)) {
    return false;
  }
  const double *bounds = flow->bounds;
  double side = 1;
  double farthest = 0;
  for (int low = 0; low < 6 && bounds[low] <= bounds[low + 1]; low += 2) {
    side *= cbrt(fmax(bounds[low + 1] - bounds[low], 1e-3 / flow->scale));
    farthest = fmax(farthest, fmax(-bounds[low], bounds[low + 1]));
  }
  const double frequency = options->frequency > 0 ? options->frequency : 64 / side;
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
  const double sum = weigh(options->kernel, convolver->taps, convolver->weights);
  /* A line through a spot's centre gathers 0.4 grains, and the mean of dense noise is 0.09. */
  convolver->bright = (float)(fmin(0.4 * convolver->grain / (convolver->spacing * sum), 0.75) +
                              0.2 * (1 - options->sparsity));
  return true;
}

float cop_convolve(const cop_convolver *convolver, const cop_spot *spot, int64_t *steps) {
  const cop_flow *flow = convolver->flow;
  const int taps = convolver->taps;
  cop_v4 offsets[2 * taps + BATCH];
  float weights[2 * taps + BATCH];
  offsets[0] = (cop_v4){0};
  float total = weights[0] = convolver->weights[taps];
  int count = 1;
  for (int sense = -1; sense <= 1; sense += 2) {
    const int reached =
        cop_spot_trace(flow, spot, (float)sense, convolver->spacing, taps, offsets + count, steps);
    for (int i = 1; i <= reached; ++i) {
      total += weights[count++] = convolver->weights[taps + sense * i];
    }
  }
  for (; count % BATCH; ++count) {
    offsets[count] = offsets[0];
    weights[count] = 0;
  }
  double point[3];
  cop_solid_position(&spot->solid, spot->at, point);
  const double unit = 1 / flow->scale;
  for (int axis = 0; axis < 3; ++axis) {
    point[axis] = point[axis] * unit + flow->origin[axis];
  }
  return sum_noise(&convolver->noise, point, unit, offsets, weights, count) / total;
}
