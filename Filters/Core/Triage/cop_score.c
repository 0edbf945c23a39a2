#include "Triage/cop_score.h"

#include "Binning/cop_sample_access.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_vector.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST_RUN = 640, LONGEST_RUN = 256, STRETCH = 512 };

static const char *const NAMES[] = {[COP_METRIC_TRILINEAR] = "Trilinear", "FPZIP", "ZFP", "LZ4"};

bool cop_score_check(cop_context *context, const cop_triage_options *options, bool regular) {
  const cop_metric metric = options->score ? COP_METRIC_RANGE : options->metric;
  if ((unsigned)metric > COP_METRIC_MEAN || (unsigned)options->spreading > COP_SPREAD_BALANCED) {
    cop_fail(context, COP_BAD_INPUT, "There is no such metric or redistribution.");
  } else if (!regular && metric >= COP_METRIC_TRILINEAR && metric <= COP_METRIC_ZFP) {
    cop_fail(context, COP_BAD_INPUT, "The metric %s needs regular blocks, which trees are not.",
             NAMES[metric]);
  } else if (cop_metric_compresses(metric) && !cop_packer_exists(metric)) {
    cop_fail(context, COP_BAD_INPUT, "Coppice was built without the library of the metric %s.",
             NAMES[metric]);
  } else if (!options->controller && !(options->percent >= 0 && options->percent <= 100)) {
    cop_fail(context, COP_BAD_INPUT, "The percentage is %g; it must be 0 to 100.",
             options->percent);
  } else if (options->controller && !(options->controller->target > 0)) {
    cop_fail(context, COP_BAD_INPUT, "The target time is %g; it must be above 0.",
             options->controller->target);
  } else if (metric == COP_METRIC_ENTROPY && options->range[0] < options->range[1] &&
             (isinf(options->range[0]) || isinf(options->range[1]))) {
    cop_fail(context, COP_BAD_INPUT, "The range of the bins is %g to %g; it must be finite.",
             options->range[0], options->range[1]);
  } else if (metric == COP_METRIC_ENTROPY && options->bins != 0) {
    (void)cop_bin_count_check(context, options->bins);
  }
  return cop_ok(context);
}

void cop_value_box_load(const cop_value_box *box, int64_t first, int64_t count, double *values) {
  const cop_samples samples = {.scalar = box->scalar};
  for (int64_t at = 0; at < count; at += 1 << 20) {
    cop_samples_load(&samples, &(cop_sample_columns){0}, first + at,
                     count - at < 1 << 20 ? (int)(count - at) : 1 << 20, values + at);
  }
}

static double entropy_of(const cop_value_box *box, const cop_scale *scale) {
  /* Neighbours tend to share a bin, and would wait for each other's count. */
  enum { COPIES = 4 };
  const int words = scale->bins + 1;
  int64_t counts[COPIES * words];
  memset(counts, 0, sizeof counts);
  const float *floats = cop_value_box_floats(box);
  double values[STRETCH];
  int32_t bins[STRETCH];
  for (int64_t row = 0; row < box->size[1] * box->size[2]; ++row) {
    for (int64_t at = 0, first = cop_value_box_row(box, row); at < box->size[0]; at += STRETCH) {
      const int count = box->size[0] - at < STRETCH ? (int)(box->size[0] - at) : STRETCH;
      if (floats) {
        cop_scale_apply_floats(scale, floats + first + at, count, bins);
      } else {
        cop_value_box_load(box, first + at, count, values);
        cop_scale_apply(scale, values, count, bins);
      }
#pragma GCC unroll 4
      for (int i = 0; i < count; ++i) {
        ++counts[bins[i] * COPIES + (i & (COPIES - 1))];
      }
    }
  }
  for (int bin = 0; bin < scale->bins; ++bin) {
    const int64_t *copies = counts + bin * COPIES;
    counts[bin] = copies[0] + copies[1] + copies[2] + copies[3];
  }
  return cop_entropy(counts, scale->bins, NULL);
}

/* The values without gaps: in their own type if `native` and they have one, and else as doubles. */
static void *pack(cop_context *context, const cop_value_box *box, bool native, cop_type *type) {
  cop_field field = box->scalar.field;
  native = native && (field.components == 1 || box->scalar.component != COP_MAGNITUDE);
  *type = native ? field.type : COP_FLOAT64;
  const int64_t size = (int64_t)cop_type_size(*type);
  char *packed = cop_alloc(context, cop_value_box_count(box), size);
  const int64_t skip = field.components > 1 && native ? box->scalar.component * size : 0;
  field.stride = cop_field_stride(&field);
  field.components = 1;
  for (int64_t row = 0; packed && row < box->size[1] * box->size[2]; ++row) {
    void *to = packed + row * box->size[0] * size;
    if (native) {
      field.data =
          (const char *)cop_field_tuple(&box->scalar.field, cop_value_box_row(box, row)) + skip;
      cop_field_gather(&field, NULL, box->size[0], to);
    } else {
      cop_value_box_load(box, cop_value_box_row(box, row), box->size[0], to);
    }
  }
  return packed;
}

static bool reads_own_type(const cop_triage_options *options, const cop_value_box *box) {
  return !options->score &&
         (options->metric == COP_METRIC_BYTEWISE_ENTROPY || options->metric == COP_METRIC_LZ4 ||
          cop_type_is_real(box->scalar.field.type));
}

void *cop_value_box_blank(cop_context *context, const cop_triage_options *options,
                          const uint8_t *hidden, cop_value_box *box) {
  const int64_t count = cop_value_box_count(box);
  cop_type type;
  void *values = pack(context, box, reads_own_type(options, box), &type);
  if (!values) {
    return NULL;
  }
  for (int64_t i = 0; i < count; ++i) {
    if (hidden[i]) {
      cop_value_set(type, values, i, NAN);
    }
  }
  box->scalar = (cop_scalar){.field = {values, type, 1, .count = count}};
  box->first = 0;
  box->strides[0] = box->size[0];
  box->strides[1] = box->size[0] * box->size[1];
  return values;
}

/* Even and odd values have their own counts, for the same reason. */
COP_INLINE double bytewise_entropy(int size, const uint8_t *bytes, int64_t count) {
  int64_t counts[2 * size][256];
  memset(counts, 0, sizeof counts);
  const uint8_t *end = bytes + count * size;
  for (; end - bytes >= 2 * size; bytes += 2 * size) {
#pragma GCC unroll 16
    for (int b = 0; b < 2 * size; ++b) {
      ++counts[b][bytes[b]];
    }
  }
  double sum = 0;
  for (int b = 0; b < size; ++b) {
    for (int value = 0; value < 256; ++value) {
      counts[b][value] += counts[size + b][value] + (bytes < end && bytes[b] == value);
    }
    sum += cop_entropy(counts[b], 256, NULL);
  }
  return sum;
}

static double score_packed(cop_context *context, const cop_triage_options *options,
                           const cop_zfp *zfp, const cop_value_box *box, int64_t id) {
  cop_type type;
  void *values = pack(context, box, reads_own_type(options, box), &type);
  const int size = (int)cop_type_size(type);
  const double score =
      !values          ? 0
      : options->score ? options->score(options->score_user, values, box->size, id)
      : options->metric != COP_METRIC_BYTEWISE_ENTROPY
          ? (double)cop_packed_size(context, options->metric, zfp, values, type, box->size)
      : size == 4 ? bytewise_entropy(4, values, cop_value_box_count(box))
                  : bytewise_entropy(size, values, cop_value_box_count(box));
  free(values);
  return score;
}

static bool follows(const cop_value_box *box, const cop_value_box *first,
                    const cop_value_box *last) {
  const int64_t step = box->first - last->first;
  const int64_t width = box->first - first->first + box->size[0];
  return box->scalar.field.data == last->scalar.field.data && step > 0 && step <= last->size[0] &&
         box->size[1] == last->size[1] && box->size[2] == last->size[2] && width <= WIDEST_RUN &&
         box->first / box->strides[0] == last->first / box->strides[0];
}

/* Returns the range of all values, if the metric is that. */
static cop_range score_runs(cop_context *context, cop_metric metric, const cop_value_box *boxes,
                            cop_triage_row *const *rows, int64_t count) {
  int64_t *starts = cop_alloc(context, count + 1, sizeof *starts);
  int64_t runs = 0;
  for (int64_t b = 0; starts && b < count; starts[runs] = ++b) {
    if (b == 0 || b - starts[runs - 1] == LONGEST_RUN ||
        !follows(&boxes[b], &boxes[starts[runs - 1]], &boxes[b - 1])) {
      starts[runs++] = b;
    }
  }
  double least = INFINITY;
  double most = -INFINITY;
  cop_progress progress = cop_progress_begin(context, runs);
#pragma omp parallel for schedule(dynamic) reduction(min                                           \
                                                     : least) reduction(max                        \
                                                                        : most)                    \
    num_threads(cop_threads(context))
  for (int64_t r = 0; r < runs; ++r) {
    cop_range ranges[LONGEST_RUN];
    double scores[LONGEST_RUN];
    const int length = (int)(starts[r + 1] - starts[r]);
    if (cop_progress_add(&progress, 1)) {
      cop_score_run(context, metric, boxes + starts[r], length, ranges, scores);
    }
    for (int b = 0; b < length && cop_ok(context); ++b) {
      rows[starts[r] + b]->score = scores[b];
      least = metric == COP_METRIC_RANGE ? fmin(least, ranges[b].least) : least;
      most = metric == COP_METRIC_RANGE ? fmax(most, ranges[b].most) : most;
    }
  }
  free(starts);
  return (cop_range){least, most};
}

void cop_score_all(cop_context *context, const cop_triage_options *options,
                   const cop_value_box *boxes, cop_triage_row *const *rows, int64_t count) {
  const cop_metric metric = options->score ? COP_METRIC_LZ4 : options->metric;
  if (metric <= COP_METRIC_VARIANCE || metric == COP_METRIC_TRILINEAR ||
      metric == COP_METRIC_MEAN) {
    (void)score_runs(context, metric, boxes, rows, count);
    return;
  }
  cop_range range = {options->range[0], options->range[1]};
  if (metric == COP_METRIC_ENTROPY && !(range.least < range.most)) {
    range = cop_range_of_ranks(context, score_runs(context, COP_METRIC_RANGE, boxes, rows, count));
  }
  const cop_scale scale = cop_scale_of(range, options->bins ? options->bins : 256);
  cop_zfp *zfp = metric == COP_METRIC_ZFP ? cop_zfp_load(context) : NULL;
  cop_progress progress = cop_progress_begin(context, count);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context))
  for (int64_t b = 0; b < count; ++b) {
    if (cop_progress_add(&progress, 1)) {
      rows[b]->score = metric == COP_METRIC_ENTROPY
                           ? entropy_of(&boxes[b], &scale)
                           : score_packed(context, options, zfp, &boxes[b], rows[b]->id);
    }
  }
  cop_zfp_free(zfp);
}

enum { ABOVE = 1, BELOW = 2 };

COP_VECTORISED static void find_sides(const float *floats, const double *doubles, int64_t count,
                                      double isovalue, uint8_t *restrict sides) {
  const float bound = cop_bound_of(isovalue).above;
  for (int64_t i = 0; floats && i < count; ++i) {
    sides[i] = (floats[i] >= bound ? ABOVE : 0) | (floats[i] < bound ? BELOW : 0);
  }
  for (int64_t i = 0; !floats && i < count; ++i) {
    sides[i] = (doubles[i] >= isovalue ? ABOVE : 0) | (doubles[i] < isovalue ? BELOW : 0);
  }
}

COP_VECTORISED static int64_t count_changes(const uint8_t *sides, int64_t count, int64_t step) {
  int64_t changes = 0;
  for (int64_t i = step; i < count; ++i) {
    changes += (sides[i] | sides[i - step]) == (ABOVE | BELOW);
  }
  return changes;
}

int64_t cop_value_box_crossings(cop_context *context, const cop_value_box *box, double isovalue) {
  const int64_t *size = box->size;
  const int64_t count = cop_value_box_count(box);
  const float *floats = cop_value_box_floats(box);
  double *values = cop_alloc(context, size[0], sizeof *values);
  uint8_t *sides = cop_alloc(context, count, 1);
  for (int64_t row = 0; sides && row < size[1] * size[2]; ++row) {
    if (!floats) {
      cop_value_box_load(box, cop_value_box_row(box, row), size[0], values);
    }
    find_sides(floats ? floats + cop_value_box_row(box, row) : NULL, values, size[0], isovalue,
               sides + row * size[0]);
  }
  int64_t crossings = 0;
  if (sides && memchr(sides, ABOVE, count) && memchr(sides, BELOW, count)) {
    for (int64_t step = 1, axis = 0; axis < 3; step *= size[axis++]) {
      for (int64_t first = 0; first < count; first += step * size[axis]) {
        crossings += count_changes(sides + first, step * size[axis], step);
      }
    }
  }
  free(values);
  free(sides);
  return crossings;
}
