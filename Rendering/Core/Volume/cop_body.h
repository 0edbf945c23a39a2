/* A 3D grid and a scalar, prepared for the ray caster. */
#ifndef COP_BODY_H
#define COP_BODY_H

#include "Grid/cop_ranges.h"

COP_BEGIN_DECLS

/* What a refined node shows in place of its leaves. Ghosts and NaN count as empty. */
typedef struct cop_blur {
  float mean; /* by volume, as a fraction of the way through the node's range */
  float fill; /* the part of its volume that is not empty */
} cop_blur;

/* A node of a binary tree over the roots. Its first half follows it. */
typedef struct cop_grove {
  double from[3]; /* the faces at the lower and the higher root index */
  double to[3];
  cop_range range;
  double cut;    /* the face between the halves */
  int64_t other; /* the second half, or the tree if there is just one */
  int axis;      /* of the cut; -1 for one tree */
} cop_grove;

typedef struct cop_body {
  const cop_grid *grid;
  cop_reader reader;
  const float *fills; /* optional, by cell id: the part of a leaf's volume that is not empty */
  cop_range_index *index;
  cop_blur *blurs;   /* by the index's slots */
  cop_grove *groves; /* none if there are no trees */
} cop_body;

/* Borrows the grid, the scalar's values and `fills`. Free the body in either case. */
cop_status cop_body_create(cop_context *context, const cop_grid *grid, const cop_scalar *scalar,
                           const float *fills, cop_body *body);
void cop_body_free(cop_body *body);

/* The slot of the children of a refined node. */
COP_INLINE int64_t cop_body_slot(const cop_body *body, const cop_tree *tree, uint32_t node,
                                 int children) {
  return body->index->first_slot[tree - body->grid->trees] +
         cop_family_slot(tree->elder[node], children);
}

/* NaN if the node is empty. */
COP_INLINE double cop_body_mean(const cop_body *body, int64_t slot) {
  const cop_range range = body->index->ranges[slot];
  const double mean = body->blurs[slot].mean;
  if (mean > 0 && mean < 1) {
    return range.least + mean * (range.most - range.least);
  }
  return body->blurs[slot].fill == 0 ? NAN : mean > 0 ? range.most : range.least;
}

COP_INLINE float cop_body_leaf_fill(const cop_body *body, const cop_tree *tree, uint32_t node) {
  return body->fills ? body->fills[cop_tree_id(tree, node)] : 1;
}

/* Sets `groves`, once the index is there. */
void cop_body_plant_groves(cop_context *context, cop_body *body);

COP_END_DECLS
#endif
