/* Where the parts are: each block and unstructured cell as a box, and a survey of all boxes. */
#include "AMR/cop_amr_job.h"

#include "Grid/cop_poll.h"

/* False for a ghost or empty cell. */
static bool find_box(const cop_amr_job *job, int part, int64_t number, cop_amr_box *box) {
  if (job->cell_bounds[part]) {
    const double *at = job->cell_bounds[part] + 6 * number;
    if (isnan(at[0])) {
      return false;
    }
    *box = (cop_amr_box){{at[0], at[1], at[2]}, {at[3], at[4], at[5]}, {1, 1, 1}, part, number};
    return true;
  }
  *box = (cop_amr_box){.part = part};
  for (int a = 0; a < 3; ++a) {
    const cop_amr_axis *axis = &job->parts[part].axes[a];
    const double ends[2] = {cop_amr_point(axis, 0), cop_amr_point(axis, axis->points - 1)};
    double margin = 0;
    if (job->options.on_points && axis->points > 1) {
      margin =
          fabs(axis->coordinates ? (ends[1] - ends[0]) / (axis->points - 1) : axis->spacing) / 2;
    }
    box->low[a] = fmin(ends[0], ends[1]) - margin;
    box->high[a] = fmax(ends[0], ends[1]) + margin;
    box->size[a] = cop_amr_samples_along(job, axis);
  }
  return true;
}

void cop_amr_each_box(cop_amr_job *job, cop_amr_box_fn visit, void *user) {
  cop_poller poller = {.context = job->context};
  for (int p = 0; p < job->part_count; ++p) {
    const int64_t count = job->parts[p].cells.count > 0 ? job->parts[p].cells.count : 1;
    for (int64_t b = 0; b < count && cop_poll(&poller, 1) && cop_ok(job->context); ++b) {
      cop_amr_box box;
      if (find_box(job, p, b, &box)) {
        visit(job, user, &box);
      }
    }
  }
}

bool cop_amr_is_even(const double *coordinates, int64_t count) {
  if (count < 3) {
    return true;
  }
  const double first = coordinates[0];
  const double last = coordinates[count - 1];
  const double width = (last - first) / (double)(count - 1);
  const double slack = fmin(0x1p-22 * fmax(fabs(first), fabs(last)), 1e-3 * fabs(width));
  for (int64_t i = 1; i < count - 1; ++i) {
    if (fabs(coordinates[i] - (first + (double)i * width)) > slack) {
      return false;
    }
  }
  return true;
}

static void check_block(cop_amr_job *job, const cop_amr_part *part) {
  for (int a = 0; a < 3; ++a) {
    const cop_amr_axis *axis = &part->axes[a];
    const double direction = cop_amr_descends(axis) ? -1 : 1;
    for (int i = 0; i < axis->points; ++i) {
      const double point = cop_amr_point(axis, i);
      if (!isfinite(point) || (i > 0 && direction * (point - cop_amr_point(axis, i - 1)) <= 0)) {
        cop_fail(job->context, COP_BAD_INPUT,
                 "The %c coordinates are not finite, repeat, or turn back." COP_AMR_ADVICE,
                 "XYZ"[a]);
        return;
      }
    }
    if (axis->coordinates) {
      job->survey.listed = true;
      job->survey.uneven |= !cop_amr_is_even(axis->coordinates, axis->points);
    }
  }
}

static void survey_box(cop_amr_job *job, void *user, const cop_amr_box *box) {
  (void)job;
  double(*least)[3] = user;
  for (int axis = 0; axis < 3; ++axis) {
    const double width = (box->high[axis] - box->low[axis]) / box->size[axis];
    const double own[4] = {box->low[axis], -box->high[axis], width, -width};
    for (int i = 0; i < 4; ++i) {
      least[i][axis] = own[i] < least[i][axis] ? own[i] : least[i][axis];
    }
  }
}

/* Collective. */
static bool survey_boxes(cop_amr_job *job) {
  cop_amr_survey *survey = &job->survey;
  /* Maxima are negated, so that one reduction serves. */
  double least[5][3] = {[4] = {-survey->listed, -survey->uneven, -survey->unstructured}};
  for (int i = 0; i < 12; ++i) {
    least[i / 3][i % 3] = INFINITY;
  }
  cop_amr_each_box(job, survey_box, least);
  (void)cop_reduce_reals(job->context, (double *)least, 15, COP_REDUCE_MIN);
  *survey = (cop_amr_survey){.any = least[0][0] < INFINITY,
                             .listed = least[4][0] < 0,
                             .uneven = least[4][1] < 0,
                             .unstructured = least[4][2] < 0};
  for (int axis = 0; axis < 3; ++axis) {
    survey->low[axis] = least[0][axis];
    survey->high[axis] = -least[1][axis];
    survey->narrowest[axis] = least[2][axis];
    survey->widest[axis] = -least[3][axis];
  }
  return cop_ok(job->context);
}

static void check_survey(cop_context *context, const cop_amr_survey *survey) {
  const double widest = fmax(survey->widest[0], fmax(survey->widest[1], survey->widest[2]));
  if (widest == 0) {
    cop_fail(context, COP_BAD_INPUT, "The input has only single points." COP_AMR_ADVICE);
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double length = survey->high[axis] - survey->low[axis];
    if (!isfinite(length)) {
      cop_fail(context, COP_BAD_INPUT, "The input's length along %c is not finite.", "XYZ"[axis]);
    } else if (survey->widest[axis] > 0 && survey->narrowest[axis] == 0) {
      cop_fail(context, COP_BAD_INPUT,
               "Some cells are flat along %c and some are not." COP_AMR_ADVICE, "XYZ"[axis]);
    } else if (survey->widest[axis] == 0 && length > 1e-3 * widest) {
      cop_fail(context, COP_BAD_INPUT,
               "The cells are flat along %c, but lie at several %c coordinates." COP_AMR_ADVICE,
               "XYZ"[axis], "XYZ"[axis]);
    }
  }
}

bool cop_amr_measure(cop_amr_job *job) {
  for (int p = 0; p < job->part_count; ++p) {
    if (job->parts[p].cells.count > 0) {
      job->survey.unstructured = true;
    } else {
      check_block(job, &job->parts[p]);
    }
  }
  if (cop_amr_bound_cells(job) && survey_boxes(job) && job->survey.any) {
    check_survey(job->context, &job->survey);
  }
  return cop_ok(job->context);
}
