#include "Database/cop_sql_seal.h"
#include "Grid/cop_collective.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The variable's place among those given, or -1. */
static int find(const cop_database_series *variables, int count, const char *name) {
  while (--count >= 0 && (!name || strcmp(variables[count].name, name) != 0)) {
  }
  return count;
}

static int by_time(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool has_time(const cop_database_series *series, double time) {
  return series->time_count > 0 &&
         bsearch(&time, series->times, series->time_count, sizeof time, by_time);
}

/* Returns the number of times outside the range. */
static int64_t prune(const cop_sql *sql, const double range[2],
                     const cop_database_series *variables, int count) {
  sqlite3_stmt *rows = cop_sql_prepare(sql, "SELECT variables.id, name, time FROM variables "
                                            "JOIN steps ON step = steps.id ORDER BY time");
  sqlite3_stmt *removal = cop_sql_prepare(sql, "DELETE FROM variables WHERE id = ?");
  int64_t others = 0;
  for (double last = NAN; cop_sql_next(sql, rows);) {
    const int v = find(variables, count, (const char *)sqlite3_column_text(rows, 1));
    const double time = sqlite3_column_double(rows, 2);
    if (v >= 0 && !(time >= range[0] && time <= range[1])) {
      others += time != last;
      last = time;
    } else if (v >= 0 && !has_time(&variables[v], time)) {
      (void)cop_sql_run(sql,
                        cop_sql_bind(sql, removal, "i", (int64_t)sqlite3_column_int64(rows, 0)));
    }
  }
  sqlite3_finalize(rows);
  sqlite3_finalize(removal);
  (void)cop_sql_execute(sql, "DELETE FROM steps WHERE id NOT IN (SELECT step FROM variables)");
  cop_sql_seal_catalog(sql);
  return others;
}

static void check(cop_context *context, const cop_database_series *series) {
  bool valid = series->name;
  for (int64_t t = 1; valid && t < series->time_count; ++t) {
    valid = series->times[t - 1] <= series->times[t];
  }
  if (!valid) {
    cop_fail(context, COP_BAD_INPUT, "A variable needs a name, and times that ascend.");
  }
}

cop_status cop_database_prune(cop_context *context, const char *path, const double range[2],
                              const cop_database_series *variables, int variable_count,
                              int64_t *others) {
  *others = 0;
  for (int v = 0; v < variable_count; ++v) {
    check(context, &variables[v]);
  }
  if (cop_agree(context) && cop_rank(context) == 0) {
    cop_sql sql;
    if (cop_sql_open_sealed(context, path, true, &sql)) {
      *others = prune(&sql, range, variables, variable_count);
    }
    cop_sql_close(&sql);
  }
  (void)cop_reduce_integers(context, others, 1, COP_REDUCE_SUM);
  return context->status;
}
