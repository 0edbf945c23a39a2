/* Contours on the dual grid, in two pruned passes (Dubois and Lekien 2019, section 3.1).
 *
 * The dual grid joins the centres of the leaves that meet at a vertex. A dual cell with a masked,
 * missing or NaN corner gives nothing. The first pass is cop_range_index_create; keep its index,
 * and each further contour costs only its surface.
 *
 * A value equal to the isovalue counts as above it. Triangles face the lower values; lines have the
 * higher values on their left. The result does not depend on the number of threads. */
#ifndef COP_CONTOUR_H
#define COP_CONTOUR_H

#include "Grid/cop_mesh.h"
#include "Grid/cop_range_index.h"

COP_BEGIN_DECLS

typedef struct cop_contour_piece {
  const cop_grid *grid;
  cop_scalar scalar;
  const cop_range_index *index; /* of this grid and scalar */
  const cop_field *fields;      /* options.field_count, alike in every piece */
  const int *ranks;             /* for a cop_halo, its `ranks`; else NULL */
  const uint8_t *splits;        /* the values of COP_SPLIT_ARRAY, if the grid has that */
} cop_contour_piece;

typedef struct cop_contour_options {
  const double *isovalues; /* finite; a repeated one counts once */
  int isovalue_count;
  int field_count;         /* fields to interpolate to the points */
  bool normals;            /* for triangles only */
  bool extend_to_boundary; /* go on from the outermost centres to the lattice's faces */
} cop_contour_options;

/* Collective. Creates `mesh`. Its array 0 is each point's isovalue, named as the scalar; the
 * interpolated fields follow.
 *
 * The pieces are parts of one grid: one lattice, with each root in one piece. On several ranks,
 * pass the `own_grids` and the forest of a cop_halo. A dual cell belongs to the rank that has its
 * last corner, unless that is a ghost, so the meshes of all ranks fit without gap or overlap. */
cop_status cop_contour(cop_context *context, const cop_contour_piece *pieces, int piece_count,
                       const cop_contour_options *options, cop_mesh *mesh);

COP_END_DECLS
#endif
