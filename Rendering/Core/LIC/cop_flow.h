/* A vector field on 3D cells, prepared for following it from cell to cell. */
#ifndef COP_FLOW_H
#define COP_FLOW_H

#include "Binning/cop_samples.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

/* VTK's numbers and orders of corners. */
typedef enum cop_cell_type {
  COP_EMPTY_CELL = 0,
  COP_TETRAHEDRON = 10,
  COP_VOXEL,
  COP_HEXAHEDRON,
  COP_WEDGE,
  COP_PYRAMID
} cop_cell_type;

/* Values on the points or the cells of a block. Without components they are all 0. */
typedef struct cop_channel {
  cop_scalar values;
  bool on_cells;
} cop_channel;

/* Zero-initialise it and set what you need. */
typedef struct cop_flow_block {
  cop_samples mesh;      /* its geometry and flags; COP_BOXES take values on cells only */
  const uint8_t *types;  /* for COP_UNSTRUCTURED, a cop_cell_type for each cell */
  const cop_grid *trees; /* optional, for COP_BOXES: the grid whose leaves they are */
  cop_channel vectors;   /* 3 components */
  cop_channel colour;
  cop_channel band;
} cop_flow_block;

typedef struct cop_flow cop_flow;

/* Collective. The flow borrows what the blocks point to. Lines pass between blocks that touch, and
 * through ghost cells, but not to other ranks. NULL on failure. */
cop_flow *cop_flow_create(cop_context *context, const cop_flow_block *blocks, int block_count);
void cop_flow_free(cop_flow *flow);

/* Of the cells of all ranks. Without any, each least is above its most. */
const double *cop_flow_bounds(const cop_flow *flow);

/* Follows the line through `seed` for `length`, upstream if that is negative, and gives `count`
 * points at equal steps along it. Returns how many it reached. Many threads may call it. */
int cop_flow_line(const cop_flow *flow, const double seed[3], double length, int count,
                  double (*points)[3]);

COP_END_DECLS
#endif
