/* The time steps of a list of files, each of which may hold several. */
#ifndef COP_SERIES_H
#define COP_SERIES_H

#include "Common/cop_read.h"

COP_BEGIN_DECLS

typedef struct cop_step {
  double time;
  int64_t file;
  int64_t step; /* in that file */
} cop_step;

/* Zero-initialise it, and free `steps`. */
typedef struct cop_series {
  cop_step *steps;
  int64_t count;
  int64_t capacity;
  bool lacks_times; /* some file has none */
} cop_series;

/* Adds the steps of the next file: one if the summary has no times. */
bool cop_series_add(cop_context *context, cop_series *series, const cop_file_summary *summary);

/* Orders the steps by time. If a time is missing, not finite or repeated, they keep their order and
 * get the times 0, 1, 2 and so on. */
void cop_series_finish(cop_series *series);

/* The last step that is not after `time`, or else the first. The series must have one. */
cop_step cop_series_find(const cop_series *series, double time);

COP_END_DECLS
#endif
