/* The mask and the arrays, from the trees' scripts. */
#include "AMR/cop_amr_job.h"
#include "Grid/cop_builder.h"
#include "Grid/cop_progress.h"
#include "Tree/cop_coarse.h"

#include <string.h>

static void mask_holes(const cop_amr_job *job, cop_forest *forest) {
  uint8_t *mask = cop_bits_new(job->context, forest->grid.id_count, NULL);
  forest->grid.mask = mask;
  if (!mask) {
    return;
  }
#pragma omp parallel for schedule(guided) num_threads(cop_threads(job->context))
  for (int64_t t = 0; t < job->script_count; ++t) {
    const cop_amr_script *script = &job->scripts[t];
    for (int64_t w = 0, id = forest->grid.trees[t].first_id; w < script->count; ++w, ++id) {
      if (script->words[w] >= COP_REGULAR) {
        w += 1;
        id += job->geometry.children - 1;
      } else if (script->words[w] == COP_HOLE) {
        cop_bit_set_shared(mask, id);
      }
    }
  }
}

/* A node without a sample repeats one of the tree's, so that it widens no range. */
COP_INLINE void copy_tuples(int64_t size, const cop_amr_job *job, const cop_amr_script *script,
                            int field, char *__restrict to) {
  const int width = job->geometry.children;
  const cop_sample *word = script->words;
  while (*word < 0) {
    ++word;
  }
  const char *from = cop_sample_values(job, *word % COP_REGULAR, field);
  int64_t steps[COP_MAX_CHILDREN] = {0};
  int64_t patch = -1;
  for (word = script->words; word < script->words + script->count; ++word) {
    from = *word >= 0 ? cop_sample_values(job, *word % COP_REGULAR, field) : from;
    if (*word < COP_REGULAR) {
      memcpy(to, from, size);
      to += size;
      continue;
    }
    if (*++word != patch) {
      patch = *word;
      cop_amr_family_steps(&job->geometry, &job->patches[patch], steps);
    }
    for (int m = 0; m < width; ++m, to += size) {
      memcpy(to, from + steps[m] * size, size);
    }
  }
}

static void copy_tree(const cop_amr_job *job, const cop_amr_script *script, int field, char *to) {
  switch (job->sizes[field]) {
  case 1:
    copy_tuples(1, job, script, field, to);
    break;
  case 3:
    copy_tuples(3, job, script, field, to);
    break;
  case 4:
    copy_tuples(4, job, script, field, to);
    break;
  case 8:
    copy_tuples(8, job, script, field, to);
    break;
  default:
    copy_tuples((int64_t)job->sizes[field], job, script, field, to);
  }
}

static void copy_leaves(const cop_amr_job *job, const cop_grid *grid, int field, char *values) {
  cop_progress progress = cop_progress_begin(job->context, grid->id_count);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(job->context))
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    const cop_tree *tree = &grid->trees[t];
    if (cop_progress_add(&progress, tree->node_count)) {
      copy_tree(job, &job->scripts[t], field, values + tree->first_id * job->sizes[field]);
    }
  }
}

void cop_amr_fill(const cop_amr_job *job, cop_forest *forest) {
  if (job->has_holes) {
    mask_holes(job, forest);
  }
  for (int f = 0; f < job->options.field_count; ++f) {
    char *values = cop_forest_add_array(job->context, forest, &job->options.fields[f]);
    if (!values) {
      return;
    }
    copy_leaves(job, &forest->grid, f, values);
    const cop_coarse_options mean = {
        .operation = forest->arrays[f].categorical ? COP_ELDER_CHILD : COP_UNMASKED_AVERAGE};
    (void)cop_coarse_update(job->context, &forest->grid, &mean, &forest->arrays[f], NULL);
  }
}
