/* What a cop_flow holds, and moving among its cells.
 *
 * Positions here are in the flow's own units, (position - origin) * scale, in which the whole is
 * about 1 wide. Floats then neither overflow nor lose the cells of data far from 0. */
#ifndef COP_FLOW_PARTS_H
#define COP_FLOW_PARTS_H

#include "Binning/cop_sample_access.h"
#include "Grid/cop_geometry.h"
#include "LIC/cop_flow.h"
#include "LIC/cop_solid.h"

typedef struct cop_knot {
  cop_v4 place; /* and the colour */
  cop_v4 flow;  /* and the band's value */
} cop_knot;

/* A cell of an unstructured block. */
typedef struct cop_linked {
  int32_t corners[8];
  int32_t beside[6];   /* the cell that has the same points on a face, or -1 */
  uint16_t anchors[6]; /* its numbers for the face's first, second and last corner; 3 bits each */
  uint8_t kind;
} cop_linked;

typedef struct cop_part {
  cop_flow_block block;
  cop_geometry geometry; /* if the block has trees */
  cop_knot *knots;       /* for each point, unless the cells are boxes */
  cop_linked *cells;     /* if it is unstructured */
  int64_t first;         /* the flow's index of its first cell */
  int64_t count;
  bool has_cell_values;
} cop_part;

enum { COP_FAN_LEVELS = 21 };

/* The bounds of eight children: least x, y, z, then most. */
typedef struct cop_fan {
  cop_v4 sides[6][2];
} cop_fan;

struct cop_flow {
  cop_part *parts;
  int part_count;
  int64_t cell_count;
  double bounds[6]; /* in the data's units */
  double origin[3];
  double scale;
  /* A tree of bounds. Its leaves are cells' indices, or ~part where a part finds its own cells. */
  int64_t *leaves;
  cop_fan *fans[COP_FAN_LEVELS]; /* by level, from the leaves' up */
  int levels;
};

/* A point within a cell. */
typedef struct cop_spot {
  cop_solid solid;
  cop_v4 at;
  const cop_part *part;
  int64_t cell;
} cop_spot;

COP_INLINE bool cop_part_shows(const cop_part *part, int64_t cell) {
  const uint8_t *flags = part->block.mesh.cell_flags;
  return !(flags && flags[cell] & (COP_HIDDEN_CELL | COP_REFINED_CELL)) &&
         !(part->cells && part->block.types[cell] == COP_EMPTY_CELL);
}

COP_INLINE bool cop_part_owns(const cop_part *part, int64_t cell) {
  const uint8_t *flags = part->block.mesh.cell_flags;
  return cop_part_shows(part, cell) && !(flags && flags[cell] & COP_GHOST);
}

/* The knot at a corner of a cell, if the part has knots. */
COP_INLINE const cop_knot *cop_part_knot(const cop_part *part, int64_t cell, int corner) {
  if (part->cells) {
    return &part->knots[part->cells[cell].corners[corner]];
  }
  const int *size = part->block.mesh.dimensions;
  const int64_t row = cell / (size[0] - 1);
  const int64_t rows = row / (size[1] - 1) + (corner >> 1 & 1) + (corner >> 2) * (int64_t)size[1];
  return &part->knots[cell + row + rows * size[0] + (corner & 1)];
}

const cop_part *cop_flow_part(const cop_flow *flow, int64_t index);

/* The channels that lie on cells, or those on points; 0 for the others. */
cop_knot cop_part_values(const cop_part *part, bool on_cells, int64_t id);

/* Fills a solid with the values at its corners, not yet with terms. */
void cop_part_corners(const cop_flow *flow, const cop_part *part, int64_t cell, cop_solid *solid);

/* The least and the most of the corners of cop_part_corners, in each of their numbers. */
void cop_corners_range(const cop_solid *corners, cop_knot range[2]);

/* Moves a spot to the centre of a cell. */
void cop_spot_enter(const cop_flow *flow, const cop_part *part, int64_t cell, cop_spot *spot);

/* The cell of the same part that shares a face's points, or -1. */
int64_t cop_part_beside(const cop_part *part, int64_t cell, int face);

/* Takes a spot on a face into the cell beyond. False at a wall, and the spot is then undefined. */
bool cop_spot_cross(const cop_flow *flow, cop_spot *spot, int face);

/* Cells hold the points within a tolerance of their faces, so a point there is in several. */
typedef enum cop_holder {
  COP_ANY_HOLDER,
  COP_OWNED_HOLDER, /* no ghost */
  COP_SOLE_HOLDER   /* no ghost, and the one cell on all ranks that has the point */
} cop_holder;

/* Whether such a cell holds the point. */
bool cop_flow_locate(const cop_flow *flow, const double point[3], cop_holder holder,
                     cop_spot *spot);

/* The same, but it first tries near the spot if its `part` is set. */
bool cop_flow_approach(const cop_flow *flow, const double point[3], cop_holder holder,
                       cop_spot *spot);

/* Whether a point that is near a cell's faces is on the cell's side of each. Two cells that share
 * a flat face compute the same number for it, so they never agree. Warped faces are not tested. */
bool cop_part_encloses(const cop_flow *flow, const cop_part *part, int64_t cell,
                       const double point[3]);

/* Steps of cop_flow_create. */
void cop_part_link(cop_context *context, cop_part *part);
void cop_flow_index(cop_context *context, cop_flow *flow);

/* Gives up to `wanted` points along the line from a spot, `spacing` apart and less the spot's
 * position. Returns how many, and adds the integration steps to `*steps`. */
int cop_spot_trace(const cop_flow *flow, const cop_spot *start, float sense, double spacing,
                   int wanted, cop_v4 *taps, int64_t *steps);

COP_INLINE void cop_flow_from_data(const cop_flow *flow, const double data[3], double point[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    point[axis] = (data[axis] - flow->origin[axis]) * flow->scale;
  }
}

#endif
