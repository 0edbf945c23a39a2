/* What a benchmark worker in C uses. It prints its figures as measure.py does. */
#ifndef MEASURE_H
#define MEASURE_H

#include "Grid/cop_vector.h"

#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline int64_t resident_bytes(const char *field) {
  FILE *status = fopen("/proc/self/status", "r");
  char line[256];
  int64_t bytes = 0;
  while (status && fgets(line, sizeof line, status)) {
    bytes =
        strncmp(line, field, strlen(field)) ? bytes : 1024 * strtol(line + strlen(field), NULL, 10);
  }
  (void)(status && fclose(status));
  return bytes;
}

typedef struct cost {
  double seconds;
  int64_t bytes; /* by which the process's peak rose */
} cost;

/* The least time and memory of `count` runs. */
static inline cost best_of(int count, void (*work)(void *user), void *user) {
  cost best = {INFINITY, INT64_MAX};
  for (int run = 0; run < count; ++run) {
    (void)malloc_trim(0); /* so that no run reuses the pages of the one before */
    FILE *reset = fopen("/proc/self/clear_refs", "w");
    (void)(reset && fputs("5", reset) && fclose(reset));
    const int64_t before = resident_bytes("VmRSS:");
    const double start = omp_get_wtime();
    work(user);
    best.seconds = fmin(best.seconds, omp_get_wtime() - start);
    const int64_t bytes = resident_bytes("VmHWM:") - before;
    best.bytes = bytes < best.bytes ? bytes : best.bytes;
  }
  return best;
}

static inline void put_cost(const char *name, cost of, double answer) {
  (void)printf("\"%s\": {\"seconds\": %g, \"bytes\": %g, \"answer\": %.17g}, ", name, of.seconds,
               fmax((double)of.bytes, 0), answer);
}

typedef struct reading {
  const float *values;
  int64_t count;
  uint64_t bits;
} reading;

COP_VECTORISED static uint64_t bits_of(const float *values, int64_t count) {
  uint64_t bits = 0;
  for (int64_t i = 0; i + 1 < count; i += 2) {
    uint64_t word;
    memcpy(&word, values + i, sizeof word);
    bits ^= word;
  }
  return bits;
}

/* The yardstick: one pass on all threads, at the speed of memory. */
static inline void read_plainly(void *user) {
  enum { SHARE = 1 << 18 };
  reading *self = user;
  uint64_t bits = 0;
#pragma omp parallel for reduction(^ : bits)
  for (int64_t first = 0; first < self->count; first += SHARE) {
    bits ^=
        bits_of(self->values + first, self->count - first < SHARE ? self->count - first : SHARE);
  }
  self->bits = bits;
}

#endif
