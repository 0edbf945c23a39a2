#include "Grid/cop_progress.h"

#include <omp.h>

/* A pass looks at the clock this often, and reports at each share or pause, whichever is first. */
enum { LOOKS_PER_PASS = 2048, REPORTS_PER_PASS = 64 };
static const double PAUSE = 0.1;

static void report(cop_progress *progress, int64_t done) {
  cop_context *context = progress->context;
  const double fraction = done < progress->total ? (double)done / (double)progress->total : 1.0;
  const double now = omp_get_wtime();
  progress->next_report = done + progress->total / LOOKS_PER_PASS + 1;
  if (fraction < 1 && fraction < progress->reported + 1.0 / REPORTS_PER_PASS &&
      now < progress->due) {
    return;
  }
  progress->reported = fraction;
  progress->due = now + PAUSE;
  if (cop_ok(context) && !context->progress(context->progress_user, fraction)) {
    cop_fail(context, COP_CANCELLED, "The update was cancelled.");
  }
}

cop_progress cop_progress_begin(cop_context *context, int64_t total) {
  cop_progress progress = {.context = context, .total = total > 0 ? total : 1};
  if (context->progress) {
    report(&progress, 0);
  }
  return progress;
}

bool cop_progress_add(cop_progress *progress, int64_t units) {
  if (progress->context->progress) {
    const int64_t done = __atomic_add_fetch(&progress->done, units, __ATOMIC_RELAXED);
    if (omp_get_thread_num() == 0 && done >= progress->next_report) {
      report(progress, done);
    }
  }
  return cop_ok(progress->context);
}
