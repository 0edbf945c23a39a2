#include "Stored/cop_load.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_values.h"
#include "HDF/cop_hdf.h"
#include "Stored/cop_shape.h"
#include "XML/cop_xml.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* HDF5 starts at byte 0, or after a user's block of 512 bytes, 1024 and so on. */
static bool is_hdf5(cop_worker *worker, const char *path) {
  static const char signature[] = "\211HDF\r\n\032\n";
  const int64_t size = sizeof signature - 1;
  const cop_file *file = cop_worker_open(worker, path);
  for (int64_t at = 0; file && at + size <= file->size; at = at ? 2 * at : 512) {
    const uint8_t *bytes = cop_worker_view(worker, path, at, size, 0);
    if (!bytes || memcmp(bytes, signature, size) == 0 || (at == 0 && *bytes == '<')) {
      return bytes && *bytes != '<';
    }
  }
  return false;
}

bool cop_load_recognize(const char *path) {
  const char *dot = strrchr(path, '.');
  if (dot && (strcasecmp(dot, ".htg") == 0 || strcasecmp(dot, ".phtg") == 0)) {
    return true;
  }
#if COP_HAS_HDF5
  cop_context context = {0};
  cop_worker worker = {.context = &context};
  const cop_hdf_content content = is_hdf5(&worker, path) ? cop_hdf_peek(path) : COP_HDF_UNREADABLE;
  cop_worker_free(&worker);
  return content == COP_HDF_GRID ||
         (content == COP_HDF_UNREADABLE && dot && strcasecmp(dot, ".vtkhdf") == 0);
#else
  return false;
#endif
}

static bool fill_catalog(cop_catalog *catalog, const char *path, int64_t step) {
  if (!is_hdf5(&catalog->worker, path)) {
    cop_xml_catalog(catalog, path);
  } else {
#if COP_HAS_HDF5
    cop_hdf_catalog(catalog, path, step);
#else
    (void)step;
    cop_file_refuse(catalog->worker.context, path,
                    "It is an HDF5 file, and Coppice was built without HDF5.");
#endif
  }
  return cop_catalog_join(catalog);
}

static void take_times(cop_catalog *catalog, cop_file_summary *summary) {
  const cop_column *time = cop_columns_find(&summary->fields, "TimeValue");
  if (catalog->times) {
    summary->times = catalog->times;
    summary->time_count = catalog->time_count;
    catalog->times = NULL;
  } else if (time && time->kind == COP_NUMBERS && time->count == 1 && time->components == 1) {
    const double value = cop_value_get(time->type, time->data, 0);
    summary->times = cop_duplicate(catalog->worker.context, &value, 1, sizeof value);
    summary->time_count = summary->times != NULL;
  }
}

cop_status cop_load_summarize(cop_context *context, const char *path, int64_t step, bool times_only,
                              cop_file_summary *summary) {
  *summary = (cop_file_summary){0};
  cop_dataset about = {0};
  cop_catalog catalog = {.worker = {.context = context, .bytes_read = &summary->bytes_read},
                         .about = &about,
                         .times_only = times_only};
  if (fill_catalog(&catalog, path, step)) {
    summary->cells = about.cells;
    summary->fields = about.fields;
    about.cells = about.fields = (cop_columns){0};
    take_times(&catalog, summary);
    for (int64_t t = 0; t < catalog.tree_count; ++t) {
      const cop_catalog_entry *tree = &catalog.trees[t];
      summary->levels = tree->levels > summary->levels ? tree->levels : summary->levels;
      for (int level = 0; level < tree->levels; ++level) {
        summary->level_cells[level] += catalog.level_cells[tree->first_level + level];
      }
    }
    if (catalog.lattice) {
      cop_file_summary_set_bounds(summary, catalog.lattice);
    }
  }
  cop_catalog_free(&catalog);
  cop_dataset_free(&about);
  return cop_file_blame(context, path);
}

typedef struct loader {
  cop_context *context;
  cop_catalog *catalog;
  const cop_read_options *options;
  cop_geometry geometry;
  cop_forest *forest;
  uint8_t *descriptors;
  int64_t *first_bits;   /* of each tree, in `descriptors` */
  cop_cutting *cuttings; /* of each tree, if there is a box */
} loader;

static int levels_kept(const loader *self, const cop_catalog_entry *tree) {
  const int limit = self->options->levels;
  return limit > 0 && limit < tree->levels ? limit : tree->levels;
}

/* Where a depth-first tree has its values depends on all its levels. */
static cop_stored_tree stored_tree(const loader *self, int64_t t) {
  const cop_catalog *catalog = self->catalog;
  const cop_catalog_entry *tree = &catalog->trees[t];
  return (cop_stored_tree){
      self->descriptors, self->first_bits[t], catalog->level_cells + tree->first_level,
      catalog->parts[tree->part].depth_first ? tree->levels : levels_kept(self, tree)};
}

/* The part of a root that the box covers, as a guess at the part of its cells. */
static double part_in_box(const loader *self, int64_t root) {
  const double *box = self->options->box;
  const cop_place place = cop_place_of_root(&self->geometry, root);
  double bounds[6];
  cop_place_bounds(&self->geometry, &place, bounds);
  double part = 1;
  for (int low = 0, high = 1; low < 6; low += 2, high += 2) {
    const double inside = fmin(bounds[high], box[high]) - fmax(bounds[low], box[low]);
    const double share = inside / (bounds[high] - bounds[low]);
    part *= share > 0 && share < 1 ? share : 1;
  }
  return part;
}

/* Leaves only this rank's trees in the catalog. */
static bool choose_trees(const loader *self) {
  cop_catalog *catalog = self->catalog;
  const int64_t count = catalog->tree_count;
  int64_t *roots = cop_alloc(self->context, count, sizeof *roots);
  int64_t *cells = cop_alloc(self->context, count, sizeof *cells);
  uint8_t *mine = cop_alloc(self->context, count, sizeof *mine);
  for (int64_t t = 0; roots && cells && t < count; ++t) {
    const cop_catalog_entry *tree = &catalog->trees[t];
    roots[t] = tree->root;
    cells[t] = cop_stored_cells(catalog->level_cells + tree->first_level, levels_kept(self, tree));
    if (self->options->box) {
      cells[t] = 1 + (int64_t)((double)(cells[t] - 1) * part_in_box(self, tree->root));
    }
  }
  if (mine && cop_read_choose_trees(self->context, self->options, &self->geometry, roots, cells,
                                    count, mine)) {
    catalog->tree_count = 0;
    for (int64_t t = 0; t < count; ++t) {
      catalog->trees[catalog->tree_count] = catalog->trees[t];
      catalog->tree_count += mine[t];
    }
  }
  free(roots);
  free(cells);
  free(mine);
  return cop_ok(self->context);
}

static bool read_descriptors(loader *self) {
  cop_catalog *catalog = self->catalog;
  cop_stretches list = {0};
  self->first_bits = cop_alloc(self->context, catalog->tree_count, sizeof *self->first_bits);
  for (int64_t t = 0; self->first_bits && t < catalog->tree_count; ++t) {
    self->first_bits[t] = list.total;
    const cop_stored_tree stored = stored_tree(self, t);
    (void)cop_stretches_add(self->context, &list, catalog->trees[t].part,
                            catalog->trees[t].first_bit,
                            cop_stored_cells(stored.level_cells, stored.levels - 1));
  }
  cop_stretches_sort(&list);
  self->descriptors = cop_gather_descriptors(catalog, &list);
  free(list.items);
  return cop_ok(self->context);
}

static bool build_trees(loader *self) {
  const cop_catalog *catalog = self->catalog;
  cop_context *context = self->context;
  const int64_t count = catalog->tree_count;
  cop_tree *trees = cop_forest_create(context, catalog->lattice, count, self->forest);
  if (self->options->box) {
    self->cuttings = cop_alloc_zeroed(context, count, sizeof *self->cuttings);
  }
  if (!cop_ok(context)) {
    return false;
  }
  cop_progress progress = cop_progress_begin(context, count);
#pragma omp parallel for schedule(dynamic, count / 1024 + 1) num_threads(cop_threads(context))
  for (int64_t t = 0; t < count; ++t) {
    const cop_catalog_entry *entry = &catalog->trees[t];
    cop_stored_tree stored = stored_tree(self, t);
    trees[t].root = entry->root;
    if (cop_progress_add(&progress, 1) &&
        cop_shape_check(context, &self->geometry, &stored, catalog->parts[entry->part].path,
                        entry->root)) {
      stored.levels = levels_kept(self, entry);
      (void)cop_shape_build(context, &self->geometry, &stored, self->options->box, &trees[t],
                            self->cuttings ? &self->cuttings[t] : NULL);
    }
  }
  cop_forest_number(self->forest);
  return cop_ok(context);
}

/* Kept nodes come in whole families, after the root. */
static void add_nodes(const loader *self, const cop_catalog_entry *tree, const cop_stretch *nodes,
                      const uint32_t *order, cop_stretches *list) {
  const int children = self->geometry.children;
  for (int64_t node = nodes->first; node < nodes->first + nodes->count;) {
    const int64_t count = !order ? nodes->count : node == 0 ? 1 : children;
    const int64_t first =
        order && node > 0 ? 1 + (int64_t)order[(node - 1) / children] * children : node;
    (void)cop_stretches_add(self->context, list, tree->part, tree->first_cell + first, count);
    node += count;
  }
}

/* Where the loaded cells are stored: in the mask, or in the arrays. */
static cop_stretches list_cells(const loader *self, bool in_arrays) {
  const cop_catalog *catalog = self->catalog;
  cop_stretches list = {0};
  for (int64_t t = 0; t < catalog->tree_count && cop_ok(self->context); ++t) {
    const cop_catalog_entry *tree = &catalog->trees[t];
    const cop_stored_tree stored = stored_tree(self, t);
    uint32_t *order = in_arrays && catalog->parts[tree->part].depth_first
                          ? cop_shape_depth_first(self->context, &self->geometry, &stored)
                          : NULL;
    if (self->cuttings && self->cuttings[t].hidden) {
      for (int64_t s = 0; s < self->cuttings[t].nodes.count; ++s) {
        add_nodes(self, tree, &self->cuttings[t].nodes.items[s], order, &list);
      }
    } else {
      add_nodes(self, tree, &(cop_stretch){.count = self->forest->grid.trees[t].node_count}, order,
                &list);
    }
    free(order);
  }
  cop_stretches_sort(&list);
  return list;
}

static void read_mask(const loader *self) {
  cop_grid *grid = &self->forest->grid;
  const cop_stretches list = list_cells(self, false);
  uint8_t *mask = cop_gather_mask(self->catalog, &list);
  for (int64_t t = 0; self->cuttings && t < grid->tree_count; ++t) {
    const uint8_t *hidden = self->cuttings[t].hidden;
    if (hidden && (mask || (mask = cop_bits_new(self->context, grid->id_count, NULL)))) {
      cop_bits_merge(mask, grid->trees[t].first_id, hidden, 0, grid->trees[t].node_count);
    }
  }
  grid->mask = mask;
  free(list.items);
}

static void read_arrays(const loader *self, cop_columns *columns) {
  const cop_stretches list = list_cells(self, true);
  int64_t kept = 0;
  for (int64_t c = 0; c < columns->count; ++c) {
    const cop_column column = columns->items[c];
    if (cop_read_wants_array(self->options, column.name)) {
      columns->items[c] = columns->items[kept];
      columns->items[kept] = column;
      (void)cop_gather_column(self->catalog, &list, c, &columns->items[kept++]);
    }
  }
  /* The others have moved to the end. */
  const int64_t others = columns->count - kept;
  void *unwanted =
      others > 0 ? cop_duplicate(self->context, columns->items + kept, others, sizeof(cop_column))
                 : NULL;
  if (unwanted) {
    cop_columns_free(&(cop_columns){unwanted, others, others});
    columns->count = kept;
  }
  free(list.items);
}

static void load_grid(loader *self, cop_columns *columns) {
  self->geometry = cop_geometry_of(self->catalog->lattice);
  if (choose_trees(self) && read_descriptors(self) && build_trees(self)) {
    read_mask(self);
    read_arrays(self, columns);
  }
  for (int64_t t = 0; self->cuttings && t < self->catalog->tree_count; ++t) {
    free(self->cuttings[t].nodes.items);
    free(self->cuttings[t].hidden);
  }
  free(self->cuttings);
  free(self->first_bits);
  free(self->descriptors);
}

cop_status cop_load(cop_context *context, const char *path, const cop_read_options *options,
                    cop_dataset *dataset) {
  *dataset = (cop_dataset){0};
  if (!cop_read_options_check(context, options)) {
    return context->status;
  }
  cop_catalog catalog = {.worker = {.context = context, .bytes_read = &dataset->bytes_read},
                         .about = dataset};
  if (fill_catalog(&catalog, path, options->step) && catalog.lattice) {
    loader self = {
        .context = context, .catalog = &catalog, .options = options, .forest = &dataset->forest};
    load_grid(&self, &dataset->cells);
  }
  cop_catalog_free(&catalog);
  return cop_file_blame(context, path);
}
