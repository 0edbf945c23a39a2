/* Reading the positions, cells and values of a cop_samples. */
#ifndef COP_SAMPLE_ACCESS_H
#define COP_SAMPLE_ACCESS_H

#include "Binning/cop_samples.h"
#include "Grid/cop_values.h"

COP_BEGIN_DECLS

/* The values that a sample has: its scalar, and then each component of each field. */
typedef struct cop_sample_columns {
  int count;
  int field_count;
  int *components; /* of each field */
  char **names;    /* of the scalar, and then of each field */
  double *fills;   /* values that stand for no value */
  int fill_count;
} cop_sample_columns;

int64_t cop_samples_points(const cop_samples *block);
int64_t cop_samples_cells(const cop_samples *block);

COP_INLINE int64_t cop_samples_count(const cop_samples *block) {
  return block->on_cells ? cop_samples_cells(block) : cop_samples_points(block);
}

/* Fails unless all that the functions here read is there. Cells are checked if `with_cells`,
 * and values unless `columns` is NULL. */
bool cop_samples_check(cop_context *context, const cop_samples *block,
                       const cop_sample_columns *columns, bool with_cells);

/* Widens xmin, xmax, ymin, ymax, zmin, zmax to the block's finite coordinates. */
void cop_samples_widen(const cop_context *context, const cop_samples *block, double bounds[6]);

/* Makes the `points` and `cell_flags` with which the visible leaves of a grid are COP_BOXES. The
 * caller frees both in either case. */
cop_status cop_boxes_of_grid(cop_context *context, const cop_grid *grid, cop_array *points,
                             cop_array *flags);

/* The coordinates, if they lie in memory without gaps and have this type; else NULL. */
COP_INLINE const void *cop_samples_packed(const cop_samples *block, cop_type type) {
  const cop_field *points = &block->points;
  return block->shape != COP_RECTILINEAR && points->type == type && cop_field_stride(points) == 3
             ? points->data
             : NULL;
}

COP_INLINE void cop_samples_point(const cop_samples *block, int64_t point, double at[3]) {
  if (block->shape == COP_RECTILINEAR) {
    const int64_t row = point / block->dimensions[0];
    at[0] = block->axes[0][point % block->dimensions[0]];
    at[1] = block->axes[1][row % block->dimensions[1]];
    at[2] = block->axes[2][row / block->dimensions[1]];
    return;
  }
  const cop_field *points = &block->points;
  const int64_t first = point * cop_field_stride(points);
  at[0] = cop_value_get(points->type, points->data, first);
  at[1] = cop_value_get(points->type, points->data, first + 1);
  at[2] = cop_value_get(points->type, points->data, first + 2);
}

COP_INLINE int64_t cop_index_get(const cop_field *field, int64_t at) {
  at *= cop_field_stride(field);
  return field->type == COP_INT64   ? ((const int64_t *)field->data)[at]
         : field->type == COP_INT32 ? ((const int32_t *)field->data)[at]
                                    : (int64_t)cop_integer_get(field->type, field->data, at);
}

/* The points of a cell: in the connectivity from `first` on, or else in `listed`. */
typedef struct cop_corners {
  int64_t count;
  int64_t first;
  int64_t listed[8];
} cop_corners;

void cop_samples_corners(const cop_samples *block, int64_t cell, cop_corners *corners);

COP_INLINE int64_t cop_corner(const cop_samples *block, const cop_corners *corners, int64_t c) {
  return block->shape == COP_UNSTRUCTURED ? cop_index_get(&block->connectivity, corners->first + c)
                                          : corners->listed[c];
}

/* NaN for a cell without points. */
void cop_samples_centre(const cop_samples *block, int64_t cell, double at[3]);

/* Of a point or a cell's centre, as the block has its values. False unless it is finite. */
COP_INLINE bool cop_samples_position(const cop_samples *block, int64_t id, double at[3]) {
  if (block->on_cells) {
    cop_samples_centre(block, id, at);
  } else {
    cop_samples_point(block, id, at);
  }
  return isfinite(at[0]) && isfinite(at[1]) && isfinite(at[2]);
}

COP_INLINE const uint8_t *cop_samples_flags(const cop_samples *block) {
  return block->on_cells ? block->cell_flags : block->point_flags;
}

/* The flags that leave a sample out. */
COP_INLINE int cop_samples_unwanted(const cop_samples *block) {
  return COP_GHOST | (block->on_cells ? COP_REFINED_CELL | COP_HIDDEN_CELL : COP_HIDDEN_POINT);
}

COP_INLINE bool cop_samples_wants(const cop_samples *block, int64_t id) {
  return !cop_samples_flags(block) || !(cop_samples_flags(block)[id] & cop_samples_unwanted(block));
}

/* NaN for an infinity or a fill value. */
COP_INLINE double cop_samples_value(const cop_sample_columns *columns, const cop_field *field,
                                    int64_t id, int component) {
  const double value =
      cop_value_get(field->type, field->data, id * cop_field_stride(field) + component);
  for (int f = 0; f < columns->fill_count; ++f) {
    const double fill = columns->fills[f];
    if (value == (field->type == COP_FLOAT32 ? (float)fill : fill)) {
      return NAN;
    }
  }
  return isfinite(value) ? value + 0.0
                         : NAN; /* -0 becomes 0, so that equal values are equal bits */
}

double cop_samples_magnitude(const cop_sample_columns *columns, const cop_field *field, int64_t id);

COP_INLINE double cop_samples_scalar(const cop_samples *block, const cop_sample_columns *columns,
                                     int64_t id) {
  const cop_scalar *scalar = &block->scalar;
  if (scalar->field.components == 1) {
    return cop_samples_value(columns, &scalar->field, id, 0);
  }
  return scalar->component == COP_MAGNITUDE
             ? cop_samples_magnitude(columns, &scalar->field, id)
             : cop_samples_value(columns, &scalar->field, id, scalar->component);
}

/* The scalars of `count` samples, with NaN for each that is left out. */
void cop_samples_load(const cop_samples *block, const cop_sample_columns *columns, int64_t first,
                      int count, double *values);

/* The scalars, if they are packed floats of which only NaN and infinities are left out; else NULL.
 */
COP_INLINE const float *cop_samples_floats(const cop_samples *block,
                                           const cop_sample_columns *columns) {
  const cop_field *field = &block->scalar.field;
  return field->type == COP_FLOAT32 && cop_field_stride(field) == 1 && columns->fill_count == 0 &&
                 !cop_samples_flags(block)
             ? (const float *)field->data
             : NULL;
}

/* Collective. Of the scalars. A block whose scalar has no components has none. */
cop_range cop_samples_range(cop_context *context, const cop_samples *blocks, int block_count,
                            const cop_sample_columns *columns);

/* Stores the columns of a sample after its scalar. */
COP_INLINE void cop_samples_fields(const cop_samples *block, const cop_sample_columns *columns,
                                   int64_t id, double *values) {
  for (int f = 0; f < columns->field_count; ++f) {
    const cop_field *field = &block->fields[f];
    for (int c = 0; c < columns->components[f]; ++c) {
      *values++ = field->components ? cop_samples_value(columns, field, id, c) : NAN;
    }
  }
}

/* Stores all columns of a sample. */
COP_INLINE void cop_samples_values(const cop_samples *block, const cop_sample_columns *columns,
                                   int64_t id, double *values) {
  *values = cop_samples_scalar(block, columns, id);
  cop_samples_fields(block, columns, id, values + 1);
}

COP_END_DECLS
#endif
