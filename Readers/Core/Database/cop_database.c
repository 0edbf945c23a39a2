/* What needs no SQLite. */
#include "Database/cop_database.h"

#include <stdlib.h>

void cop_database_contents_free(cop_database_contents *contents) {
  free(contents->times);
  cop_arrays_free(contents->variables, contents->variable_count);
  *contents = (cop_database_contents){0};
}

void cop_database_samples_free(cop_database_samples *samples) {
  cop_array_free(&samples->points);
  cop_array_free(&samples->priorities);
  cop_arrays_free(samples->variables, samples->variable_count);
  *samples = (cop_database_samples){0};
}

#if !COP_HAS_SQLITE
#pragma GCC diagnostic ignored "-Wunused-parameter"

static cop_status refuse(cop_context *context, const char *path) {
  return cop_fail(context, COP_BAD_INPUT, "Cannot use '%s': Coppice was built without SQLite.",
                  path);
}

cop_status cop_database_write(cop_context *context, const char *path, const cop_adr_leaves *leaves,
                              const cop_samples *blocks, int block_count,
                              const cop_database_options *options, cop_database_report *report) {
  *report = (cop_database_report){0};
  return refuse(context, path);
}

cop_status cop_database_prune(cop_context *context, const char *path, const double range[2],
                              const cop_database_series *variables, int variable_count,
                              int64_t *others) {
  *others = 0;
  return refuse(context, path);
}

cop_status cop_database_list(cop_context *context, const char *path,
                             cop_database_contents *contents) {
  *contents = (cop_database_contents){0};
  return refuse(context, path);
}

cop_status cop_database_read(cop_context *context, const char *path,
                             const cop_database_query *query, cop_database_samples *samples) {
  *samples = (cop_database_samples){0};
  return refuse(context, path);
}
#endif
