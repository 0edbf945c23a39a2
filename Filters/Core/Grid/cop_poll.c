#include "Grid/cop_poll.h"

#include "Grid/cop_progress.h"

#include <omp.h>

bool cop_poll_now(cop_context *context) {
  /* In a nested region every outer thread is a thread 0. */
  bool is_caller = true;
  for (int level = omp_get_level(); level > 0; --level) {
    is_caller = is_caller && omp_get_ancestor_thread_num(level) == 0;
  }
  if (is_caller) {
    (void)cop_progress_begin(context, 1);
  }
  return cop_ok(context);
}
