/* Choosing the roots, and cutting the parts into a patch for each root that they meet. */
#include "AMR/cop_amr_job.h"
#include "Grid/cop_memory.h"

#include "Grid/cop_poll.h"

#include <stdlib.h>

/* Each root costs VTK an object, and ranks share whole roots: so neither many nor few. */
enum { MANY_ROOTS = 4096, FEW_ROOTS = 64, LARGE_ROOT = 1 << 18 };

static double count_roots(const int64_t cells[3], int64_t side) {
  double roots = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t along = (cells[axis] + side - 1) / side;
    roots *= (double)along;
  }
  return roots;
}

/* Whether roots of this side are enough, of modest size, and end where the data do. */
static bool suits(const cop_amr_job *job, const int64_t cells[3], int64_t side) {
  double volume = 1;
  for (int axis = 0; axis < 3; ++axis) {
    if (job->survey.widest[axis] > 0) {
      volume *= cells[axis] % side == 0 ? (double)side : INFINITY;
    }
  }
  return volume <= LARGE_ROOT && count_roots(cells, side) >= FEW_ROOTS;
}

int cop_amr_choose_levels(const cop_amr_job *job, const int64_t cells[3], int branch, bool nested) {
  const cop_amr_options *options = &job->options;
  int levels = 0;
  for (int64_t side = 1; count_roots(cells, side) > 1; side *= branch, ++levels) {
    const bool more = options->fixed_levels
                          ? levels < options->coarse_levels
                          : count_roots(cells, side) > MANY_ROOTS ||
                                ((!nested || options->merge) && suits(job, cells, side * branch));
    if (!more) {
      break;
    }
  }
  return levels;
}

bool cop_amr_set_lattice(cop_amr_job *job, const int64_t roots[3], int branch) {
  cop_lattice lattice = {.branch = branch};
  for (int axis = 0; axis < 3; ++axis) {
    if (roots[axis] >= INT32_MAX || count_roots(roots, 1) > 0x1p60) {
      cop_fail(job->context, COP_BAD_INPUT, "There would be too many roots. Raise Coarse Levels.");
      return false;
    }
    lattice.points[axis] = job->survey.widest[axis] > 0 ? (int)roots[axis] + 1 : 1;
    job->faces[axis] = cop_alloc(job->context, lattice.points[axis], sizeof(double));
    if (!job->faces[axis]) {
      return false;
    }
    job->faces[axis][0] = job->survey.low[axis];
    lattice.coordinates[axis] = job->faces[axis];
  }
  job->geometry = cop_geometry_of(&lattice);
  return true;
}

/* A whole box as a patch, which walks a descending axis backwards. */
static cop_amr_patch patch_of(const cop_amr_job *job, int source, int64_t number) {
  const cop_amr_part *part = &job->parts[source];
  cop_amr_patch patch = {.first = ((int64_t)source << COP_SAMPLE_BITS) + number,
                         .size = {1, 1, 1},
                         .order = part->order};
  int64_t step = 1;
  for (int axis = 0; part->cells.count == 0 && axis < 3; ++axis) {
    const bool descends = cop_amr_descends(&part->axes[axis]);
    patch.size[axis] = cop_amr_samples_along(job, &part->axes[axis]);
    patch.step[axis] = descends ? -step : step;
    patch.first += descends ? step * (patch.size[axis] - 1) : 0;
    step *= patch.size[axis];
  }
  return patch;
}

static cop_amr_patch cut(const cop_geometry *geometry, cop_amr_patch patch, const int64_t low[3],
                         const int root[3]) {
  const int64_t side = geometry->span[patch.level];
  patch.root = cop_root_number(geometry, root);
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t from = low[axis] - root[axis] * side;
    const int64_t to = from + patch.size[axis];
    patch.low[axis] = from > 0 ? from : 0;
    patch.size[axis] = (int)((to < side ? to : side) - patch.low[axis]);
    patch.first += (patch.low[axis] - from) * patch.step[axis];
  }
  return patch;
}

void cop_amr_add_box(cop_amr_job *job, int part, int64_t number, int level, const int64_t low[3]) {
  cop_amr_patch whole = patch_of(job, part, number);
  whole.level = level;
  const int64_t side = job->geometry.span[level];
  int first[3];
  int last[3];
  int64_t count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] = (int)(low[axis] / side);
    last[axis] =
        whole.size[axis] > 1 ? (int)((low[axis] + whole.size[axis] - 1) / side) : first[axis];
    count *= last[axis] - first[axis] + 1;
  }
  if (!cop_reserve(job->context, &job->patches, &job->patch_capacity, job->patch_count + count,
                   sizeof whole)) {
    return;
  }
  int root[3];
  for (root[2] = first[2]; root[2] <= last[2]; ++root[2]) {
    for (root[1] = first[1]; root[1] <= last[1]; ++root[1]) {
      for (root[0] = first[0]; root[0] <= last[0]; ++root[0]) {
        job->patches[job->patch_count++] = cut(&job->geometry, whole, low, root);
      }
    }
  }
}

static bool is_sorted(const cop_amr_job *job) {
  for (int64_t p = 1; p < job->patch_count; ++p) {
    if (job->patches[p].root < job->patches[p - 1].root) {
      return false;
    }
  }
  return true;
}

/* A radix sort, which the usual number of roots lets finish in one pass. */
void cop_amr_sort(cop_amr_job *job) {
  enum { BITS = 12, DIGITS = 1 << BITS };
  cop_poller poller = {.context = job->context};
  for (int shift = 0; cop_ok(job->context) && !is_sorted(job); shift += BITS) {
    cop_amr_patch *sorted = cop_alloc(job->context, job->patch_count, sizeof *sorted);
    if (!sorted) {
      return;
    }
    int64_t starts[DIGITS + 1] = {0};
    for (int64_t p = 0; p < job->patch_count && cop_poll(&poller, 1); ++p) {
      starts[(job->patches[p].root >> shift) % DIGITS + 1] += 1;
    }
    for (int digit = 0; digit < DIGITS; ++digit) {
      starts[digit + 1] += starts[digit];
    }
    for (int64_t p = 0; p < job->patch_count && cop_poll(&poller, 1) && cop_ok(job->context); ++p) {
      sorted[starts[(job->patches[p].root >> shift) % DIGITS]++] = job->patches[p];
    }
    free(job->patches);
    job->patches = sorted;
    job->patch_capacity = job->patch_count;
  }
}
