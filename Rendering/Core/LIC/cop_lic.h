/* Line integral convolution: the mean of noise along the field line through a point. */
#ifndef COP_LIC_H
#define COP_LIC_H

#include "LIC/cop_flow.h"

COP_BEGIN_DECLS

typedef enum cop_kernel {
  COP_KERNEL_BOX,
  COP_KERNEL_SMOOTH,    /* a raised cosine */
  COP_KERNEL_ASYMMETRIC /* a ramp: a streak is brightest at its downstream end */
} cop_kernel;

typedef struct cop_lic_options {
  double frequency; /* grains of noise per unit of length; 0 for 64 across the data */
  double sparsity;  /* the fraction of grains that are empty, from 0 to below 1 */
  double length;    /* of the kernel, both ways together; 0 for 12 grains */
  cop_kernel kernel;
  uint64_t seed;
} cop_lic_options;

/* The noise, from 0 to 1: a round spot in each grain that is not empty. The frequency must be set.
 */
double cop_lic_noise(const cop_lic_options *options, const double point[3]);

/* Points through the flow's bounds, x fastest. An axis of one point has it in the middle. */
typedef struct cop_lic_image {
  int dimensions[3];
  int extent[6]; /* the first and last index, along each axis, that this rank wants */
  /* The rest is the result, for the extent. The caller frees the arrays in either case. */
  double origin[3];
  double spacing[3];
  cop_array values; /* floats; 0 outside the cells, and where nothing flows */
  cop_array speeds; /* floats */
  cop_array valid;  /* bytes: 1 in a cell with a finite vector */
  int64_t steps;    /* of integration, on this rank */
} cop_lic_image;

/* Collective. A line that ends early gives the mean over the part that there is. The default
 * frequency is lowered until a grain is two points wide. */
cop_status cop_lic_sample(cop_context *context, const cop_flow *flow,
                          const cop_lic_options *options, cop_lic_image *image);

COP_END_DECLS
#endif
