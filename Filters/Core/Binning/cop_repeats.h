/* The points that blocks repeat on their common borders, for algorithms that leave samples in
 * place.
 *
 * Rectilinear blocks find them from each other's bounds. Others exchange the positions of those
 * points that lie within the bounds of another block. */
#ifndef COP_REPEATS_H
#define COP_REPEATS_H

#include "Binning/cop_samples.h"

COP_BEGIN_DECLS

typedef struct cop_unique {
  cop_samples *blocks; /* as given, but all copies of a point except one are flagged as ghosts */
  uint8_t **flags;     /* those that had to be made */
  int count;
} cop_unique;

/* Collective. The blocks must have been checked. Without `merge` they are only copied. Free
 * `unique` in either case. */
bool cop_unique_create(cop_context *context, const cop_samples *blocks, int block_count, bool merge,
                       cop_unique *unique);
void cop_unique_free(cop_unique *unique);

COP_END_DECLS
#endif
