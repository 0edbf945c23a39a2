/* The formulas behind cop_source_generate. */
#ifndef COP_MODELS_H
#define COP_MODELS_H

#include "Source/cop_source.h"

enum { COP_MODEL_MAX_ARRAYS = 3, COP_MODEL_MAX_VALUES = 5 };

typedef struct cop_model_cell {
  double centre[3];
  double size[3];
  double time;
} cop_model_cell;

typedef struct cop_model_definition {
  double bounds[6]; /* equal on a flat axis */
  int array_count;
  cop_field arrays[COP_MODEL_MAX_ARRAYS]; /* name, type and components */
  bool (*refine)(const cop_model_cell *cell);
  /* The components of all arrays, one after the other. */
  void (*sample)(const cop_model_cell *cell, double values[COP_MODEL_MAX_VALUES]);
} cop_model_definition;

/* NULL if there is no such model. */
const cop_model_definition *cop_model_find(cop_model model);

#endif
