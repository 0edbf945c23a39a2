/* The partition database: the samples in each leaf of a priority tree, in SQLite (Nouanesengsy et
 * al. 2014, section 3.7). docs/adr-database.md has the schema. In a build without SQLite, all
 * fails. */
#ifndef COP_DATABASE_H
#define COP_DATABASE_H

#include "ADR/cop_adr_leaves.h"
#include "Binning/cop_samples.h"

COP_BEGIN_DECLS

typedef enum cop_scheme { COP_SCHEME_FULL, COP_SCHEME_COMPRESSED, COP_SCHEME_SAMPLED } cop_scheme;

/* The same on all ranks. */
typedef struct cop_database_options {
  double time;
  cop_scheme scheme;
  int64_t samples_per_leaf; /* for COP_SCHEME_SAMPLED */
  uint64_t seed;
  int min_priority;   /* other leaves are left out; -1 is the highest that the tree has */
  bool merge_borders; /* blocks repeat the points on their borders: store one of each */
  /* The name, type and components of each of the blocks' `fields`. Their data are not read. Where
   * a block's field has no components, it is stored as NaN, or as 0 for integers. */
  const cop_field *variables;
  int variable_count;
  /* As for cop_adr_select: samples without a value in the blocks' scalar are left out. */
  bool by_value;
  const double *fill_values;
  int fill_value_count;
} cop_database_options;

typedef struct cop_database_report {
  int64_t samples;
  int64_t partitions;
} cop_database_report;

/* Collective; rank 0 writes. Adds a step to a database, or to a new one, in one transaction. It
 * replaces these variables at this time. After a failure, or if no sample is chosen, the file is as
 * it was. */
cop_status cop_database_write(cop_context *context, const char *path, const cop_adr_leaves *leaves,
                              const cop_samples *blocks, int block_count,
                              const cop_database_options *options, cop_database_report *report);

typedef struct cop_database_series {
  const char *name;
  const double *times; /* ascending */
  int64_t time_count;
} cop_database_series;

/* Collective; rank 0 writes. Removes what earlier runs left of these variables, in one transaction:
 * each at the times within `range`, ends included, that are not its own. `*others` is the number of
 * times outside that range at which one of them stays. */
cop_status cop_database_prune(cop_context *context, const char *path, const double range[2],
                              const cop_database_series *variables, int variable_count,
                              int64_t *others);

typedef struct cop_database_contents {
  double *times; /* ascending */
  int64_t time_count;
  cop_array *variables; /* of any time, by name; they have no data */
  int variable_count;
} cop_database_contents;

/* Free the contents in either case. */
cop_status cop_database_list(cop_context *context, const char *path,
                             cop_database_contents *contents);
void cop_database_contents_free(cop_database_contents *contents);

typedef struct cop_database_query {
  double time;              /* the latest that is not after it; else the first */
  int min_priority;         /* -1 is the highest of each step */
  const double *box;        /* optional: xmin, xmax, ymin, ymax, zmin, zmax */
  const char *const *names; /* NULL for all variables */
  int name_count;
  int piece;  /* of `pieces` shares of the partitions */
  int pieces; /* 0 means 1 */
} cop_database_query;

/* Variables that were written apart at one time have their own samples, where the others are NaN,
 * or 0 if they are integers. */
typedef struct cop_database_samples {
  double time;
  cop_array points;     /* three doubles each */
  cop_array priorities; /* 32-bit integers */
  cop_array *variables;
  int variable_count;
} cop_database_samples;

/* Free the samples in either case. */
cop_status cop_database_read(cop_context *context, const char *path,
                             const cop_database_query *query, cop_database_samples *samples);
void cop_database_samples_free(cop_database_samples *samples);

COP_END_DECLS
#endif
