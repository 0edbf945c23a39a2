/* Growing each tree from its patches.
 *
 * A depth-first walk meets the families of any one level in breadth-first order. So it appends each
 * to its level's script once its members are known, unless they make one leaf or one hole. */
#include "AMR/cop_amr_job.h"
#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include "Grid/cop_poll.h"

#include <stdlib.h>
#include <string.h>

/* What a tree costs in VTK, so that too many are refused before they are made. */
enum { TREE_BYTES = 600 };

typedef struct entry {
  const cop_amr_patch *patch;
  uint32_t children; /* of the current node that it meets */
} entry;

/* One thread's state. */
typedef struct planter {
  cop_amr_job *job;
  cop_poller poller;
  cop_amr_script levels[COP_MAX_LEVELS];
  int64_t families;
  entry *stack; /* the patches that meet each node on the way down */
  int64_t stack_capacity;
} planter;

/* A subtree that lies inside one patch, and meets no other. */
typedef struct filling {
  const cop_amr_patch *patch;
  const uint8_t *flags;
  cop_sample beneath; /* what shows through a ghost */
  int64_t steps[COP_MAX_CHILDREN];
} filling;

COP_INLINE bool same_values(const cop_amr_job *job, cop_sample a, cop_sample b) {
  for (int f = 0; f < job->options.field_count; ++f) {
    const char *one = cop_sample_values(job, a, f);
    const char *other = cop_sample_values(job, b, f);
    if (*one != *other || memcmp(one, other, job->sizes[f]) != 0) {
      return false;
    }
  }
  return true;
}

COP_INLINE bool is_stopped(planter *self, int64_t work) {
  return !cop_poll(&self->poller, work) || !cop_ok(self->job->context);
}

/* Room for a family of `words` words, or NULL. */
COP_INLINE cop_sample *add_family(planter *self, int level, int words) {
  cop_amr_script *script = &self->levels[level];
  if (script->count + words > script->capacity &&
      !cop_reserve(self->job->context, &script->words, &script->capacity, script->count + words,
                   sizeof(cop_sample))) {
    return NULL;
  }
  self->families += 1;
  script->count += words;
  return script->words + script->count - words;
}

/* Returns what the parent of a family at `level` is. */
static cop_sample close_family(planter *self, int level, const cop_sample *members) {
  const cop_amr_job *job = self->job;
  const int width = job->geometry.children;
  bool one = members[0] != COP_REFINED;
  for (int m = 1; one && m < width; ++m) {
    one = members[m] == members[0] || (job->options.merge && members[0] >= 0 && members[m] >= 0 &&
                                       same_values(job, members[0], members[m]));
  }
  if (one) {
    return members[0];
  }
  cop_sample *words = add_family(self, level, width);
  for (int m = 0; words && m < width; ++m) {
    words[m] = members[m];
  }
  return COP_REFINED;
}

/* Whether a cube of samples, `side` along each active axis, holds one value. */
static bool is_uniform(const cop_amr_job *job, const cop_amr_patch *patch, cop_sample first,
                       int64_t side) {
  const cop_geometry *geometry = &job->geometry;
  const int64_t rows = geometry->dimension > 1 ? side : 1;
  const int64_t layers = geometry->dimension > 2 ? side : 1;
  /* Earlier axes are flat, so samples along the first active one are adjacent. */
  const cop_sample start = patch->step[geometry->axes[0]] < 0 ? first - (side - 1) : first;
  for (int f = 0; f < job->options.field_count; ++f) {
    const int64_t size = (int64_t)job->sizes[f];
    const char *model = cop_sample_values(job, start, f);
    if (memcmp(model, model + size, (side - 1) * size) != 0) {
      return false;
    }
    for (int64_t k = 0; k < layers; ++k) {
      const char *layer = model + k * patch->step[geometry->axes[2]] * size;
      for (int64_t j = k == 0; j < rows; ++j) {
        if (memcmp(model, layer + j * patch->step[geometry->axes[1]] * size, side * size) != 0) {
          return false;
        }
      }
    }
  }
  return true;
}

COP_INLINE cop_sample heed_flags(const cop_amr_job *job, const uint8_t *flags, cop_sample sample,
                                 cop_sample beneath) {
  const int flag = flags ? flags[cop_sample_number(sample)] : 0;
  return flag & COP_GHOST ? beneath : flag & cop_amr_hidden_flag(job) ? COP_HOLE : sample;
}

/* The node at `level`, above the patch's, whose lowest sample is `first`. */
static cop_sample fill(planter *self, const filling *from, int level, cop_sample first) {
  const cop_amr_job *job = self->job;
  const int64_t *span = job->geometry.span + (from->patch->level - level);
  if (job->options.merge && !from->flags && is_uniform(job, from->patch, first, span[0])) {
    return first;
  }
  if (span[-1] == 1 && !from->flags) {
    cop_sample *words = add_family(self, level + 1, 2);
    if (words) {
      words[0] = first + COP_REGULAR;
      words[1] = from->patch - job->patches;
    }
    return COP_REFINED;
  }
  if (is_stopped(self, job->geometry.children)) {
    return first;
  }
  cop_sample members[COP_MAX_CHILDREN];
  for (int m = 0; m < job->geometry.children; ++m) {
    const cop_sample corner = first + from->steps[m] * span[-1];
    members[m] = span[-1] > 1 ? fill(self, from, level + 1, corner)
                              : heed_flags(job, from->flags, corner, from->beneath);
  }
  return close_family(self, level + 1, members);
}

/* The patch's lowest sample in a node, or COP_HOLE unless it covers the whole node. */
static cop_sample corner_in(const cop_geometry *geometry, const cop_amr_patch *patch,
                            const cop_place *place) {
  const int64_t side = geometry->span[patch->level - place->level];
  cop_sample sample = patch->first;
  for (int d = 0; d < geometry->dimension; ++d) {
    const int axis = geometry->axes[d];
    const int64_t from = place->index[axis] * side - patch->low[axis];
    if (from < 0 || from + side > patch->size[axis]) {
      return COP_HOLE;
    }
    sample += from * patch->step[axis];
  }
  return sample;
}

static uint32_t children_met(const cop_geometry *geometry, const cop_amr_patch *patch,
                             const cop_place *place) {
  const int branch = geometry->lattice.branch;
  const int64_t side = geometry->span[patch->level - place->level - 1];
  uint32_t met = 1;
  for (int d = 0, stride = 1; d < geometry->dimension; ++d, stride *= branch) {
    const int axis = geometry->axes[d];
    const int64_t from = patch->low[axis] - place->index[axis] * branch * side;
    const uint32_t row = met;
    met = 0;
    for (int digit = 0; digit < branch; ++digit) {
      const bool meets = from < (digit + 1) * side && from + patch->size[axis] > digit * side;
      met |= meets ? row << (digit * stride) : 0;
    }
  }
  return met;
}

/* Takes the patches of the node's own level off the list, and returns the sample that they give
 * it, or else `beneath`. */
static cop_sample settle(cop_amr_job *job, const cop_place *place, entry *list, int64_t *count,
                         cop_sample beneath) {
  const cop_amr_patch *giver = NULL;
  int64_t finer = 0;
  for (int64_t e = 0; e < *count; ++e) {
    const cop_amr_patch *patch = list[e].patch;
    if (patch->level > place->level) {
      list[finer++].patch = patch;
      continue;
    }
    const cop_sample sample = heed_flags(job, job->flags[patch->first >> COP_SAMPLE_BITS],
                                         corner_in(&job->geometry, patch, place), COP_REFINED);
    if (sample >= 0 && giver && !same_values(job, sample, beneath)) {
      __atomic_store_n(&job->conflict, true, __ATOMIC_RELAXED);
    }
    if (sample >= 0 && (!giver || patch->order < giver->order)) {
      giver = patch;
      beneath = sample;
    } else if (sample == COP_HOLE && !giver) {
      beneath = COP_HOLE;
    }
  }
  *count = finer;
  return beneath;
}

/* The node that meets the `count` patches from `start` on the stack. */
static cop_sample visit(planter *self, const cop_place *place, int64_t start, int64_t count,
                        cop_sample beneath) {
  const cop_geometry *geometry = &self->job->geometry;
  beneath = settle(self->job, place, self->stack + start, &count, beneath);
  const int64_t end = start + count;
  if (count == 0 || is_stopped(self, count) ||
      !cop_reserve(self->job->context, &self->stack, &self->stack_capacity, end + count,
                   sizeof(entry))) {
    return beneath;
  }
  const cop_amr_patch *only = count == 1 ? self->stack[start].patch : NULL;
  const cop_sample corner = only ? corner_in(geometry, only, place) : COP_HOLE;
  if (corner >= 0) {
    filling from = {only, self->job->flags[corner >> COP_SAMPLE_BITS], beneath, {0}};
    cop_amr_family_steps(geometry, only, from.steps);
    return fill(self, &from, place->level, corner);
  }
  for (int64_t e = start; e < end; ++e) {
    self->stack[e].children = children_met(geometry, self->stack[e].patch, place);
  }
  cop_sample members[COP_MAX_CHILDREN];
  for (int m = 0; m < geometry->children; ++m) {
    int64_t met = 0;
    for (int64_t e = start; e < end; ++e) {
      self->stack[end + met].patch = self->stack[e].patch;
      met += self->stack[e].children >> m & 1;
    }
    const cop_place child = cop_place_of_child(geometry, place, m);
    members[m] = met > 0 ? visit(self, &child, end, met, beneath) : beneath;
  }
  return close_family(self, place->level + 1, members);
}

/* Moves the levels' scripts into one. */
static cop_amr_script join_levels(planter *self, cop_sample root) {
  int levels = 1;
  int64_t count = 1;
  for (; levels < COP_MAX_LEVELS && self->levels[levels].count > 0; ++levels) {
    count += self->levels[levels].count;
  }
  cop_amr_script script = {cop_alloc(self->job->context, count, sizeof(cop_sample)), 0, count};
  if (script.words) {
    script.words[script.count++] = root;
    for (cop_amr_script *level = self->levels + 1; level < self->levels + levels; ++level) {
      memcpy(script.words + script.count, level->words, level->count * sizeof(cop_sample));
      script.count += level->count;
      level->count = 0;
    }
  }
  return script;
}

static void describe(const planter *self, const cop_amr_script *script, cop_tree *tree) {
  cop_amr_job *job = self->job;
  const int width = job->geometry.children;
  uint8_t *bits = cop_bits_new(job->context, 1 + self->families * width, NULL);
  int64_t described = 0;
  for (int64_t w = 0, node = 0; bits && w < script->count; ++w, ++node) {
    if (script->words[w] >= COP_REGULAR) {
      w += 1;
      node += width - 1;
    } else if (script->words[w] == COP_REFINED) {
      cop_bit_set(bits, node);
      described = node + 1;
    } else if (script->words[w] == COP_HOLE) {
      __atomic_store_n(&job->has_holes, true, __ATOMIC_RELAXED);
    }
  }
  (void)cop_tree_describe(job->context, &job->geometry, tree, bits, 0, described);
  free(bits);
}

/* Leaves the script empty if the tree has nothing to show. */
static void plant_tree(planter *self, const cop_amr_patch *patches, int64_t count, cop_tree *tree,
                       cop_amr_script *script) {
  if (!cop_reserve(self->job->context, &self->stack, &self->stack_capacity, count, sizeof(entry))) {
    return;
  }
  for (int64_t p = 0; p < count; ++p) {
    self->stack[p].patch = &patches[p];
  }
  tree->root = patches->root;
  self->families = 0;
  const cop_sample root = visit(self, &(cop_place){.level = 0}, 0, count, COP_HOLE);
  if (root != COP_HOLE && cop_ok(self->job->context)) {
    *script = join_levels(self, root);
    describe(self, script, tree);
  }
}

static void plant_trees(cop_amr_job *job, const int64_t *starts, cop_tree *trees) {
  cop_progress progress = cop_progress_begin(job->context, 2 * job->script_count);
#pragma omp parallel num_threads(cop_threads(job->context)) if (job->script_count > 1)
  {
    planter self = {.job = job, .poller.context = job->context};
#pragma omp for schedule(dynamic)
    for (int64_t t = 0; t < job->script_count; ++t) {
      if (cop_progress_add(&progress, 1)) {
        plant_tree(&self, job->patches + starts[t], starts[t + 1] - starts[t], &trees[t],
                   &job->scripts[t]);
      }
    }
    for (int level = 0; level < COP_MAX_LEVELS; ++level) {
      free(self.levels[level].words);
    }
    free(self.stack);
  }
}

void cop_amr_plant(cop_amr_job *job, cop_forest *forest) {
  int64_t *starts = cop_alloc(job->context, job->patch_count + 1, sizeof *starts);
  int64_t count = 0;
  for (int64_t p = 0; starts && p < job->patch_count; ++p) {
    if (p == 0 || job->patches[p].root != job->patches[p - 1].root) {
      starts[count++] = p;
    }
  }
  (void)cop_memory_fits(job->context, (double)count * TREE_BYTES);
  cop_tree *trees = cop_forest_create(job->context, &job->geometry.lattice, count, forest);
  job->scripts = cop_alloc_zeroed(job->context, count, sizeof *job->scripts);
  if (starts && trees && job->scripts) {
    starts[count] = job->patch_count;
    job->script_count = count;
    plant_trees(job, starts, trees);
    job->script_count = 0;
    for (int64_t t = 0; t < count; ++t) {
      if (job->scripts[t].words) {
        trees[job->script_count] = trees[t];
        job->scripts[job->script_count++] = job->scripts[t];
      }
    }
    forest->grid.tree_count = job->script_count;
    cop_forest_number(forest);
  }
  free(starts);
}
