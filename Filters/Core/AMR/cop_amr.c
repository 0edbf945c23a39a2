#include "AMR/cop_amr_job.h"
#include "Grid/cop_memory.h"

#include <stdlib.h>

/* Fails unless the part's samples can be numbered. */
static int64_t count_samples(const cop_amr_job *job, const cop_amr_part *part) {
  if (part->cells.count > 0) {
    if (job->options.on_points) {
      cop_fail(job->context, COP_BAD_INPUT,
               "Only the points of image and rectilinear data can become leaves." COP_AMR_ADVICE);
    }
    return part->cells.count;
  }
  double count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    count *= part->axes[axis].points > 0 ? cop_amr_samples_along(job, &part->axes[axis]) : 0;
  }
  if (count == 0 || count >= (double)(INT64_C(1) << COP_SAMPLE_BITS)) {
    cop_fail(job->context, COP_BAD_INPUT, "A block has no points, or 2^40 or more.");
    return 0;
  }
  return (int64_t)count;
}

/* Most flags only tell which cells are covered, and a block without any is read faster. */
static const uint8_t *flags_that_matter(const cop_amr_job *job, const uint8_t *flags,
                                        int64_t count) {
  uint8_t all = 0;
  for (int64_t i = 0; flags && i < count; ++i) {
    all |= flags[i];
  }
  return all & (COP_GHOST | cop_amr_hidden_flag(job)) ? flags : NULL;
}

static void add_source(cop_amr_job *job, int number) {
  const cop_amr_part *part = &job->parts[number];
  const int64_t count = count_samples(job, part);
  job->flags[number] = flags_that_matter(job, part->flags, count);
  for (int f = 0; f < job->options.field_count; ++f) {
    const cop_field *field = &part->fields[f];
    const cop_field *model = &job->options.fields[f];
    if (cop_field_check(job->context, field, count) &&
        (field->type != model->type || field->components != model->components ||
         cop_field_stride(field) != field->components)) {
      cop_fail(job->context, COP_BAD_INPUT, "Field %d is not packed, or differs between parts.", f);
    }
    job->values[(int64_t)number * job->options.field_count + f] = field->data;
  }
}

static void add_sources(cop_amr_job *job) {
  cop_context *context = job->context;
  const int fields = job->options.field_count;
  const int64_t most = (int64_t)job->part_count + cop_rank_count(context);
  if (most > COP_MAX_SOURCES) {
    cop_fail(context, COP_BAD_INPUT, "One rank has more than 2^22 blocks. Use more ranks.");
  }
  job->flags = cop_alloc_zeroed(context, most, sizeof *job->flags);
  job->values = cop_alloc_zeroed(context, most * fields, sizeof *job->values);
  job->sizes = cop_alloc(context, fields, sizeof *job->sizes);
  for (int f = 0; f < fields && cop_ok(context); ++f) {
    job->sizes[f] = cop_field_tuple_size(&job->options.fields[f]);
  }
  for (int p = 0; p < job->part_count && cop_ok(context); ++p) {
    add_source(job, p);
  }
}

static void place(cop_amr_job *job) {
  const cop_amr_survey *survey = &job->survey;
  if (!survey->listed || survey->unstructured || !cop_amr_place_rectilinear(job)) {
    if (survey->uneven) {
      cop_fail(job->context, COP_BAD_INPUT,
               "Unevenly spaced blocks must be pieces of one rectilinear grid, and these are "
               "not." COP_AMR_ADVICE);
    } else if (cop_ok(job->context)) {
      cop_amr_place_levels(job);
    }
  }
  for (int p = 0; p < job->part_count; ++p) {
    free(job->cell_bounds[p]);
    job->cell_bounds[p] = NULL;
  }
}

static void release(cop_amr_job *job) {
  for (int p = 0; job->cell_bounds && p < job->part_count; ++p) {
    free(job->cell_bounds[p]);
  }
  for (int64_t t = 0; t < job->script_count; ++t) {
    free(job->scripts[t].words);
  }
  for (int axis = 0; axis < 3; ++axis) {
    free(job->faces[axis]);
  }
  free(job->cell_bounds);
  free(job->scripts);
  free(job->patches);
  free(job->flags);
  free(job->values);
  free(job->sizes);
  cop_mail_free(&job->mail);
}

static void build(cop_amr_job *job, cop_forest *forest) {
  cop_amr_sort(job);
  if (cop_rank_count(job->context) > 1 && cop_ok(job->context)) {
    cop_amr_move(job);
  }
  if (cop_ok(job->context)) {
    cop_amr_plant(job, forest);
  }
  int64_t found[2] = {job->has_holes, job->conflict};
  if (cop_reduce_integers(job->context, found, 2, COP_REDUCE_MAX)) {
    job->has_holes = found[0];
    job->conflict = found[1];
    cop_amr_fill(job, forest);
  }
}

cop_status cop_amr_convert(cop_context *context, const cop_amr_part *parts, int part_count,
                           const cop_amr_options *options, cop_forest *forest,
                           cop_amr_report *report) {
  *forest = (cop_forest){0};
  cop_amr_job job = {
      .context = context, .parts = parts, .part_count = part_count, .options = *options};
  add_sources(&job);
  if (cop_ok(context) && cop_amr_measure(&job) && job.survey.any) {
    place(&job);
    build(&job, forest);
  }
  *report = (cop_amr_report){.coarse_levels = job.coarse_levels, .conflict = job.conflict};
  release(&job);
  if (!cop_agree(context)) {
    cop_forest_free(forest);
  }
  return context->status;
}
