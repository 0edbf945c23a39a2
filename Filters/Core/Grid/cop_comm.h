/* The ranks of an MPI job.
 *
 * A function marked collective must be called by all ranks of the context's comm, in one order. If
 * it fails or is cancelled on any rank, it fails on all with that rank's message. Only the calling
 * thread uses MPI. */
#ifndef COP_COMM_H
#define COP_COMM_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

/* Collective. Sets `*comm` to a private duplicate of the communicator that MPI_Comm_c2f gives as
 * `handle`. Fails if the core was built without MPI. */
cop_status cop_comm_create(cop_context *context, int handle, cop_comm **comm);

/* Collective. */
void cop_comm_free(cop_comm *comm);

/* The value for cop_context.threads that shares a node's cores among its ranks; 0, for OpenMP's
 * choice, if OMP_NUM_THREADS is set. */
int cop_comm_threads(const cop_comm *comm);

/* What this rank has sent since the comm was created. */
typedef struct cop_traffic {
  int64_t messages; /* to single other ranks */
  int64_t bytes;    /* in those */
  int64_t collectives;
} cop_traffic;

cop_traffic cop_comm_traffic(const cop_comm *comm);

int cop_rank(const cop_context *context);
int cop_rank_count(const cop_context *context);

/* Collective. Returns whether all ranks are free of failure, and else gives them all the same one.
 *
 * Every collective starts with this, and none communicates once a failure is shared. So a rank that
 * fails may skip the collectives ahead of it, provided that the job ends with cop_agree. */
bool cop_agree(cop_context *context);

COP_END_DECLS
#endif
