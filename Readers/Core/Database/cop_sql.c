#include "Database/cop_sql.h"

#include "Grid/cop_poll.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { APPLICATION = 0x43414452 /* "CADR" */, VERSION = 2, PATIENCE_MS = 5000 };
enum { POLL_PERIOD = 2000 }; /* in SQLite's instructions, of which one may move a megabyte */

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "blobs are little-endian");

const char *const COP_SCHEME_NAMES[3] = {"full", "compressed", "sampled"};
const char *const COP_TYPE_NAMES[10] = {"int8",   "uint8", "int16",  "uint16",  "int32",
                                        "uint32", "int64", "uint64", "float32", "float64"};

static const char SCHEMA[] =
    "PRAGMA application_id = 1128350802;\n"
    "PRAGMA user_version = 2;\n"
    "CREATE TABLE catalog(seal INTEGER NOT NULL);\n"
    "INSERT INTO catalog VALUES(0);\n"
    "CREATE TABLE steps(id INTEGER PRIMARY KEY, time REAL NOT NULL, scheme TEXT NOT NULL,\n"
    "  seal INTEGER);\n"
    "CREATE TABLE variables(id INTEGER PRIMARY KEY,\n"
    "  step INTEGER NOT NULL REFERENCES steps ON DELETE CASCADE,\n"
    "  name TEXT NOT NULL, type TEXT NOT NULL, components INTEGER NOT NULL, UNIQUE(step, name));\n"
    "CREATE TABLE partitions(id INTEGER PRIMARY KEY,\n"
    "  step INTEGER NOT NULL REFERENCES steps ON DELETE CASCADE, depth INTEGER NOT NULL,\n"
    "  xmin REAL, xmax REAL, ymin REAL, ymax REAL, zmin REAL, zmax REAL, measure REAL,\n"
    "  seal INTEGER);\n"
    "CREATE TABLE pieces(id INTEGER PRIMARY KEY,\n"
    "  partition INTEGER NOT NULL REFERENCES partitions ON DELETE CASCADE,\n"
    "  samples INTEGER NOT NULL, type TEXT NOT NULL, crc INTEGER NOT NULL, positions BLOB NOT "
    "NULL);\n"
    "CREATE TABLE chunks(piece INTEGER NOT NULL REFERENCES pieces ON DELETE CASCADE,\n"
    "  variable INTEGER NOT NULL REFERENCES variables ON DELETE CASCADE,\n"
    "  crc INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY(piece, variable));\n"
    "CREATE INDEX steps_by_time ON steps(time);\n"
    "CREATE INDEX variables_by_name ON variables(name);\n"
    "CREATE INDEX partitions_by_depth ON partitions(step, depth);\n"
    "CREATE INDEX partitions_by_bounds ON partitions(step, xmin, xmax, ymin, ymax, zmin, zmax);\n"
    "CREATE INDEX pieces_by_partition ON pieces(partition);\n"
    "CREATE INDEX chunks_by_variable ON chunks(variable);\n";

bool cop_sql_refuse(const cop_sql *sql, const char *cause) {
  cop_fail(sql->context, sql->writes ? COP_IO_ERROR : COP_BAD_INPUT, "Cannot %s '%s': %s.",
           sql->writes ? "write" : "read", sql->path, cause);
  return false;
}

static bool check(const cop_sql *sql, int code) {
  const int cause = sql->handle ? sqlite3_system_errno(sql->handle) : 0;
  return code == SQLITE_OK ||
         cop_sql_refuse(sql, code == SQLITE_CANTOPEN && cause ? strerror(cause)
                                                              : sqlite3_errmsg(sql->handle));
}

bool cop_sql_execute(const cop_sql *sql, const char *text) {
  return cop_ok(sql->context) && check(sql, sqlite3_exec(sql->handle, text, NULL, NULL, NULL));
}

int64_t cop_sql_number(const cop_sql *sql, const char *text) {
  sqlite3_stmt *statement = cop_sql_prepare(sql, text);
  const int64_t number = cop_sql_next(sql, statement) ? sqlite3_column_int64(statement, 0) : 0;
  sqlite3_finalize(statement);
  return number;
}

static bool check_format(cop_sql *sql) {
  const int64_t application = cop_sql_number(sql, "PRAGMA application_id");
  const int64_t version = cop_sql_number(sql, "PRAGMA user_version");
  if (sql->writes && !application && !version &&
      !cop_sql_number(sql, "SELECT count(*) FROM sqlite_master")) {
    sql->format = VERSION;
    return cop_sql_execute(sql, SCHEMA);
  }
  if (application != APPLICATION ||
      cop_sql_number(sql, "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name IN "
                          "('steps', 'variables', 'partitions', 'pieces', 'chunks')") != 5) {
    return cop_sql_refuse(sql, "it is no partition database of Coppice's");
  }
  char cause[96];
  (void)snprintf(cause, sizeof cause, "it has format %d, and this Coppice knows 1 to %d",
                 (int)version, VERSION);
  sql->format = (int)version;
  return version >= 1 && version <= VERSION ? cop_ok(sql->context) : cop_sql_refuse(sql, cause);
}

static int must_stop(void *context) {
  return !cop_poll_now(context);
}

bool cop_sql_open(cop_context *context, const char *path, bool writes, cop_sql *sql) {
  *sql = (cop_sql){context, path ? path : "", .writes = writes};
  if (!*sql->path) {
    cop_fail(context, COP_BAD_INPUT, "The database has no file name.");
  }
  /* To SQLite, ":memory:" and "file:..." are no files. */
  char *file =
      cop_ok(context) ? sqlite3_mprintf("%s%s", *sql->path == '/' ? "" : "./", sql->path) : NULL;
  if (!file) {
    return cop_sql_refuse(sql, "out of memory");
  }
  sql->created = writes && access(file, F_OK) != 0;
  /* A reader too asks to write, so that it can roll back a step whose writer was killed. */
  const int code = sqlite3_open_v2(file, &sql->handle,
                                   SQLITE_OPEN_READWRITE | (writes ? SQLITE_OPEN_CREATE : 0), NULL);
  sqlite3_free(file);
  if (code == SQLITE_OK) {
    sqlite3_progress_handler(sql->handle, POLL_PERIOD, must_stop, context);
  }
  return check(sql, code) && check(sql, sqlite3_busy_timeout(sql->handle, PATIENCE_MS)) &&
         cop_sql_execute(sql, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON") &&
         cop_sql_execute(sql, writes ? "PRAGMA foreign_keys = ON; BEGIN IMMEDIATE"
                                     : "PRAGMA query_only = ON; BEGIN") &&
         check_format(sql);
}

void cop_sql_sync(const cop_sql *sql) {
  sqlite3_file *file = NULL;
  if (sql->handle && cop_ok(sql->context) &&
      sqlite3_file_control(sql->handle, "main", SQLITE_FCNTL_FILE_POINTER, (void *)&file) ==
          SQLITE_OK &&
      file->pMethods && file->pMethods->xSync(file, SQLITE_SYNC_NORMAL) != SQLITE_OK) {
    (void)cop_sql_refuse(sql, "the disk did not take the data");
  }
}

void cop_sql_close(cop_sql *sql) {
  if (sql->handle) {
    const bool committed = cop_sql_execute(sql, "COMMIT");
    sqlite3_close(sql->handle); /* it rolls back */
    if (!committed && sql->created) {
      (void)unlink(sql->path);
    }
  }
  *sql = (cop_sql){0};
}

sqlite3_stmt *cop_sql_prepare(const cop_sql *sql, const char *text) {
  sqlite3_stmt *statement = NULL;
  (void)(cop_ok(sql->context) &&
         check(sql, sqlite3_prepare_v2(sql->handle, text, -1, &statement, NULL)));
  return statement;
}

sqlite3_stmt *cop_sql_bind(const cop_sql *sql, sqlite3_stmt *statement, const char *kinds, ...) {
  va_list values;
  va_start(values, kinds);
  sqlite3_reset(statement);
  for (int p = 1; statement && kinds[p - 1]; ++p) {
    const char kind = kinds[p - 1];
    const void *bytes = kind == 's' || kind == 'b' ? va_arg(values, const void *) : NULL;
    (void)check(sql, kind == 'i'   ? sqlite3_bind_int64(statement, p, va_arg(values, int64_t))
                     : kind == 'd' ? sqlite3_bind_double(statement, p, va_arg(values, double))
                     : kind == 's' ? sqlite3_bind_text(statement, p, bytes, -1, SQLITE_STATIC)
                                   : sqlite3_bind_blob64(statement, p, bytes,
                                                         va_arg(values, int64_t), SQLITE_STATIC));
  }
  va_end(values);
  return statement;
}

bool cop_sql_next(const cop_sql *sql, sqlite3_stmt *statement) {
  const int code = statement && cop_ok(sql->context) ? sqlite3_step(statement) : SQLITE_DONE;
  return code == SQLITE_ROW || (code != SQLITE_DONE && check(sql, code));
}

int64_t cop_sql_run(const cop_sql *sql, sqlite3_stmt *statement) {
  (void)cop_sql_next(sql, statement);
  return statement ? sqlite3_last_insert_rowid(sql->handle) : 0;
}

int cop_sql_choice(sqlite3_stmt *statement, int column, const char *const *names, int count) {
  const char *text = (const char *)sqlite3_column_text(statement, column);
  while (--count >= 0 && (!text || strcmp(text, names[count]) != 0)) {
  }
  return count;
}
