/* A mesh whose cells carry the values of the grid's cells that they come from. */
#ifndef COP_SECTION_H
#define COP_SECTION_H

#include "Grid/cop_mesh.h"

COP_BEGIN_DECLS

typedef struct cop_section {
  cop_mesh mesh;
  cop_array *cell_arrays; /* one for each field */
  int cell_array_count;
} cop_section;

/* Allocates an array of `cell_count` tuples like each field. */
cop_status cop_section_add_arrays(cop_context *context, const cop_field *fields, int field_count,
                                  int64_t cell_count, cop_section *section);

/* Gives `count` cells from `first` on the tuples of `ids`. */
void cop_section_gather(const cop_section *section, const cop_field *fields, const int64_t *ids,
                        int64_t count, int64_t first);

void cop_section_free(cop_section *section);

COP_END_DECLS
#endif
