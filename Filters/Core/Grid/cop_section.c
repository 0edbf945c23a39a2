#include "Grid/cop_section.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_values.h"

cop_status cop_section_add_arrays(cop_context *context, const cop_field *fields, int field_count,
                                  int64_t cell_count, cop_section *section) {
  section->cell_arrays = cop_alloc_zeroed(context, field_count, sizeof(cop_array));
  section->cell_array_count = section->cell_arrays ? field_count : 0;
  for (int a = 0; a < section->cell_array_count; ++a) {
    (void)cop_array_create(context, &fields[a], cell_count, &section->cell_arrays[a]);
  }
  return context->status;
}

void cop_section_gather(const cop_section *section, const cop_field *fields, const int64_t *ids,
                        int64_t count, int64_t first) {
  for (int a = 0; a < section->cell_array_count; ++a) {
    char *packed = section->cell_arrays[a].data;
    cop_field_gather(&fields[a], ids, count, packed + first * cop_field_tuple_size(&fields[a]));
  }
}

void cop_section_free(cop_section *section) {
  cop_mesh_free(&section->mesh);
  cop_arrays_free(section->cell_arrays, section->cell_array_count);
  *section = (cop_section){0};
}
