#include "Common/cop_codec.h"
#include "Database/cop_sql.h"
#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_values.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* A variable's row, and its step's. */
typedef struct source {
  int64_t variable;
  int64_t step;
} source;

typedef struct reader {
  cop_sql sql;
  const cop_database_query *query;
  cop_database_samples *samples;
  source *sources;  /* of each of samples->variables */
  int64_t capacity; /* in samples, of each array */
  cop_coder coder;
  sqlite3_stmt *chunk;
  char *room;
  int64_t room_size;
  int64_t *kept; /* the samples of a piece that lie in the box */
} reader;

/* Appends an array without data, from the name, type and components in the first columns. */
static bool add_variable(const cop_sql *sql, sqlite3_stmt *row, cop_array **variables, int *count) {
  const char *name = (const char *)sqlite3_column_text(row, 0);
  const int type = cop_sql_choice(row, 1, COP_TYPE_NAMES, COP_FLOAT64 + 1);
  const int64_t components = sqlite3_column_int64(row, 2);
  if (!name || type < 0 || components < 1 || components > COP_MOST_COMPONENTS) {
    return cop_sql_refuse(sql, "a variable's description is damaged");
  }
  int64_t capacity = *count;
  const cop_field like = {.type = (cop_type)type, .components = (int)components, .name = name};
  return cop_reserve(sql->context, variables, &capacity, capacity + 1, sizeof **variables) &&
         !cop_array_create(sql->context, &like, 0, &(*variables)[(*count)++]);
}

cop_status cop_database_list(cop_context *context, const char *path,
                             cop_database_contents *contents) {
  *contents = (cop_database_contents){0};
  cop_sql sql;
  (void)cop_sql_open(context, path, false, &sql);
  sqlite3_stmt *rows = cop_sql_prepare(&sql, "SELECT DISTINCT time FROM steps ORDER BY time");
  for (int64_t capacity = 0;
       cop_sql_next(&sql, rows) && cop_reserve(context, &contents->times, &capacity,
                                               contents->time_count + 1, sizeof(double));) {
    contents->times[contents->time_count++] = sqlite3_column_double(rows, 0);
  }
  sqlite3_finalize(rows);
  rows = cop_sql_prepare(
      &sql, "SELECT name, type, components FROM variables GROUP BY name ORDER BY name");
  while (cop_sql_next(&sql, rows) &&
         add_variable(&sql, rows, &contents->variables, &contents->variable_count)) {
  }
  sqlite3_finalize(rows);
  cop_sql_close(&sql);
  return context->status;
}

static bool is_wanted(const cop_database_query *query, const char *name) {
  bool wanted = !query->names;
  for (int n = 0; name && !wanted && n < query->name_count; ++n) {
    wanted = strcmp(query->names[n], name) == 0;
  }
  return wanted;
}

static void find_variables(reader *self) {
  const cop_sql *sql = &self->sql;
  cop_database_samples *samples = self->samples;
  sqlite3_stmt *rows = cop_sql_prepare(sql, "SELECT name, type, components, variables.id, step, "
                                            "time FROM variables JOIN steps ON step = steps.id "
                                            "WHERE time = coalesce((SELECT max(time) FROM steps "
                                            "WHERE time <= ?), (SELECT min(time) FROM steps)) "
                                            "ORDER BY step, variables.id");
  cop_sql_bind(sql, rows, "d", self->query->time);
  for (int64_t capacity = 0; cop_sql_next(sql, rows);) {
    samples->time = sqlite3_column_double(rows, 5);
    if (is_wanted(self->query, (const char *)sqlite3_column_text(rows, 0)) &&
        cop_reserve(sql->context, &self->sources, &capacity, samples->variable_count + 1,
                    sizeof(source))) {
      self->sources[samples->variable_count] =
          (source){sqlite3_column_int64(rows, 3), sqlite3_column_int64(rows, 4)};
      (void)add_variable(sql, rows, &samples->variables, &samples->variable_count);
    }
  }
  sqlite3_finalize(rows);
}

/* The `size` bytes of the blob after its checksum in `column`, in self->room; or NULL. */
static const void *open_blob(reader *self, sqlite3_stmt *row, int column, int64_t size) {
  cop_context *context = self->sql.context;
  const void *bytes = sqlite3_column_blob(row, column + 1);
  const int64_t stored = sqlite3_column_bytes(row, column + 1);
  const cop_codec codec = self->coder.codec;
  if (!bytes || (int64_t)crc32_z(0, bytes, (size_t)stored) != sqlite3_column_int64(row, column) ||
      (codec ? size > stored * cop_codec_max_ratio(codec) : size != stored)) {
    (void)cop_sql_refuse(&self->sql, "a partition's data are damaged");
    return NULL;
  }
  if (!cop_reserve(context, &self->room, &self->room_size, size, 1)) {
    return NULL;
  }
  cop_context quiet = {0};
  if (codec && !cop_coder_unpack(&quiet, &self->coder, bytes, stored, self->room, size)) {
    (void)cop_sql_refuse(&self->sql, "a partition's data cannot be expanded");
    return NULL;
  }
  return codec ? self->room : memcpy(self->room, bytes, size);
}

static bool make_room(reader *self, int64_t more) {
  cop_database_samples *samples = self->samples;
  int64_t capacity = self->capacity;
  for (int a = -2; a < samples->variable_count && cop_ok(self->sql.context); ++a) {
    cop_array *array = a == -2   ? &samples->points
                       : a == -1 ? &samples->priorities
                                 : &samples->variables[a];
    capacity = self->capacity;
    (void)cop_reserve(self->sql.context, &array->data, &capacity, array->count + more,
                      cop_type_size(array->type) * array->components);
  }
  self->capacity = capacity;
  return cop_ok(self->sql.context);
}

/* Returns how many lie in the box. */
static int64_t add_points(const reader *self, const void *positions, cop_type type, int64_t count,
                          int priority) {
  cop_database_samples *samples = self->samples;
  int64_t kept = 0;
  for (int64_t i = 0; i < count; ++i) {
    double *at = (double *)samples->points.data + 3 * samples->points.count;
    for (int axis = 0; axis < 3; ++axis) {
      at[axis] = cop_value_get(type, positions, axis * count + i);
    }
    if (!self->query->box || cop_box_holds(self->query->box, at)) {
      ((int32_t *)samples->priorities.data)[samples->priorities.count++] = priority;
      ++samples->points.count;
      self->kept[kept++] = i;
    }
  }
  return kept;
}

static void add_values(reader *self, int v, int64_t step, int64_t piece, int64_t count,
                       int64_t kept) {
  cop_array *array = &self->samples->variables[v];
  cop_field stored = cop_array_view(array);
  const int64_t size = (int64_t)cop_field_tuple_size(&stored);
  if (self->sources[v].step != step) {
    for (int64_t i = 0; i < kept * array->components; ++i) {
      cop_value_set(array->type, array->data, array->count * array->components + i, NAN);
    }
  } else if (!cop_sql_next(&self->sql, cop_sql_bind(&self->sql, self->chunk, "ii", piece,
                                                    self->sources[v].variable))) {
    (void)cop_sql_refuse(&self->sql, "a partition lacks one of its variables");
  } else {
    stored.data = open_blob(self, self->chunk, 0, count * size);
    if (stored.data) {
      cop_field_gather(&stored, self->kept, kept, (char *)array->data + array->count * size);
    }
  }
  array->count += kept;
}

static void read_piece(reader *self, sqlite3_stmt *row, int64_t step) {
  enum { ID, DEPTH, SCHEME, SAMPLES, TYPE, CRC };
  const int scheme = cop_sql_choice(row, SCHEME, COP_SCHEME_NAMES, COP_SCHEME_SAMPLED + 1);
  const int type = cop_sql_choice(row, TYPE, COP_TYPE_NAMES, COP_FLOAT64 + 1);
  const int64_t count = sqlite3_column_int64(row, SAMPLES);
  if (scheme < 0 || type < COP_FLOAT32 || count < 1 || count > COP_PIECE_SAMPLES) {
    (void)cop_sql_refuse(&self->sql, "a partition's description is damaged");
    return;
  }
  self->coder.codec = scheme == COP_SCHEME_COMPRESSED ? COP_CODEC_ZLIB : COP_CODEC_NONE;
  const void *positions =
      open_blob(self, row, CRC, 3 * count * (int64_t)cop_type_size((cop_type)type));
  if (positions && make_room(self, count)) {
    const int64_t kept =
        add_points(self, positions, (cop_type)type, count, sqlite3_column_int(row, DEPTH));
    for (int v = 0; kept > 0 && v < self->samples->variable_count; ++v) {
      add_values(self, v, step, sqlite3_column_int64(row, ID), count, kept);
    }
  }
}

static void read_step(reader *self, int64_t step) {
  const cop_sql *sql = &self->sql;
  const cop_database_query *query = self->query;
  double box[6] = {-INFINITY, INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY};
  for (int side = 0; query->box && side < 6; ++side) {
    box[side] = query->box[side];
  }
  /* A sample may lie outside its partition by a rounding error. */
  sqlite3_stmt *rows = cop_sql_prepare(
      sql, "SELECT pieces.id, depth, scheme, samples, type, crc, positions "
           "FROM steps JOIN partitions ON step = steps.id JOIN pieces ON partition = partitions.id "
           "WHERE step = ?1 AND pieces.id % ?3 = ?4 "
           "AND depth >= CASE WHEN ?2 < 0 THEN (SELECT max(depth) FROM partitions WHERE step = ?1) "
           "ELSE ?2 END "
           "AND xmax + 1e-3 * (xmax - xmin) >= ?5 AND xmin - 1e-3 * (xmax - xmin) <= ?6 "
           "AND ymax + 1e-3 * (ymax - ymin) >= ?7 AND ymin - 1e-3 * (ymax - ymin) <= ?8 "
           "AND zmax + 1e-3 * (zmax - zmin) >= ?9 AND zmin - 1e-3 * (zmax - zmin) <= ?10 "
           "ORDER BY depth, partitions.id, pieces.id");
  cop_sql_bind(sql, rows, "iiiidddddd", step, (int64_t)query->min_priority,
               (int64_t)(query->pieces ? query->pieces : 1), (int64_t)query->piece, box[0], box[1],
               box[2], box[3], box[4], box[5]);
  while (cop_sql_next(sql, rows)) {
    (void)cop_progress_begin(sql->context,
                             1); /* the number of rows is unknown; this lets it cancel */
    read_piece(self, rows, step);
  }
  sqlite3_finalize(rows);
}

cop_status cop_database_read(cop_context *context, const char *path,
                             const cop_database_query *query, cop_database_samples *samples) {
  *samples = (cop_database_samples){0};
  if (query->min_priority < -1) {
    cop_fail(context, COP_BAD_INPUT, "The least priority is %d; it must be -1 or more.",
             query->min_priority);
  }
  (void)(query->box && cop_box_check(context, query->box));
  (void)cop_array_create(context,
                         &(cop_field){.type = COP_FLOAT64, .components = 3, .name = "Points"}, 0,
                         &samples->points);
  (void)cop_array_create(context,
                         &(cop_field){.type = COP_INT32, .components = 1, .name = "Priority"}, 0,
                         &samples->priorities);
  reader self = {.query = query,
                 .samples = samples,
                 .kept = cop_alloc(context, COP_PIECE_SAMPLES, sizeof(int64_t))};
  if (self.kept && cop_sql_open(context, path, false, &self.sql)) {
    find_variables(&self);
    self.chunk =
        cop_sql_prepare(&self.sql, "SELECT crc, data FROM chunks WHERE piece = ? AND variable = ?");
    for (int v = 0; self.sources && v < samples->variable_count && cop_ok(context); ++v) {
      if (v == 0 || self.sources[v].step != self.sources[v - 1].step) {
        read_step(&self, self.sources[v].step);
      }
    }
    sqlite3_finalize(self.chunk);
  }
  cop_sql_close(&self.sql);
  cop_coder_free(&self.coder);
  free(self.sources);
  free(self.room);
  free(self.kept);
  return context->status;
}
