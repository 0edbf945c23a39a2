/* An output's info file, and where its other files are. */
#ifndef COP_RAMSES_INFO_H
#define COP_RAMSES_INFO_H

#include "Common/cop_dataset.h"

#include <limits.h>

enum { COP_RAMSES_MAX_CPUS = 99999, COP_RAMSES_MAX_LEVEL = 50 };

typedef struct cop_ramses_info {
  const char *path;
  int64_t *bytes_read;
  cop_columns values; /* each "name = number" line */
  int cpus;
  int dimension;
  int level_min;
  int level_max;
  double box_length;
  double time;
  /* Where each domain ends on the Hilbert curve. There are none for another ordering. */
  double *domain_ends;
  int64_t domain_count;
  char folder[PATH_MAX];
  char number[16];
  int group_size; /* CPUs in each group_NNNNN folder; 0 without those */
} cop_ramses_info;

/* Creates `info`; free it in either case. */
bool cop_ramses_info_read(cop_context *context, const char *path, int64_t *bytes_read,
                          cop_ramses_info *info);
void cop_ramses_info_free(cop_ramses_info *info);

/* Finds the output's folder, and returns the first CPU that has an amr file there. CPUs count from
 * 0. Fails if there is none. */
int cop_ramses_info_locate(cop_context *context, cop_ramses_info *info);

typedef struct cop_ramses_path {
  char text[PATH_MAX + 64];
} cop_ramses_path;

/* `kind` is "amr", "hydro" or "grav". */
cop_ramses_path cop_ramses_path_of(const cop_ramses_info *info, const char *kind, int cpu);
bool cop_ramses_has(const cop_ramses_info *info, const char *kind, int cpu);

#endif
