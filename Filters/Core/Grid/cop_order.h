/* Ascending order for qsort and bsearch: of numbers, or of structs by their first member. */
#ifndef COP_ORDER_H
#define COP_ORDER_H

#include <stdint.h>

static inline int cop_order_int64(const void *a, const void *b) {
  const int64_t first = *(const int64_t *)a;
  const int64_t second = *(const int64_t *)b;
  return (first > second) - (first < second);
}

static inline int cop_order_double(const void *a, const void *b) {
  const double first = *(const double *)a;
  const double second = *(const double *)b;
  return (first > second) - (first < second);
}

#endif
