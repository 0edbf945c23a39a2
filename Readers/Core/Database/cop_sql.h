/* A connection to a partition database, and statements whose failures go to the context. */
#ifndef COP_SQL_H
#define COP_SQL_H

#include "Database/cop_database.h"

#include <sqlite3.h>

/* The most in a row, which keep it below SQLite's limit on a blob. */
enum { COP_PIECE_SAMPLES = 1 << 18, COP_MOST_COMPONENTS = 256 };

typedef struct cop_sql {
  cop_context *context;
  const char *path;
  sqlite3 *handle;
  int format;
  bool writes;
  bool created; /* the file is new */
} cop_sql;

/* Begins a transaction. Writing gives a new or empty file the schema. Close it in either case. */
bool cop_sql_open(cop_context *context, const char *path, bool writes, cop_sql *sql);

/* Waits for the disk to hold what has been written, so that the commit, which nothing can cancel,
 * is short. Does nothing unless the database is open. */
void cop_sql_sync(const cop_sql *sql);

/* Commits, unless the context has failed. */
void cop_sql_close(cop_sql *sql);

/* Fails with the file's name and a cause. Returns false. */
bool cop_sql_refuse(const cop_sql *sql, const char *cause);

/* Runs statements that take no parameters. */
bool cop_sql_execute(const cop_sql *sql, const char *text);

/* The first column of a query's first row, or 0. */
int64_t cop_sql_number(const cop_sql *sql, const char *text);

/* NULL on failure. The caller finalises it. */
sqlite3_stmt *cop_sql_prepare(const cop_sql *sql, const char *text);

/* Resets a statement and binds its parameters, by a letter for each: i for int64_t, d for double, s
 * for text, b for a pointer and an int64_t size. Pointers must stay valid while it runs. */
sqlite3_stmt *cop_sql_bind(const cop_sql *sql, sqlite3_stmt *statement, const char *kinds, ...);

/* Whether there is another row. */
bool cop_sql_next(const cop_sql *sql, sqlite3_stmt *statement);

/* Runs a bound statement, and returns the id of the last row inserted. */
int64_t cop_sql_run(const cop_sql *sql, sqlite3_stmt *statement);

extern const char *const COP_SCHEME_NAMES[3];
extern const char *const COP_TYPE_NAMES[10];

/* The place of a column's text among `count` names, or -1. */
int cop_sql_choice(sqlite3_stmt *statement, int column, const char *const *names, int count);

#endif
