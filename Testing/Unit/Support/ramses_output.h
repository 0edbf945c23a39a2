/* Small RAMSES outputs, written record by record as its backup routines do. The refinement and the
 * values are functions of a cell's place, so oracles need no files. */
#ifndef RAMSES_OUTPUT_H
#define RAMSES_OUTPUT_H

#include <stdbool.h>
#include <stdint.h>

typedef enum ramses_ordering {
  RAMSES_HILBERT, /* in 3D the keys are wrong on purpose: the domains are slabs */
  RAMSES_PLANAR,
  RAMSES_BISECTION
} ramses_ordering;

typedef struct ramses_spec {
  int dimension;
  int cpus;
  int level_min;
  int level_max;
  ramses_ordering ordering;
  int hydro;   /* variables; 0 for no files */
  int gravity; /* likewise */
  bool boundaries;
  bool big_endian;
  bool wide; /* 8-byte record lengths and totals */
  bool single_precision;
  bool old_gravity; /* its header leaves out the potential */
} ramses_spec;

typedef struct ramses_cell {
  int level;
  int64_t index[3];
} ramses_cell;

#define RAMSES_BOX_LENGTH 4.0
#define RAMSES_TIME 0.25

ramses_cell ramses_child(ramses_cell cell, int child);
bool ramses_is_refined(const ramses_spec *spec, ramses_cell cell);

/* The CPU, from 0, whose files hold the children of a cell. */
int ramses_owner(const ramses_spec *spec, ramses_cell cell);

/* The files hold this, or a stale value where RAMSES would. Gravity follows hydro's variables. */
double ramses_value(int variable, ramses_cell cell);

/* Writes output 7, without a descriptor, into a folder that exists. */
void ramses_write(const ramses_spec *spec, const char *folder);

/* Writes it in a new scratch folder, which becomes the working directory. */
void ramses_enter(const ramses_spec *spec);

#endif
