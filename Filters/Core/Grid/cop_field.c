#include "Grid/cop_field.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>
#include <string.h>

cop_status cop_array_create(cop_context *context, const cop_field *like, int64_t count,
                            cop_array *array) {
  const char *name = like->name ? like->name : "";
  *array = (cop_array){
      .data = cop_alloc(context, count, cop_type_size(like->type) * (size_t)like->components),
      .type = like->type,
      .components = like->components,
      .count = count,
      .categorical = like->categorical,
      .name = cop_duplicate(context, name, (int64_t)strlen(name) + 1, 1)};
  if (!cop_ok(context)) {
    cop_array_free(array);
  }
  return context->status;
}

cop_field cop_array_view(const cop_array *array) {
  return (cop_field){.data = array->data,
                     .type = array->type,
                     .components = array->components,
                     .count = array->count,
                     .categorical = array->categorical,
                     .name = array->name};
}

void cop_array_free(cop_array *array) {
  free(array->data);
  free(array->name);
  *array = (cop_array){0};
}

void cop_arrays_free(cop_array *arrays, int count) {
  for (int i = 0; arrays && i < count; ++i) {
    cop_array_free(&arrays[i]);
  }
  free(arrays);
}
