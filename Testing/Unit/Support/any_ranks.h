/* For a test that is registered with RANKS or ANY_RANKS. */
#ifndef ANY_RANKS_H
#define ANY_RANKS_H

#include "testing.h"

#include "Grid/cop_comm.h"

#ifdef WITH_MPI
#include <mpi.h>
#endif

static cop_comm *world;

/* What `main` returns. */
static inline int run_on_any_ranks(int (*run_all)(void)) {
#ifdef WITH_MPI
  cop_context context = {0};
  (void)setenv("CMOCKA_TEST_ABORT", "1", 1); /* or the other ranks would wait for ever */
  MPI_Init(NULL, NULL);
  (void)cop_comm_create(&context, MPI_Comm_c2f(MPI_COMM_WORLD), &context.comm);
  world = context.comm;
  const bool failed = !world || run_all();
  cop_comm_free(world);
  MPI_Finalize();
  return failed;
#else
  return run_all();
#endif
}

#endif
