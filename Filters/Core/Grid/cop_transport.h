/* What a comm is made of: all that the core asks of MPI. */
#ifndef COP_TRANSPORT_H
#define COP_TRANSPORT_H

#include "Grid/cop_collective.h"

typedef struct cop_transport {
  void (*reduce)(cop_comm *comm, void *values, int count, bool real, cop_reduction how);
  void (*broadcast)(cop_comm *comm, int root, void *data, int64_t size);
  void (*gather_all)(cop_comm *comm, const void *mine, int size, void *all);
  /* Tells each receiver the size of its letter. Sets sizes[r] for each rank r that writes here. */
  void (*announce)(cop_context *context, const cop_mail *outgoing, int64_t *sizes);
  /* Collective. Sends the letters and fills the allocated ones of `incoming`. */
  void (*deliver)(cop_context *context, const cop_mail *outgoing, cop_mail *incoming);
  void (*close)(cop_comm *comm);
} cop_transport;

struct cop_comm {
  const cop_transport *transport;
  int rank;
  int size;
  int threads;
  int64_t largest_part; /* a longer letter travels in parts, since MPI counts in ints */
  cop_traffic traffic;
};

#endif
