/* The tables and arrays of cut trees, as the files have them. */
#ifndef COP_WRITE_VALUES_H
#define COP_WRITE_VALUES_H

#include "Writer/cop_write_cut.h"

/* Values in the order of a file. Free `owned`. */
typedef struct cop_values {
  const void *data;
  int64_t size; /* in bytes */
  int64_t bits; /* if they are packed bits, how many; else -1 */
  cop_type type;
  void *owned;
} cop_values;

cop_type cop_table_type(cop_table table);

/* A table of some consecutive trees. */
cop_values cop_cut_table(cop_context *context, const cop_cut_tree *trees, int64_t count,
                         cop_table table);

/* Their values of a field, as `kind`. They are borrowed if they are in order already. */
cop_values cop_cut_values(cop_context *context, const cop_cut_tree *trees, int64_t count, int field,
                          const cop_column *column, cop_kind kind);

/* Packs values that are bytes of 0 or 1. */
void cop_values_pack_bits(cop_context *context, cop_values *values);

#endif
