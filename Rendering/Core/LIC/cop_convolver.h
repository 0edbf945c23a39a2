/* The noise and the kernel, prepared for one flow. */
#ifndef COP_CONVOLVER_H
#define COP_CONVOLVER_H

#include "LIC/cop_flow_parts.h"
#include "LIC/cop_lic.h"

enum { COP_MOST_TAPS = 1536 /* each way */, COP_LINE_BATCH = 8 };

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
  double spacing;                                    /* of the taps */
  int taps;                                          /* each way */
  int width;                                         /* all taps, rounded up to whole batches */
  float bright;                                      /* about the value in the core of a streak */
  float weights[2 * COP_MOST_TAPS + COP_LINE_BATCH]; /* from upstream; then zeros */
} cop_convolver;

/* The default: 64 grains along the side of a cube as large as the flow's bounds. */
double cop_convolver_frequency(const cop_flow *flow);

/* Fails if an option is out of range. */
bool cop_convolver_prepare(cop_context *context, const cop_flow *flow,
                           const cop_lic_options *options, cop_convolver *convolver);

/* A line is rows of `width` floats, with the x, y and z of its taps less those of its middle. A
 * last batch starts with how many taps it reaches up and down the stream. Beyond those it goes
 * straight on, so that lines of different reach can be averaged. */
COP_INLINE int cop_line_size(const cop_convolver *convolver) {
  return 3 * convolver->width + COP_LINE_BATCH;
}

/* Adds the integration steps to `*steps`. */
void cop_line_trace(const cop_convolver *convolver, const cop_spot *spot, float *line,
                    int64_t *steps);

/* Whether `other` reaches as far as `line`, to a tap, and stays within `tolerance` of it; farther
 * where the kernel is weak. */
bool cop_lines_agree(const cop_convolver *convolver, const float *line, const float *other,
                     float tolerance);

/* The weighted mean of the noise along a line whose middle is at `point`. */
float cop_line_convolve(const cop_convolver *convolver, const double point[3], const float *line);

/* Traces the line through a spot, and convolves it. */
float cop_convolve(const cop_convolver *convolver, const cop_spot *spot, int64_t *steps);

#endif
