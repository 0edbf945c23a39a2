/* VTK's XML format. Version 2 has one DataArray for all trees, and version 1 an element for each.
 */
#include "Writer/cop_write_formats.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_tasks.h"
#include "Writer/cop_write_sink.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Version 1 is made in memory, in rounds of about this many cells on each rank. */
enum { ROUND_CELLS = 1 << 22, TREE_COST = 64, OFFSET_WIDTH = 20 };

typedef struct document {
  cop_write_job *job;
  int version;
  cop_sink text;  /* tags, which wait here for rank 0 to write them */
  cop_sink *file; /* NULL if the values go to `text` too */
  bool measuring; /* appended values are left out, to learn the size of what precedes them */
  int64_t appended_start;
} document;

static bool leads(const document *self) {
  return !self->file || cop_rank(self->job->context) == 0;
}

static void flush(document *self) {
  if (self->file) {
    cop_sink_put(self->file, self->text.bytes, leads(self) ? self->text.size : 0);
    self->text.size = 0;
  }
}

/* VTK misreads bits of several components, and crashes on bits in a tree's element. */
static cop_kind kind_of(const document *self, const cop_column *column) {
  const bool unreadable = column->components > 1 || self->version == 1;
  return column->kind == COP_BITS && unreadable ? COP_NUMBERS : column->kind;
}

static const char *type_name(cop_kind kind, cop_type type) {
  static const char *const names[] = {"Int8",   "UInt8", "Int16",  "UInt16",  "Int32",
                                      "UInt32", "Int64", "UInt64", "Float32", "Float64"};
  return kind == COP_BITS ? "Bit" : kind == COP_STRINGS ? "String" : names[type];
}

static void put_array(document *self, const cop_column *column, cop_kind kind, int64_t tuples,
                      cop_values values) {
  cop_sink *text = &self->text;
  const char *element = kind == COP_STRINGS ? "Array" : "DataArray";
  cop_sink_print(text, "<%s type=\"%s\"%s", element, type_name(kind, column->type),
                 kind == COP_IDS ? " IdType=\"1\"" : "");
  cop_sink_attribute(text, "Name", column->name);
  if (column->components > 1) {
    cop_sink_print(text, " NumberOfComponents=\"%d\"", column->components);
  }
  for (int c = 0; column->component_names && c < column->components; ++c) {
    char key[32];
    (void)snprintf(key, sizeof key, "ComponentName%d", c);
    if (column->component_names[c]) {
      cop_sink_attribute(text, key, column->component_names[c]);
    }
  }
  cop_sink_print(text, " NumberOfTuples=\"%" PRId64 "\"", tuples);
  values.type = kind == COP_STRINGS ? COP_INT8 : values.type;
  const cop_xml_mode mode = self->job->options->mode;
  if (mode == COP_XML_APPENDED) {
    char offset[32];
    (void)snprintf(offset, sizeof offset, "%" PRId64 "\"", self->file->size - self->appended_start);
    cop_sink_print(text, " format=\"appended\" offset=\"%-*s/>\n", OFFSET_WIDTH, offset);
  } else {
    cop_sink_print(text, " format=\"%s\">\n", mode == COP_XML_ASCII ? "ascii" : "binary");
    flush(self);
  }
  if (!self->measuring) {
    cop_sink_values(self->file ? self->file : text, &values);
  }
  free(values.owned);
  if (mode != COP_XML_APPENDED) {
    cop_sink_print(text, "\n</%s>\n", element);
  }
}

/* An array that rank 0 has whole. */
static void put_column(document *self, const cop_column *column) {
  cop_values values = {column->data, leads(self) ? column->size : 0, -1, column->type, NULL};
  if (column->kind == COP_BITS) {
    cop_values_pack_bits(self->job->context, &values);
  }
  put_array(self, column, column->kind, column->count, values);
}

static void put_doubles(document *self, const char *name, const double *values, int count) {
  put_column(self, &(cop_column){.name = (char *)name,
                                 .type = COP_FLOAT64,
                                 .components = 1,
                                 .count = count,
                                 .data = (void *)values,
                                 .size = count * (int64_t)sizeof *values});
}

static void put_table(document *self, const char *name, cop_table table, const cop_cut_tree *trees,
                      int64_t count) {
  const cop_values values = cop_cut_table(self->job->context, trees, count, table);
  const int64_t own =
      values.bits >= 0 ? values.bits : values.size / (int64_t)cop_type_size(values.type);
  put_array(self, &(cop_column){.name = (char *)name, .type = values.type, .components = 1},
            values.bits >= 0 ? COP_BITS : COP_NUMBERS,
            self->file ? self->job->cut.totals[table] : own, values);
}

static void put_cell_data(document *self, const cop_cut_tree *trees, int64_t count, int64_t cells) {
  const cop_dataset *about = self->job->step->about;
  cop_sink_print(&self->text, "<CellData");
  for (int a = 0; a < COP_ATTRIBUTES; ++a) {
    if (cop_columns_find(&about->cells, about->attributes[a])) {
      cop_sink_attribute(&self->text, cop_attribute_name(a), about->attributes[a]);
    }
  }
  cop_sink_print(&self->text, ">\n");
  for (int a = 0; a < about->cells.count && cop_ok(self->job->context); ++a) {
    const cop_column *column = &about->cells.items[a];
    const cop_kind kind = kind_of(self, column);
    put_array(
        self, column, kind, cells,
        cop_cut_values(self->job->context, trees, self->measuring ? 0 : count, a, column, kind));
  }
  cop_sink_print(&self->text, "</CellData>\n");
}

static void put_field_data(document *self) {
  const cop_write_step *step = self->job->step;
  const cop_columns *fields = &step->about->fields;
  if (fields->count == 0 && !step->time) {
    return;
  }
  cop_sink_print(&self->text, "<FieldData>\n");
  for (int64_t i = 0; i < fields->count; ++i) {
    const cop_column *field = &fields->items[i];
    if (!step->time || strcmp(field->name, "TimeValue") != 0) {
      put_column(self, field);
    }
  }
  if (step->time) {
    put_doubles(self, "TimeValue", step->time, 1);
  }
  cop_sink_print(&self->text, "</FieldData>\n");
}

static void put_head(document *self) {
  cop_sink *text = &self->text;
  const cop_write_options *options = self->job->options;
  const cop_dataset *about = self->job->step->about;
  const cop_lattice *lattice = &self->job->cut.layout.grid.lattice;
  cop_sink_print(text,
                 "<?xml version=\"1.0\"?>\n<VTKFile type=\"HyperTreeGrid\" version=\"%d.0\" "
                 "byte_order=\"%sEndian\" header_type=\"UInt64\"",
                 self->version, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "Big" : "Little");
  if (options->codec != COP_CODEC_NONE && options->mode != COP_XML_ASCII) {
    cop_sink_attribute(text, "compressor", cop_codec_vtk_name(options->codec));
  }
  cop_sink_print(text,
                 ">\n<HyperTreeGrid BranchFactor=\"%d\" TransposedRootIndexing=\"%d\" "
                 "Dimensions=\"%d %d %d\"",
                 lattice->branch, lattice->transposed, lattice->points[0], lattice->points[1],
                 lattice->points[2]);
  if (cop_columns_find(&about->cells, about->interface_normals) &&
      cop_columns_find(&about->cells, about->interface_intercepts)) {
    cop_sink_attribute(text, "InterfaceNormalsName", about->interface_normals);
    cop_sink_attribute(text, "InterfaceInterceptsName", about->interface_intercepts);
  }
  cop_sink_print(text, ">\n");
  put_field_data(self);
  cop_sink_print(text, "<Grid>\n");
  static const char *const names[] = {"XCoordinates", "YCoordinates", "ZCoordinates"};
  for (int axis = 0; axis < 3; ++axis) {
    put_doubles(self, names[axis], lattice->coordinates[axis], lattice->points[axis]);
  }
  cop_sink_print(text, "</Grid>\n<Trees>\n");
}

static void put_all_trees(document *self) {
  static const char *const names[COP_TABLES] = {"Descriptors", "NumberOfVerticesPerDepth",
                                                "TreeIds", "DepthPerTree", "Mask"};
  const cop_cut *cut = &self->job->cut;
  for (cop_table table = 0; table < COP_TABLES; ++table) {
    if (table != COP_MASK || cut->hides) {
      put_table(self, names[table], table, cut->trees, cut->count);
    }
  }
  cop_sink_print(&self->text, "</Trees>\n");
  put_cell_data(self, cut->trees, cut->count, cut->totals[COP_MASK]);
}

static cop_sink tree_element(cop_write_job *job, const cop_cut_tree *tree) {
  document element = {job, 1, .text = {.context = job->context, .options = job->options}};
  cop_sink_print(&element.text,
                 "<Tree Index=\"%" PRId64 "\" NumberOfLevels=\"%d\" NumberOfVertices=\"%" PRId64
                 "\">\n",
                 tree->tree->root, tree->levels, tree->cells);
  put_table(&element, "Descriptor", COP_DESCRIPTORS, tree, 1);
  put_table(&element, "NbVerticesByLevel", COP_LEVEL_CELLS, tree, 1);
  if (job->cut.hides) {
    put_table(&element, "Mask", COP_MASK, tree, 1);
  }
  put_cell_data(&element, tree, 1, tree->cells);
  cop_sink_print(&element.text, "</Tree>\n");
  (void)cop_progress_add(&job->progress, job->progress.total / job->cut.cells * tree->cells);
  return element.text;
}

/* Threads share the small trees, and the blocks of each large one. */
static void make_elements(cop_write_job *job, const cop_cut_tree *trees, int64_t count,
                          int64_t cells, cop_sink *elements) {
  const int threads = cop_threads(job->context);
  const int64_t large = cells / threads / 2;
#pragma omp parallel for schedule(dynamic, cop_tasks_share(count, threads, 16)) num_threads(threads)
  for (int64_t t = 0; t < count; ++t) {
    if (trees[t].cells <= large) {
      elements[t] = tree_element(job, &trees[t]);
    }
  }
  for (int64_t t = 0; t < count; ++t) {
    if (trees[t].cells > large) {
      elements[t] = tree_element(job, &trees[t]);
    }
  }
}

static void put_round(document *self, const cop_cut_tree *trees, int64_t count, int64_t cells) {
  cop_write_job *job = self->job;
  cop_sink *elements = cop_alloc_zeroed(job->context, count, sizeof *elements);
  count = elements ? count : 0;
  make_elements(job, trees, count, cells, elements);
  for (int64_t t = 0; t < count; ++t) {
    cop_sink_put(&self->text, elements[t].bytes, elements[t].size);
    free(elements[t].bytes);
  }
  free(elements);
  cop_sink_put(self->file, self->text.bytes, self->text.size);
  self->text.size = 0;
}

static void put_each_tree(document *self) {
  const cop_cut *cut = &self->job->cut;
  if (cut->totals[COP_TREE_ROOTS] > 0) {
    flush(self);
  }
  for (int64_t first = 0, left = cut->count;
       cop_reduce_integers(self->job->context, &left, 1, COP_REDUCE_MAX) && left > 0;
       left = cut->count - first) {
    int64_t count = 0;
    int64_t cells = 0;
    while (first + count < cut->count && cells + count * TREE_COST < ROUND_CELLS) {
      cells += cut->trees[first + count++].cells;
    }
    put_round(self, cut->trees + first, count, cells);
    first += count;
  }
  cop_sink_print(&self->text, "</Trees>\n");
}

static void put_grid(document *self) {
  put_head(self);
  if (self->version == 1) {
    put_each_tree(self);
  } else {
    put_all_trees(self);
  }
  cop_sink_print(&self->text, "</HyperTreeGrid>\n");
}

/* The tags precede the data but hold their offsets, so they are written last. */
static void put_appended(document *self) {
  static const char opening[] = "<AppendedData encoding=\"raw\">\n_";
  self->measuring = true;
  put_grid(self);
  int64_t size = leads(self) ? self->text.size + (int64_t)strlen(opening) : 0;
  (void)cop_reduce_integers(self->job->context, &size, 1, COP_REDUCE_MAX);
  self->file->size = self->appended_start = size;
  self->text.size = 0;
  self->measuring = false;
  put_grid(self);
  cop_sink_print(&self->text, "%s", opening);
  (void)cop_temp_write(self->job->context, self->file->temp, 0, self->text.bytes,
                       leads(self) ? self->text.size : 0);
  self->text.size = 0;
  cop_sink_print(&self->text, "\n</AppendedData>\n");
}

/* ParaView 5.11 misreads several components in version 2. No VTK reads strings in version 1, or
 * version 2 without trees. */
static int version_for(const cop_write_job *job) {
  cop_dataset *about = job->step->about;
  const cop_column *vectors = NULL;
  const cop_column *strings = NULL;
  for (int64_t a = about->cells.count - 1; a >= 0; --a) {
    const cop_column *column = &about->cells.items[a];
    vectors = column->components > 1 ? column : vectors;
    strings = column->kind == COP_STRINGS ? column : strings;
  }
  if (job->cut.totals[COP_TREE_ROOTS] == 0) {
    return 1;
  }
  if (!vectors || job->options->mode == COP_XML_APPENDED) {
    return 2;
  }
  if (strings) {
    cop_dataset_warn(job->context, about,
                     "The strings of '%s' need version 2 of the format, in which ParaView 5.11 "
                     "without Coppice misreads arrays of several components, such as '%s'.",
                     strings->name, vectors->name);
  }
  return strings ? 2 : 1;
}

void cop_write_xml(cop_write_job *job, const cop_temp *temp) {
  cop_sink file = {job->context, job->options, temp, .progress = &job->progress};
  document self = {job, version_for(job), {.context = job->context}, .file = &file};
  if (job->options->mode == COP_XML_APPENDED) {
    put_appended(&self);
  } else {
    put_grid(&self);
  }
  cop_sink_print(&self.text, "</VTKFile>\n");
  flush(&self);
  free(self.text.bytes);
}
