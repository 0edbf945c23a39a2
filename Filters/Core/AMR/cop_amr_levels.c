/* The lattice of cells whose sizes differ by powers of 2 or 3.
 *
 * Readers round origins and spacings, so the lattice is fitted to the whole extent, and each box is
 * then snapped to it. */
#include "AMR/cop_amr_job.h"

typedef struct ladder {
  int axis; /* an active one, by which sizes are told */
  int branch;
  int depth;           /* of the finest cells below the coarsest */
  int64_t span[64];    /* powers of the branch factor, up to `depth` */
  int64_t finest[3];   /* cells over the extent */
  int64_t before[3];   /* finest cells from the lattice's start to the extent's */
  int64_t coarsest[3]; /* cells from the lattice's start to the extent's end */
} ladder;

/* Positions among more cells than this are not exact in a double. */
static const double MOST_CELLS = 0x1p50;

/* How far the logarithm of a ratio of sizes may be from that of a power. */
static const double SIZE_SLACK = 0.04;

static double off_power(double ratio, int branch) {
  return fabs(remainder(log(ratio), log(branch)));
}

static void refuse_range(cop_context *context) {
  cop_fail(context, COP_BAD_INPUT,
           "The input is more than 2^50 times as long as its finest cells." COP_AMR_ADVICE);
}

static bool find_branch(cop_context *context, const cop_amr_survey *survey, ladder *self) {
  self->axis = survey->widest[0] > 0 ? 0 : survey->widest[1] > 0 ? 1 : 2;
  const double ratio = survey->widest[self->axis] / survey->narrowest[self->axis];
  self->branch = off_power(ratio, 3) < off_power(ratio, 2) ? 3 : 2;
  if (ratio > MOST_CELLS) {
    refuse_range(context);
    return false;
  }
  if (off_power(ratio, self->branch) > SIZE_SLACK) {
    cop_fail(context, COP_BAD_INPUT,
             "The widest cells are %.4g times the narrowest along %c, but a tree needs a power of "
             "2 or of 3." COP_AMR_ADVICE,
             ratio, "XYZ"[self->axis]);
    return false;
  }
  self->depth = (int)lround(log(ratio) / log(self->branch));
  self->span[0] = 1;
  for (int d = 1; d <= self->depth; ++d) {
    self->span[d] = self->span[d - 1] * self->branch;
  }
  return true;
}

/* The depth whose cells are nearest in size. */
static int depth_of(const cop_amr_job *job, const ladder *self, const cop_amr_box *box) {
  const int axis = self->axis;
  const double reach = (box->high[axis] - box->low[axis]) / box->size[axis] * 1.5;
  int depth = 0;
  while (depth < self->depth && reach * (double)self->span[depth] < job->survey.widest[axis]) {
    ++depth;
  }
  return depth;
}

typedef struct tally {
  const ladder *sizes;
  double *low;
  double sums[6]; /* of lengths, then of cells */
} tally;

static void tally_coarsest(cop_amr_job *job, void *user, const cop_amr_box *box) {
  tally *self = user;
  const bool counts = depth_of(job, self->sizes, box) == 0;
  for (int axis = 0; counts && axis < 3; ++axis) {
    self->low[axis] = fmin(self->low[axis], box->low[axis]);
    self->sums[axis] += box->high[axis] - box->low[axis];
    self->sums[3 + axis] += box->size[axis];
  }
}

/* Collective. The lowest face of the coarsest cells, and their mean width, in which the rounding
 * errors of neighbours cancel. */
static bool measure_coarsest(cop_amr_job *job, const ladder *self, double low[3], double width[3]) {
  tally all = {self, low, {0}};
  low[0] = low[1] = low[2] = INFINITY;
  cop_amr_each_box(job, tally_coarsest, &all);
  (void)cop_reduce_reals(job->context, low, 3, COP_REDUCE_MIN);
  (void)cop_reduce_reals(job->context, all.sums, 6, COP_REDUCE_SUM);
  for (int axis = 0; axis < 3; ++axis) {
    width[axis] = all.sums[axis] / all.sums[3 + axis];
  }
  return cop_ok(job->context);
}

/* Collective. */
static bool fit(cop_amr_job *job, ladder *self) {
  const cop_amr_survey *survey = &job->survey;
  const int64_t span = self->span[self->depth];
  double anchor[3];
  double width[3];
  if (!measure_coarsest(job, self, anchor, width)) {
    return false;
  }
  for (int axis = 0; axis < 3; ++axis) {
    self->coarsest[axis] = 1;
    if (survey->widest[axis] == 0) {
      continue;
    }
    const double length = survey->high[axis] - survey->low[axis];
    const double finest = round(length / width[axis] * (double)span);
    if (!(finest <= MOST_CELLS)) {
      refuse_range(job->context);
      return false;
    }
    const int64_t to_anchor = llround((anchor[axis] - survey->low[axis]) / length * finest);
    self->finest[axis] = (int64_t)finest;
    self->before[axis] = (span - to_anchor % span) % span;
    self->coarsest[axis] = (self->before[axis] + self->finest[axis] + span - 1) / span;
  }
  return true;
}

static bool set_lattice(cop_amr_job *job, const ladder *self) {
  job->coarse_levels = cop_amr_choose_levels(job, self->coarsest, self->branch,
                                             self->depth > 0 || job->survey.unstructured);
  int64_t side = 1;
  for (int level = 0; level < job->coarse_levels; ++level) {
    side *= self->branch;
  }
  int64_t roots[3];
  for (int axis = 0; axis < 3; ++axis) {
    roots[axis] = (self->coarsest[axis] + side - 1) / side;
  }
  if (!cop_amr_set_lattice(job, roots, self->branch)) {
    return false;
  }
  for (int d = 0; d < job->geometry.dimension; ++d) {
    const int axis = job->geometry.axes[d];
    const double low = job->survey.low[axis];
    const double high = job->survey.high[axis];
    for (int64_t face = 0; face <= roots[axis]; ++face) {
      const int64_t cells = face * side * self->span[self->depth] - self->before[axis];
      job->faces[axis][face] =
          cells == self->finest[axis]
              ? high
              : low + (high - low) / (double)self->finest[axis] * (double)cells;
    }
  }
  return true;
}

static void refuse_box(const cop_amr_job *job, const ladder *self, const cop_amr_box *box, int axis,
                       int depth) {
  const double width = (box->high[axis] - box->low[axis]) / box->size[axis];
  const double wanted = job->survey.widest[axis] / (double)self->span[depth];
  if (fabs(log(width / wanted)) > SIZE_SLACK) {
    cop_fail(job->context, COP_BAD_INPUT,
             "The cell at (%g, %g, %g) is %g wide along %c where a tree needs %g: each level must "
             "divide all axes by the same factor, 2 or 3." COP_AMR_ADVICE,
             box->low[0], box->low[1], box->low[2], width, "XYZ"[axis], wanted);
  } else {
    cop_fail(job->context, COP_BAD_INPUT,
             "The cells do not line up along %c: the one at (%g, %g, %g) is off the lattice that "
             "the coarsest cells and the bounds give." COP_AMR_ADVICE,
             "XYZ"[axis], box -> low[0], box -> low[1], box -> low[2]);
  }
}

static void snap(cop_amr_job *job, void *user, const cop_amr_box *box) {
  const ladder *self = user;
  const cop_amr_survey *survey = &job->survey;
  const int depth = depth_of(job, self, box);
  const double span = (double)self->span[self->depth - depth];
  int64_t low[3] = {0, 0, 0};
  for (int d = 0; d < job->geometry.dimension; ++d) {
    const int axis = job->geometry.axes[d];
    const double scale =
        (double)self->finest[axis] / span / (survey->high[axis] - survey->low[axis]);
    const double before = (double)self->before[axis] / span;
    const double from = before + (box->low[axis] - survey->low[axis]) * scale;
    const double to = before + (box->high[axis] - survey->low[axis]) * scale;
    /* Six digits, as text files have, but never more than a fiftieth of a cell. */
    const double digits = 1e-5 * (fabs(survey->low[axis]) + fabs(survey->high[axis])) * scale;
    const double slack = digits < 0.02 ? digits : 0.02;
    low[axis] = (int64_t)(from + 0.5);
    if (fabs(from - (double)low[axis]) > slack ||
        fabs(to - (double)(low[axis] + box->size[axis])) > slack) {
      refuse_box(job, self, box, axis, depth);
      return;
    }
  }
  cop_amr_add_box(job, box->part, box->number, job->coarse_levels + depth, low);
}

void cop_amr_place_levels(cop_amr_job *job) {
  ladder self = {0};
  if (find_branch(job->context, &job->survey, &self) && fit(job, &self) &&
      set_lattice(job, &self)) {
    cop_amr_each_box(job, snap, &self);
  }
}
