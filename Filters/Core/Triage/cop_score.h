/* The metrics, on boxes of values that lie in larger arrays. */
#ifndef COP_SCORE_H
#define COP_SCORE_H

#include "Grid/cop_histogram.h"
#include "Triage/cop_triage.h"
#include "Triage/cop_zfp.h"

typedef struct cop_value_box {
  cop_scalar scalar;
  int64_t first;      /* the tuple at its lowest corner */
  int64_t strides[2]; /* from a row to the next, and from a plane to the next */
  int64_t size[3];
  const double *axes[3]; /* optional: the coordinates of its indices */
} cop_value_box;

COP_INLINE int64_t cop_value_box_count(const cop_value_box *box) {
  return box->size[0] * box->size[1] * box->size[2];
}

/* The first tuple of a row; rows are counted through all planes. */
COP_INLINE int64_t cop_value_box_row(const cop_value_box *box, int64_t row) {
  return box->first + row % box->size[1] * box->strides[0] + row / box->size[1] * box->strides[1];
}

/* NULL unless the values are packed floats. */
COP_INLINE const float *cop_value_box_floats(const cop_value_box *box) {
  const cop_field *field = &box->scalar.field;
  return field->type == COP_FLOAT32 && cop_field_stride(field) == 1 ? field->data : NULL;
}

/* `count` values from tuple `first` on, with NaN for infinities. */
void cop_value_box_load(const cop_value_box *box, int64_t first, int64_t count, double *values);

/* Points the box at a copy with NaN for each value whose byte in `hidden` is set, or 0 where the
 * metric reads the bytes of integers. Returns that memory. */
void *cop_value_box_blank(cop_context *context, const cop_triage_options *options,
                          const uint8_t *hidden, cop_value_box *box);

/* Fails unless the options are valid, for regular blocks or for trees. */
bool cop_score_check(cop_context *context, const cop_triage_options *options, bool regular);

/* Collective. Sets the score of each box; `rows` has an entry for each. */
void cop_score_all(cop_context *context, const cop_triage_options *options,
                   const cop_value_box *boxes, cop_triage_row *const *rows, int64_t count);

/* Range, variance, mean or trilinear error of boxes that follow each other along x in one array. */
void cop_score_run(cop_context *context, cop_metric metric, const cop_value_box *boxes, int count,
                   cop_range *ranges, double *scores);

COP_INLINE bool cop_metric_compresses(cop_metric metric) {
  return metric >= COP_METRIC_FPZIP && metric <= COP_METRIC_LZ4;
}

/* Whether the library of a metric is built in. */
bool cop_packer_exists(cop_metric metric);

/* The bytes that a compressor makes of packed values: floats or doubles, or for LZ4 any. Only
 * ZFP needs `zfp`. */
int64_t cop_packed_size(cop_context *context, cop_metric metric, const cop_zfp *zfp,
                        const void *values, cop_type type, const int64_t size[3]);

/* How many edges of a box's lattice cross an isovalue. None at a NaN does. */
int64_t cop_value_box_crossings(cop_context *context, const cop_value_box *box, double isovalue);

#endif
