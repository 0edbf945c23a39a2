#include "Common/cop_dataset.h"

#include "Grid/cop_memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *cop_text_copy(cop_context *context, const char *text) {
  return text ? cop_duplicate(context, text, (int64_t)strlen(text) + 1, 1) : NULL;
}

cop_column *cop_columns_add(cop_context *context, cop_columns *columns, const char *name,
                            cop_kind kind, cop_type type, int components) {
  if (!cop_reserve(context, &columns->items, &columns->capacity, columns->count + 1,
                   sizeof(cop_column))) {
    return NULL;
  }
  char *copy = cop_text_copy(context, name ? name : "");
  if (!copy) {
    return NULL;
  }
  cop_column *column = &columns->items[columns->count++];
  *column = (cop_column){.name = copy, .kind = kind, .type = type, .components = components};
  return column;
}

static bool set_tuple(cop_context *context, cop_column *column, const void *bytes, size_t size) {
  if (column) {
    column->data = cop_duplicate(context, bytes, (int64_t)size, 1);
    column->count = 1;
    column->size = (int64_t)size;
  }
  return cop_ok(context);
}

bool cop_columns_add_reals(cop_context *context, cop_columns *columns, const char *name,
                           const double *values, int components) {
  return set_tuple(context,
                   cop_columns_add(context, columns, name, COP_NUMBERS, COP_FLOAT64, components),
                   values, components * sizeof *values);
}

bool cop_columns_add_text(cop_context *context, cop_columns *columns, const char *name,
                          const char *text) {
  return set_tuple(context, cop_columns_add(context, columns, name, COP_STRINGS, COP_UINT8, 1),
                   text, strlen(text) + 1);
}

cop_column *cop_columns_find(const cop_columns *columns, const char *name) {
  for (int64_t c = 0; name && c < columns->count; ++c) {
    if (strcmp(columns->items[c].name, name) == 0) {
      return &columns->items[c];
    }
  }
  return NULL;
}

void cop_columns_free(cop_columns *columns) {
  for (int64_t c = 0; c < columns->count; ++c) {
    cop_column *column = &columns->items[c];
    for (int i = 0; column->component_names && i < column->components; ++i) {
      free(column->component_names[i]);
    }
    free(column->component_names);
    free(column->name);
    free(column->data);
  }
  free(columns->items);
  *columns = (cop_columns){0};
}

void *cop_column_allocate(cop_context *context, cop_column *column, int64_t count) {
  const size_t tuple = cop_type_size(column->type) * (size_t)column->components;
  free(column->data);
  column->data = cop_alloc(context, count, tuple);
  column->count = column->data ? count : 0;
  column->size = column->count * (int64_t)tuple;
  return column->data;
}

bool cop_column_name_component(cop_context *context, cop_column *column, int component,
                               const char *name) {
  if (!column->component_names) {
    column->component_names = cop_alloc_zeroed(context, column->components, sizeof(char *));
  }
  if (column->component_names && component >= 0 && component < column->components) {
    free(column->component_names[component]);
    column->component_names[component] = cop_text_copy(context, name);
  }
  return cop_ok(context);
}

const char *cop_attribute_name(int attribute) {
  static const char *const names[COP_ATTRIBUTES] = {"Scalars",     "Vectors", "Normals",
                                                    "TCoords",     "Tensors", "GlobalIds",
                                                    "PedigreeIds", "EdgeFlag"};
  return names[attribute];
}

void cop_dataset_warn(cop_context *context, cop_dataset *dataset, const char *format, ...) {
  char line[COP_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  const char *before = dataset->warning ? dataset->warning : "";
  const size_t size = strlen(before) + strlen(line) + 2;
  char *joined = cop_alloc(context, 1, size);
  if (joined) {
    (void)snprintf(joined, size, "%s%s%s", before, *before ? "\n" : "", line);
    free(dataset->warning);
    dataset->warning = joined;
  }
}

void cop_dataset_free(cop_dataset *dataset) {
  cop_forest_free(&dataset->forest);
  cop_columns_free(&dataset->cells);
  cop_columns_free(&dataset->fields);
  free(dataset->interface_normals);
  free(dataset->interface_intercepts);
  for (int a = 0; a < COP_ATTRIBUTES; ++a) {
    free(dataset->attributes[a]);
  }
  free(dataset->warning);
  *dataset = (cop_dataset){0};
}
