/* The points that blocks repeat on their common borders, for algorithms that leave samples in
 * place.
 *
 * Rectilinear blocks find them from each other's bounds, once a checksum has shown that they agree
 * where they meet. Otherwise blocks exchange the points that lie within the bounds of another. */
#ifndef COP_REPEATS_H
#define COP_REPEATS_H

#include "Binning/cop_sample_access.h"

COP_BEGIN_DECLS

typedef struct cop_unique {
  cop_samples *blocks; /* as given, but all copies of a point except one are flagged as ghosts */
  uint8_t **flags;     /* those that had to be made */
  int count;
} cop_unique;

typedef struct cop_merging {
  bool merge; /* without it, the blocks are only copied */
  /* If set, only points with the same scalar are copies, as for cop_bins. Points without a value
   * displace no other, and are the caller's to leave out. */
  const cop_sample_columns *columns;
  bool least; /* points at one position are copies all the same, and the least scalar stays */
} cop_merging;

/* Collective. The blocks must have been checked. Those with values on cells stay as they are. Free
 * `unique` in either case. */
bool cop_unique_create(cop_context *context, const cop_samples *blocks, int block_count,
                       cop_merging how, cop_unique *unique);
void cop_unique_free(cop_unique *unique);

COP_END_DECLS
#endif
