#include "ADR/cop_means.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_random.h"

#include <math.h>
#include <stdlib.h>

enum { STARTS = 8, MOST_ROUNDS = 100 };

typedef struct clustering {
  cop_context *context;
  const double (*points)[3];
  int count;
  int k;
  double (*centres)[4]; /* the last is the number of points */
  int *members;
  double *squares; /* of each point's distance from its centre */
} clustering;

/* Moves each point to the nearest of the centres `from` to `to`, if that is nearer than `squares`
 * says. Returns how many have moved. */
static int attract(const clustering *self, int from, int to) {
  int moved = 0;
#pragma omp parallel for reduction(+ : moved) num_threads(cop_threads(self->context)) if (self->count > 4096)
  for (int p = 0; p < self->count; ++p) {
    const int before = self->members[p];
    self->squares[p] = from == 0 ? INFINITY : self->squares[p];
    for (int c = from; c < to; ++c) {
      double square = 0;
      for (int axis = 0; axis < 3; ++axis) {
        const double step = self->points[p][axis] - self->centres[c][axis];
        square += step * step;
      }
      if (square < self->squares[p]) {
        self->squares[p] = square;
        self->members[p] = c;
      }
    }
    moved += self->members[p] != before;
  }
  return moved;
}

static double sum_of_squares(const clustering *self) {
  double sum = 0;
  for (int p = 0; p < self->count; ++p) {
    sum += self->squares[p];
  }
  return sum;
}

/* Each further centre is a point, the likelier the farther it is from those before. */
static void start(const clustering *self, uint64_t seed) {
  for (int c = 0; c < self->k; ++c) {
    const double fraction = cop_hash_fraction(cop_hash(seed, (uint64_t)c));
    int p = c == 0 ? (int)(fraction * self->count) : 0;
    for (double left = c ? fraction * sum_of_squares(self) : -1;
         left >= self->squares[p] && p + 1 < self->count; ++p) {
      left -= self->squares[p];
    }
    memcpy(self->centres[c], self->points[p], sizeof *self->points);
    (void)attract(self, c, c + 1);
  }
}

/* A centre without points stays where it is. */
static void move_centres(const clustering *self) {
  for (int c = 0; c < self->k; ++c) {
    self->centres[c][3] = 0;
  }
  for (int p = 0; p < self->count; ++p) {
    double *centre = self->centres[self->members[p]];
    centre[3] += 1;
    for (int axis = 0; axis < 3; ++axis) {
      centre[axis] += (self->points[p][axis] - centre[axis]) / centre[3];
    }
  }
}

int *cop_means_cluster(cop_context *context, const double (*points)[3], int count, int k,
                       uint64_t seed) {
  const clustering self = {context,
                           points,
                           count,
                           k,
                           cop_alloc(context, k, sizeof *self.centres),
                           cop_alloc_zeroed(context, count, sizeof(int)),
                           cop_alloc_zeroed(context, count, sizeof(double))};
  int *best = cop_alloc_zeroed(context, count, sizeof *best);
  double least = INFINITY;
  cop_progress progress = cop_progress_begin(context, STARTS * MOST_ROUNDS);
  for (int trial = 0; best && trial < STARTS && cop_ok(context); ++trial) {
    start(&self, cop_hash(seed, (uint64_t)trial));
    for (int round = 0, moved = 1; moved && round < MOST_ROUNDS && cop_progress_add(&progress, 1);
         ++round) {
      move_centres(&self);
      moved = attract(&self, 0, k);
    }
    if (sum_of_squares(&self) < least) {
      least = sum_of_squares(&self);
      memcpy(best, self.members, count * sizeof *best);
    }
  }
  free(self.centres);
  free(self.members);
  free(self.squares);
  return best;
}
