/* All outer faces of a grid as a mesh, with the values of their cells. */
#ifndef COP_SURFACE_H
#define COP_SURFACE_H

#include "Grid/cop_section.h"
#include "Parallel/cop_piece.h"
#include "Surface/cop_faces.h"

COP_BEGIN_DECLS

typedef struct cop_surface_input {
  const cop_face_piece *pieces;
  int piece_count;
  const cop_piece *values; /* the fields of each piece that is not foreign; those come first */
  bool merge;              /* as in cop_face_options */
  bool merge_points;       /* faces share the corners that coincide */
} cop_surface_input;

/* Creates `section`, whose mesh is that of cop_faces_mesh but for merged points, and if it is
 * given, `ids` as cop_faces_ids does. Free both in either case. */
cop_status cop_surface(cop_context *context, const cop_surface_input *input, cop_section *section,
                       cop_array *ids);

COP_END_DECLS
#endif
