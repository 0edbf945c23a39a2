/* Cancellation within one share of a pass, such as a deep tree, or in a loop that is no pass. */
#ifndef COP_POLL_H
#define COP_POLL_H

#include "Grid/cop_bits.h"

enum { COP_POLL_PERIOD = 1 << 17 };

/* For one thread. Set `context`, and leave the rest zero. */
typedef struct cop_poller {
  cop_context *context;
  int64_t work; /* since the last poll */
} cop_poller;

/* On the thread that called the core it reports zero, as a new pass does. Returns cop_ok. */
bool cop_poll_now(cop_context *context);

/* Counts cells or bytes, and polls now and then. False if a poll finds the job failed or cancelled.
 */
COP_INLINE bool cop_poll(cop_poller *poller, int64_t work) {
  poller->work += work;
  if (poller->work < COP_POLL_PERIOD) {
    return true;
  }
  poller->work = 0;
  return cop_poll_now(poller->context);
}

/* For a loop whose rounds take under a microsecond, on any threads: polls at some values of its
 * index. False once the job has failed or is cancelled. */
COP_INLINE bool cop_poll_at(cop_context *context, int64_t index) {
  return index % COP_POLL_PERIOD == COP_POLL_PERIOD - 1 ? cop_poll_now(context) : cop_ok(context);
}

#endif
