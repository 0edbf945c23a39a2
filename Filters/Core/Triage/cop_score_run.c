/* Blocks that lie side by side are read together, since long rows come from memory twice as fast as
 * short ones. Each column has its own sums, so the loops are vectors and need no order. */
#include "Triage/cop_score.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_vector.h"

#include <stdlib.h>

/* By column. For the range, the first two are the least and the greatest. For the trilinear error,
 * a row expects `base` plus its weight times `rise`; for the variance, `base` is the first value.
 */
enum { SUM, SQUARES, COUNT, BASE, RISE, ROW, LANES };

enum { AT_ONCE = 5 };

typedef struct run {
  cop_metric metric;
  const cop_value_box *boxes;
  int count;
  int64_t width;
  double *lanes[LANES];
} run;

COP_INLINE void add_values(cop_metric metric, const run *self, const float *floats,
                           const double *doubles, double weight) {
  double *restrict sum = self->lanes[SUM];
  double *restrict squares = self->lanes[SQUARES];
  double *restrict count = self->lanes[COUNT];
  const double *base = self->lanes[BASE];
  const double *rise = self->lanes[RISE];
#pragma omp simd
  for (int64_t i = 0; i < self->width; ++i) {
    const double value = floats ? floats[i] + floats[i] * 0 : doubles[i]; /* NaN for an infinity */
    if (metric == COP_METRIC_RANGE) {
      sum[i] = value < sum[i] ? value : sum[i];
      squares[i] = value > squares[i] ? value : squares[i];
    } else {
      const double step =
          value - (metric == COP_METRIC_TRILINEAR ? base[i] + weight * rise[i] : base[i]);
      const double finite = isnan(value) ? 0 : step;
      if (metric == COP_METRIC_VARIANCE) {
        sum[i] += finite;
      }
      squares[i] += finite * finite;
      count[i] += isnan(value) ? 0.0 : 1.0;
    }
  }
}

COP_INLINE void add_either(cop_metric metric, const run *self, const float *floats, double weight) {
  if (floats) {
    add_values(metric, self, floats, NULL, weight);
  } else {
    add_values(metric, self, NULL, self->lanes[ROW], weight);
  }
}

COP_VECTORISED static void add_row(const run *self, int64_t row, double weight) {
  const cop_value_box *box = self->boxes;
  const float *floats = cop_value_box_floats(box);
  if (floats) {
    const float *ahead =
        floats + cop_value_box_row(box, row + 2 < box->size[1] * box->size[2] ? row + 2 : row);
    for (int64_t i = 0; i < self->width && i < 2048; i += 16) {
      __builtin_prefetch(ahead + i);
    }
    floats += cop_value_box_row(box, row);
  } else {
    cop_value_box_load(box, cop_value_box_row(box, row), self->width, self->lanes[ROW]);
  }
  if (self->metric == COP_METRIC_RANGE) {
    add_either(COP_METRIC_RANGE, self, floats, 0);
  } else if (self->metric == COP_METRIC_TRILINEAR) {
    add_either(COP_METRIC_TRILINEAR, self, floats, weight);
  } else {
    add_either(COP_METRIC_VARIANCE, self, floats, 0);
  }
}

/* The sums of add_values, to the bit, for several rows of floats that are all finite. */
COP_INLINE void add_finite(bool trilinear, const run *self, const float *const rows[AT_ONCE],
                           const double weights[AT_ONCE]) {
  double *restrict sums = self->lanes[SUM];
  double *restrict squares = self->lanes[SQUARES];
  const double *base = self->lanes[BASE];
  const double *rise = self->lanes[RISE];
#pragma omp simd
  for (int64_t i = 0; i < self->width; ++i) {
    double sum = sums[i];
    double square = squares[i];
#pragma GCC unroll 8
    for (int r = 0; r < AT_ONCE; ++r) {
      const double step = rows[r][i] - (trilinear ? base[i] + weights[r] * rise[i] : base[i]);
      sum += trilinear ? -0.0 : step;
      square += step * step;
    }
    sums[i] = sum;
    squares[i] = square;
  }
}

static double weight_of(const cop_value_box *box, int axis, int64_t index) {
  const int64_t last = box->size[axis] - 1;
  const double *at = box->axes[axis];
  return index == 0                ? 0
         : at && at[last] != at[0] ? (at[index] - at[0]) / (at[last] - at[0])
                                   : (double)index / (double)last;
}

COP_VECTORISED static void add_finite_rows(const run *self, int64_t first) {
  const cop_value_box *box = self->boxes;
  const float *rows[AT_ONCE];
  double weights[AT_ONCE];
  for (int r = 0; r < AT_ONCE; ++r) {
    rows[r] = cop_value_box_floats(box) + cop_value_box_row(box, first + r);
    weights[r] = weight_of(box, 1, (first + r) % box->size[1]);
  }
  if (self->metric == COP_METRIC_TRILINEAR) {
    add_finite(true, self, rows, weights);
  } else {
    add_finite(false, self, rows, weights);
  }
}

/* Returns whether all are finite; the others become 0. */
static bool corners_of(const cop_value_box *box, double corners[8]) {
  bool finite = true;
  for (int c = 0; c < 8; ++c) {
    const int64_t row =
        (c >> 1 & 1) * (box->size[1] - 1) + (c >> 2) * (box->size[2] - 1) * box->size[1];
    cop_value_box_load(box, cop_value_box_row(box, row) + (c & 1) * (box->size[0] - 1), 1,
                       &corners[c]);
    finite = finite && !isnan(corners[c]);
    corners[c] = isnan(corners[c]) ? 0 : corners[c];
  }
  return finite;
}

/* It gives the ends exactly, so neighbours agree on the column that they share. */
static double between(double from, double to, double weight) {
  return weight == 0 ? from : weight == 1 ? to : from + weight * (to - from);
}

static void expect_plane(const run *self, int64_t plane) {
  const double z = weight_of(self->boxes, 2, plane);
  for (const cop_value_box *box = self->boxes; box != self->boxes + self->count; ++box) {
    double c[8];
    (void)corners_of(box, c);
    for (int corner = 0; corner < 4; ++corner) {
      c[corner] = between(c[corner], c[corner + 4], z);
    }
    for (int64_t i = 0, column = box->first - self->boxes->first; i < box->size[0]; ++i, ++column) {
      const double x = weight_of(box, 0, i);
      self->lanes[BASE][column] = between(c[0], c[1], x);
      self->lanes[RISE][column] = between(c[2], c[3], x) - self->lanes[BASE][column];
    }
  }
}

/* Sums of distances from a value of the same column lose no digits to a large mean. */
static void find_bases(const run *self, int64_t rows) {
  double *base = self->lanes[BASE];
  cop_value_box_load(self->boxes, self->boxes->first, self->width, base);
  for (int64_t i = 0; i < self->width; ++i) {
    for (int64_t row = 1; isnan(base[i]) && row < rows; ++row) {
      cop_value_box_load(self->boxes, cop_value_box_row(self->boxes, row) + i, 1, &base[i]);
    }
  }
}

/* With `hopeful`, values are taken to be finite. False, with the sums cleared, if one was not. */
static bool add_rows(const run *self, bool hopeful) {
  const int64_t *size = self->boxes->size;
  int64_t uncounted = 0;
  for (int64_t plane = 0; plane < size[2]; ++plane) {
    if (self->metric == COP_METRIC_TRILINEAR) {
      expect_plane(self, plane);
    }
    int64_t row = 0;
    for (; hopeful && row + AT_ONCE <= size[1]; row += AT_ONCE, uncounted += AT_ONCE) {
      add_finite_rows(self, plane * size[1] + row);
    }
    for (; row < size[1]; ++row) {
      add_row(self, plane * size[1] + row, weight_of(self->boxes, 1, row));
    }
  }
  bool finite = true;
  for (int64_t i = 0; hopeful && i < self->width; ++i) {
    finite = finite && isfinite(self->lanes[SQUARES][i]);
    self->lanes[COUNT][i] += (double)uncounted;
  }
  for (int64_t i = 0; !finite && i < self->width; ++i) {
    self->lanes[SUM][i] = self->lanes[SQUARES][i] = self->lanes[COUNT][i] = 0;
  }
  return finite;
}

/* The mean or variance of `count` values so large that their sums overflow. */
static double in_large_units(const run *self, const cop_value_box *box, double count) {
  const double unit = 0x1p600;
  double *values = self->lanes[ROW];
  double sums[2] = {0, 0};
  for (int pass = 0; pass < 2; ++pass) {
    for (int64_t row = 0; row < box->size[1] * box->size[2]; ++row) {
      cop_value_box_load(box, cop_value_box_row(box, row), box->size[0], values);
      for (int64_t i = 0; i < box->size[0]; ++i) {
        const double step = values[i] / unit - (pass ? sums[0] / count : 0);
        sums[pass] += isnan(step) ? 0 : pass ? step * step : step;
      }
    }
  }
  return self->metric == COP_METRIC_MEAN ? sums[0] / count * unit : sums[1] / count * unit * unit;
}

static double variance_of(const run *self, const cop_value_box *box, int64_t first) {
  double *const *lanes = self->lanes;
  double count = 0;
  double mean = 0;
  double squares = 0;
  for (int64_t i = first; i < first + box->size[0]; ++i) {
    const double more = lanes[COUNT][i];
    if (more > 0) {
      const double step = lanes[BASE][i] - mean + lanes[SUM][i] / more;
      squares += lanes[SQUARES][i] - lanes[SUM][i] * lanes[SUM][i] / more +
                 step * count * step * more / (count + more);
      count += more;
      mean += step * (more / count);
    }
  }
  if (!isfinite(self->metric == COP_METRIC_MEAN ? mean : squares)) {
    return in_large_units(self, box, count);
  }
  return self->metric == COP_METRIC_MEAN ? count > 0 ? mean : NAN
         : count > 0 && squares > 0      ? squares / count
                                         : 0;
}

static double score_of(const run *self, const cop_value_box *box, cop_range *range) {
  const int64_t first = box->first - self->boxes->first;
  if (self->metric == COP_METRIC_VARIANCE || self->metric == COP_METRIC_MEAN) {
    return variance_of(self, box, first);
  }
  double squares = 0;
  double count = 0;
  *range = (cop_range){INFINITY, -INFINITY};
  for (int64_t i = first; i < first + box->size[0]; ++i) {
    *range = cop_range_widen(*range, self->lanes[SUM][i], self->lanes[SQUARES][i]);
    squares += self->lanes[SQUARES][i];
    count += self->lanes[COUNT][i];
  }
  if (self->metric == COP_METRIC_RANGE) {
    return fmax(range->most - range->least, 0);
  }
  const bool finite = corners_of(box, (double[8]){0}) && !isnan(squares); /* NaN is an overflow */
  return count == 0 ? 0 : finite ? squares / count : INFINITY;
}

void cop_score_run(cop_context *context, cop_metric metric, const cop_value_box *boxes, int count,
                   cop_range *ranges, double *scores) {
  run self = {metric, boxes, count,
              .width = boxes[count - 1].first - boxes->first + boxes[count - 1].size[0]};
  const int64_t padded = self.width / 8 * 8 + 24; /* no two lanes start on one cache set */
  double *memory = cop_alloc_zeroed(context, LANES * padded + 8, sizeof *memory);
  if (!memory) {
    return;
  }
  for (int lane = 0; lane < LANES; ++lane) {
    self.lanes[lane] = memory + (8 - (uintptr_t)memory / 8 % 8) + lane * padded;
  }
  const int64_t rows = boxes->size[1] * boxes->size[2];
  for (int64_t i = 0; metric == COP_METRIC_RANGE && i < self.width; ++i) {
    self.lanes[SUM][i] = INFINITY;
    self.lanes[SQUARES][i] = -INFINITY;
  }
  if (metric == COP_METRIC_VARIANCE || metric == COP_METRIC_MEAN) {
    find_bases(&self, rows);
  }
  if (!add_rows(&self, metric != COP_METRIC_RANGE && cop_value_box_floats(boxes))) {
    (void)add_rows(&self, false);
  }
  for (int b = 0; b < count; ++b) {
    scores[b] = score_of(&self, &boxes[b], &ranges[b]);
  }
  free(memory);
}
