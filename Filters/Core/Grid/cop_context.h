/* The state of one job: its threads and ranks, its progress callback and its first failure.
 *
 * Zero is a valid value for every member, so `cop_context context = {0};` is ready for use. The
 * first failure sticks: later calls with the same context do no work and return it. A caller can
 * therefore make several calls and check once. */
#ifndef COP_CONTEXT_H
#define COP_CONTEXT_H

#include "Grid/cop_api.h"

COP_BEGIN_DECLS

typedef enum cop_status {
  COP_OK = 0,
  COP_CANCELLED,
  COP_BAD_INPUT,
  COP_NO_MEMORY,
  COP_IO_ERROR
} cop_status;

enum { COP_MESSAGE_SIZE = 1024 };

/* Gets the finished fraction of the current pass, always on the thread that called the core.
 * Returns false to cancel. */
typedef bool (*cop_progress_fn)(void *user, double fraction);

typedef struct cop_comm cop_comm; /* see cop_comm.h */

typedef struct cop_context {
  int threads; /* 0 leaves the choice to OpenMP */
  cop_progress_fn progress;
  void *progress_user;
  cop_comm *comm; /* the ranks that share the job; NULL for one */
  cop_status status;
  bool failure_is_shared;         /* all ranks know of it */
  char message[COP_MESSAGE_SIZE]; /* the cause, when status is not COP_OK */
} cop_context;

/* Records a failure unless there is one already, and returns the status that holds. Any thread
 * may call it. */
cop_status cop_fail(cop_context *context, cop_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether nothing has failed so far. Any thread may call it. */
static inline bool cop_ok(const cop_context *context) {
  return __atomic_load_n(&context->status, __ATOMIC_RELAXED) == COP_OK;
}

/* The number of threads that the core uses for this context. */
int cop_threads(const cop_context *context);

COP_END_DECLS
#endif
