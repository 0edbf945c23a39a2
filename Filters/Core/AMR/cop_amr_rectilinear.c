/* The lattice of blocks that are pieces of one rectilinear grid.
 *
 * A tree divides its root evenly, so roots take several cells only where those are of one width. */
#include "AMR/cop_amr_job.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_order.h"

#include <stdlib.h>

/* The coordinates of all blocks along one axis, ascending. */
typedef struct ruler {
  double *marks;
  int64_t count;
  double slack; /* marks as close as this are one */
} ruler;

/* Sorts the marks, and drops repeats and infinities. */
static void tidy(ruler *self) {
  qsort(self->marks, self->count, sizeof(double), cop_order_double);
  int64_t kept = 0;
  for (int64_t i = 0; i < self->count && isfinite(self->marks[i]); ++i) {
    if (kept == 0 || self->marks[i] - self->marks[kept - 1] > self->slack) {
      self->marks[kept++] = self->marks[i];
    }
  }
  self->count = kept;
}

/* Collective. */
static bool share_marks(cop_context *context, ruler *self, int64_t capacity) {
  int64_t most = self->count;
  if (!cop_reduce_integers(context, &most, 1, COP_REDUCE_MAX)) {
    return false;
  }
  if (most > INT32_MAX / (int)sizeof(double)) {
    cop_fail(context, COP_BAD_INPUT, "An axis lists 2^28 coordinates or more.");
    return false;
  }
  if (!cop_reserve(context, &self->marks, &capacity, most, sizeof(double))) {
    return false;
  }
  while (self->count < most) {
    self->marks[self->count++] = INFINITY;
  }
  double *all = cop_gather_all(context, self->marks, (int)(most * sizeof(double)));
  free(self->marks);
  self->marks = all;
  if (all) {
    self->count = most * cop_rank_count(context);
    tidy(self);
  }
  return all != NULL;
}

/* Collective. */
static bool gather_marks(const cop_amr_job *job, int axis, ruler *self) {
  int64_t capacity = 0;
  for (int p = 0; p < job->part_count; ++p) {
    capacity += job->parts[p].axes[axis].points;
  }
  self->marks = cop_alloc(job->context, capacity, sizeof(double));
  if (!self->marks) {
    return false;
  }
  self->slack = job->survey.widest[axis] > 0
                    ? 0x1p-50 * (fabs(job->survey.low[axis]) + fabs(job->survey.high[axis]))
                    : INFINITY;
  for (int p = 0; p < job->part_count; ++p) {
    for (int i = 0; i < job->parts[p].axes[axis].points; ++i) {
      self->marks[self->count++] = cop_amr_point(&job->parts[p].axes[axis], i);
    }
  }
  tidy(self);
  return share_marks(job->context, self, capacity);
}

/* The last mark that is not above `point`. */
static int64_t mark_of(const ruler *self, double point) {
  int64_t low = 0;
  for (int64_t high = self->count - 1; low < high;) {
    const int64_t middle = (low + high + 1) / 2;
    if (self->marks[middle] <= point) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

/* Finds a block's lowest marks. False if another block has a mark between two of its own. */
static bool locate(const ruler rulers[3], const cop_amr_part *part, int64_t low[3]) {
  bool fits = true;
  for (int a = 0; a < 3; ++a) {
    const cop_amr_axis *axis = &part->axes[a];
    const int64_t first = mark_of(&rulers[a], cop_amr_point(axis, 0));
    const int64_t last = mark_of(&rulers[a], cop_amr_point(axis, axis->points - 1));
    low[a] = first < last ? first : last;
    fits &= llabs(last - first) == axis->points - 1;
  }
  return fits;
}

/* The faces of the cells along an active axis. Around points, they lie halfway between them. */
static double *faces_of(const cop_amr_job *job, const ruler *self) {
  const double *marks = self->marks;
  const int64_t count = self->count;
  if (!job->options.on_points) {
    return cop_duplicate(job->context, marks, count, sizeof(double));
  }
  double *faces = cop_alloc(job->context, count + 1, sizeof(double));
  if (faces) {
    faces[0] = marks[0] - (marks[1] - marks[0]) / 2;
    faces[count] = marks[count - 1] + (marks[count - 1] - marks[count - 2]) / 2;
    for (int64_t i = 1; i < count; ++i) {
      faces[i] = marks[i - 1] + (marks[i] - marks[i - 1]) / 2;
    }
  }
  return faces;
}

static bool roots_are_even(double *const faces[3], const int64_t cells[3], int64_t side) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t at = 0; faces[axis] && at < cells[axis]; at += side) {
      const int64_t left = cells[axis] - at;
      if (!cop_amr_is_even(faces[axis] + at, (left < side ? left : side) + 1)) {
        return false;
      }
    }
  }
  return true;
}

static void set_roots(cop_amr_job *job, double *const faces[3], const int64_t cells[3]) {
  job->coarse_levels = cop_amr_choose_levels(job, cells, 2, false);
  while (!roots_are_even(faces, cells, INT64_C(1) << job->coarse_levels)) {
    job->coarse_levels -= 1;
  }
  const int64_t side = INT64_C(1) << job->coarse_levels;
  int64_t roots[3];
  for (int axis = 0; axis < 3; ++axis) {
    roots[axis] = (cells[axis] + side - 1) / side;
  }
  if (!cop_amr_set_lattice(job, roots, 2)) {
    return;
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t face = 0; faces[axis] && face <= roots[axis]; ++face) {
      const int64_t at = face * side;
      if (at <= cells[axis]) {
        job->faces[axis][face] = faces[axis][at];
      } else {
        const double start = faces[axis][at - side];
        const double filled = (double)(cells[axis] - (at - side)) / (double)side;
        job->faces[axis][face] = start + (faces[axis][cells[axis]] - start) / filled;
      }
    }
  }
}

static void set_lattice(cop_amr_job *job, const ruler rulers[3]) {
  double *faces[3] = {NULL, NULL, NULL};
  int64_t cells[3] = {1, 1, 1};
  for (int axis = 0; axis < 3; ++axis) {
    if (job->survey.widest[axis] > 0) {
      faces[axis] = faces_of(job, &rulers[axis]);
      cells[axis] = rulers[axis].count - !job->options.on_points;
    }
  }
  if (cop_ok(job->context)) {
    set_roots(job, faces, cells);
  }
  for (int axis = 0; axis < 3; ++axis) {
    free(faces[axis]);
  }
}

bool cop_amr_place_rectilinear(cop_amr_job *job) {
  ruler rulers[3] = {{0}};
  int64_t fits = gather_marks(job, 0, &rulers[0]) && gather_marks(job, 1, &rulers[1]) &&
                 gather_marks(job, 2, &rulers[2]);
  int64_t low[3];
  for (int p = 0; fits && p < job->part_count; ++p) {
    fits = locate(rulers, &job->parts[p], low);
  }
  if (cop_reduce_integers(job->context, &fits, 1, COP_REDUCE_MIN) && fits) {
    set_lattice(job, rulers);
    for (int p = 0; p < job->part_count && cop_ok(job->context); ++p) {
      (void)locate(rulers, &job->parts[p], low);
      cop_amr_add_box(job, p, 0, job->coarse_levels, low);
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    free(rulers[axis].marks);
  }
  return fits;
}
