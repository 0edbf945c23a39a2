/* Progress and cancellation of one pass, shared by its threads. */
#ifndef COP_PROGRESS_H
#define COP_PROGRESS_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

typedef struct cop_progress {
  cop_context *context;
  int64_t total;
  int64_t done;
  int64_t next_report;
  double reported; /* the last fraction */
  double due;      /* the time of the next report */
} cop_progress;

/* Starts a pass of about `total` units of work and reports zero, so that even the shortest pass
 * can be cancelled. */
cop_progress cop_progress_begin(cop_context *context, int64_t total);

/* Counts finished work, from any thread. Returns false once the job has failed or is cancelled. */
bool cop_progress_add(cop_progress *progress, int64_t units);

COP_END_DECLS
#endif
