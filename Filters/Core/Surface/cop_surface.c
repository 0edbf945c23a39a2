#include "Surface/cop_surface.h"

#include "Grid/cop_memory.h"
#include "Surface/cop_sheet.h"

#include <stdlib.h>

static void gather_arrays(cop_context *context, const cop_surface_input *input,
                          const cop_faces *faces, cop_section *section) {
  const int count = input->pieces[0].foreign ? 0 : input->values[0].field_count;
  cop_field *fields = cop_alloc(context, input->piece_count, sizeof *fields);
  section->cell_arrays = cop_alloc_zeroed(context, count, sizeof(cop_array));
  for (int a = 0; fields && section->cell_arrays && a < count; ++a) {
    for (int p = 0; p < input->piece_count && !input->pieces[p].foreign; ++p) {
      fields[p] = input->values[p].fields[a];
    }
    (void)cop_faces_gather(context, faces, fields,
                           &section->cell_arrays[section->cell_array_count++]);
  }
  free(fields);
}

cop_status cop_surface(cop_context *context, const cop_surface_input *input, cop_section *section,
                       cop_array *ids) {
  *section = (cop_section){0};
  if (!cop_ok(context)) {
    return context->status;
  }
  if (!input->pieces[0].foreign && input->pieces[0].grid->tree_count > 0) {
    const cop_geometry geometry = cop_geometry_of(&input->pieces[0].grid->lattice);
    if (geometry.dimension < 3) {
      cop_sheet(context, input, &geometry, section, ids);
      return context->status;
    }
  }
  cop_faces faces;
  if (!cop_faces_find(context, input->pieces, input->piece_count,
                      &(cop_face_options){.merge = input->merge}, &faces) &&
      !cop_faces_mesh(context, &faces, &section->mesh)) {
    gather_arrays(context, input, &faces, section);
    if (ids) {
      (void)cop_faces_ids(context, &faces, ids);
    }
  }
  cop_faces_free(&faces);
  return context->status;
}
