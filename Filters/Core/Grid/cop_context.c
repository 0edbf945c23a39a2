#include "Grid/cop_context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>

cop_status cop_fail(cop_context *context, cop_status status, const char *format, ...) {
  cop_status earlier = COP_OK;
  if (!__atomic_compare_exchange_n(&context->status, &earlier, status, false, __ATOMIC_RELAXED,
                                   __ATOMIC_RELAXED)) {
    return earlier;
  }
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(context->message, sizeof context->message, format, arguments);
  va_end(arguments);
  return status;
}

int cop_threads(const cop_context *context) {
  return context->threads > 0 ? context->threads : omp_get_max_threads();
}
