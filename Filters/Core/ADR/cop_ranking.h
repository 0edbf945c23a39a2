/* The priority tree while it grows, breadth first and alike on all ranks. */
#ifndef COP_RANKING_H
#define COP_RANKING_H

#include "ADR/cop_adr.h"
#include "Binning/cop_frame.h"

typedef struct cop_ranked {
  uint64_t code;
  int64_t count;
  double measure;
  double importance;   /* the least measure from its root to it; negated for `below` */
  uint64_t elder : 60; /* 0 until its children are listed */
  uint64_t passes : 1;
  uint64_t refined : 1;  /* it passes, and fits max_leaves */
  uint64_t small : 1;    /* it would pass, but has fewer than min_samples */
  uint64_t promoted : 1; /* it is small and within max_leaves' turn, so it ranks as deepest */
} cop_ranked;

/* The first node is the top of the frame. Those above the roots are refined if they have samples.
 */
typedef struct cop_ranking {
  const cop_frame *frame;
  cop_ranked *nodes;
  int64_t count;
  int64_t capacity;
} cop_ranking;

/* Sets `refined` and `promoted` within `max_leaves`. A node whose children are not listed yet costs
 * nothing, so what does not fit now will not fit later. */
void cop_ranking_fit(cop_context *context, const cop_ranking *ranking, int64_t max_leaves);

/* Creates `forest` with this rank's share of the roots, and completes the report. */
void cop_ranking_plant(cop_context *context, const cop_ranking *ranking, cop_forest *forest,
                       cop_adr_report *report);

#endif
