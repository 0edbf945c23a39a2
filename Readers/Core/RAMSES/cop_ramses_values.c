/* Filling the arrays. Coarse cells keep the values that RAMSES gave them, which conserve mass and
 * momentum. Where it does not keep those up to date, they get the means of levelmin. */
#include "RAMSES/cop_ramses_load.h"

#include "Grid/cop_poll.h"

#include <math.h>
#include <string.h>

/* RAMSES restricts its hydro state to all levels after each step, unless the grid is uniform. */
bool cop_ramses_needs_means(const cop_ramses_info *info, cop_ramses_source source) {
  return source == COP_GRAVITY || info->level_min == info->level_max;
}

static bool is_averaged(const cop_ramses_load *load, const cop_ramses_array *array) {
  return array->values && cop_ramses_needs_means(load->info, array->source);
}

typedef void (*store_fn)(const cop_ramses_load *load, const cop_ramses_run *run,
                         const cop_ramses_scratch *scratch, double *values, int stride);

static bool open_source(cop_ramses_load *load, int cpu, cop_ramses_source source,
                        cop_ramses_file *file) {
  if (cop_ramses_open_source(load->context, load->info, cpu, &load->cpus[cpu], source, file) &&
      file->variables != load->arrays.variables[source]) {
    cop_file_refuse(load->context, file->file.path,
                    "It has %d variables, but another CPU's has %d.", file->variables,
                    load->arrays.variables[source]);
  }
  return cop_ok(load->context);
}

static void read_component(cop_ramses_load *load, const cop_ramses_run *run, cop_ramses_file *file,
                           int variable, cop_ramses_scratch *scratch) {
  for (int member = 0; member < load->geometry.children; ++member) {
    if (variable >= 0) {
      (void)cop_ramses_read_values(file, run, member, variable, scratch->values[member]);
    } else {
      memset(scratch->values[member], 0, run->count * sizeof(double));
    }
  }
}

/* Hands each component that is wanted from the run to `store`. */
static void read_run(cop_ramses_load *load, const cop_ramses_run *run, cop_ramses_scratch *scratch,
                     store_fn store) {
  cop_ramses_file files[COP_SOURCES] = {0};
  for (int64_t a = 0; a < load->arrays.count; ++a) {
    const cop_ramses_array *array = &load->arrays.items[a];
    cop_ramses_file *file = &files[array->source];
    const bool wanted = is_averaged(load, array) ? run->level >= load->info->level_min
                                                 : array->values && run->level <= load->last_level;
    if (!wanted || !(file->file.path || open_source(load, run->cpu, array->source, file))) {
      continue;
    }
    for (int c = 0; c < array->components && cop_ok(load->context); ++c) {
      read_component(load, run, file, array->variables[c], scratch);
      if (cop_ok(load->context)) {
        store(load, run, scratch, array->values + c, array->components);
      }
    }
  }
  for (int source = 0; source < COP_SOURCES; ++source) {
    cop_file_close(&files[source].file);
  }
}

static void store_octs(const cop_ramses_load *load, const cop_ramses_run *run,
                       const cop_ramses_scratch *scratch, double *values, int stride) {
  const int children = load->geometry.children;
  for (int64_t oct = 0; oct < run->count; ++oct) {
    for (int member = 0; scratch->ids[oct] >= 0 && member < children; ++member) {
      values[(scratch->ids[oct] + member) * stride] = scratch->values[member][oct];
    }
  }
}

static void store_roots(const cop_ramses_load *load, const cop_ramses_run *run,
                        const cop_ramses_scratch *scratch, double *values, int stride) {
  const int bits = load->root_level;
  for (int member = 0; member < load->geometry.children; ++member) {
    const int64_t step =
        (member & 1) | (int64_t)(member >> 1 & 1) << bits | (int64_t)(member >> 2) << 2 * bits;
    for (int64_t oct = 0; oct < run->count; ++oct) {
      const int64_t first = scratch->ids[oct];
      const uint32_t tree = first >= 0 ? load->trees[first + step] : COP_NO_SLOT;
      if (tree != COP_NO_SLOT) {
        values[load->tiers[0].ids[tree] * stride] = scratch->values[member][oct];
      }
    }
  }
}

/* Reads from the first oct of the run that is loaded to the last. */
static void copy_run(cop_ramses_load *load, const cop_ramses_run *whole,
                     cop_ramses_scratch *scratch) {
  const uint32_t *slots = load->cpus[whole->cpu].blocks[whole->level].slots;
  cop_ramses_run run = *whole;
  for (; run.count > 0 && slots[run.first] == COP_NO_SLOT; --run.count) {
    ++run.first;
  }
  while (run.count > 0 && slots[run.first + run.count - 1] == COP_NO_SLOT) {
    --run.count;
  }
  const int depth = run.level - load->root_level;
  for (int64_t oct = 0; oct < run.count; ++oct) {
    const uint32_t slot = slots[run.first + oct];
    scratch->ids[oct] = slot == COP_NO_SLOT ? -1 : depth > 0 ? load->tiers[depth].ids[slot] : slot;
  }
  if (run.count > 0) {
    read_run(load, &run, scratch, depth > 0 ? store_octs : store_roots);
  }
}

static void add_to_leaves(const cop_ramses_load *load, const cop_ramses_run *run,
                          const cop_ramses_scratch *scratch, double *values, int stride) {
  const double share = ldexp(1, -load->info->dimension * (run->level - load->last_level));
  for (int64_t oct = 0; oct < run->count; ++oct) {
    for (int member = 0; scratch->ids[oct] >= 0 && member < load->geometry.children; ++member) {
      values[scratch->ids[oct] * stride] += share * scratch->values[member][oct];
    }
  }
}

/* Adds octs of levelmin to the coarser leaves that they lie in. */
static void gather_run(cop_ramses_load *load, const cop_ramses_run *run,
                       cop_ramses_scratch *scratch) {
  if (!cop_ramses_read_octs(load, run, false, scratch)) {
    return;
  }
  int64_t wanted = 0;
  for (int64_t oct = 0; oct < run->count; ++oct) {
    int64_t index[3] = {0};
    for (int axis = 0; axis < load->info->dimension; ++axis) {
      index[axis] = (int64_t)scratch->fathers[axis][oct] >> (run->level - 1 - load->last_level);
    }
    scratch->ids[oct] = cop_ramses_visible_id(load, load->last_level, index);
    wanted += scratch->ids[oct] >= 0;
  }
  load->gathered_octs += wanted;
  if (wanted > 0) {
    read_run(load, run, scratch, add_to_leaves);
  }
}

static void gather(cop_ramses_load *load) {
  const cop_ramses_info *info = load->info;
  const cop_ramses_tier *tier = &load->tiers[load->last_level - load->root_level];
  int64_t leaves = 0;
  for (int64_t slot = 0; slot < tier->count; ++slot) {
    leaves +=
        tier == load->tiers ? 1 : load->geometry.children - cop_bits_count(tier->hidden[slot]);
  }
  load->gathered_octs = 0;
  (void)cop_ramses_each_run(load, info->level_min, info->level_min, true, gather_run);
  if ((double)load->gathered_octs !=
      ldexp((double)leaves, info->dimension * (info->level_min - 1 - load->last_level))) {
    load->missing_level = info->level_min;
  }
}

/* Hidden children take the mean too, so that they widen no range. */
static void average_oct(const cop_ramses_array *array, int64_t parent, int64_t first, int children,
                        uint32_t hidden) {
  const int stride = array->components;
  const int visible = children - cop_bits_count(hidden);
  for (double *values = array->values; values < array->values + stride; ++values) {
    double sum = 0;
    for (int member = 0; member < children; ++member) {
      sum += hidden >> member & 1 ? 0 : values[(first + member) * stride];
    }
    values[parent * stride] = visible > 0 ? sum / visible : 0;
    for (uint32_t rest = hidden; rest; rest &= rest - 1) {
      values[(first + cop_bits_lowest(rest)) * stride] = values[parent * stride];
    }
  }
}

static void average_tier(const cop_ramses_load *load, const cop_ramses_array *array, int depth) {
  const cop_ramses_tier *tier = &load->tiers[depth];
  const cop_ramses_tier *next = tier + 1;
#pragma omp parallel for num_threads(cop_threads(load->context)) if (tier->count > COP_RAMSES_RUN)
  for (int64_t slot = 0; slot < tier->count; ++slot) {
    uint32_t oct = tier->firsts[slot];
    for (uint32_t rest = tier->refined[slot]; rest; rest &= rest - 1, ++oct) {
      average_oct(array, tier->ids[slot] + cop_bits_lowest(rest), next->ids[oct],
                  load->geometry.children, next->hidden[oct]);
    }
  }
}

/* The first touch of gigabytes takes seconds. */
static void clear(cop_context *context, double *values, int64_t count) {
  enum { SHARE = 1 << 20 };
  for (int64_t at = 0; at < count && cop_poll_now(context); at += SHARE) {
    memset(values + at, 0, (count - at < SHARE ? count - at : SHARE) * sizeof *values);
  }
}

bool cop_ramses_fill(cop_ramses_load *load, int64_t cell_count) {
  const int level_min = load->info->level_min;
  bool averages = false;
  for (int64_t a = 0; a < load->arrays.count; ++a) {
    const cop_ramses_array *array = &load->arrays.items[a];
    if (is_averaged(load, array) && load->root_level < level_min) {
      clear(load->context, array->values, cell_count * array->components);
      averages = true;
    }
  }
  (void)cop_ramses_each_run(load, load->root_level, load->last_level, false, copy_run);
  if (averages && load->last_level < level_min) {
    gather(load);
  }
  const int finest = load->last_level < level_min ? load->last_level : level_min;
  for (int64_t a = 0; a < load->arrays.count && cop_ok(load->context); ++a) {
    const cop_ramses_array *array = &load->arrays.items[a];
    for (int level = finest - 1; is_averaged(load, array) && level >= load->root_level; --level) {
      average_tier(load, array, level - load->root_level);
    }
  }
  return cop_ok(load->context) && !load->missing_level;
}
