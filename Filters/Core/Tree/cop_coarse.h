/* Values for coarse cells from their children (Dubois and Lekien 2019, section 4.1). */
#ifndef COP_COARSE_H
#define COP_COARSE_H

#include "Grid/cop_field.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

/* A child is present if it is unmasked and has a visible leaf. With none present, the sum is 0, and
 * the minimum, maximum, unmasked average and elder child are NaN, or `fill` for integers. */
typedef enum cop_operator {
  COP_MIN, /* of the children present, passing over NaN */
  COP_MAX,
  COP_SUM,              /* of the children present */
  COP_AVERAGE,          /* of all f^d children, with `fill` for the masked ones */
  COP_UNMASKED_AVERAGE, /* of the children present */
  COP_ELDER_CHILD,      /* the first child present */
  COP_SPLATTING_AVERAGE /* as COP_AVERAGE, but divided by f^(d-1) */
} cop_operator;

typedef struct cop_coarse_options {
  cop_operator operation;
  double fill;
} cop_coarse_options;

/* Creates `result`: a copy of `field` in which each visible coarse cell holds the operation on its
 * children, component by component. Integers are computed exactly, and averages are then rounded to
 * the nearest, halves away from zero. A result beyond an integer type's range becomes the nearest
 * value within it, and sets `*saturated`, if that is not NULL. */
cop_status cop_coarse_evaluate(cop_context *context, const cop_grid *grid, const cop_field *field,
                               const cop_coarse_options *options, cop_array *result,
                               bool *saturated);

/* The same in place, for an array that the caller owns. */
cop_status cop_coarse_update(cop_context *context, const cop_grid *grid,
                             const cop_coarse_options *options, cop_array *array, bool *saturated);

COP_END_DECLS
#endif
