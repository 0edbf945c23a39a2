#include "Parallel/cop_balance.h"

#include "Grid/cop_curve.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_order.h"

#include <stdlib.h>

/* A cut lies between two positions; each comes with the weight before it on all ranks. */
typedef struct bracket {
  cop_load low;
  cop_load high;
} bracket;

static int64_t count_before(const cop_load *loads, int64_t count, int64_t position) {
  int64_t low = 0;
  while (low < count) {
    const int64_t middle = low + (count - low) / 2;
    if (loads[middle].position < position) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

static int64_t middle_of(const bracket *cut) {
  return cut->low.position + (cut->high.position - cut->low.position) / 2;
}

/* sums[i] is the weight of this rank's first i loads. */
static void narrow(cop_context *context, const cop_load *loads, const int64_t *sums, int64_t count,
                   int64_t total, bracket *brackets, int64_t *weights) {
  const int ranks = cop_rank_count(context);
  for (int rank = 0; rank < ranks; ++rank) {
    weights[rank] = sums[count_before(loads, count, middle_of(&brackets[rank]))];
  }
  (void)cop_reduce_integers(context, weights, ranks, COP_REDUCE_SUM);
  for (int rank = 0; rank < ranks; ++rank) {
    bracket *cut = &brackets[rank];
    const cop_load middle = {middle_of(cut), weights[rank]};
    *(middle.weight < cop_share_start(total, rank, ranks) ? &cut->low : &cut->high) = middle;
  }
}

static void choose(int ranks, const bracket *brackets, cop_cuts *cuts) {
  int64_t end = cuts->total;
  for (int rank = ranks - 1; rank >= 0; --rank) {
    const bracket *cut = &brackets[rank];
    const int64_t share = cop_share_start(cuts->total, rank, ranks);
    const cop_load start =
        share - cut->low.weight <= cut->high.weight - share ? cut->low : cut->high;
    cuts->starts[rank] = start.position;
    cuts->heaviest = end - start.weight > cuts->heaviest ? end - start.weight : cuts->heaviest;
    end = start.weight;
  }
}

bool cop_balance(cop_context *context, cop_load *loads, int64_t count, int64_t length,
                 cop_cuts *cuts) {
  const int ranks = cop_rank_count(context);
  *cuts = (cop_cuts){.starts = cop_alloc(context, ranks, sizeof(int64_t))};
  bracket *brackets = cop_alloc(context, ranks, sizeof *brackets);
  int64_t *sums = cop_alloc_zeroed(context, count + 1, sizeof *sums);
  if (sums && count > 0) {
    qsort(loads, count, sizeof *loads, cop_order_int64);
    for (int64_t i = 0; i < count; ++i) {
      sums[i + 1] = sums[i] + loads[i].weight;
    }
    cuts->total = sums[count];
  }
  if (cop_reduce_integers(context, &cuts->total, 1, COP_REDUCE_SUM) && sums) {
    for (int rank = 0; rank < ranks; ++rank) {
      brackets[rank] = (bracket){{0, 0}, {length, cuts->total}};
    }
    for (int64_t width = length; width > 1; width = (width + 1) / 2) {
      narrow(context, loads, sums, count, cuts->total, brackets, cuts->starts);
    }
    choose(ranks, brackets, cuts);
  }
  free(brackets);
  free(sums);
  return cop_ok(context);
}

int cop_cuts_rank(const cop_context *context, const cop_cuts *cuts, int64_t position) {
  int low = 0;
  for (int high = cop_rank_count(context) - 1; low < high;) {
    const int middle = (low + high + 1) / 2;
    if (cuts->starts[middle] <= position) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}
