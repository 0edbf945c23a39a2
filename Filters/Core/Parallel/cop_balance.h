/* Cutting a curve of weighted items, which are spread over the ranks, into a stretch for each. */
#ifndef COP_BALANCE_H
#define COP_BALANCE_H

#include "Grid/cop_collective.h"

COP_BEGIN_DECLS

typedef struct cop_load {
  int64_t position; /* on the curve; loads of several ranks at one position add up */
  int64_t weight;   /* positive */
} cop_load;

typedef struct cop_cuts {
  int64_t *starts; /* the first position of each rank's stretch */
  int64_t total;   /* the weight of all */
  int64_t heaviest;
} cop_cuts;

/* Collective. Sorts `loads`, whose positions are below `length`, and puts each cut where it comes
 * nearest to an equal share. The cuts are found by bisection, so no rank sees another's loads. Free
 * `starts` in either case. */
bool cop_balance(cop_context *context, cop_load *loads, int64_t count, int64_t length,
                 cop_cuts *cuts);

/* The rank whose stretch has the position. */
int cop_cuts_rank(const cop_context *context, const cop_cuts *cuts, int64_t position);

COP_END_DECLS
#endif
