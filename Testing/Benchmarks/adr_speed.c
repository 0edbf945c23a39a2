/* Worker: priority trees of depth 6 on a field of 512^3 floats, in slabs if there are several
 * ranks. Max refines everywhere, which is the most that depth 6 can cost. */
#include "measure.h"

#include "ADR/cop_adr.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"

#include <mpi.h>

enum { SIDE = 512 };

static int64_t reduced_bytes;

/* The core counts only its messages. */
int MPI_Allreduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op how,
                  MPI_Comm comm) {
  reduced_bytes += 8 * (int64_t)count;
  return PMPI_Allreduce(from, to, count, type, how, comm);
}

typedef struct job {
  cop_context *context;
  cop_samples slab;
  cop_adr_options options;
  cop_adr_report report;
} job;

static void grow(void *user) {
  job *self = user;
  cop_forest forest;
  (void)cop_adr_tree(self->context, &self->slab, 1, &self->options, &forest, &self->report);
  cop_forest_free(&forest);
}

static float *make_slab(cop_context *context, int first, int planes) {
  float *values = cop_alloc(context, (int64_t)SIDE * SIDE * planes, sizeof *values);
  float waves[3][SIDE];
  for (int i = 0; i < 3 * SIDE; ++i) {
    waves[i % 3][i / 3] = sinf((float)i * (0.011F + 0.004F * (float)(i % 3)));
  }
#pragma omp parallel for
  for (int64_t row = 0; row < (values ? SIDE * planes : 0); ++row) {
    for (int i = 0; i < SIDE; ++i) {
      values[row * SIDE + i] = waves[0][i] * waves[1][row % SIDE] + waves[2][first + row / SIDE];
    }
  }
  return values;
}

static void time_tree(job *self, const char *name, int runs) {
  cop_context *context = self->context;
  const int64_t before = cop_comm_traffic(context->comm).bytes + reduced_bytes;
  const cost spent = best_of(runs, grow, self);
  int64_t sent = (cop_comm_traffic(context->comm).bytes + reduced_bytes - before) / runs;
  (void)cop_reduce_integers(context, &sent, 1, COP_REDUCE_MAX);
  if (cop_rank(context) == 0) {
    put_cost(name, spent, (double)self->report.leaves);
    (void)printf("\"%s sent\": %ld, ", name, cop_rank_count(context) > 1 ? (long)sent : 0);
  }
}

int main(int argc, char **argv) {
  cop_context context = {0};
  cop_comm *comm = NULL;
  MPI_Init(&argc, &argv);
  (void)cop_comm_create(&context, MPI_Comm_c2f(MPI_COMM_WORLD), &comm);
  context.comm = comm;
  /* Uneven, so that the slabs end within nodes. */
  const int first = 509 * cop_rank(&context) / cop_rank_count(&context);
  const bool last = cop_rank(&context) + 1 == cop_rank_count(&context);
  const int planes =
      (last ? SIDE : 509 * (cop_rank(&context) + 1) / cop_rank_count(&context)) - first;
  double axis[SIDE];
  for (int i = 0; i < SIDE; ++i) {
    axis[i] = i;
  }
  float *values = make_slab(&context, first, planes);
  reading field = {values, values ? (int64_t)SIDE * SIDE * planes : 0, 0};
  job self = {&context,
              {.shape = COP_RECTILINEAR,
               .dimensions = {SIDE, SIDE, planes},
               .axes = {axis, axis, axis + first},
               .scalar.field = {values, COP_FLOAT32, 1, field.count, .name = "value"}},
              .options.max_depth = 6};
  if (cop_rank(&context) == 0) {
    (void)fputs("FIGURES {", stdout);
    const cost spent = best_of(5, read_plainly, &field);
    put_cost("read", spent, (double)field.bits);
  }
  for (int kind = 0; kind < 4; ++kind) {
    static const char *const names[] = {"max up", "entropy up", "max down", "entropy down"};
    self.options.measure = kind % 2 ? COP_ADR_ENTROPY : COP_ADR_MAX;
    self.options.threshold = kind % 2 ? 4 : -9;
    self.options.top_down = kind >= 2;
    time_tree(&self, names[kind], kind < 2 ? 5 : 2);
  }
  if (cop_rank(&context) == 0) {
    (void)printf("\"field\": %d}\n%s", SIDE * SIDE * SIDE * 4, context.message);
  }
  free(values);
  cop_comm_free(comm);
  MPI_Finalize();
  return context.status != COP_OK;
}
