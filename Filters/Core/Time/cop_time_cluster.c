/* Variables clustered by mutual information (Biswas et al. 2013), with average linkage. */
#include "Time/cop_time_summary.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

typedef struct linkage {
  int count;
  double *sums; /* of the likeness, between two clusters, each named by its first variable */
  int *sizes;   /* 0 for other variables, and for those without values */
} linkage;

/* The two clusters that are most alike; the likeness is -1 if there is only one. */
static double find_nearest(const linkage *self, int pair[2]) {
  double best = -1;
  for (int a = 0; a < self->count; ++a) {
    for (int b = a + 1; self->sizes[a] && b < self->count; ++b) {
      const double mean =
          self->sizes[b] ? self->sums[a * self->count + b] / self->sizes[a] / self->sizes[b] : -1;
      if (mean > best) {
        best = mean;
        pair[0] = a;
        pair[1] = b;
      }
    }
  }
  return best;
}

static void join(const linkage *self, const int pair[2], cop_variable_decision *variables) {
  for (int v = 0; v < self->count; ++v) {
    self->sums[v * self->count + pair[0]] = self->sums[pair[0] * self->count + v] +=
        self->sums[pair[1] * self->count + v];
    variables[v].cluster = variables[v].cluster == pair[1] ? pair[0] : variables[v].cluster;
  }
  self->sizes[pair[0]] += self->sizes[pair[1]];
  self->sizes[pair[1]] = 0;
}

/* `tops` is room for a number for each variable. */
static void name_by_tops(const cop_time_summary *summary, double *totals, int *tops,
                         cop_variable_decision *variables) {
  const int count = summary->variable_count;
  for (int v = 0; v < count; ++v) {
    const int cluster = variables[v].cluster;
    totals[v] = 0;
    for (int other = 0; other < count; ++other) {
      totals[v] +=
          variables[other].cluster == cluster ? summary->information[v * count + other] : 0;
    }
    tops[cluster] = v == cluster || totals[v] > totals[tops[cluster]] ? v : tops[cluster];
  }
  for (int v = 0; v < count; ++v) {
    variables[v].cluster = tops[variables[v].cluster];
  }
}

void cop_time_cluster(cop_context *context, const cop_time_summary *summary,
                      const cop_time_rules *rules, cop_variable_decision *variables) {
  const int count = summary->variable_count;
  const double *information = summary->information;
  const linkage self = {count, cop_alloc(context, (int64_t)count * count, sizeof(double)),
                        cop_alloc(context, count, sizeof(int))};
  int clusters = 0;
  for (int a = 0; self.sizes && a < count; ++a) {
    variables[a].cluster = a;
    clusters += self.sizes[a] = summary->variables[a].total > 0;
    for (int b = 0; b < count; ++b) {
      const double scale = sqrt(information[a * count + a] * information[b * count + b]);
      self.sums[a * count + b] = scale > 0 ? information[a * count + b] / scale : 0;
    }
  }
  for (; clusters > 1 && clusters > rules->clusters; --clusters) {
    int pair[2] = {0};
    if (find_nearest(&self, pair) < rules->likeness && rules->clusters == 0) {
      break;
    }
    join(&self, pair, variables);
  }
  if (self.sizes) {
    name_by_tops(summary, self.sums, self.sizes, variables);
  }
  free(self.sums);
  free(self.sizes);
}
