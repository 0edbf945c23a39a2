#include "Contour/cop_contour.h"

#include "Contour/cop_patch.h"
#include "Grid/cop_comm.h"
#include "Grid/cop_progress.h"

#include <omp.h>
#include <stdlib.h>

static bool options_are_valid(cop_context *context, const cop_contour_options *options,
                              int piece_count) {
  if (piece_count < 1 || options->isovalue_count < 0 || options->field_count < 0) {
    cop_fail(context, COP_BAD_INPUT, "A contour needs a piece, and no negative counts.");
  }
  for (int i = 0; i < options->isovalue_count; ++i) {
    if (!isfinite(options->isovalues[i])) {
      cop_fail(context, COP_BAD_INPUT, "Isovalue %d is %g; it must be finite.", i + 1,
               options->isovalues[i]);
    }
  }
  return cop_ok(context);
}

static bool piece_is_valid(const cop_job *job, const cop_contour_piece *piece,
                           const cop_lattice *lattice) {
  cop_context *context = job->context;
  const cop_grid *grid = piece->grid;
  if (cop_grid_check(context, grid) || !cop_scalar_check(context, &piece->scalar, grid->id_count) ||
      !cop_range_index_check(context, piece->index, grid)) {
    return false;
  }
  if (grid->tree_count > 0 && !cop_lattice_equal(&grid->lattice, lattice)) {
    cop_fail(context, COP_BAD_INPUT, "The pieces of the grid have different roots.");
  }
  for (int f = 0; f < job->options->field_count; ++f) {
    const cop_field *field = &piece->fields[f];
    const cop_field *model = &job->pieces->fields[f];
    if (cop_field_check(context, field, grid->id_count) &&
        (field->type != model->type || field->components != model->components)) {
      cop_fail(context, COP_BAD_INPUT, "Array '%s' differs in type between pieces of the grid.",
               field->name ? field->name : "");
    }
  }
  return cop_ok(context);
}

static bool is_mirrored(const cop_lattice *lattice) {
  bool mirrored = false;
  for (int axis = 0; axis < 3; ++axis) {
    const double *coordinates = lattice->coordinates[axis];
    mirrored ^= coordinates[lattice->points[axis] - 1] < coordinates[0];
  }
  return mirrored;
}

static bool prepare(cop_job *job) {
  cop_context *context = job->context;
  job->readers = cop_alloc(context, job->piece_count, sizeof *job->readers);
  job->first_cells = cop_alloc_zeroed(context, job->piece_count + 1, sizeof *job->first_cells);
  const cop_grid *grid = job->pieces->grid;
  for (int p = 0; p < job->piece_count && cop_ok(context); ++p) {
    grid = grid->tree_count > 0 ? grid : job->pieces[p].grid;
    job->has_ghosts = job->has_ghosts || job->pieces[p].grid->ghosts;
    if (piece_is_valid(job, &job->pieces[p], &grid->lattice)) {
      job->readers[p] = cop_reader_of(&job->pieces[p].scalar);
      job->first_cells[p + 1] = job->first_cells[p] + job->pieces[p].grid->id_count;
    }
  }
  /* Without trees the mesh is empty, but of the same kind as those of other ranks. */
  const int *points = grid->lattice.points;
  const int dimension = (points[0] > 1) + (points[1] > 1) + (points[2] > 1);
  job->geometry.dimension = dimension > 0 ? dimension : 3;
  if (grid->tree_count > 0 && cop_ok(context)) {
    job->geometry = cop_geometry_of(&grid->lattice);
    cop_cases_derive(job->geometry.dimension, is_mirrored(&grid->lattice), job->cases);
    cop_walk_prepare(job);
  }
  job->normals = job->options->normals && job->geometry.dimension == 3;
  return cop_ok(context);
}

static bool is_repeated(const double *isovalues, int64_t at) {
  for (int64_t earlier = 0; earlier < at; ++earlier) {
    if (isovalues[earlier] == isovalues[at]) {
      return true;
    }
  }
  return false;
}

static void walk_runs(const cop_job *job, const cop_plan *plan, cop_draft *drafts,
                      cop_patch *patches) {
  const int64_t patch_count = plan->run_count * job->options->isovalue_count;
  cop_progress progress = cop_progress_begin(job->context, patch_count);
#pragma omp parallel num_threads(cop_threads(job->context))
  {
    cop_draft draft = {0};
#pragma omp for schedule(dynamic) nowait
    for (int64_t p = 0; p < patch_count; ++p) {
      const int64_t run = p % plan->run_count;
      if (cop_progress_add(&progress, 1) &&
          !is_repeated(job->options->isovalues, p / plan->run_count)) {
        patches[p].isovalue = job->options->isovalues[p / plan->run_count];
        for (int64_t s = run > 0 ? plan->run_ends[run - 1] : 0; s < plan->run_ends[run]; ++s) {
          cop_walk_seed(job, &plan->seeds[s], patches[p].isovalue, &draft);
        }
        cop_draft_finish(job, &draft, &patches[p]);
      }
    }
    drafts[omp_get_thread_num()] = draft;
  }
}

static void run(const cop_job *job, const cop_plan *plan, cop_mesh *mesh) {
  cop_context *context = job->context;
  const int threads = cop_threads(context);
  const int64_t patch_count = plan->run_count * job->options->isovalue_count;
  cop_patch *patches = cop_alloc_zeroed(context, patch_count, sizeof *patches);
  cop_draft *drafts = cop_alloc_zeroed(context, threads, sizeof *drafts);
  if (patches && drafts) {
    walk_runs(job, plan, drafts, patches);
    cop_stitch(job, patches, patch_count, mesh);
    for (int t = 0; t < threads; ++t) {
      cop_draft_free(&drafts[t]);
    }
  }
  free(drafts);
  free(patches);
}

cop_status cop_contour(cop_context *context, const cop_contour_piece *pieces, int piece_count,
                       const cop_contour_options *options, cop_mesh *mesh) {
  cop_job job = {
      .context = context, .options = options, .pieces = pieces, .piece_count = piece_count};
  cop_plan plan = {0};
  *mesh = (cop_mesh){0};
  if (options_are_valid(context, options, piece_count) && prepare(&job) &&
      cop_plan_create(&job, &plan)) {
    run(&job, &plan, mesh);
  }
  cop_plan_free(&plan);
  free(job.readers);
  free(job.first_cells);
  if (!cop_agree(context)) {
    cop_mesh_free(mesh);
  }
  return context->status;
}
