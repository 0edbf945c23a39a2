/* The ranges of a flow's values in a coarse lattice, by which rays skip what is hidden. */
#ifndef COP_BRICKS_H
#define COP_BRICKS_H

#include "Grid/cop_values.h"
#include "LIC/cop_flow.h"

COP_BEGIN_DECLS

enum { COP_BRICK_SIDE = 48, COP_BRICKS = COP_BRICK_SIDE * COP_BRICK_SIDE * COP_BRICK_SIDE };

typedef struct cop_brick {
  float colours[2];
  float band[2];
  float fastest; /* at least; 0 if it meets no cell of this rank's own */
} cop_brick;

typedef struct cop_bricks {
  const cop_flow *flow;
  double bounds[6];  /* of this rank's own cells, in the flow's units */
  double density[3]; /* bricks in one of those */
  double fastest;    /* on all ranks */
  cop_brick items[COP_BRICKS];
} cop_bricks;

/* Collective. NULL on failure. The caller frees them. */
cop_bricks *cop_bricks_create(cop_context *context, const cop_flow *flow);

/* The nearest one. */
COP_INLINE int cop_brick_along(const cop_bricks *bricks, int axis, double at) {
  const double index = (at - bricks->bounds[2 * axis]) * bricks->density[axis];
  return index > 0 ? index < COP_BRICK_SIDE ? (int)index : COP_BRICK_SIDE - 1 : 0;
}

COP_END_DECLS
#endif
