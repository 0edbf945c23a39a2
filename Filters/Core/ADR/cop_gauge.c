#include "ADR/cop_gauge.h"

#include "Grid/cop_box.h"
#include "Grid/cop_vector.h"

#include <string.h>

/* Sums of doubles depend on their order, so moments are summed as whole multiples of a step. */
static const double STEPS = 0x1p44;

__extension__ typedef unsigned __int128 sum;

bool cop_gauge_merges(const cop_adr_options *options) {
  return options->callback ? options->callback->merge != NULL
                           : options->measure != COP_ADR_FEATURES;
}

bool cop_gauge_needs_range(const cop_adr_options *options) {
  return !options->callback &&
         (options->measure == COP_ADR_STANDARD_DEVIATION ||
          (options->measure == COP_ADR_CLOSENESS && options->percentage) ||
          (options->measure == COP_ADR_ENTROPY && !(options->range[0] < options->range[1])));
}

void cop_gauge_init(const cop_adr_options *options, const cop_frame *frame, cop_range range,
                    cop_gauge *gauge) {
  static const int kinds[] = {COP_GAUGE_EXTREMES, COP_GAUGE_EXTREMES,  COP_GAUGE_EXTREMES,
                              COP_GAUGE_MOMENTS,  COP_GAUGE_HISTOGRAM, COP_GAUGE_CLOSENESS,
                              COP_GAUGE_COUNTS,   COP_GAUGE_COUNTS};
  *gauge = (cop_gauge){options, frame, kinds[options->measure], .words = 3};
  if (options->callback) {
    /* The caller's state starts at the third word, and states stay aligned for any type. */
    gauge->kind = cop_gauge_merges(options) ? COP_GAUGE_CALLBACK : COP_GAUGE_COUNTS;
    gauge->words = 2 + (int)(options->callback->state_size + 15) / 16 * 2;
  } else if (gauge->kind == COP_GAUGE_HISTOGRAM) {
    const cop_range given = {options->range[0], options->range[1]};
    gauge->scale =
        cop_scale_of(given.least < given.most ? given : range, options->bins ? options->bins : 256);
    gauge->words = 2 + gauge->scale.bins;
    cop_logarithms_fill(&gauge->logarithms);
  } else if (gauge->kind == COP_GAUGE_MOMENTS) {
    gauge->scale = cop_scale_of(range, 1);
    gauge->words = 5;
  }
}

static cop_range range_of(const cop_word *state) {
  return state[0].bits ? (cop_range){state[1].value, state[2].value}
                       : (cop_range){INFINITY, -INFINITY};
}

static void add_extremes(cop_word *state, const double *values, int64_t count) {
  cop_range range = range_of(state);
  state[0].bits += (uint64_t)cop_values_widen(values, count, &range);
  state[1].value = range.least;
  state[2].value = range.most;
}

COP_VECTORISED static void to_distances(const cop_adr_options *options, double *values,
                                        int64_t count) {
  for (int64_t i = 0; i < count; ++i) {
    double least = fabs(values[i] - options->values[0]);
    for (int v = 1; v < options->value_count; ++v) {
      const double distance = fabs(values[i] - options->values[v]);
      least = distance < least ? distance : least;
    }
    values[i] = least;
  }
}

static void add_moments(cop_word *state, const sum more[2]) {
  sum sums[2];
  memcpy(sums, state + 1, sizeof sums);
  sums[0] += more[0];
  sums[1] += more[1];
  memcpy(state + 1, sums, sizeof sums);
}

static void sum_moments(const cop_scale *scale, const double *values, int64_t count, sum sums[2]) {
  for (int64_t i = 0; i < count; ++i) {
    const double part = (values[i] / 2 - scale->least / 2) * scale->per_unit;
    const uint64_t steps = scale->per_unit > 0 ? (uint64_t)(int64_t)(part * (2 * STEPS) + 0.5) : 0;
    sums[0] += steps;
    sums[1] += (sum)steps * steps;
  }
}

static int64_t without_nan(double *values, int64_t count) {
  int64_t kept = 0;
  for (int64_t i = 0; i < count; ++i) {
    values[kept] = values[i];
    kept += !isnan(values[kept]);
  }
  return kept;
}

void cop_gauge_add(const cop_gauge *gauge, cop_word *state, double *values, int64_t count) {
  if (gauge->kind == COP_GAUGE_CLOSENESS) {
    to_distances(gauge->options, values, count);
  }
  if (gauge->kind == COP_GAUGE_EXTREMES || gauge->kind == COP_GAUGE_CLOSENESS) {
    add_extremes(state, values, count);
    return;
  }
  if (gauge->kind == COP_GAUGE_HISTOGRAM) {
    cop_word *missing = state + 1 + gauge->scale.bins;
    cop_histogram_add(&gauge->scale, values, count, (int64_t *)(state + 1));
    state[0].bits += (uint64_t)count - missing->bits;
    missing->bits = 0;
    return;
  }
  count = without_nan(values, count);
  state[0].bits += (uint64_t)count;
  if (gauge->kind == COP_GAUGE_MOMENTS) {
    sum sums[2] = {0};
    sum_moments(&gauge->scale, values, count, sums);
    add_moments(state, sums);
  } else if (gauge->kind == COP_GAUGE_CALLBACK && count > 0) {
    gauge->options->callback->add(gauge->options->callback->user, state + 2, values, count);
  }
}

COP_VECTORISED static void add_counts(cop_word *restrict state, const cop_word *other, int count) {
  enum { GROUP = 16 }; /* most of a small node's bins are empty */
  int w = 0;
  for (; w + GROUP <= count; w += GROUP) {
    uint64_t any = 0;
#pragma omp simd reduction(| : any)
    for (int i = 0; i < GROUP; ++i) {
      any |= other[w + i].bits;
    }
    if (any) {
#pragma omp simd
      for (int i = 0; i < GROUP; ++i) {
        state[w + i].bits += other[w + i].bits;
      }
    }
  }
  for (; w < count; ++w) {
    state[w].bits += other[w].bits;
  }
}

void cop_gauge_merge(const cop_gauge *gauge, cop_word *state, const cop_word *other) {
  if (other[0].bits == 0) {
    return;
  }
  if (gauge->kind == COP_GAUGE_EXTREMES || gauge->kind == COP_GAUGE_CLOSENESS) {
    const cop_range range = cop_range_widen(range_of(state), other[1].value, other[2].value);
    state[1].value = range.least;
    state[2].value = range.most;
  } else if (gauge->kind == COP_GAUGE_HISTOGRAM) {
    add_counts(state + 1, other + 1, gauge->scale.bins);
  } else if (gauge->kind == COP_GAUGE_MOMENTS) {
    sum more[2];
    memcpy(more, other + 1, sizeof more);
    add_moments(state, more);
  } else if (gauge->kind == COP_GAUGE_CALLBACK) {
    gauge->options->callback->merge(gauge->options->callback->user, state + 2, other + 2);
  }
  state[0].bits += other[0].bits;
}

/* The squares are moved to the whole number below the mean, where nothing cancels. */
static double deviation_of(const cop_gauge *gauge, const cop_word *state) {
  sum sums[2];
  memcpy(sums, state + 1, sizeof sums);
  const uint64_t count = state[0].bits;
  const sum mean = sums[0] / count;
  const double squares = (double)(sums[1] - mean * (2 * sums[0] - count * mean)) / (double)count;
  const double rest = (double)(sums[0] - count * mean) / (double)count;
  const double variance = squares - rest * rest;
  return variance > 0 ? sqrt(variance) / STEPS / gauge->scale.per_unit : 0;
}

static double distance_of(const cop_gauge *gauge, uint64_t code) {
  double bounds[6];
  cop_code_bounds(gauge->frame, code, bounds);
  return cop_box_distance(bounds, gauge->options->viewpoint);
}

double cop_callback_read(const cop_adr_callback *callback, const cop_frame *frame,
                         const void *state, uint64_t code) {
  double bounds[6];
  cop_code_bounds(frame, code, bounds);
  const int depth = cop_code_level(frame, code) - frame->root_level;
  return callback->measure(callback->user, state, bounds, depth > 0 ? depth : 0);
}

double cop_gauge_read(const cop_gauge *gauge, const cop_word *state, uint64_t code) {
  const cop_adr_options *options = gauge->options;
  switch (gauge->kind) {
  case COP_GAUGE_EXTREMES:
    return options->measure == COP_ADR_MAX   ? state[2].value
           : options->measure == COP_ADR_MIN ? state[1].value
                                             : state[2].value - state[1].value;
  case COP_GAUGE_CLOSENESS:
    return state[1].value;
  case COP_GAUGE_MOMENTS:
    return deviation_of(gauge, state);
  case COP_GAUGE_HISTOGRAM:
    return cop_entropy((const int64_t *)(state + 1), gauge->scale.bins, &gauge->logarithms);
  case COP_GAUGE_CALLBACK:
    return cop_callback_read(options->callback, gauge->frame, state + 2, code);
  default:
    return cop_gauge_merges(options) ? distance_of(gauge, code) : 0;
  }
}
