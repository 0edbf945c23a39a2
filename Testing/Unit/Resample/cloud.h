/* Random samples, and a brute-force check of what cop_resample makes of them. */
#ifndef CLOUD_H
#define CLOUD_H

#include "testing.h"

#include "Resample/cop_resample.h"

#define FILL_VALUE (-1e10)

typedef enum cloud_values { CLOUD_SMOOTH, CLOUD_STEP, CLOUD_FAR_FROM_ZERO } cloud_values;

typedef struct cloud_spec {
  const char *name;
  int count;
  int flat_axes;  /* a bit for each */
  bool clustered; /* over many orders of magnitude, and some positions coincide */
  bool spoiled;   /* with NaN, infinite, fill, ghost and hidden samples */
  cloud_values values;
  int roots[3];
} cloud_spec;

typedef struct sample {
  double at[3];
  double value;
  float vector[2];
} sample;

typedef struct cloud {
  cloud_spec spec;
  sample *samples;
  uint8_t *flags;
} cloud;

cloud cloud_create(const cloud_spec *spec);
void cloud_free(cloud *self);

/* Collective. The first rank of several has no samples, and the others two blocks each. */
cop_bins *cloud_bin(cop_context *context, const cloud *self);

/* Recomputes every node of a whole forest from the samples, and checks the rule and the report. */
void cloud_check(const cloud *self, const cop_resample_options *options, const cop_forest *forest,
                 const cop_resample_report *report);

#endif
