/* The noise and the kernel, prepared for one flow. */
#ifndef COP_CONVOLVER_H
#define COP_CONVOLVER_H

#include "LIC/cop_flow_parts.h"
#include "LIC/cop_lic.h"

enum { COP_MOST_TAPS = 1536 }; /* each way */

typedef struct cop_noise {
  double frequency;
  uint32_t seed;
  int32_t filled; /* of 2^24 grains */
} cop_noise;

/* Lengths are in the flow's units. */
typedef struct cop_convolver {
  const cop_flow *flow;
  cop_noise noise;
  double grain;
  double spacing;                       /* of the taps */
  int taps;                             /* each way */
  float bright;                         /* about the value in the core of a streak */
  float weights[2 * COP_MOST_TAPS + 1]; /* from upstream */
} cop_convolver;

/* Fails if an option is out of range. */
bool cop_convolver_prepare(cop_context *context, const cop_flow *flow,
                           const cop_lic_options *options, cop_convolver *convolver);

/* Adds the integration steps to `*steps`. */
float cop_convolve(const cop_convolver *convolver, const cop_spot *spot, int64_t *steps);

#endif
