#include "Common/cop_codec.h"
#include "Database/cop_sql_seal.h"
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

typedef struct partition {
  int64_t id;
  int64_t seal;
  int depth;
} partition;

/* A damaged index may lead to another chunk, so the row itself must say whose it is. */
static const char CHUNK[] =
    "SELECT crc, data FROM chunks NOT INDEXED WHERE piece = ?1 AND variable = ?2 "
    "AND rowid = (SELECT rowid FROM chunks WHERE piece = ?1 AND variable = ?2)";

typedef struct reader {
  cop_sql sql;
  const cop_database_query *query;
  cop_database_samples *samples;
  source *sources;  /* of each of samples->variables */
  int64_t capacity; /* in samples, of each array */
  cop_coder coder;
  sqlite3_stmt *pieces;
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
  (void)cop_sql_open_sealed(context, path, false, &sql);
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

static void read_piece(reader *self, sqlite3_stmt *row, int64_t step, int depth) {
  const int type = cop_sql_choice(row, COP_PIECE_TYPE, COP_TYPE_NAMES, COP_FLOAT64 + 1);
  const int64_t count = sqlite3_column_int64(row, COP_PIECE_COUNT);
  if (type < COP_FLOAT32 || count < 1 || count > COP_PIECE_SAMPLES) {
    (void)cop_sql_refuse(&self->sql, "a partition's description is damaged");
    return;
  }
  const void *positions =
      open_blob(self, row, COP_PIECE_CRC, 3 * count * (int64_t)cop_type_size((cop_type)type));
  if (positions && make_room(self, count)) {
    const int64_t kept = add_points(self, positions, (cop_type)type, count, depth);
    for (int v = 0; kept > 0 && v < self->samples->variable_count; ++v) {
      add_values(self, v, step, sqlite3_column_int64(row, COP_PIECE_ID), count, kept);
    }
  }
}

static void read_partition(reader *self, int64_t step, const partition *one) {
  const cop_sql *sql = &self->sql;
  const int64_t shares = self->query->pieces ? self->query->pieces : 1;
  const int64_t share = self->query->piece;
  int64_t seal = 0;
  for (cop_sql_bind(sql, self->pieces, "iii", one->id, shares, share);
       cop_sql_next(sql, self->pieces);) {
    seal = cop_sql_seal_row(seal, self->pieces, COP_PIECE_POSITIONS);
    if (sqlite3_column_int64(self->pieces, COP_PIECE_ID) % shares == share) {
      read_piece(self, self->pieces, step, one->depth);
    }
  }
  (void)cop_sql_match(sql, seal, one->seal);
}

/* A sample may lie outside its partition by a rounding error. */
static bool meets_box(sqlite3_stmt *row, const double *box) {
  bool meets = true;
  for (int side = 0; box && side < 6; side += 2) {
    const double low = sqlite3_column_double(row, COP_PARTITION_BOUNDS + side);
    const double high = sqlite3_column_double(row, COP_PARTITION_BOUNDS + side + 1);
    const double margin = 1e-3 * (high - low);
    meets = meets && high + margin >= box[side] && low - margin <= box[side + 1];
  }
  return meets;
}

/* Those that the query asks for. All are looked at, because only the seal shows that none is lost.
 */
static partition *find_partitions(const reader *self, int64_t step, int64_t stored_seal,
                                  int64_t *count) {
  const cop_sql *sql = &self->sql;
  const cop_database_query *query = self->query;
  sqlite3_stmt *rows = cop_sql_bind(sql, cop_sql_prepare(sql, COP_PARTITIONS_OF_STEP), "i", step);
  partition *list = NULL;
  int64_t seal = 0;
  int least = query->min_priority;
  for (int64_t capacity = 0; cop_sql_next(sql, rows);) {
    seal = cop_sql_seal_row(seal, rows, sqlite3_column_count(rows));
    const int depth = sqlite3_column_int(rows, COP_PARTITION_DEPTH);
    if (query->min_priority < 0 && depth > least) {
      least = depth;
      *count = 0;
    }
    if (depth >= least && meets_box(rows, query->box) &&
        cop_reserve(sql->context, &list, &capacity, *count + 1, sizeof *list)) {
      list[(*count)++] =
          (partition){sqlite3_column_int64(rows, COP_PARTITION_ID),
                      sql->format > 1 ? sqlite3_column_int64(rows, COP_PARTITION_SEAL) : 0, depth};
    }
  }
  sqlite3_finalize(rows);
  (void)cop_sql_match(sql, seal, stored_seal);
  return list;
}

static void read_step(reader *self, int64_t step) {
  enum { SCHEME = 2, SEAL };
  const cop_sql *sql = &self->sql;
  sqlite3_stmt *row =
      cop_sql_bind(sql, cop_sql_prepare(sql, "SELECT * FROM steps WHERE id = ?"), "i", step);
  const int scheme = cop_sql_next(sql, row)
                         ? cop_sql_choice(row, SCHEME, COP_SCHEME_NAMES, COP_SCHEME_SAMPLED + 1)
                         : -1;
  const int64_t seal = scheme >= 0 && sql->format > 1 ? sqlite3_column_int64(row, SEAL) : 0;
  sqlite3_finalize(row);
  if (scheme < 0) {
    (void)cop_sql_refuse(sql, "a step's description is damaged");
    return;
  }
  self->coder.codec = scheme == COP_SCHEME_COMPRESSED ? COP_CODEC_ZLIB : COP_CODEC_NONE;
  int64_t count = 0;
  partition *list = find_partitions(self, step, seal, &count);
  cop_progress progress = cop_progress_begin(sql->context, count);
  for (int64_t p = 0; list && p < count && cop_progress_add(&progress, 1); ++p) {
    read_partition(self, step, &list[p]);
  }
  free(list);
}

cop_status cop_database_read(cop_context *context, const char *path,
                             const cop_database_query *query, cop_database_samples *samples) {
  *samples = (cop_database_samples){0};
  if (query->min_priority < -1) {
    cop_fail(context, COP_BAD_INPUT, "The least priority is %d; it must be -1 or more.",
             query->min_priority);
  }
  if (query->pieces < 0) {
    cop_fail(context, COP_BAD_INPUT, "There are %d pieces; there must be 0 or more.",
             query->pieces);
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
  if (self.kept && cop_sql_open_sealed(context, path, false, &self.sql)) {
    find_variables(&self);
    self.chunk = cop_sql_prepare(&self.sql, CHUNK);
    self.pieces = cop_sql_prepare(&self.sql, COP_PIECES_OF_PARTITION);
    for (int v = 0; self.sources && v < samples->variable_count && cop_ok(context); ++v) {
      if (v == 0 || self.sources[v].step != self.sources[v - 1].step) {
        read_step(&self, self.sources[v].step);
      }
    }
    sqlite3_finalize(self.chunk);
    sqlite3_finalize(self.pieces);
  }
  cop_sql_close(&self.sql);
  cop_coder_free(&self.coder);
  free(self.sources);
  free(self.room);
  free(self.kept);
  return context->status;
}
