#include "RAMSES/cop_ramses_info.h"

#include "Common/cop_file.h"
#include "Grid/cop_memory.h"
#include "RAMSES/cop_ramses_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const char *const known_names[] = {
    "ncpu", "ndim",    "levelmin", "levelmax", "nstep_coarse", "boxlen", "time",   "aexp",
    "H0",   "omega_m", "omega_l",  "omega_k",  "omega_b",      "unit_l", "unit_d", "unit_t"};

static void read_setting(cop_context *context, cop_ramses_info *info, int line, const char *key,
                         char *text) {
  for (size_t n = 0; n < sizeof known_names / sizeof *known_names; ++n) {
    const char *name = known_names[n];
    if (strcasecmp(key, name) != 0) {
      continue;
    }
    double value = 0;
    char *rest = text;
    const bool parsed = cop_fortran_number(&rest, &value);
    const cop_column *earlier = cop_columns_find(&info->values, name);
    if (!parsed || !strchr("#!", *cop_trim(rest))) {
      cop_file_refuse(context, info->path, "Line %d gives %s as '%.40s', which is not a number.",
                      line, name, text);
    } else if (!earlier) {
      (void)cop_columns_add_reals(context, &info->values, name, &value, 1);
    } else if (*(const double *)earlier->data != value) {
      cop_file_refuse(context, info->path, "Line %d gives %s a second value.", line, name);
    }
  }
}

/* The table only guides which files are opened first, so a row that makes no sense is passed by. */
static void read_domain(cop_context *context, cop_ramses_info *info, char *line,
                        int64_t *capacity) {
  double row[3];
  if (cop_fortran_number(&line, &row[0]) && cop_fortran_number(&line, &row[1]) &&
      cop_fortran_number(&line, &row[2]) && row[0] == (double)(info->domain_count + 1) &&
      cop_reserve(context, &info->domain_ends, capacity, info->domain_count + 1, sizeof(double))) {
    info->domain_ends[info->domain_count++] = row[2];
  }
}

static double require(cop_context *context, const cop_ramses_info *info, const char *name) {
  const cop_column *column = cop_ok(context) ? cop_columns_find(&info->values, name) : NULL;
  if (!column) {
    cop_file_refuse(context, info->path,
                    "It has no line '%s = ...', so it is truncated or not a RAMSES info file.",
                    name);
  }
  return column ? *(const double *)column->data : 0;
}

static int require_count(cop_context *context, const cop_ramses_info *info, const char *name,
                         int least, int most) {
  const double value = require(context, info, name);
  if (value < least || value > most || value != floor(value)) {
    cop_file_refuse(context, info->path,
                    "It gives %s as %g; that must be a whole number, %d to %d.", name, value, least,
                    most);
    return least;
  }
  return (int)value;
}

bool cop_ramses_info_read(cop_context *context, const char *path, int64_t *bytes_read,
                          cop_ramses_info *info) {
  *info = (cop_ramses_info){.path = path, .bytes_read = bytes_read};
  cop_lines lines;
  (void)cop_lines_load(context, path, bytes_read, &lines);
  bool hilbert = false;
  int64_t capacity = 0;
  for (char *line; cop_ok(context) && (line = cop_lines_next(&lines));) {
    char *equals = strchr(line, '=');
    if (equals) {
      *equals = '\0';
      hilbert = hilbert || strcasecmp(cop_trim(equals + 1), "hilbert") == 0;
      read_setting(context, info, lines.number, cop_trim(line), cop_trim(equals + 1));
    } else {
      read_domain(context, info, line, &capacity);
    }
  }
  free(lines.text);
  info->cpus = require_count(context, info, "ncpu", 1, COP_RAMSES_MAX_CPUS);
  info->dimension = require_count(context, info, "ndim", 1, 3);
  info->level_min = require_count(context, info, "levelmin", 1, COP_RAMSES_MAX_LEVEL);
  info->level_max = require_count(context, info, "levelmax", info->level_min, COP_RAMSES_MAX_LEVEL);
  info->box_length = require(context, info, "boxlen");
  info->time = require(context, info, "time");
  (void)require(context, info, "unit_l");
  (void)require(context, info, "unit_d");
  (void)require(context, info, "unit_t");
  if (!(info->box_length > 0)) {
    cop_file_refuse(context, path, "It gives boxlen as %g; that must be positive.",
                    info->box_length);
  }
  if (!hilbert || info->domain_count % info->cpus != 0) {
    info->domain_count = 0;
  }
  return cop_ok(context);
}

void cop_ramses_info_free(cop_ramses_info *info) {
  cop_columns_free(&info->values);
  free(info->domain_ends);
  info->domain_ends = NULL;
}

cop_ramses_path cop_ramses_path_of(const cop_ramses_info *info, const char *kind, int cpu) {
  char group[24] = "";
  if (info->group_size > 0 && cpu >= info->group_size) {
    (void)snprintf(group, sizeof group, "../group_%05d/", cpu / info->group_size + 1);
  }
  cop_ramses_path path;
  (void)snprintf(path.text, sizeof path.text, "%s%s%.5s_%s.out%05d", info->folder, group, kind,
                 info->number, cpu + 1);
  return path;
}

bool cop_ramses_has(const cop_ramses_info *info, const char *kind, int cpu) {
  const cop_ramses_path path = cop_ramses_path_of(info, kind, cpu);
  return access(path.text, F_OK) == 0;
}

/* The first CPU with an amr file beside `path`, or -1. */
static int look_beside(cop_ramses_info *info, const char *path) {
  const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  const char *number = name + strcspn(name, "0123456789");
  (void)snprintf(info->folder, sizeof info->folder, "%.*s", (int)(name - path), path);
  (void)snprintf(info->number, sizeof info->number, "%.*s", (int)strspn(number, "0123456789"),
                 number);
  for (int cpu = 0; *info->number && cpu < info->cpus; ++cpu) {
    if (cop_ramses_has(info, "amr", cpu)) {
      return cpu;
    }
  }
  return -1;
}

/* With IOGROUPSIZEREP, RAMSES writes the info file and the first CPUs' files to group_00001. */
static void find_groups(cop_ramses_info *info) {
  cop_ramses_path second;
  (void)snprintf(second.text, sizeof second.text, "%s../group_00002", info->folder);
  if (access(second.text, F_OK) == 0) {
    int size = 0;
    while (size < info->cpus && cop_ramses_has(info, "amr", size)) {
      ++size;
    }
    info->group_size = size;
  }
}

int cop_ramses_info_locate(cop_context *context, cop_ramses_info *info) {
  if (!cop_ok(context)) {
    return -1;
  }
  int first = look_beside(info, info->path);
  char target[PATH_MAX];
  if (first < 0 && realpath(info->path, target)) {
    first = look_beside(info, target);
  }
  if (first >= 0) {
    find_groups(info);
  } else if (*info->number) {
    cop_file_refuse(context, info->path, "There is no file amr_%s.out00001 beside it.",
                    info->number);
  } else {
    cop_file_refuse(context, info->path,
                    "Its name lacks the output's number, as in info_00012.txt.");
  }
  return first;
}
