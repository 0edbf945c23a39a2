/* The cell arrays that the variables of an output make. */
#ifndef COP_RAMSES_ARRAYS_H
#define COP_RAMSES_ARRAYS_H

#include "RAMSES/cop_ramses_files.h"

enum { COP_RAMSES_NAME_SIZE = 128 };

typedef struct cop_ramses_array {
  char name[COP_RAMSES_NAME_SIZE];
  cop_ramses_source source;
  int components;   /* 1 or 3 */
  int variables[3]; /* -1 for a component that is zero */
  double *values;   /* for the caller */
} cop_ramses_array;

/* Zero-initialise it, and free `items`. */
typedef struct cop_ramses_arrays {
  cop_ramses_array *items;
  int64_t count;
  int64_t capacity;
  int variables[COP_SOURCES];
  double gamma;
  bool guessed_magnetic; /* the names are those of the MHD solver, for want of a descriptor */
} cop_ramses_arrays;

/* Adds the arrays of a source, from one CPU's file and the descriptor. */
bool cop_ramses_arrays_add(cop_context *context, const cop_ramses_info *info, int number,
                           const cop_ramses_cpu *cpu, cop_ramses_source source,
                           cop_ramses_arrays *arrays);

#endif
