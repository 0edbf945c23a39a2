#include "Surface/cop_surface.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Slice/cop_point_set.h"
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

/* Each corner has its own point so far. Corners that coincide have the same bits, since those
 * follow from integer positions, except that a zero may have either sign. */
static void merge_points(cop_context *context, cop_mesh *mesh) {
  enum { BATCH = 1 << 12 };
  const int64_t count = mesh->points.count;
  double(*points)[3] = mesh->points.data;
  cop_point_set set = {0};
  cop_progress progress = cop_progress_begin(context, count);
  (void)cop_point_set_reserve(context, &set, count / mesh->cell_size + BATCH);
  for (int64_t from = 0; from < count && cop_progress_add(&progress, BATCH) &&
                         cop_point_set_reserve(context, &set, BATCH);
       from += BATCH) {
    for (int64_t p = from; p < from + BATCH && p < count; ++p) {
      const double point[3] = {points[p][0] + 0.0, points[p][1] + 0.0, points[p][2] + 0.0};
      cop_mesh_set_index(&mesh->connectivity, p, cop_point_set_merge(&set, point));
    }
  }
  if (cop_ok(context)) {
    mesh->points.data = set.points;
    mesh->points.count = set.count;
    set.points = points;
  }
  cop_point_set_free(&set);
}

static void find_faces(cop_context *context, const cop_surface_input *input, cop_section *section,
                       cop_array *ids) {
  if (!input->pieces[0].foreign && input->pieces[0].grid->tree_count > 0) {
    const cop_geometry geometry = cop_geometry_of(&input->pieces[0].grid->lattice);
    if (geometry.dimension < 3) {
      cop_sheet(context, input, &geometry, section, ids);
      return;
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
}

cop_status cop_surface(cop_context *context, const cop_surface_input *input, cop_section *section,
                       cop_array *ids) {
  *section = (cop_section){0};
  if (cop_ok(context)) {
    find_faces(context, input, section, ids);
  }
  if (input->merge_points && cop_ok(context) && section->mesh.points.count > 0) {
    merge_points(context, &section->mesh);
  }
  return context->status;
}
