/* VTKHDF, as one partition. Each rank compresses its own chunks, and rank 0 stores them as they
 * come. Each step starts a new chunk, so none is written twice. */
#include "Writer/cop_write_formats.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Writer/cop_write_hdf_file.h"
#include "Writer/cop_write_stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Rank 0 takes about this many bytes from the others at once. */
enum { ROUND_SIZE = 64 << 20, INDEX_BYTES_PER_CHUNK = 128 };

struct cop_hdf_output {
  cop_h5_file h5;
  int steps;
  bool timed;
  cop_lattice lattice; /* of the first step, without coordinates */
  cop_columns cells;   /* the arrays of the first step */
  cop_columns fields;  /* those of all steps so far */
};

static bool leads(const cop_hdf_output *self) {
  return cop_rank(self->h5.context) == 0;
}

static cop_column column_of(const char *name, cop_type type, int components, const void *values,
                            int64_t count) {
  return (cop_column){.name = (char *)name,
                      .type = type,
                      .components = components,
                      .count = count,
                      .data = (void *)values,
                      .size = count * components * (int64_t)cop_type_size(type)};
}

/* Sets this step's row of a dataset. */
static void put_numbers(cop_hdf_output *self, const char *group, const char *name,
                        const int64_t *numbers, int count) {
  if (leads(self) && (self->timed || strcmp(group, ".") == 0)) {
    const cop_column row = column_of(name, COP_INT64, count, numbers, 1);
    (void)cop_h5_put(&self->h5, group, &row, self->steps);
  }
}

static void put_offset(cop_hdf_output *self, const char *name, int64_t offset) {
  char key[64];
  (void)snprintf(key, sizeof key, "%sOffsets", name);
  put_numbers(self, "Steps", key, &offset, 1);
}

typedef struct target {
  hid_t dataset;
  int64_t chunk_rows;
  int64_t row; /* of the next chunk */
} target;

static void store(cop_hdf_output *self, target *to, const cop_blocks *blocks) {
  (void)cop_h5_reserve(&self->h5, blocks->size + blocks->count * INDEX_BYTES_PER_CHUNK);
  cop_poller poller = {.context = self->h5.context};
  for (int64_t b = 0, at = 0; b < blocks->count && cop_poll(&poller, (int64_t)blocks->sizes[b]);
       at += (int64_t)blocks->sizes[b++]) {
    cop_h5_put_chunk(&self->h5, to->dataset, to->row, blocks->bytes + at, blocks->sizes[b]);
    to->row += to->chunk_rows;
  }
}

/* The chunks from `*next` that make about `size` bytes go into a letter to rank 0. */
static void send_some(cop_context *context, const cop_blocks *blocks, int64_t size, cop_span *sent,
                      cop_mail *mail) {
  int64_t counts[2] = {0}; /* chunks and bytes */
  for (; sent->count + counts[0] < blocks->count && counts[1] < size; ++counts[0]) {
    counts[1] += (int64_t)blocks->sizes[sent->count + counts[0]];
  }
  cop_letter *letter = counts[0] > 0 ? cop_mail_to(context, mail, 0) : NULL;
  if (letter) {
    (void)cop_letter_write(context, letter, counts, sizeof counts);
    (void)cop_letter_write(context, letter, blocks->sizes + sent->count, 8 * counts[0]);
    (void)cop_letter_write(context, letter, blocks->bytes + sent->first, counts[1]);
  }
  *sent = (cop_span){sent->first + counts[1], sent->count + counts[0]};
}

/* All ranks send some chunks in each round. `firsts` has the first chunk of each. */
static void collect(cop_hdf_output *self, const target *to, const cop_blocks *blocks,
                    int64_t *firsts) {
  cop_context *context = self->h5.context;
  cop_span sent = {0, leads(self) ? blocks->count : 0}; /* bytes and chunks */
  for (int64_t left = blocks->count - sent.count;
       cop_reduce_integers(context, &left, 1, COP_REDUCE_MAX) && left > 0;
       left = blocks->count - sent.count) {
    cop_mail mail = {0};
    send_some(context, blocks, ROUND_SIZE / cop_rank_count(context), &sent, &mail);
    (void)cop_exchange(context, &mail);
    for (int64_t i = 0; i < mail.count; ++i) {
      const cop_letter *letter = &mail.letters[i];
      int64_t at = 0;
      const int64_t *counts = cop_letter_read(letter, &at, 2 * sizeof *counts);
      cop_blocks got = {.count = counts[0], .size = counts[1]};
      got.sizes = (uint64_t *)cop_letter_read(letter, &at, 8 * got.count);
      got.bytes = (char *)cop_letter_read(letter, &at, got.size);
      target part = {to->dataset, to->chunk_rows, to->row + firsts[letter->rank] * to->chunk_rows};
      store(self, &part, &got);
      firsts[letter->rank] += got.count;
    }
    cop_mail_free(&mail);
  }
}

/* Appends all ranks' values to a dataset, and frees them. Returns their first row, on rank 0. */
static int64_t put_values(cop_write_job *job, cop_hdf_output *self, const char *group,
                          const cop_column *like, cop_values values) {
  cop_context *context = job->context;
  const int64_t tuple = (int64_t)cop_type_size(like->type) * like->components;
  target to = {-1, cop_h5_chunk_rows(like), 0};
  const int64_t unit = to.chunk_rows * tuple;
  cop_stream stream;
  (void)cop_values_join_bits(context, true, &values);
  (void)cop_stream_open(context, true, NULL, 0, values.data, values.size, &stream);
  (void)cop_stream_align(&stream, unit);
  const cop_blocks blocks = cop_stream_compress(&stream, unit, true, job->options, &job->progress);
  const int level = job->options->compression_level > 1 ? job->options->compression_level : 1;
  if (leads(self) &&
      (to.dataset = cop_h5_dataset(&self->h5, group, like, to.chunk_rows,
                                   job->options->codec == COP_CODEC_NONE ? 0 : level)) >= 0) {
    to.row = (cop_h5_rows(to.dataset) + to.chunk_rows - 1) / to.chunk_rows * to.chunk_rows;
    cop_h5_resize(&self->h5, to.dataset, to.row + stream.total / tuple);
    store(self, &(target){to.dataset, to.chunk_rows, to.row}, &blocks);
  }
  for (int rank = 0; stream.starts && rank < cop_rank_count(context); ++rank) {
    stream.starts[rank] = (stream.starts[rank] + unit - 1) / unit;
  }
  if (stream.starts) {
    collect(self, &to, &blocks, stream.starts);
  }
  if (to.dataset >= 0) {
    (void)H5Dclose(to.dataset);
  }
  free(blocks.bytes);
  free(blocks.sizes);
  free(values.owned);
  cop_stream_free(&stream);
  return to.row;
}

static void put_header(cop_hdf_output *self, const cop_lattice *lattice, const cop_dataset *about) {
  cop_h5_file *h5 = &self->h5;
  self->lattice = *lattice;
  cop_h5_set_integers(h5, ".", "Version", (int[]){2, 4}, 2);
  cop_h5_set_text(h5, ".", "Type", "HyperTreeGrid");
  cop_h5_set_integers(h5, ".", "BranchFactor", &lattice->branch, 0);
  cop_h5_set_integers(h5, ".", "Dimensions", lattice->points, 3);
  cop_h5_set_integers(h5, ".", "TransposedRootIndexing", &(int){lattice->transposed}, 0);
  if (cop_columns_find(&about->cells, about->interface_normals) &&
      cop_columns_find(&about->cells, about->interface_intercepts)) {
    cop_h5_set_text(h5, ".", "InterfaceNormalsName", about->interface_normals);
    cop_h5_set_text(h5, ".", "InterfaceInterceptsName", about->interface_intercepts);
  }
}

static void put_lattice(cop_hdf_output *self, const cop_lattice *lattice) {
  static const char *const names[] = {"XCoordinates", "YCoordinates", "ZCoordinates"};
  if (lattice->branch != self->lattice.branch || lattice->transposed != self->lattice.transposed ||
      memcmp(lattice->points, self->lattice.points, sizeof lattice->points) != 0) {
    cop_fail(self->h5.context, COP_BAD_INPUT,
             "The number of roots changes over time, which VTKHDF cannot hold; write .htg files.");
  }
  for (int axis = 0; axis < 3; ++axis) {
    const cop_column faces =
        column_of(names[axis], COP_FLOAT64, 1, lattice->coordinates[axis], lattice->points[axis]);
    put_offset(self, names[axis], cop_h5_put(&self->h5, ".", &faces, -1));
  }
}

static void put_trees(cop_write_job *job, cop_hdf_output *self) {
  static const char *const names[COP_TABLES][2] = {{"Descriptors", "DescriptorsSize"},
                                                   {"NumberOfCellsPerTreeDepth", "NumberOfDepths"},
                                                   {"TreeIds", "NumberOfTrees"},
                                                   {"DepthPerTree", NULL},
                                                   {"Mask", "NumberOfCells"}};
  const cop_cut *cut = &job->cut;
  for (cop_table table = 0; table < COP_TABLES; ++table) {
    int64_t row = 0;
    /* Either all steps have a mask or none has. */
    if (table != COP_MASK || cut->hides || job->options->series) {
      const cop_column like = column_of(names[table][0], cop_table_type(table), 1, NULL, 0);
      row = put_values(job, self, ".", &like,
                       cop_cut_table(job->context, cut->trees, cut->count, table));
    }
    put_offset(self, names[table][0], row);
    if (names[table][1]) {
      put_numbers(self, ".", names[table][1], &cut->totals[table], 1);
    }
  }
}

static void require_in(cop_context *context, const cop_columns *some, const cop_columns *others) {
  for (int64_t i = 0; i < some->count; ++i) {
    const cop_column *column = &some->items[i];
    if (!cop_columns_find(others, column->name)) {
      cop_fail(context, COP_BAD_INPUT,
               "Array '%s' exists at some times only, which VTKHDF cannot hold; write .htg files.",
               column->name);
    }
  }
}

static void mark_attribute(cop_hdf_output *self, const cop_dataset *about, const char *name) {
  for (int a = 0; a < COP_ATTRIBUTES; ++a) {
    const size_t size = strlen(name) + sizeof "CellData/";
    char *path = about->attributes[a] && strcmp(about->attributes[a], name) == 0
                     ? cop_alloc(self->h5.context, 1, size)
                     : NULL;
    if (path) {
      (void)snprintf(path, size, "CellData/%s", name);
      cop_h5_set_text(&self->h5, path, "Attribute", cop_attribute_name(a));
      cop_h5_set_integers(&self->h5, ".", "Version", (int[]){2, 6}, 2);
      free(path);
      return;
    }
  }
}

static void put_cell_data(cop_write_job *job, cop_hdf_output *self) {
  cop_dataset *about = job->step->about;
  const cop_cut *cut = &job->cut;
  for (int a = 0; self->steps == 0 && a < about->cells.count; ++a) {
    const cop_column *column = &about->cells.items[a];
    (void)cop_columns_add(job->context, &self->cells, column->name, column->kind, column->type,
                          column->components);
  }
  require_in(job->context, &about->cells, &self->cells);
  if (cut->totals[COP_MASK] > 0) {
    require_in(job->context, &self->cells, &about->cells);
  }
  for (int a = 0; a < about->cells.count && cop_ok(job->context); ++a) {
    const cop_column *column = &about->cells.items[a];
    if (column->kind == COP_STRINGS) {
      cop_dataset_warn(job->context, about,
                       "Array '%s' is left out: VTKHDF has no strings on cells, but .htg has.",
                       column->name);
      continue;
    }
    const int64_t row =
        put_values(job, self, "CellData", column,
                   cop_cut_values(job->context, cut->trees, cut->count, a, column, COP_NUMBERS));
    put_numbers(self, "Steps/CellDataOffsets", column->name, &row, 1);
    if (leads(self) && self->steps == 0) {
      mark_attribute(self, about, column->name);
    }
  }
  for (int a = 0; cut->totals[COP_MASK] == 0 && a < self->cells.count; ++a) {
    put_numbers(self, "Steps/CellDataOffsets", self->cells.items[a].name, &(int64_t){0}, 1);
  }
}

/* An array that a step lacks has the size 0 by 0 there. */
static void put_field_data(cop_hdf_output *self, const cop_columns *fields) {
  for (int64_t i = 0; i < fields->count; ++i) {
    const cop_column *field = &fields->items[i];
    if (!cop_columns_find(&self->fields, field->name) && field->count > 0) {
      (void)cop_columns_add(self->h5.context, &self->fields, field->name, field->kind, field->type,
                            1);
    }
  }
  for (int64_t f = 0; f < self->fields.count; ++f) {
    const char *name = self->fields.items[f].name;
    const cop_column *found = cop_columns_find(fields, name);
    cop_column field = found && found->count > 0 ? *found : (cop_column){0};
    if (field.kind == COP_STRINGS) {
      field.count *= field.components;
      field.components = 1;
    }
    const int64_t row = field.name ? cop_h5_put(&self->h5, "FieldData", &field, -1) : 0;
    put_numbers(self, "Steps/FieldDataOffsets", name, &row, 1);
    put_numbers(self, "Steps/FieldDataSizes", name, (int64_t[]){field.components, field.count}, 2);
  }
}

static void put_time(cop_hdf_output *self, double time) {
  const cop_column value = column_of("Values", COP_FLOAT64, 1, &time, 1);
  (void)cop_h5_put(&self->h5, "Steps", &value, self->steps);
  put_numbers(self, "Steps", "PartOffsets", &(int64_t){self->steps}, 1);
  put_numbers(self, "Steps", "NumberOfParts", &(int64_t){1}, 1);
  cop_h5_set_integers(&self->h5, "Steps", "NSteps", &(int){self->steps + 1}, 0);
}

cop_hdf_output *cop_hdf_output_open(cop_context *context, const cop_temp *temp) {
  cop_hdf_output *self = cop_alloc_zeroed(context, 1, sizeof *self);
  if (self) {
    self->h5 = (cop_h5_file){context, temp, .file = -1, .root = -1};
  }
  if (self && leads(self)) {
    const cop_h5_hush hush = cop_h5_hush_begin();
    cop_h5_create(&self->h5);
    cop_h5_hush_end(hush);
  }
  return self;
}

void cop_hdf_output_add(cop_write_job *job, cop_hdf_output *output) {
  const cop_write_step *step = job->step;
  const cop_h5_hush hush = cop_h5_hush_begin();
  output->h5.context = job->context;
  output->timed = step->time || job->options->series;
  if (leads(output)) {
    if (output->steps == 0) {
      put_header(output, &job->cut.layout.grid.lattice, step->about);
    }
    put_lattice(output, &job->cut.layout.grid.lattice);
    put_field_data(output, &step->about->fields);
  }
  if (leads(output) && output->timed) {
    put_time(output, step->time ? *step->time : output->steps);
  }
  put_trees(job, output);
  put_cell_data(job, output);
  output->steps += 1;
  cop_h5_hush_end(hush);
}

void cop_hdf_output_close(cop_context *context, cop_hdf_output *output) {
  const cop_h5_hush hush = cop_h5_hush_begin();
  output->h5.context = context;
  cop_h5_close(&output->h5);
  cop_h5_hush_end(hush);
  cop_columns_free(&output->cells);
  cop_columns_free(&output->fields);
  free(output);
}
