/* Worker: scores 10 x 10 x 4 blocks of 55 x 55 x 38 floats where they lie in one array, and writes
 * that array to the file that its argument names. */
#include "measure.h"

#include "Grid/cop_memory.h"
#include "Triage/cop_triage.h"

enum { NX = 541, NY = 541, NZ = 149, COUNT = NX * NY * NZ };

typedef struct job {
  cop_context context;
  cop_field field;
  cop_triage_options options;
  double sum;
} job;

static void score(void *user) {
  job *self = user;
  const cop_triage_domain domain = {{54, 54, 37}, &self->field, .point_field_count = 1};
  const cop_triage_piece piece = {{0, NX - 1, 0, NY - 1, 0, NZ - 1}, .point_fields = &self->field};
  cop_triage_table table;
  (void)cop_triage_score(&self->context, &domain, &piece, 1, &self->options, &table);
  self->sum = 0;
  for (int64_t r = 0; r < table.count; ++r) {
    self->sum += table.rows[r].score;
  }
  free(table.rows);
}

int main(int argc, char **argv) {
  static const char *const names[] = {"Range",     "Variance", "Entropy", "Bytewise Entropy",
                                      "Trilinear", "FPZIP",    "ZFP",     "LZ4"};
  job self = {.options.range = {-60, 80}};
  float *values = cop_alloc(&self.context, COUNT, sizeof *values);
  FILE *file = values && argc == 2 ? fopen(argv[1], "wb") : NULL;
  if (!file) {
    free(values);
    return 1;
  }
#pragma omp parallel for
  for (int row = 0; row < NY * NZ; ++row) {
    const int plane = row / NY;
    const float across = 50 * sinf(0.031F * (float)(row % NY)) * cosf(0.043F * (float)plane);
    for (int i = 0; i < NX; ++i) {
      values[row * NX + i] = 10 + across * sinf(0.027F * (float)i + 0.01F * across);
    }
  }
  const bool written = fwrite(values, sizeof *values, COUNT, file) == COUNT;
  self.field = (cop_field){values, COP_FLOAT32, 1, COUNT, .name = "dbz"};
  (void)printf("FIGURES {");
  put_cost("read", best_of(9, read_plainly, &(reading){values, COUNT, 0}), COUNT);
  for (cop_metric metric = 0; metric <= COP_METRIC_LZ4; ++metric) {
    self.options.metric = metric;
    const cost spent = best_of(metric < COP_METRIC_FPZIP ? 9 : 1, score, &self);
    put_cost(names[metric], spent, self.sum);
  }
  (void)printf("\"threads\": %d}\n%s", cop_threads(&self.context), self.context.message);
  free(values);
  return fclose(file) || !written || self.context.status != COP_OK;
}
