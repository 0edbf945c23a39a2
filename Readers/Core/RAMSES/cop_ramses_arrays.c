#include "RAMSES/cop_ramses_arrays.h"

#include "Grid/cop_memory.h"
#include "RAMSES/cop_ramses_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* With room for the suffix that tells two of a name apart. */
typedef char name[COP_RAMSES_NAME_SIZE - 16];

static const char *const magnetic_names[] = {"density",   "velocity_x", "velocity_y", "velocity_z",
                                             "B_x_left",  "B_y_left",   "B_z_left",   "B_x_right",
                                             "B_y_right", "B_z_right",  "pressure"};

enum { MAGNETIC_COUNT = sizeof magnetic_names / sizeof *magnetic_names };

static void name_hydro_by_default(int dimension, name *names, int count) {
  const int usual = count >= MAGNETIC_COUNT ? MAGNETIC_COUNT : dimension + 2;
  for (int v = 0; v < count; ++v) {
    if (v >= usual) {
      (void)snprintf(names[v], sizeof(name), "scalar_%02d", v - usual);
    } else {
      (void)snprintf(names[v], sizeof(name), "%s", v == usual - 1 ? "pressure" : magnetic_names[v]);
    }
  }
}

static void name_gravity(int dimension, name *names, int count) {
  for (int v = 0; v < count; ++v) {
    const int axis = v - (count - dimension);
    if (axis >= 0) {
      (void)snprintf(names[v], sizeof(name), "acceleration_%c", 'x' + axis);
    } else {
      (void)snprintf(names[v], sizeof(name), axis == -1 ? "potential" : "total_density");
    }
  }
}

/* Cuts the next field, which may be quoted, off a line. */
static char *next_field(char **line, char separator) {
  char *field = *line + strspn(*line, " ");
  char *quote = *field == '"' ? strchr(field + 1, '"') : NULL;
  char *end = strchr(quote ? quote : field, separator);
  *line = end ? end + 1 : strchr(field, '\0');
  if (end) {
    *end = '\0';
  }
  if (quote) {
    *quote = '\0';
  }
  return cop_trim(quote ? field + 1 : field);
}

/* The name in "1, density, d" or, from older versions, "variable #  1: density"; else NULL. */
static const char *parse_variable(char *line, double *number) {
  const bool old = strncasecmp(line, "variable #", 10) == 0;
  line += old ? 10 : 0;
  const char separator = line[strcspn(line, old ? ":" : ",;\t")];
  if (!separator) {
    return NULL;
  }
  char *index = next_field(&line, separator);
  const char *label = next_field(&line, separator);
  const bool complete = *label && (old || *next_field(&line, separator));
  return complete && cop_fortran_number(&index, number) && !*index ? label : NULL;
}

static bool names_nothing(const char *line) {
  return strncasecmp(line, "nvar", 4) == 0 || strchr("#", line[strspn(line, ",;\" ")]);
}

/* Returns how many variables it names. */
static int read_descriptor(cop_context *context, const char *path, int64_t *bytes_read, name *names,
                           int count) {
  cop_lines lines;
  (void)cop_lines_load(context, path, bytes_read, &lines);
  int named = 0;
  for (char *line; cop_ok(context) && (line = cop_lines_next(&lines));) {
    if (names_nothing(line)) {
      continue;
    }
    double number = 0;
    const char *label = parse_variable(line, &number);
    if (!label || strlen(label) >= sizeof(name)) {
      cop_file_refuse(context, path,
                      "Line %d is not 'number, name, type', with a name under %d bytes.",
                      lines.number, (int)sizeof(name));
    } else if (number < 1 || number > count || *names[(int)number - 1]) {
      cop_file_refuse(context, path,
                      "Line %d names variable %g, but each of 1 to %d must be named once.",
                      lines.number, number, count);
    } else {
      (void)snprintf(names[(int)number - 1], sizeof(name), "%s", label);
      ++named;
    }
  }
  if (cop_ok(context) && named > 0 && named < count) {
    cop_file_refuse(context, path, "It names %d variables, but the hydro files have %d.", named,
                    count);
  }
  free(lines.text);
  return named;
}

static int find_name(name *names, int count, const char *wanted) {
  for (int v = 0; v < count; ++v) {
    if (strcmp(names[v], wanted) == 0) {
      return v;
    }
  }
  return -1;
}

/* Where "_x" ends a word of the name; NULL if nowhere. */
static const char *axis_mark(const char *label) {
  const char *mark = label;
  while ((mark = strstr(mark + 1, "_x")) && mark[2] && mark[2] != '_') {
  }
  return mark;
}

/* Joins "B_x_left" and its like for the other axes as "B_left", if every active axis has one. */
static cop_ramses_array array_of(name *names, int count, int variable, int dimension) {
  cop_ramses_array scalar = {.components = 1, .variables = {variable}};
  (void)snprintf(scalar.name, sizeof scalar.name, "%s", names[variable]);
  const char *mark = axis_mark(scalar.name);
  if (!mark) {
    return scalar;
  }
  cop_ramses_array vector = {.components = 3, .variables = {variable}};
  for (int axis = 1; axis < 3; ++axis) {
    memcpy(vector.name, scalar.name, sizeof vector.name);
    vector.name[mark + 1 - scalar.name] = (char)('x' + axis);
    vector.variables[axis] = find_name(names, count, vector.name);
    if (vector.variables[axis] < 0 && axis < dimension) {
      return scalar;
    }
  }
  memmove(vector.name + (mark - scalar.name), mark + 2, strlen(mark + 2) + 1);
  return vector;
}

static void append(cop_context *context, cop_ramses_arrays *arrays, cop_ramses_array array) {
  for (int64_t a = 0; a < arrays->count; ++a) {
    if (strcmp(arrays->items[a].name, array.name) == 0) {
      const size_t end = strnlen(array.name, sizeof(name));
      (void)snprintf(array.name + end, sizeof array.name - end, " (%d)", (int)arrays->count + 1);
    }
  }
  if (cop_reserve(context, &arrays->items, &arrays->capacity, arrays->count + 1, sizeof array)) {
    arrays->items[arrays->count++] = array;
  }
}

static void join(cop_context *context, name *names, int count, int dimension,
                 cop_ramses_source source, cop_ramses_arrays *arrays) {
  cop_ramses_array *made = cop_alloc_zeroed(context, count, sizeof *made);
  for (int v = 0; made && v < count; ++v) {
    if (*names[v]) {
      made[v] = array_of(names, count, v, dimension);
    }
    for (int c = 1; c < made[v].components; ++c) {
      if (made[v].variables[c] >= 0) {
        names[made[v].variables[c]][0] = '\0';
      }
    }
  }
  for (int v = 0; made && v < count; ++v) {
    made[v].source = source;
    if (*names[v]) {
      append(context, arrays, made[v]);
    }
  }
  free(made);
}

bool cop_ramses_arrays_add(cop_context *context, const cop_ramses_info *info, int number,
                           const cop_ramses_cpu *cpu, cop_ramses_source source,
                           cop_ramses_arrays *arrays) {
  cop_ramses_file file;
  (void)cop_ramses_open_source(context, info, number, cpu, source, &file);
  cop_file_close(&file.file);
  const int count = arrays->variables[source] = file.variables;
  name *names = cop_alloc_zeroed(context, count, sizeof *names);
  if (!names) {
    return false;
  }
  cop_ramses_path path;
  (void)snprintf(path.text, sizeof path.text, "%shydro_file_descriptor.txt", info->folder);
  if (source == COP_GRAVITY) {
    name_gravity(info->dimension, names, count);
  } else {
    arrays->gamma = file.gamma;
    if (access(path.text, F_OK) != 0 ||
        read_descriptor(context, path.text, info->bytes_read, names, count) == 0) {
      name_hydro_by_default(info->dimension, names, count);
      arrays->guessed_magnetic = count >= MAGNETIC_COUNT;
    }
  }
  join(context, names, count, info->dimension, source, arrays);
  free(names);
  return cop_ok(context);
}
