/* The weighted mean of some tuples of a field. */
#ifndef COP_MEAN_TUPLE_H
#define COP_MEAN_TUPLE_H

#include "Grid/cop_values.h"

#include <string.h>

/* Gives the id of tuple `n`, and sets its weight. */
typedef int64_t (*cop_tuple_fn)(const void *user, int64_t n, double *weight);

/* Tuples of no weight are left out, as is NaN; the mean of nothing is NaN. Labels are those of the
 * first tuple that has weight. Returns whether any has. */
COP_INLINE bool cop_mean_tuple(const cop_field *field, int64_t count, cop_tuple_fn tuple,
                               const void *user, void *to) {
  double weight;
  int64_t first = tuple(user, 0, &weight);
  for (int64_t n = 1; weight == 0 && n < count; ++n) {
    first = tuple(user, n, &weight);
  }
  const bool any = weight > 0;
  memcpy(to, cop_field_tuple(field, first), cop_field_tuple_size(field));
  for (int c = 0; count > 1 && !field->categorical && c < field->components; ++c) {
    double sum = 0;
    double total = 0;
    for (int64_t n = 0; n < count; ++n) {
      const double value = cop_value_get(field->type, field->data,
                                         tuple(user, n, &weight) * cop_field_stride(field) + c);
      sum += isnan(value) || weight == 0 ? 0 : weight * value;
      total += isnan(value) ? 0 : weight;
    }
    cop_value_set(field->type, to, c, total > 0 ? sum / total : NAN);
  }
  return any;
}

#endif
