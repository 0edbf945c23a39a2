/* Recursive coordinate bisection. A group of ranks is known by its first, and all groups find their
 * cuts together, from histograms that narrow around them. */
#include "Grid/cop_memory.h"
#include "LIC/cop_deal.h"

#include <stdlib.h>
#include <string.h>

enum { BINS = 64, ROUNDS = 5 };

typedef struct group {
  int size; /* 0 if no group starts at this rank */
  int axis;
  double cut; /* the start of the interval that holds it */
  double width;
} group;

typedef struct bisection {
  cop_context *context;
  cop_lot *lots;
  int64_t count;
  cop_lic_balance balance;
  int ranks;
  group *groups;
  double *sums; /* BINS + 2 for each rank: below the interval, in it, and above */
} bisection;

/* The slant parts the cells of a plane, which could be too heavy to go to one side. */
static double key_of(const cop_lot *lot, int axis) {
  return lot->centre[axis] + 1e-3 * lot->centre[(axis + 1) % 3] +
         1e-5 * lot->centre[(axis + 2) % 3];
}

static void choose_axes(const bisection *self) {
  for (int i = 0; i < 6 * self->ranks; ++i) {
    self->sums[i] = -INFINITY;
  }
  for (const cop_lot *lot = self->lots; lot < self->lots + self->count; ++lot) {
    for (int i = 0; lot->owner >= 0 && i < 6; ++i) {
      double *end = &self->sums[6 * lot->owner + i];
      const double key = i % 2 ? key_of(lot, i / 2) : -key_of(lot, i / 2);
      *end = key > *end ? key : *end;
    }
  }
  (void)cop_reduce_reals(self->context, self->sums, 6 * self->ranks, COP_REDUCE_MAX);
  for (int rank = 0; rank < self->ranks; ++rank) {
    group *at = &self->groups[rank];
    *at = (group){.size = at->size, .width = 1e-20};
    for (int axis = 0; axis < 3; ++axis) {
      const double *ends = &self->sums[6 * rank + 2 * axis];
      if (1.001 * (ends[0] + ends[1]) > at->width) {
        *at = (group){at->size, axis, -ends[0], 1.001 * (ends[0] + ends[1])};
      }
    }
  }
}

static void narrow(const bisection *self, bool last) {
  memset(self->sums, 0, sizeof(double) * (BINS + 2) * self->ranks);
  for (const cop_lot *lot = self->lots; lot < self->lots + self->count; ++lot) {
    if (lot->owner >= 0) {
      const group *at = &self->groups[lot->owner];
      const double bin = (key_of(lot, at->axis) - at->cut) / at->width * BINS;
      /* Cells that weigh nothing still spread. */
      self->sums[(BINS + 2) * lot->owner + (bin < 0      ? 0
                                            : bin < BINS ? 1 + (int)bin
                                                         : BINS + 1)] +=
          lot->weights[self->balance] + 1e-30;
    }
  }
  (void)cop_reduce_reals(self->context, self->sums, (BINS + 2) * self->ranks, COP_REDUCE_SUM);
  for (int rank = 0; rank < self->ranks; rank += self->groups[rank].size) {
    group *at = &self->groups[rank];
    const double *sums = self->sums + (size_t)(BINS + 2) * rank;
    const int lower = at->size / 2;
    double wanted = -sums[0];
    for (int bin = 0; bin < BINS + 2; ++bin) {
      wanted += sums[bin] * lower / at->size;
    }
    int bin = 0;
    for (; bin < BINS - 1 && wanted > sums[1 + bin]; ++bin) {
      wanted -= sums[1 + bin];
    }
    at->width /= BINS;
    at->cut += (bin + (last && wanted > sums[1 + bin] / 2)) * at->width;
  }
}

static void split(const bisection *self) {
  for (cop_lot *lot = self->lots; lot < self->lots + self->count; ++lot) {
    if (lot->owner >= 0) {
      const group *at = &self->groups[lot->owner];
      lot->owner += key_of(lot, at->axis) < at->cut ? 0 : at->size / 2;
    }
  }
  for (int rank = self->ranks - 1; rank >= 0; --rank) {
    const int size = self->groups[rank].size;
    if (size > 1) {
      self->groups[rank].size = size / 2;
      self->groups[rank + size / 2].size = size - size / 2;
    }
  }
}

void cop_deal_owners(cop_context *context, cop_lot *lots, int64_t count, cop_lic_balance balance) {
  const int ranks = cop_rank_count(context);
  const bisection self = {context,
                          lots,
                          count,
                          balance,
                          ranks,
                          cop_alloc_zeroed(context, ranks, sizeof(group)),
                          cop_alloc(context, (int64_t)ranks * (BINS + 2), sizeof(double))};
  if (self.groups && self.sums) {
    self.groups[0].size = ranks;
    for (int parts = 1; parts < ranks && cop_ok(context); parts *= 2) {
      choose_axes(&self);
      for (int round = 1; round <= ROUNDS; ++round) {
        narrow(&self, round == ROUNDS);
      }
      split(&self);
    }
  }
  free(self.groups);
  free(self.sums);
}
