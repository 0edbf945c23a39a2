/* The bounds of unstructured cells, which must be boxes along the axes. */
#include "AMR/cop_amr_job.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include "Grid/cop_poll.h"

#include <inttypes.h>

enum { EMPTY_CELL = 0, LINE = 3, POLYGON = 7, PIXEL = 8, QUAD = 9, VOXEL = 11, HEXAHEDRON = 12 };

typedef enum verdict { FITS, OTHER_TYPE, DAMAGED, NO_BOX } verdict;

/* How far a corner may be from its box's, in widths of the box. */
static const double CORNER_SLACK = 1e-3;

static int dimension_of(int type) {
  if (type == VOXEL || type == HEXAHEDRON) {
    return 3;
  }
  return type == PIXEL || type == QUAD || type == POLYGON ? 2 : type == LINE;
}

COP_INLINE int64_t index_at(const cop_field *field, int64_t at) {
  return field->type == COP_INT64 ? ((const int64_t *)field->data)[at]
                                  : (int64_t)cop_integer_get(field->type, field->data, at);
}

static verdict read_corners(const cop_amr_cells *cells, int64_t cell, int count,
                            double corners[8][3]) {
  const int64_t first = index_at(&cells->offsets, cell);
  if (first < 0 || first > cells->connectivity.count - count) {
    return DAMAGED;
  }
  if (index_at(&cells->offsets, cell + 1) != first + count) {
    return NO_BOX;
  }
  for (int c = 0; c < count; ++c) {
    const int64_t point = index_at(&cells->connectivity, first + c);
    if (point < 0 || point >= cells->points.count) {
      return DAMAGED;
    }
    for (int axis = 0; axis < 3; ++axis) {
      corners[c][axis] = cop_value_get(cells->points.type, cells->points.data, 3 * point + axis);
      if (!isfinite(corners[c][axis])) {
        return DAMAGED;
      }
    }
  }
  return FITS;
}

/* Makes all but the `dimension` widest axes flat. False if they are not nearly so already. */
static bool flatten(double *low, double *high, int dimension) {
  const double width[3] = {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
  double narrowest = INFINITY;
  double thickness = 0;
  for (int axis = 0; axis < 3; ++axis) {
    int wider = 0;
    for (int other = 0; other < 3; ++other) {
      wider += width[other] > width[axis] || (width[other] == width[axis] && other < axis);
    }
    if (wider < dimension) {
      narrowest = width[axis] < narrowest ? width[axis] : narrowest;
    } else {
      thickness = width[axis] > thickness ? width[axis] : thickness;
      high[axis] = low[axis];
    }
  }
  return narrowest > 0 && thickness <= CORNER_SLACK * narrowest;
}

static verdict bound_cell(const cop_amr_cells *cells, int64_t cell, double *low, double *high) {
  const int dimension = dimension_of(cells->types[cell]);
  const int count = 1 << dimension;
  double corners[8][3];
  const verdict read = dimension > 0 ? read_corners(cells, cell, count, corners) : OTHER_TYPE;
  if (read != FITS) {
    return read;
  }
  for (int axis = 0; axis < 3; ++axis) {
    cop_range range = {INFINITY, -INFINITY};
    for (int c = 0; c < count; ++c) {
      range = cop_range_widen(range, corners[c][axis], corners[c][axis]);
    }
    low[axis] = range.least;
    high[axis] = range.most;
  }
  bool fits = flatten(low, high, dimension);
  uint32_t seen = 0;
  for (int c = 0; c < count; ++c) {
    int corner = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double slack = CORNER_SLACK * (high[axis] - low[axis]);
      const bool upper = slack > 0 && corners[c][axis] > low[axis] + slack;
      fits &= !upper || corners[c][axis] >= high[axis] - slack;
      corner |= upper << axis;
    }
    fits &= !(seen >> corner & 1);
    seen |= 1U << corner;
  }
  return fits ? FITS : NO_BOX;
}

static void refuse_cell(cop_context *context, const cop_amr_cells *cells, int64_t cell) {
  double bounds[6];
  const verdict fault = bound_cell(cells, cell, bounds, bounds + 3);
  if (fault == OTHER_TYPE) {
    cop_fail(context, COP_BAD_INPUT,
             "Cell %" PRId64 " has VTK type %d, but a tree's cells are hexahedra, voxels, quads, "
             "pixels or lines." COP_AMR_ADVICE,
             cell, cells->types[cell]);
  } else if (fault == DAMAGED) {
    cop_fail(context, COP_BAD_INPUT, "Cell %" PRId64 " has a point that is missing or not finite.",
             cell);
  } else {
    cop_fail(context, COP_BAD_INPUT,
             "Cell %" PRId64 " is not a box along the axes, as a tree's cells are." COP_AMR_ADVICE,
             cell);
  }
}

static bool check_cells(cop_context *context, const cop_amr_cells *cells) {
  if (!cells->types || cells->points.components != 3 || cop_type_is_real(cells->offsets.type) ||
      cop_type_is_real(cells->connectivity.type)) {
    cop_fail(context, COP_BAD_INPUT, "The cells lack their types, points or connectivity.");
  }
  return cop_field_check(context, &cells->offsets, cells->count + 1);
}

/* The bounds of a cell that is passed over start with NaN. */
static double *bound_cells(cop_context *context, const cop_amr_part *part) {
  enum { SHARE = 4096 };
  const cop_amr_cells *cells = &part->cells;
  double *bounds =
      check_cells(context, cells) ? cop_alloc(context, cells->count, sizeof(double[6])) : NULL;
  if (!bounds) {
    return NULL;
  }
  cop_progress progress = cop_progress_begin(context, 4 * cells->count);
  int64_t misfit = INT64_MAX;
#pragma omp parallel for schedule(dynamic) reduction(min : misfit) num_threads(cop_threads(context))
  for (int64_t start = 0; start < cells->count; start += SHARE) {
    const bool going = cop_progress_add(&progress, SHARE);
    for (int64_t c = start; going && c < start + SHARE && c < cells->count && c < misfit; ++c) {
      if (cells->types[c] == EMPTY_CELL || (part->flags && part->flags[c] & COP_GHOST)) {
        bounds[6 * c] = NAN;
      } else if (bound_cell(cells, c, bounds + 6 * c, bounds + 6 * c + 3) != FITS) {
        misfit = c;
      }
    }
  }
  if (misfit < cells->count) {
    refuse_cell(context, cells, misfit);
  }
  return bounds;
}

/* Adds up the widths, and the distances, of equal cells that follow each other side by side. */
static void measure_pitch(cop_poller *poller, const double *bounds, int64_t count, double sums[2]) {
  for (const double *cell = bounds + 6; cell < bounds + 6 * count && cop_poll(poller, 1);
       cell += 6) {
    const double *before = cell - 6;
    for (int axis = 0; !isnan(cell[0]) && !isnan(before[0]) && axis < 3; ++axis) {
      const double width = cell[3 + axis] - cell[axis];
      const double distance = fabs(cell[axis] - before[axis]);
      if (fabs(before[3 + axis] - before[axis] - width) < 0.1 * width && distance > 0.9 * width &&
          distance < 1.3 * width) {
        sums[0] += width;
        sums[1] += distance;
      }
    }
  }
}

static void enlarge(cop_poller *poller, double *bounds, int64_t count, double factor) {
  for (double *cell = bounds; cell < bounds + 6 * count && cop_poll(poller, 1); cell += 6) {
    for (int axis = 0; !isnan(cell[0]) && axis < 3; ++axis) {
      const double margin = (cell[3 + axis] - cell[axis]) * (factor - 1) / 2;
      cell[axis] -= margin;
      cell[3 + axis] += margin;
    }
  }
}

/* Collective. Unless told otherwise, p4est writes each cell shrunk to 95% about its centre. Whole
 * percents make the factor the same however the cells are spread. */
static bool undo_shrinking(cop_amr_job *job) {
  double sums[2] = {0, 0};
  cop_poller poller = {.context = job->context};
  for (int p = 0; p < job->part_count && cop_ok(job->context); ++p) {
    if (job->cell_bounds[p]) {
      measure_pitch(&poller, job->cell_bounds[p], job->parts[p].cells.count, sums);
    }
  }
  (void)cop_reduce_reals(job->context, sums, 2, COP_REDUCE_SUM);
  const double percent = sums[1] > 0 ? round(100 * sums[0] / sums[1]) : 100;
  for (int p = 0; percent < 100 && p < job->part_count && cop_ok(job->context); ++p) {
    if (job->cell_bounds[p]) {
      enlarge(&poller, job->cell_bounds[p], job->parts[p].cells.count, 100 / percent);
    }
  }
  return cop_ok(job->context);
}

bool cop_amr_bound_cells(cop_amr_job *job) {
  job->cell_bounds = cop_alloc_zeroed(job->context, job->part_count, sizeof *job->cell_bounds);
  for (int p = 0; p < job->part_count && cop_ok(job->context); ++p) {
    if (job->parts[p].cells.count > 0) {
      job->cell_bounds[p] = bound_cells(job->context, &job->parts[p]);
    }
  }
  return cop_ok(job->context) && undo_shrinking(job);
}
