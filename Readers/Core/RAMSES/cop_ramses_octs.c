/* Making trees of octs. */
#include "RAMSES/cop_ramses_load.h"

#include "Grid/cop_box.h"
#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"

#include <stdlib.h>

static void read_headers(cop_ramses_load *load) {
#pragma omp parallel for schedule(dynamic) num_threads(cop_threads(load->context))
  for (int cpu = 0; cpu < load->info->cpus; ++cpu) {
    if (load->chosen[cpu] && !load->cpus[cpu].blocks) {
      (void)cop_ramses_cpu_read(load->context, load->info, cpu, &load->cpus[cpu]);
    }
  }
}

static int64_t list_runs(const cop_ramses_load *load, int first_level, int last_level,
                         cop_ramses_run **runs) {
  int64_t count = 0;
  int64_t capacity = 0;
  for (int cpu = 0; cpu < load->info->cpus && cop_ok(load->context); ++cpu) {
    for (int level = first_level; load->chosen[cpu] && level <= last_level; ++level) {
      const int64_t octs = load->cpus[cpu].blocks[level].octs;
      for (int64_t first = 0;
           first < octs && cop_reserve(load->context, runs, &capacity, count + 1, sizeof **runs);
           first += COP_RAMSES_RUN) {
        (*runs)[count++] = (cop_ramses_run){
            cpu, level, first, octs - first < COP_RAMSES_RUN ? octs - first : COP_RAMSES_RUN};
      }
    }
  }
  return count;
}

bool cop_ramses_each_run(cop_ramses_load *load, int first_level, int last_level, bool in_order,
                         cop_ramses_run_fn work) {
  read_headers(load);
  cop_ramses_run *runs = NULL;
  const int64_t count = list_runs(load, first_level, last_level, &runs);
  cop_progress progress = cop_progress_begin(load->context, count);
#pragma omp parallel num_threads(cop_threads(load->context)) if (!in_order && count > 1)
  {
    cop_ramses_scratch *scratch = NULL;
#pragma omp for schedule(dynamic)
    for (int64_t r = 0; r < count; ++r) {
      scratch = scratch ? scratch : cop_alloc(load->context, 1, sizeof *scratch);
      if (scratch && cop_ok(load->context)) {
        work(load, &runs[r], scratch);
        (void)cop_progress_add(&progress, 1);
      }
    }
    free(scratch);
  }
  free(runs);
  return cop_ok(load->context);
}

bool cop_ramses_read_octs(cop_ramses_load *load, const cop_ramses_run *run, bool sons,
                          cop_ramses_scratch *scratch) {
  cop_ramses_file amr;
  bool done = cop_ramses_open_amr(load->context, load->info, run->cpu, &load->cpus[run->cpu], &amr);
  for (int axis = 0; done && axis < load->info->dimension; ++axis) {
    done = cop_ramses_read_fathers(&amr, run, axis, scratch->fathers[axis]);
  }
  for (int member = 0; done && sons && member < load->geometry.children; ++member) {
    done = cop_ramses_read_sons(&amr, run, member, scratch->sons[member]);
  }
  cop_file_close(&amr.file);
  return done;
}

cop_place cop_ramses_place(const cop_ramses_load *load, int level, const int64_t index[3]) {
  cop_place place = {.level = level - load->root_level};
  for (int axis = 0; axis < 3; ++axis) {
    place.root[axis] = (int)(index[axis] >> place.level);
    place.index[axis] = index[axis] & (((int64_t)1 << place.level) - 1);
  }
  return place;
}

static int64_t root_of(const cop_ramses_load *load, int depth, const int64_t index[3]) {
  const int bits = load->root_level;
  return index[0] >> depth | (index[1] >> depth) << bits | (index[2] >> depth) << 2 * bits;
}

/* Where the way down to a cell ends. */
typedef struct spot {
  uint32_t slot; /* COP_NO_SLOT in a tree that is not loaded */
  int member;
  int depth;
} spot;

static spot go_down(const cop_ramses_load *load, int level, const int64_t index[3]) {
  const int depth = level - load->root_level;
  spot at = {.slot = load->trees[root_of(load, depth, index)]};
  for (; at.slot != COP_NO_SLOT && at.depth < depth; ++at.depth) {
    const cop_ramses_tier *tier = &load->tiers[at.depth];
    const uint32_t refined = tier->refined[at.slot];
    if (!(refined >> at.member & 1)) {
      break;
    }
    const int shift = depth - 1 - at.depth;
    at.slot = tier->firsts[at.slot] + cop_bits_count(refined & cop_bits_ones(at.member));
    at.member = (int)((index[0] >> shift & 1) | (index[1] >> shift & 1) << 1 |
                      (index[2] >> shift & 1) << 2);
  }
  return at;
}

static bool is_visible(const cop_ramses_load *load, spot at) {
  return at.slot != COP_NO_SLOT && !(load->tiers[at.depth].hidden[at.slot] >> at.member & 1);
}

int64_t cop_ramses_visible_id(const cop_ramses_load *load, int level, const int64_t index[3]) {
  const spot at = go_down(load, level, index);
  const bool found = at.depth == level - load->root_level && is_visible(load, at);
  return found ? load->tiers[at.depth].ids[at.slot] + at.member : -1;
}

static void first_cell(const cop_ramses_load *load, const cop_ramses_scratch *scratch, int64_t oct,
                       int64_t index[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    index[axis] = axis < load->info->dimension ? 2 * (int64_t)scratch->fathers[axis][oct] : 0;
  }
}

static cop_place father_place(const cop_ramses_load *load, int level, const int64_t index[3]) {
  return cop_ramses_place(load, level - 1, (int64_t[]){index[0] / 2, index[1] / 2, index[2] / 2});
}

static void weigh_run(cop_ramses_load *load, const cop_ramses_run *run,
                      cop_ramses_scratch *scratch) {
  const bool read = cop_ramses_read_octs(load, run, false, scratch);
  for (int64_t oct = 0; read && oct < run->count; ++oct) {
    int64_t index[3];
    first_cell(load, scratch, oct, index);
    const cop_place father = father_place(load, run->level, index);
    if (cop_read_wants_place(load->options, &load->geometry, &father)) {
      __atomic_fetch_add(&load->weights[root_of(load, father.level + 1, index)],
                         load->geometry.children, __ATOMIC_RELAXED);
    }
  }
}

bool cop_ramses_weigh(cop_ramses_load *load) {
  return cop_ramses_each_run(load, load->root_level + 1, load->last_level, false, weigh_run);
}

static uint32_t hidden_cells(const cop_ramses_load *load, int level, const int64_t index[3]) {
  const cop_geometry *geometry = &load->geometry;
  const cop_place father = father_place(load, level, index);
  uint32_t hidden = 0;
  if (cop_box_overlap(load->options->box, geometry, &father) != COP_INSIDE) {
    for (int member = 0; member < geometry->children; ++member) {
      const cop_place place = cop_place_of_child(geometry, &father, member);
      hidden |= (uint32_t)!cop_read_wants_place(load->options, geometry, &place) << member;
    }
  }
  return hidden;
}

static void refuse_oct(const cop_ramses_load *load, const cop_ramses_run *run, const char *why) {
  const cop_ramses_path path = cop_ramses_path_of(load->info, "amr", run->cpu);
  cop_file_refuse(load->context, path.text, "It is inconsistent: an oct of level %d %s.",
                  run->level, why);
}

static void claim(cop_ramses_load *load, const cop_ramses_run *run, uint32_t slot, uint32_t refined,
                  uint32_t hidden) {
  const cop_ramses_tier *tier = &load->tiers[run->level - load->root_level];
  if (__atomic_exchange_n(&tier->found[slot], 1, __ATOMIC_RELAXED)) {
    refuse_oct(load, run, "lies where another does");
    return;
  }
  tier->refined[slot] = (uint8_t)(refined & ~hidden);
  tier->hidden[slot] = (uint8_t)hidden;
}

/* The cells of this oct are roots. Its slot is the first of them, if any is loaded. */
static uint32_t place_roots(cop_ramses_load *load, const cop_ramses_run *run,
                            const int64_t index[3], uint32_t refined) {
  uint32_t slot = COP_NO_SLOT;
  const int64_t first = root_of(load, 0, index);
  for (int member = 0; member < load->geometry.children; ++member) {
    const int64_t step[3] = {member & 1, member >> 1 & 1, member >> 2};
    const uint32_t tree = load->trees[first + root_of(load, 0, step)];
    if (tree != COP_NO_SLOT) {
      claim(load, run, tree, refined >> member & 1, 0);
      slot = (uint32_t)first;
    }
  }
  return slot;
}

static uint32_t place_oct(cop_ramses_load *load, const cop_ramses_run *run, const int64_t index[3],
                          uint32_t refined) {
  const spot at = go_down(load, run->level, index);
  if (at.depth == run->level - load->root_level) {
    claim(load, run, at.slot, refined,
          load->options->box ? hidden_cells(load, run->level, index) : 0);
    return at.slot;
  }
  if (is_visible(load, at)) {
    refuse_oct(load, run, "lies in a cell that is not refined");
  }
  return COP_NO_SLOT;
}

static void place_run(cop_ramses_load *load, const cop_ramses_run *run,
                      cop_ramses_scratch *scratch) {
  const bool sons = run->level < load->last_level;
  const bool read = cop_ramses_read_octs(load, run, sons, scratch);
  uint32_t *slots = load->cpus[run->cpu].blocks[run->level].slots + run->first;
  for (int64_t oct = 0; read && oct < run->count; ++oct) {
    uint32_t refined = 0;
    for (int member = 0; sons && member < load->geometry.children; ++member) {
      refined |= (uint32_t)(scratch->sons[member][oct] > 0) << member;
    }
    int64_t index[3];
    first_cell(load, scratch, oct, index);
    slots[oct] = run->level == load->root_level ? place_roots(load, run, index, refined)
                                                : place_oct(load, run, index, refined);
  }
}

/* Returns the octs of the next tier. */
static int64_t fill_tier(cop_ramses_load *load, int level, int64_t count) {
  cop_context *context = load->context;
  cop_ramses_tier *tier = &load->tiers[level - load->root_level];
  *tier = (cop_ramses_tier){.count = count,
                            .found = cop_alloc_zeroed(context, count, 1),
                            .refined = cop_alloc_zeroed(context, count, 1),
                            .hidden = cop_alloc_zeroed(context, count, 1),
                            .firsts = cop_alloc(context, count + 1, sizeof(uint32_t)),
                            .ids = cop_alloc(context, count, sizeof(int64_t))};
  for (int cpu = 0; cpu < load->info->cpus && cop_ok(context); ++cpu) {
    if (load->chosen[cpu]) {
      cop_ramses_block *block = &load->cpus[cpu].blocks[level];
      free(block->slots);
      block->slots = cop_alloc(context, block->octs, sizeof *block->slots);
    }
  }
  if (!cop_ok(context) || !cop_ramses_each_run(load, level, level, false, place_run)) {
    return 0;
  }
  int64_t next = 0;
  for (int64_t slot = 0; slot < count; ++slot) {
    load->missing_level = tier->found[slot] ? load->missing_level : level;
    tier->firsts[slot] = (uint32_t)next;
    next += cop_bits_count(tier->refined[slot]);
  }
  tier->firsts[count] = (uint32_t)next;
  if (next >= COP_NO_SLOT) {
    cop_fail(context, COP_BAD_INPUT, "Level %d has 2^32 octs or more; use more ranks.", level + 1);
  }
  return next;
}

/* Describes a tree or, once the trees are numbered, gives its octs their ids and masks. */
static void follow_tree(cop_ramses_load *load, cop_forest *forest, int64_t t, bool numbered) {
  cop_tree *tree = (cop_tree *)&forest->grid.trees[t];
  cop_bit_list descriptor = {0};
  cop_bit_writer mask = {.bits = (uint8_t *)forest->grid.mask};
  int64_t id = tree->first_id;
  int64_t first = t;
  int64_t end = t + 1;
  for (const cop_ramses_tier *tier = load->tiers; first < end; ++tier) {
    const int width = tier == load->tiers ? 1 : load->geometry.children;
    const bool has_more = tier->firsts[first] < tier->firsts[end];
    for (int64_t slot = first; !numbered && has_more && slot < end; ++slot) {
      (void)cop_bit_list_add(load->context, &descriptor, tier->refined[slot], width);
    }
    for (int64_t slot = first; numbered && slot < end; ++slot, id += width) {
      tier->ids[slot] = id;
      if (tier->hidden[slot]) {
        cop_bit_writer_set(&mask, id, tier->hidden[slot]);
      }
    }
    first = tier->firsts[first];
    end = tier->firsts[end];
  }
  if (!numbered) {
    (void)cop_tree_describe(load->context, &load->geometry, tree, descriptor.bits, 0,
                            descriptor.count);
  }
  cop_bit_writer_flush(&mask);
  free(descriptor.bits);
}

static bool follow_trees(cop_ramses_load *load, cop_forest *forest, bool numbered) {
#pragma omp parallel for schedule(dynamic, 4) num_threads(cop_threads(load->context))
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    if (cop_ok(load->context)) {
      follow_tree(load, forest, t, numbered);
    }
  }
  return cop_ok(load->context);
}

bool cop_ramses_grow(cop_ramses_load *load, cop_forest *forest) {
  read_headers(load);
  int64_t count = forest->grid.tree_count;
  for (int level = load->root_level; level <= load->last_level && !load->missing_level; ++level) {
    count = fill_tier(load, level, count);
  }
  if (load->missing_level || !follow_trees(load, forest, false)) {
    return false;
  }
  cop_forest_number(forest);
  if (load->options->box) {
    forest->grid.mask = cop_bits_new(load->context, forest->grid.id_count, NULL);
  }
  return follow_trees(load, forest, true);
}

void cop_ramses_free_tiers(cop_ramses_load *load) {
  for (int depth = 0; depth <= COP_RAMSES_MAX_LEVEL; ++depth) {
    cop_ramses_tier *tier = &load->tiers[depth];
    free(tier->found);
    free(tier->refined);
    free(tier->hidden);
    free(tier->firsts);
    free(tier->ids);
    *tier = (cop_ramses_tier){0};
  }
}
