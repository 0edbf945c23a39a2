/* A coarse copy of a body, small enough to send to a process that has none of the data. */
#ifndef COP_SKETCH_H
#define COP_SKETCH_H

#include "Composite/cop_composite.h"
#include "Grid/cop_collective.h"
#include "Volume/cop_body.h"

COP_BEGIN_DECLS

/* Collective. The most levels at which all ranks' bodies together have no more than `budget` cells,
 * at least 1, and COP_MAX_LEVELS if all fit. Its cost follows the budget. */
int cop_sketch_levels(cop_context *context, const cop_body *bodies, int body_count, int64_t budget);

/* Appends the first `levels` levels. A node whose leaves are cut off stands in for them as it does
 * in the caster. */
bool cop_sketch_write(cop_context *context, const cop_body *body, int levels, cop_blend blend,
                      cop_letter *letter);

/* The arguments of cop_body_create. */
typedef struct cop_sketch {
  cop_grid grid;
  cop_scalar scalar;
  const float *fills;
} cop_sketch;

/* Views the next sketch from `*offset` on, past any words of zeros, and moves `*offset` beyond it.
 * Returns false if there is none. The sketch borrows the letter. Free it in either case. */
bool cop_sketch_read(cop_context *context, const cop_letter *letter, int64_t *offset,
                     cop_sketch *sketch);
void cop_sketch_free(cop_sketch *sketch);

COP_END_DECLS
#endif
