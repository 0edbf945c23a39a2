#include "Stored/cop_catalog.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void *cop_catalog_keep(cop_catalog *catalog, const void *bytes, size_t size) {
  void *copy = cop_arena_alloc(catalog->worker.context, &catalog->arena, size);
  return copy && size > 0 ? memcpy(copy, bytes, size) : copy;
}

const char *cop_catalog_keep_text(cop_catalog *catalog, const char *text) {
  return text ? cop_catalog_keep(catalog, text, strlen(text) + 1) : NULL;
}

cop_blob *cop_catalog_add_blob(cop_catalog *catalog, const cop_blob *blob, size_t size) {
  cop_blob *kept = cop_catalog_keep(catalog, blob, size);
  if (kept) {
    kept->next = catalog->blobs;
    catalog->blobs = kept;
  }
  return kept;
}

const cop_lattice *cop_catalog_add_lattice(cop_catalog *catalog, cop_lattice lattice,
                                           const cop_slice coordinates[3]) {
  cop_context *context = catalog->worker.context;
  if (lattice.points[0] <= 1 && lattice.points[1] <= 1 && lattice.points[2] <= 1) {
    return NULL;
  }
  for (int axis = 0; axis < 3 && cop_ok(context); ++axis) {
    if (!coordinates[axis].blob) {
      cop_fail(context, COP_BAD_INPUT, "It has no array '%cCoordinates'.", "XYZ"[axis]);
      return NULL;
    }
    double *faces = cop_slice_reals(&catalog->worker, coordinates[axis], lattice.points[axis]);
    if (faces) {
      lattice.coordinates[axis] =
          cop_catalog_keep(catalog, faces, lattice.points[axis] * sizeof *faces);
    }
    free(faces);
  }
  const bool valid = cop_ok(context) && cop_lattice_check(context, &lattice);
  return valid ? cop_catalog_keep(catalog, &lattice, sizeof lattice) : NULL;
}

const cop_slice *cop_part_find(const cop_part *part, const char *name, int64_t guess) {
  for (int64_t a = 0; a < part->array_count; ++a) {
    const cop_slice *array = &part->arrays[(guess + a) % part->array_count];
    if (strcmp(array->blob->name, name) == 0) {
      return array;
    }
  }
  return NULL;
}

static bool has_room(cop_context *context, int64_t arrays) {
  if (arrays > COP_MAX_ARRAYS) {
    cop_fail(context, COP_BAD_INPUT, "It has more than %d arrays.", COP_MAX_ARRAYS);
  }
  return cop_ok(context);
}

static void name_arrays(cop_catalog *catalog, const cop_part *part) {
  cop_context *context = catalog->worker.context;
  cop_columns *columns = &catalog->about->cells;
  bool usual = true; /* so far, the same names in the same order */
  for (int64_t a = 0; a < part->array_count && cop_ok(context); ++a) {
    const cop_blob *blob = part->arrays[a].blob;
    usual = usual && a < columns->count && strcmp(columns->items[a].name, blob->name) == 0;
    if (usual) {
      continue;
    }
    if (cop_part_find(part, blob->name, 0) != &part->arrays[a]) {
      cop_blob_refuse(context, blob, "appears twice.");
    } else if (!cop_columns_find(columns, blob->name) && has_room(context, columns->count + 1)) {
      (void)cop_columns_add(context, columns, blob->name, blob->kind, blob->type, blob->components);
    }
  }
}

bool cop_catalog_add_part(cop_catalog *catalog, const cop_part *part) {
  cop_context *context = catalog->worker.context;
  if (!has_room(context, part->array_count) ||
      !cop_reserve(context, &catalog->parts, &catalog->part_capacity, catalog->part_count + 1,
                   sizeof *part)) {
    return false;
  }
  cop_part *kept = &catalog->parts[catalog->part_count++];
  *kept = *part;
  kept->arrays = cop_catalog_keep(catalog, part->arrays, part->array_count * sizeof(cop_slice));
  name_arrays(catalog, part);
  return cop_ok(context);
}

/* Returns the cells of a tree, or 0 after a failure. */
static int64_t check_tree(cop_context *context, const cop_lattice *lattice, int64_t root,
                          const int64_t *level_cells, int64_t levels) {
  const int64_t roots = lattice ? cop_lattice_root_count(lattice) : 0;
  if (root < 0 || root >= roots) {
    cop_fail(context, COP_BAD_INPUT, "It has a tree %" PRId64 ", but only %" PRId64 " roots.", root,
             roots);
    return 0;
  }
  const int most = lattice->branch == 2 ? COP_MAX_LEVELS : COP_MAX_TERNARY_LEVELS;
  if (levels < 1 || levels > most) {
    cop_fail(context, COP_BAD_INPUT,
             "Tree %" PRId64 " has %" PRId64 " levels; it may have 1 to %d.", root, levels, most);
  }
  const int children = cop_lattice_children(lattice);
  int64_t cells = 0;
  for (int level = 0; level < levels && cop_ok(context); ++level) {
    const int64_t count = level_cells[level];
    if (level == 0 ? count != 1
                   : count < 0 || count % children || count / children > level_cells[level - 1]) {
      cop_fail(context, COP_BAD_INPUT,
               "Tree %" PRId64 " cannot have %" PRId64 " cells on level %d.", root, count, level);
    } else if ((cells += count) > UINT32_MAX) {
      cop_fail(context, COP_BAD_INPUT, "Tree %" PRId64 " has 2^32 cells or more.", root);
    }
  }
  return cop_ok(context) ? cells : 0;
}

bool cop_catalog_add_tree(cop_catalog *catalog, int64_t root, const int64_t *level_cells,
                          int64_t levels) {
  cop_context *context = catalog->worker.context;
  cop_part *part = &catalog->parts[catalog->part_count - 1];
  const int64_t cells = check_tree(context, part->lattice, root, level_cells, levels);
  if (cells == 0 ||
      !cop_reserve(context, &catalog->trees, &catalog->tree_capacity, catalog->tree_count + 1,
                   sizeof(cop_catalog_entry)) ||
      !cop_reserve(context, &catalog->level_cells, &catalog->level_capacity,
                   catalog->level_count + levels, sizeof *level_cells)) {
    return false;
  }
  cop_catalog_entry *tree = &catalog->trees[catalog->tree_count++];
  *tree = (cop_catalog_entry){.root = root,
                              .part = catalog->part_count - 1,
                              .first_bit = part->bits,
                              .first_cell = part->cells,
                              .first_level = catalog->level_count};
  /* A mask can leave the last levels empty. */
  for (; tree->levels < levels && level_cells[tree->levels] > 0; ++tree->levels) {
    catalog->level_cells[catalog->level_count++] = level_cells[tree->levels];
  }
  part->cells += cells;
  part->bits += cells - level_cells[levels - 1];
  part->families += (cells - 1) / cop_lattice_children(part->lattice);
  return true;
}

bool cop_catalog_add_trees(cop_catalog *catalog, cop_slice roots, cop_slice levels,
                           int64_t tree_count, cop_slice level_cells, int64_t level_count) {
  cop_worker *worker = &catalog->worker;
  int64_t *tree_roots = cop_slice_integers(worker, roots, tree_count);
  int64_t *tree_levels = cop_slice_integers(worker, levels, tree_count);
  int64_t *counts = cop_slice_integers(worker, level_cells, level_count);
  const bool loaded = tree_roots && tree_levels && counts;
  int64_t used = 0;
  for (int64_t t = 0; loaded && t < tree_count && cop_ok(worker->context); ++t) {
    if (tree_levels[t] > level_count - used) {
      cop_blob_refuse(worker->context, level_cells.blob, "has fewer values than '%s' adds up to.",
                      levels.blob->name);
    } else if (cop_catalog_add_tree(catalog, tree_roots[t], counts + used, tree_levels[t])) {
      used += tree_levels[t];
    }
  }
  if (used < level_count) {
    cop_blob_refuse(worker->context, level_cells.blob, "has more values than '%s' adds up to.",
                    levels.blob->name);
  }
  free(tree_roots);
  free(tree_levels);
  free(counts);
  return cop_ok(worker->context);
}

/* A string's place is only known by counting, so all are read. */
static void read_strings(cop_worker *worker, cop_slice slice, int64_t tuples, cop_column *column) {
  const cop_blob *blob = slice.blob;
  char *text = column->data = cop_slice_values(worker, (cop_slice){slice.blob, 0}, blob->count);
  const int64_t wanted = tuples < 0 ? blob->count : tuples * blob->components;
  int64_t found = -slice.first;
  for (int64_t at = 0; text && at < blob->count && found < wanted; ++at) {
    if (found >= 0) {
      text[column->size++] = text[at];
    }
    found += text[at] == '\0';
  }
  if (tuples >= 0 && found < wanted) {
    cop_blob_refuse(worker->context, blob, "has fewer than its %" PRId64 " strings.", wanted);
  }
  column->count = found > 0 ? found / blob->components : 0;
}

cop_column *cop_catalog_add_field(cop_catalog *catalog, cop_slice slice, int64_t tuples) {
  cop_worker *worker = &catalog->worker;
  cop_columns *fields = &catalog->about->fields;
  cop_blob *blob = slice.blob;
  if (cop_columns_find(fields, blob->name) || !has_room(worker->context, fields->count + 1) ||
      !cop_blob_has(worker, blob, slice.first, tuples < 0 ? 0 : tuples)) {
    return NULL;
  }
  cop_column *column = cop_columns_add(worker->context, fields, blob->name, blob->kind, blob->type,
                                       blob->components);
  if (column && blob->kind == COP_STRINGS) {
    read_strings(worker, slice, tuples, column);
  } else if (column) {
    column->count = tuples < 0 ? (blob->count - slice.first) / blob->components : tuples;
    column->data = cop_slice_values(worker, slice, column->count * blob->components);
    column->size = column->count * blob->components * (int64_t)cop_type_size(blob->type);
  }
  return cop_ok(worker->context) ? column : NULL;
}

void cop_catalog_free(cop_catalog *catalog) {
  for (cop_blob *blob = catalog->blobs; blob; blob = blob->next) {
    cop_blob_rest(blob);
    blob->methods->free(blob);
  }
  if (catalog->close) {
    catalog->close(catalog->file);
  }
  cop_worker_free(&catalog->worker);
  cop_arena_free(&catalog->arena);
  free(catalog->parts);
  free(catalog->trees);
  free(catalog->level_cells);
  free(catalog->times);
}
