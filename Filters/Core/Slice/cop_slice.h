/* Slices. Only the nodes that the plane cuts are visited; cop_plane.h says which those are. */
#ifndef COP_SLICE_H
#define COP_SLICE_H

#include "Grid/cop_section.h"
#include "Parallel/cop_claim.h"

COP_BEGIN_DECLS

typedef struct cop_slice_options {
  double origin[3];
  double normal[3];
  const double *offsets; /* a slice at each distance along the normal */
  int offset_count;
  double bounds[6]; /* of all data that is sliced together */
  bool merge_points;
} cop_slice_options;

/* Cuts the claim's visible leaves that are no ghosts, into polygons of 3 to 6 points. A 2D grid
 * gives lines and a 1D grid vertices, unless it lies in the plane. Free the section in either case.
 */
cop_status cop_slice(cop_context *context, const cop_claim *claim, const cop_piece *pieces,
                     int piece_count, const cop_slice_options *options, cop_section *section);

/* The slice across an axis, as trees of one dimension less with all their levels and fields. Free
 * the forest in either case. */
cop_status cop_slice_trees(cop_context *context, const cop_claim *claim, const double bounds[6],
                           int axis, double position, cop_forest *forest);

COP_END_DECLS
#endif
