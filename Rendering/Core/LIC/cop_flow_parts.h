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

/* Whether any cell holds the point; with `owned`, any that is no ghost. */
bool cop_flow_locate(const cop_flow *flow, const double point[3], bool owned, cop_spot *spot);

/* Like cop_flow_locate for an owned cell, but first tries near the spot if its `part` is set. */
bool cop_flow_approach(const cop_flow *flow, const double point[3], cop_spot *spot);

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
