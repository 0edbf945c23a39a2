#include "Binning/cop_sample_access.h"

#include "Grid/cop_descend.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_vector.h"

#include <string.h>

enum { WORTH_THREADS = 1 << 16 };

static bool is_structured(const cop_samples *block) {
  return block->shape == COP_RECTILINEAR || block->shape == COP_CURVILINEAR;
}

static int cells_along(const cop_samples *block, int axis) {
  return block->dimensions[axis] - (block->dimensions[axis] > 1);
}

int64_t cop_samples_points(const cop_samples *block) {
  const int *dimensions = block->dimensions;
  return is_structured(block) ? (int64_t)dimensions[0] * dimensions[1] * dimensions[2]
                              : block->points.count;
}

int64_t cop_samples_cells(const cop_samples *block) {
  if (is_structured(block)) {
    return (int64_t)cells_along(block, 0) * cells_along(block, 1) * cells_along(block, 2);
  }
  if (block->shape == COP_UNSTRUCTURED) {
    return block->offsets.count > 0 ? block->offsets.count - 1 : 0;
  }
  return block->shape == COP_BOXES ? block->points.count / 2 : 0;
}

static bool check_points(cop_context *context, const cop_samples *block) {
  if ((unsigned)block->shape > COP_BOXES) {
    cop_fail(context, COP_BAD_INPUT, "There is no shape %d of samples.", (int)block->shape);
  }
  double count = 1;
  for (int axis = 0; is_structured(block) && axis < 3; ++axis) {
    const int points = block->dimensions[axis];
    count *= points;
    if (points < 0 || count > 0x1p60 ||
        (block->shape == COP_RECTILINEAR && points > 0 && !block->axes[axis])) {
      cop_fail(context, COP_BAD_INPUT, "A block's %c axis lacks a valid size or coordinates.",
               "XYZ"[axis]);
    }
  }
  if (cop_ok(context) && block->shape != COP_RECTILINEAR && cop_samples_points(block) != 0 &&
      cop_field_check(context, &block->points, cop_samples_points(block)) &&
      (block->points.components != 3 || block->points.count < 0)) {
    cop_fail(context, COP_BAD_INPUT, "A block's points must have 3 components.");
  }
  return cop_ok(context);
}

static void check_cells(cop_context *context, const cop_samples *block) {
  const cop_field *offsets = &block->offsets;
  const cop_field *connectivity = &block->connectivity;
  const int64_t cells = cop_samples_cells(block);
  if (block->shape != COP_UNSTRUCTURED || cells == 0 || !cop_field_check(context, offsets, 0) ||
      !cop_field_check(context, connectivity, 0)) {
    return;
  }
  bool valid = !cop_type_is_real(offsets->type) && !cop_type_is_real(connectivity->type);
#pragma omp parallel for reduction(&& : valid) num_threads(cop_threads(context)) if (cells > WORTH_THREADS)
  for (int64_t cell = 0; cell < cells; ++cell) {
    const int64_t first = cop_index_get(offsets, cell);
    const int64_t end = cop_index_get(offsets, cell + 1);
    valid = valid && first >= 0 && first <= end && end <= connectivity->count;
    for (int64_t c = first; valid && c < end; ++c) {
      valid = (uint64_t)cop_index_get(connectivity, c) < (uint64_t)block->points.count;
    }
  }
  if (!valid) {
    cop_fail(context, COP_BAD_INPUT, "A cell refers to points that its mesh does not have.");
  }
}

bool cop_samples_check(cop_context *context, const cop_samples *block,
                       const cop_sample_columns *columns, bool with_cells) {
  if (!check_points(context, block)) {
    return false;
  }
  if (block->on_cells && block->shape == COP_CLOUD) {
    cop_fail(context, COP_BAD_INPUT, "A point cloud has no cells to have values on.");
  }
  const int64_t count = cop_samples_count(block);
  if (count == 0) {
    return cop_ok(context);
  }
  if (with_cells) {
    check_cells(context, block);
  }
  if (!columns) {
    return cop_ok(context);
  }
  (void)cop_scalar_check(context, &block->scalar, count);
  if (columns->field_count > 0 && !block->fields) {
    cop_fail(context, COP_BAD_INPUT, "A block lacks its list of fields.");
    return false;
  }
  for (int f = 0; f < columns->field_count; ++f) {
    const cop_field *field = &block->fields[f];
    if (field->components != 0 && cop_field_check(context, field, count) &&
        field->components != columns->components[f]) {
      cop_fail(context, COP_BAD_INPUT,
               "Array '%s' has %d components in one block and %d in another.",
               columns->names[1 + f], field->components, columns->components[f]);
    }
  }
  return cop_ok(context);
}

COP_INLINE void widen(double value, double *least, double *most) {
  const double finite = isfinite(value) ? value : NAN;
  *least = finite < *least ? finite : *least;
  *most = finite > *most ? finite : *most;
}

/* A run of coordinates whose length is a multiple of the vectors' and of 3. */
enum { LANES = 24 };

COP_VECTORISED static void widen_floats(const float *values, int64_t runs, double bounds[6]) {
  float least[LANES];
  float most[LANES];
  for (int k = 0; k < LANES; ++k) {
    least[k] = INFINITY;
    most[k] = -INFINITY;
  }
  for (int64_t run = 0; run < runs; ++run, values += LANES) {
#pragma omp simd
    for (int k = 0; k < LANES; ++k) {
      const float finite = values[k] + values[k] * 0; /* or NaN */
      least[k] = finite < least[k] ? finite : least[k];
      most[k] = finite > most[k] ? finite : most[k];
    }
  }
  for (int k = 0; k < LANES; ++k) {
    widen(least[k], &bounds[k % 3 * 2], &bounds[k % 3 * 2 + 1]);
    widen(most[k], &bounds[k % 3 * 2], &bounds[k % 3 * 2 + 1]);
  }
}

static void widen_points(const cop_samples *block, int64_t first, int64_t end, double bounds[6]) {
  const float *floats = cop_samples_packed(block, COP_FLOAT32);
  const int64_t runs = floats ? (end - first) / (LANES / 3) : 0;
  if (runs > 0) {
    widen_floats(floats + 3 * first, runs, bounds);
  }
  double mine[6];
  memcpy(mine, bounds, sizeof mine);
  for (int64_t point = first + runs * (LANES / 3); point < end; ++point) {
    double at[3];
    cop_samples_point(block, point, at);
    widen(at[0], &mine[0], &mine[1]);
    widen(at[1], &mine[2], &mine[3]);
    widen(at[2], &mine[4], &mine[5]);
  }
  memcpy(bounds, mine, sizeof mine);
}

void cop_samples_widen(const cop_context *context, const cop_samples *block, double bounds[6]) {
  const int64_t count = cop_samples_points(block);
  if (block->shape == COP_RECTILINEAR) {
    for (int axis = 0; axis < 3 && count > 0; ++axis) {
      for (int i = 0; i < block->dimensions[axis]; ++i) {
        widen(block->axes[axis][i], &bounds[2 * axis], &bounds[2 * axis + 1]);
      }
    }
    return;
  }
#pragma omp parallel num_threads(cop_threads(context)) if (count > WORTH_THREADS)
  {
    double mine[6] = {INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY, -INFINITY};
#pragma omp for nowait
    for (int64_t first = 0; first < count; first += WORTH_THREADS) {
      widen_points(block, first, count - first < WORTH_THREADS ? count : first + WORTH_THREADS,
                   mine);
    }
#pragma omp critical(cop_samples_widen)
    for (int i = 0; i < 6; ++i) {
      widen(mine[i], &bounds[i & ~1], &bounds[i | 1]);
    }
  }
}

void cop_samples_corners(const cop_samples *block, int64_t cell, cop_corners *corners) {
  if (block->shape == COP_UNSTRUCTURED) {
    corners->first = cop_index_get(&block->offsets, cell);
    corners->count = cop_index_get(&block->offsets, cell + 1) - corners->first;
    return;
  }
  if (block->shape == COP_BOXES) {
    *corners = (cop_corners){.count = 2, .listed = {2 * cell, 2 * cell + 1}};
    return;
  }
  const int *dimensions = block->dimensions;
  const int64_t steps[3] = {1, dimensions[0], (int64_t)dimensions[0] * dimensions[1]};
  const int64_t row = cell / cells_along(block, 0);
  corners->count = 1;
  corners->listed[0] = cell % cells_along(block, 0) + row % cells_along(block, 1) * steps[1] +
                       row / cells_along(block, 1) * steps[2];
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t c = 0, count = corners->count; dimensions[axis] > 1 && c < count; ++c) {
      corners->listed[corners->count++] = corners->listed[c] + steps[axis];
    }
  }
}

void cop_samples_centre(const cop_samples *block, int64_t cell, double at[3]) {
  if (block->shape == COP_RECTILINEAR) {
    for (int axis = 0; axis < 3; ++axis) {
      const double *ends = block->axes[axis] + cell % cells_along(block, axis);
      at[axis] = (ends[0] + ends[block->dimensions[axis] > 1]) / 2;
      cell /= cells_along(block, axis);
    }
    return;
  }
  cop_corners corners;
  cop_samples_corners(block, cell, &corners);
  double sum[3] = {0, 0, 0};
  for (int64_t c = 0; c < corners.count; ++c) {
    cop_samples_point(block, cop_corner(block, &corners, c), at);
    for (int axis = 0; axis < 3; ++axis) {
      sum[axis] += at[axis];
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    at[axis] = corners.count > 0 ? sum[axis] / (double)corners.count : NAN;
  }
}

double cop_samples_magnitude(const cop_sample_columns *columns, const cop_field *field,
                             int64_t id) {
  double squares = 0;
  for (int c = 0; c < field->components; ++c) {
    const double value = cop_samples_value(columns, field, id, c);
    squares += value * value;
  }
  return isfinite(squares) ? sqrt(squares) : NAN;
}

typedef struct boxing {
  const cop_grid *grid;
  double *points;
  uint8_t *flags;
} boxing;

static bool box_leaf(void *user, const cop_geometry *geometry, const cop_node *node) {
  const boxing *self = user;
  const int64_t id = cop_tree_id(node->tree, node->local);
  if (!node->refined) {
    double bounds[6];
    cop_place_bounds(geometry, &node->place, bounds);
    for (int i = 0; i < 6; ++i) {
      self->points[6 * id + 3 * (i % 2) + i / 2] = bounds[i];
    }
    self->flags[id] = cop_cell_is_ghost(self->grid, id) ? COP_GHOST : 0;
  }
  return node->refined;
}

cop_status cop_boxes_of_grid(cop_context *context, const cop_grid *grid, cop_array *points,
                             cop_array *flags) {
  const int64_t count = grid->id_count;
  *points = *flags = (cop_array){0};
  if (cop_grid_check(context, grid) ||
      cop_array_create(context, &(cop_field){.type = COP_FLOAT64, .components = 3}, 2 * count,
                       points) ||
      cop_array_create(context, &(cop_field){.type = COP_UINT8, .components = 1}, count, flags)) {
    return context->status;
  }
  boxing self = {grid, points->data, flags->data};
#pragma omp parallel for num_threads(cop_threads(context)) if (count > WORTH_THREADS)
  for (int64_t id = 0; id < count; ++id) {
    if (cop_poll_at(context, id)) {
      memcpy(self.points + 6 * id, (const double[6]){NAN, NAN, NAN, NAN, NAN, NAN},
             sizeof(double[6]));
      self.flags[id] = COP_HIDDEN_CELL;
    }
  }
  return cop_descend(context, grid, box_leaf, &self);
}
