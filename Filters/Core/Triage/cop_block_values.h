/* The values of a block of the output. */
#ifndef COP_BLOCK_VALUES_H
#define COP_BLOCK_VALUES_H

#include "Triage/cop_stencil.h"

/* Fills the arrays of a block that this rank holds. `stencil` is NULL for a full block. */
void cop_block_values_fill(cop_context *context, const cop_cutting *cutting,
                           const cop_stencil *stencil, const cop_triage_block *block);

#endif
