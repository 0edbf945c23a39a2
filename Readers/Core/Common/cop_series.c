#include "Common/cop_series.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_order.h"

#include <math.h>
#include <stdlib.h>

bool cop_series_add(cop_context *context, cop_series *series, const cop_file_summary *summary) {
  const int64_t count = summary->time_count > 0 ? summary->time_count : 1;
  if (!cop_reserve(context, &series->steps, &series->capacity, series->count + count,
                   sizeof(cop_step))) {
    return false;
  }
  const int64_t file = series->count > 0 ? series->steps[series->count - 1].file + 1 : 0;
  for (int64_t step = 0; step < count; ++step) {
    const double time = summary->time_count > 0 ? summary->times[step] : NAN;
    series->steps[series->count++] = (cop_step){time, file, step};
    series->lacks_times = series->lacks_times || !isfinite(time);
  }
  return true;
}

static int by_place(const void *a, const void *b) {
  const cop_step *first = a;
  const cop_step *second = b;
  const int64_t difference =
      first->file != second->file ? first->file - second->file : first->step - second->step;
  return (difference > 0) - (difference < 0);
}

void cop_series_finish(cop_series *series) {
  if (series->count == 0) {
    return;
  }
  bool usable = !series->lacks_times;
  if (usable) {
    qsort(series->steps, (size_t)series->count, sizeof(cop_step), cop_order_double);
  }
  for (int64_t s = 1; usable && s < series->count; ++s) {
    usable = series->steps[s - 1].time < series->steps[s].time;
  }
  if (!usable) {
    qsort(series->steps, (size_t)series->count, sizeof(cop_step), by_place);
    for (int64_t s = 0; s < series->count; ++s) {
      series->steps[s].time = (double)s;
    }
  }
}

cop_step cop_series_find(const cop_series *series, double time) {
  int64_t found = 0;
  for (; found + 1 < series->count; ++found) {
    /* A time that was printed and typed in again may fall just short of its step. */
    const double next = series->steps[found + 1].time;
    if (!(time >= next - 1e-4 * (next - series->steps[found].time))) {
      break;
    }
  }
  return series->steps[found];
}
