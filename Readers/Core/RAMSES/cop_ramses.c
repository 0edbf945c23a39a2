#include "RAMSES/cop_ramses.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "RAMSES/cop_ramses_load.h"

#include <stdlib.h>
#include <string.h>

/* As powers of two. 512 roots let dozens of ranks share a grid, and still load at once. */
enum { USUAL_ROOTS = 9, MOST_ROOTS = 21 };

static int least(int a, int b) {
  return a < b ? a : b;
}

static int root_level_of(cop_context *context, const cop_ramses_info *info, int asked) {
  if (asked < 0) {
    cop_fail(context, COP_BAD_INPUT, "RootLevel is %d; it must be 0, for the usual, or more.",
             asked);
  }
  const int level =
      asked > 0 ? least(asked, MOST_ROOTS / info->dimension) : USUAL_ROOTS / info->dimension;
  return least(level, info->level_min);
}

static void add_fields(cop_context *context, const cop_ramses_info *info, int root_level,
                       const cop_ramses_arrays *arrays, cop_columns *fields) {
  for (int64_t v = 0; v < info->values.count; ++v) {
    const cop_column *value = &info->values.items[v];
    (void)cop_columns_add_reals(context, fields, value->name, value->data, 1);
  }
  (void)cop_columns_add_reals(context, fields, "root_level", &(double){root_level}, 1);
  if (arrays->variables[COP_HYDRO] > 0) {
    (void)cop_columns_add_reals(context, fields, "gamma", &arrays->gamma, 1);
  }
}

static cop_column *add_column(cop_context *context, cop_columns *cells,
                              const cop_ramses_array *array) {
  return cop_columns_add(context, cells, array->name, COP_NUMBERS, COP_FLOAT64, array->components);
}

bool cop_ramses_recognize(const char *path) {
  cop_context context = {0};
  cop_ramses_info info;
  (void)cop_ramses_info_read(&context, path, NULL, &info);
  /* A damaged info file is recognised too, so that reading it tells what is wrong. */
  const bool known = cop_columns_find(&info.values, "ncpu");
  cop_ramses_info_free(&info);
  return known;
}

static void summarize_files(cop_context *context, cop_ramses_info *info, int root_level,
                            cop_file_summary *summary) {
  const int first = cop_ramses_info_locate(context, info);
  cop_ramses_cpu cpu = {0};
  cop_ramses_arrays arrays = {0};
  if (first >= 0 && cop_ramses_cpu_read(context, info, first, &cpu)) {
    for (int level = root_level; level <= info->level_max; ++level) {
      const int64_t octs = cpu.blocks[level].all_cpus_octs;
      if (octs > 0 && octs < (int64_t)1 << 52) {
        summary->level_cells[level - root_level] = octs << info->dimension;
        summary->levels = level - root_level + 1;
      }
    }
    for (cop_ramses_source source = 0; source < COP_SOURCES; ++source) {
      if (cop_ramses_has(info, cop_ramses_source_name(source), first)) {
        (void)cop_ramses_arrays_add(context, info, first, &cpu, source, &arrays);
      }
    }
  }
  for (int64_t a = 0; a < arrays.count; ++a) {
    (void)add_column(context, &summary->cells, &arrays.items[a]);
  }
  for (int axis = 0; axis < info->dimension; ++axis) {
    summary->bounds[2 * axis + 1] = info->box_length;
  }
  add_fields(context, info, root_level, &arrays, &summary->fields);
  free(arrays.items);
  cop_ramses_cpu_free(info, &cpu);
}

cop_status cop_ramses_summarize(cop_context *context, const char *path, int root_level,
                                bool times_only, cop_file_summary *summary) {
  *summary = (cop_file_summary){0};
  cop_ramses_info info;
  if (cop_ramses_info_read(context, path, &summary->bytes_read, &info)) {
    summary->times = cop_duplicate(context, &info.time, 1, sizeof(double));
    summary->time_count = summary->times ? 1 : 0;
    if (!times_only) {
      summarize_files(context, &info, root_level_of(context, &info, root_level), summary);
    }
  }
  cop_ramses_info_free(&info);
  return cop_file_blame(context, path);
}

/* Creates a forest without trees. */
static bool make_lattice(cop_ramses_load *load, cop_forest *layout) {
  const int cells = 1 << load->root_level;
  double *faces = cop_alloc(load->context, cells + 1, sizeof *faces);
  cop_lattice lattice = {.branch = 2};
  for (int i = 0; faces && i <= cells; ++i) {
    faces[i] = load->info->box_length * ((double)i / cells);
  }
  for (int axis = 0; axis < 3; ++axis) {
    lattice.points[axis] = axis < load->info->dimension ? cells + 1 : 1;
    lattice.coordinates[axis] = faces;
  }
  if (faces && cop_forest_create(load->context, &lattice, 0, layout)) {
    load->geometry = cop_geometry_of(&layout->grid.lattice);
  }
  free(faces);
  return cop_ok(load->context);
}

static int64_t root_count(const cop_ramses_load *load) {
  return cop_lattice_root_count(&load->geometry.lattice);
}

/* Leaves this rank its turn of the chosen CPUs, and returns the first of them on any rank. */
static int take_turns(cop_ramses_load *load) {
  int first = -1;
  for (int cpu = 0, turn = 0; cpu < load->info->cpus; ++cpu) {
    if (load->chosen[cpu]) {
      first = first < 0 ? cpu : first;
      load->chosen[cpu] = turn++ % cop_rank_count(load->context) == cop_rank(load->context);
    }
  }
  return first;
}

/* Collective. A source counts if every CPU that the box touches has its file. */
static void find_arrays(cop_ramses_load *load, int model, cop_dataset *dataset) {
  const cop_ramses_info *info = load->info;
  for (cop_ramses_source source = 0; source < COP_SOURCES; ++source) {
    const char *kind = cop_ramses_source_name(source);
    int64_t first[2] = {INT64_MAX, INT64_MAX}; /* CPUs without the file, and with it */
    first[cop_ramses_has(info, kind, model)] = model;
    for (int cpu = 0; cpu < info->cpus; ++cpu) {
      if (load->chosen[cpu]) {
        int64_t *found = &first[cop_ramses_has(info, kind, cpu)];
        *found = cpu < *found ? cpu : *found;
      }
    }
    if (!cop_reduce_integers(load->context, first, 2, COP_REDUCE_MIN)) {
      return;
    }
    if (first[0] == INT64_MAX) {
      (void)cop_ramses_arrays_add(load->context, info, model, &load->cpus[model], source,
                                  &load->arrays);
    } else if (first[1] != INT64_MAX) {
      const cop_ramses_path path = cop_ramses_path_of(info, kind, (int)first[0]);
      cop_dataset_warn(load->context, dataset,
                       "'%s' is missing, so the arrays of the %s files are left out.", path.text,
                       kind);
    }
  }
  if (load->arrays.guessed_magnetic) {
    cop_dataset_warn(
        load->context, dataset,
        "There is no hydro_file_descriptor.txt beside '%s'. Its %d variables are named "
        "as the MHD solver's; add that file if they are not.",
        info->path, load->arrays.variables[COP_HYDRO]);
  }
}

/* Collective. Sets `trees` to a piece of the roots that meet the box, balanced by cells. */
static void choose_trees(cop_ramses_load *load, const cop_read_options *options) {
  cop_context *context = load->context;
  const int64_t count = root_count(load);
  int64_t *roots = cop_alloc(context, count, sizeof *roots);
  uint8_t *mine = cop_alloc(context, count, 1);
  load->weights = cop_alloc_zeroed(context, count, sizeof *load->weights);
  if (load->weights && options->pieces > 1 && cop_ramses_weigh(load)) {
    (void)cop_reduce_integers(context, load->weights, (int)count, COP_REDUCE_SUM);
  }
  for (int64_t root = 0; roots && load->weights && root < count; ++root) {
    roots[root] = root;
    load->weights[root] += 1;
  }
  if (cop_ok(context) && mine &&
      cop_read_choose_trees(context, options, &load->geometry, roots, load->weights, count, mine)) {
    uint32_t next = 0;
    for (int64_t root = 0; root < count; ++root) {
      load->trees[root] = mine[root] ? next++ : COP_NO_SLOT;
    }
  }
  free(roots);
  free(mine);
  free(load->weights);
  load->weights = NULL;
}

/* The deepest level whose octs are read. */
static int deepest_level(const cop_ramses_load *load, bool arrays_known) {
  bool gathers = !arrays_known;
  for (int64_t a = 0; a < load->arrays.count; ++a) {
    const cop_ramses_array *array = &load->arrays.items[a];
    gathers = gathers || (cop_read_wants_array(load->options, array->name) &&
                          cop_ramses_needs_means(load->info, array->source));
  }
  const int level_min = load->info->level_min;
  return gathers && load->last_level < level_min ? level_min : load->last_level;
}

/* Loads this rank's trees from the chosen files, unless an oct is missing there. */
static void load_trees(cop_ramses_load *load, cop_dataset *dataset) {
  cop_context *context = load->context;
  cop_forest_free(&dataset->forest);
  cop_columns_free(&dataset->cells);
  cop_ramses_free_tiers(load);
  load->missing_level = 0;
  const int64_t roots = root_count(load);
  int64_t count = 0;
  for (int64_t root = 0; root < roots; ++root) {
    count += load->trees[root] != COP_NO_SLOT;
  }
  cop_tree *trees = cop_forest_create(context, &load->geometry.lattice, count, &dataset->forest);
  for (int64_t root = 0; trees && root < roots; ++root) {
    if (load->trees[root] != COP_NO_SLOT) {
      trees[load->trees[root]].root = root;
    }
  }
  if (!trees || !cop_ramses_grow(load, &dataset->forest)) {
    return;
  }
  const int64_t cells = dataset->forest.grid.id_count;
  for (int64_t a = 0; a < load->arrays.count; ++a) {
    cop_ramses_array *array = &load->arrays.items[a];
    cop_column *column = cop_read_wants_array(load->options, array->name)
                             ? add_column(context, &dataset->cells, array)
                             : NULL;
    array->values = column ? cop_column_allocate(context, column, cells) : NULL;
  }
  if (cop_ok(context)) {
    (void)cop_ramses_fill(load, cells);
  }
}

/* Keys are printed rounded, so they may miss a file. Then all are read. */
static void load_piece(cop_ramses_load *load, cop_dataset *dataset) {
  const cop_ramses_info *info = load->info;
  cop_ramses_choose_cpus(load, deepest_level(load, true));
  load_trees(load, dataset);
  if (cop_ok(load->context) && load->missing_level && memchr(load->chosen, 0, info->cpus)) {
    memset(load->chosen, 1, info->cpus);
    load_trees(load, dataset);
  }
  if (load->missing_level) {
    cop_file_refuse(load->context, info->path,
                    "The output is inconsistent: no amr file has an oct that level %d should have.",
                    load->missing_level);
  }
}

static void load_output(cop_ramses_load *load, int first_cpu, cop_dataset *dataset) {
  cop_context *context = load->context;
  const cop_ramses_info *info = load->info;
  choose_trees(load, &(cop_read_options){.box = load->options->box});
  if (!cop_ok(context)) {
    return;
  }
  cop_ramses_choose_cpus(load, deepest_level(load, false));
  const int touched = take_turns(load);
  const int model = touched >= 0 ? touched : first_cpu;
  if (cop_ramses_cpu_read(context, info, model, &load->cpus[model])) {
    find_arrays(load, model, dataset);
  }
  if (load->options->pieces > 1) {
    choose_trees(load, load->options);
  }
  if (cop_ok(context)) {
    load_piece(load, dataset);
  }
  add_fields(context, info, load->root_level, &load->arrays, &dataset->fields);
  dataset->attributes[COP_SCALARS] = cop_text_copy(context, "density");
  dataset->attributes[COP_VECTORS] = cop_text_copy(context, "velocity");
}

cop_status cop_ramses_read(cop_context *context, const char *path, int root_level,
                           const cop_read_options *options, cop_dataset *dataset) {
  *dataset = (cop_dataset){0};
  cop_ramses_info info;
  cop_ramses_load load = {.context = context, .info = &info, .options = options};
  cop_forest layout = {0};
  (void)cop_read_options_check(context, options);
  (void)cop_ramses_info_read(context, path, &dataset->bytes_read, &info);
  const int first_cpu = cop_ramses_info_locate(context, &info);
  if (first_cpu >= 0) {
    load.root_level = root_level_of(context, &info, root_level);
    const int levels = info.level_max - load.root_level + 1;
    load.last_level =
        load.root_level - 1 + least(options->levels ? options->levels : levels, levels);
  }
  if (first_cpu >= 0 && make_lattice(&load, &layout)) {
    load.cpus = cop_alloc_zeroed(context, info.cpus, sizeof *load.cpus);
    load.chosen = cop_alloc_zeroed(context, info.cpus, 1);
    load.trees = cop_alloc(context, root_count(&load), sizeof *load.trees);
  }
  if (load.cpus && load.chosen && load.trees) {
    load_output(&load, first_cpu, dataset);
  }
  for (int cpu = 0; load.cpus && cpu < info.cpus; ++cpu) {
    cop_ramses_cpu_free(&info, &load.cpus[cpu]);
  }
  cop_ramses_free_tiers(&load);
  free(load.cpus);
  free(load.chosen);
  free(load.trees);
  free(load.arrays.items);
  cop_forest_free(&layout);
  cop_ramses_info_free(&info);
  (void)cop_file_blame(context, path);
  (void)cop_agree(context);
  return context->status;
}
