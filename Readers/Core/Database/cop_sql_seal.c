#include "Database/cop_sql_seal.h"

#include <zlib.h>

const char COP_PARTITIONS_OF_STEP[] = "SELECT * FROM partitions WHERE step = ? ORDER BY depth, id";
const char COP_PIECES_OF_PARTITION[] =
    "SELECT id, partition, samples, type, crc, CASE WHEN id % ?2 = ?3 THEN positions END "
    "FROM pieces WHERE partition = ?1 ORDER BY id";

/* All that format 1 can show: rows that cannot be right, or that have lost a parent or all
 * children. */
static const char FORMAT_1_IS_DAMAGED[] =
    "SELECT EXISTS(SELECT 1 FROM variables WHERE step NOT IN (SELECT id FROM steps)) "
    "OR EXISTS(SELECT 1 FROM partitions WHERE step NOT IN (SELECT id FROM steps) "
    "  OR id NOT IN (SELECT partition FROM pieces) "
    "  OR (depth >= 0 AND xmin <= xmax AND ymin <= ymax AND zmin <= zmax) IS NOT 1) "
    "OR EXISTS(SELECT 1 FROM pieces WHERE partition NOT IN (SELECT id FROM partitions)) "
    "OR EXISTS(SELECT 1 FROM chunks WHERE piece NOT IN (SELECT id FROM pieces) "
    "  OR variable NOT IN (SELECT id FROM variables))";

static const char ADD_SEALS[] = "PRAGMA user_version = 2;"
                                "CREATE TABLE catalog(seal INTEGER NOT NULL);"
                                "INSERT INTO catalog VALUES(0);"
                                "ALTER TABLE steps ADD COLUMN seal INTEGER;"
                                "ALTER TABLE partitions ADD COLUMN seal INTEGER";

int64_t cop_sql_seal_row(int64_t seal, sqlite3_stmt *row, int columns) {
  for (int c = 0; c < columns; ++c) {
    const unsigned char type = (unsigned char)sqlite3_column_type(row, c);
    seal = (int64_t)crc32_z((uLong)seal, &type, 1);
    if (type == SQLITE_INTEGER) {
      seal =
          (int64_t)crc32_z((uLong)seal, (const Bytef *)&(int64_t){sqlite3_column_int64(row, c)}, 8);
    } else if (type == SQLITE_FLOAT) {
      seal =
          (int64_t)crc32_z((uLong)seal, (const Bytef *)&(double){sqlite3_column_double(row, c)}, 8);
    } else if (type == SQLITE_TEXT) {
      const unsigned char *text = sqlite3_column_text(row, c);
      seal = (int64_t)crc32_z((uLong)seal, text, (size_t)sqlite3_column_bytes(row, c) + 1);
    }
  }
  return seal;
}

static bool refuse_rows(const cop_sql *sql) {
  return cop_sql_refuse(sql, "its description is damaged: rows are missing or have changed");
}

bool cop_sql_match(const cop_sql *sql, int64_t found, int64_t stored) {
  return sql->format == 1 || found == stored ? cop_ok(sql->context) : refuse_rows(sql);
}

static int64_t seal_query(const cop_sql *sql, int64_t seal, const char *text) {
  sqlite3_stmt *rows = cop_sql_prepare(sql, text);
  while (cop_sql_next(sql, rows)) {
    seal = cop_sql_seal_row(seal, rows, sqlite3_column_count(rows));
  }
  sqlite3_finalize(rows);
  return seal;
}

static int64_t seal_of_catalog(const cop_sql *sql) {
  return seal_query(sql, seal_query(sql, 0, "SELECT * FROM steps ORDER BY id"),
                    "SELECT * FROM variables ORDER BY id");
}

/* The catalog is sealed by its tables, but searched through their indexes. */
static bool check_indexes(const cop_sql *sql, const char *pragma) {
  sqlite3_stmt *row = cop_sql_prepare(sql, pragma);
  const bool whole =
      cop_sql_next(sql, row) && cop_sql_choice(row, 0, (const char *[]){"ok"}, 1) == 0;
  sqlite3_finalize(row);
  return whole || refuse_rows(sql);
}

static void add_seals(cop_sql *sql) {
  (void)cop_sql_execute(sql, ADD_SEALS);
  sql->format = 2;
  sqlite3_stmt *steps = cop_sql_prepare(sql, "SELECT id FROM steps ORDER BY id");
  while (cop_sql_next(sql, steps)) {
    (void)cop_sql_seal_step(sql, sqlite3_column_int64(steps, 0));
  }
  sqlite3_finalize(steps);
}

bool cop_sql_open_sealed(cop_context *context, const char *path, bool writes, cop_sql *sql) {
  if (!cop_sql_open(context, path, writes, sql) ||
      !check_indexes(sql, "PRAGMA integrity_check(steps)") ||
      !check_indexes(sql, "PRAGMA integrity_check(variables)")) {
    return false;
  }
  if (sql->format > 1) {
    return cop_sql_match(sql, seal_of_catalog(sql),
                         cop_sql_number(sql, "SELECT seal FROM catalog"));
  }
  if (cop_sql_number(sql, FORMAT_1_IS_DAMAGED)) {
    return refuse_rows(sql);
  }
  if (writes) {
    add_seals(sql);
  }
  return cop_ok(context);
}

int64_t cop_sql_seal_step(const cop_sql *sql, int64_t step) {
  sqlite3_stmt *partitions = cop_sql_prepare(sql, COP_PARTITIONS_OF_STEP);
  sqlite3_stmt *pieces = cop_sql_prepare(sql, COP_PIECES_OF_PARTITION);
  sqlite3_stmt *update = cop_sql_prepare(sql, "UPDATE partitions SET seal = ? WHERE id = ?");
  int64_t samples = 0;
  for (cop_sql_bind(sql, partitions, "i", step); cop_sql_next(sql, partitions);) {
    const int64_t partition = sqlite3_column_int64(partitions, COP_PARTITION_ID);
    int64_t seal = 0;
    for (cop_sql_bind(sql, pieces, "i", partition); cop_sql_next(sql, pieces);) {
      seal = cop_sql_seal_row(seal, pieces, COP_PIECE_POSITIONS);
      samples += sqlite3_column_int(pieces, COP_PIECE_COUNT);
    }
    (void)cop_sql_run(sql, cop_sql_bind(sql, update, "ii", seal, partition));
  }
  int64_t seal = 0;
  for (cop_sql_bind(sql, partitions, "i", step); cop_sql_next(sql, partitions);) {
    seal = cop_sql_seal_row(seal, partitions, COP_PARTITION_SEAL + 1);
  }
  sqlite3_finalize(partitions);
  sqlite3_finalize(pieces);
  sqlite3_finalize(update);
  update = cop_sql_prepare(sql, "UPDATE steps SET seal = ? WHERE id = ?");
  (void)cop_sql_run(sql, cop_sql_bind(sql, update, "ii", seal, step));
  sqlite3_finalize(update);
  return samples;
}

void cop_sql_seal_catalog(const cop_sql *sql) {
  sqlite3_stmt *update = cop_sql_prepare(sql, "UPDATE catalog SET seal = ?");
  (void)cop_sql_run(sql, cop_sql_bind(sql, update, "i", seal_of_catalog(sql)));
  sqlite3_finalize(update);
}
