/* Cancellation within one share of a pass, such as a deep tree, or in a loop that is no pass. */
#ifndef COP_POLL_H
#define COP_POLL_H

#include "Grid/cop_bits.h"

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
  enum { PERIOD = 1 << 17 };
  poller->work += work;
  if (poller->work < PERIOD) {
    return true;
  }
  poller->work = 0;
  return cop_poll_now(poller->context);
}

#endif
