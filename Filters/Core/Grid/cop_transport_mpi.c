/* The only file that calls MPI. */
#include "Grid/cop_memory.h"
#include "Grid/cop_transport.h"

#include <mpi.h>
#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

enum { TAG_SIZE = 1, TAG_LETTER = 2, LARGEST_PART = 1 << 30 };

typedef struct mpi_comm {
  cop_comm base;
  MPI_Comm handle;
} mpi_comm;

static MPI_Comm handle_of(const cop_comm *comm) {
  return ((const mpi_comm *)comm)->handle;
}

static void reduce(cop_comm *comm, void *values, int count, bool real, cop_reduction how) {
  MPI_Op operation = how == COP_REDUCE_MIN ? MPI_MIN : how == COP_REDUCE_MAX ? MPI_MAX : MPI_SUM;
  comm->traffic.collectives += 1;
  MPI_Allreduce(MPI_IN_PLACE, values, count, real ? MPI_DOUBLE : MPI_INT64_T, operation,
                handle_of(comm));
}

static int part_size(const cop_comm *comm, int64_t size, int64_t at) {
  return (int)(size - at < comm->largest_part ? size - at : comm->largest_part);
}

static void broadcast(cop_comm *comm, int root, void *data, int64_t size) {
  for (int64_t at = 0; at < size; at += comm->largest_part) {
    comm->traffic.collectives += 1;
    MPI_Bcast((char *)data + at, part_size(comm, size, at), MPI_BYTE, root, handle_of(comm));
  }
}

static void gather_all(cop_comm *comm, const void *mine, int size, void *all) {
  comm->traffic.collectives += 1;
  MPI_Allgather(mine, size, MPI_BYTE, all, size, MPI_BYTE, handle_of(comm));
}

/* Hoefler, Siebert and Lumsdaine's nonblocking consensus: a rank enters a barrier once its own
 * announcements are received, and listens until the barrier completes. */
static void announce(cop_context *context, const cop_mail *outgoing, int64_t *sizes) {
  MPI_Comm handle = handle_of(context->comm);
  const int count = (int)outgoing->count;
  MPI_Request *sends = cop_alloc(context, count, sizeof(MPI_Request));
  if (!cop_agree(context)) {
    free(sends);
    return;
  }
  for (int i = 0; i < count; ++i) {
    const cop_letter *letter = &outgoing->letters[i];
    MPI_Issend(&letter->size, 1, MPI_INT64_T, letter->rank, TAG_SIZE, handle, &sends[i]);
    context->comm->traffic.messages += 1;
    context->comm->traffic.bytes += sizeof letter->size;
  }
  MPI_Request barrier = MPI_REQUEST_NULL;
  for (int sent = 0, done = 0; !done;) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, TAG_SIZE, handle, &arrived, &status);
    if (arrived) {
      MPI_Recv(&sizes[status.MPI_SOURCE], 1, MPI_INT64_T, status.MPI_SOURCE, TAG_SIZE, handle,
               MPI_STATUS_IGNORE);
    } else if (sent) {
      MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
    } else {
      MPI_Testall(count, sends, &sent, MPI_STATUSES_IGNORE);
      if (sent) {
        context->comm->traffic.collectives += 1;
        MPI_Ibarrier(handle, &barrier);
      }
    }
  }
  free(sends);
}

static int count_parts(const cop_comm *comm, const cop_mail *mail) {
  int64_t parts = 0;
  for (int64_t i = 0; i < mail->count; ++i) {
    parts += (mail->letters[i].size + comm->largest_part - 1) / comm->largest_part;
  }
  return (int)parts;
}

static MPI_Request *post(cop_comm *comm, const cop_mail *mail, bool send, MPI_Request *request) {
  for (int64_t i = 0; i < mail->count; ++i) {
    const cop_letter *letter = &mail->letters[i];
    for (int64_t at = 0; at < letter->size; at += comm->largest_part, ++request) {
      const int size = part_size(comm, letter->size, at);
      if (send) {
        MPI_Isend(letter->data + at, size, MPI_BYTE, letter->rank, TAG_LETTER, handle_of(comm),
                  request);
        comm->traffic.messages += 1;
        comm->traffic.bytes += size;
      } else {
        MPI_Irecv(letter->data + at, size, MPI_BYTE, letter->rank, TAG_LETTER, handle_of(comm),
                  request);
      }
    }
  }
  return request;
}

static void deliver(cop_context *context, const cop_mail *outgoing, cop_mail *incoming) {
  cop_comm *comm = context->comm;
  const int count = count_parts(comm, outgoing) + count_parts(comm, incoming);
  MPI_Request *requests = cop_alloc(context, count, sizeof(MPI_Request));
  if (cop_agree(context)) {
    (void)post(comm, outgoing, true, post(comm, incoming, false, requests));
    MPI_Waitall(count, requests, MPI_STATUSES_IGNORE);
  }
  free(requests);
}

static void close_comm(cop_comm *comm) {
  MPI_Comm_free(&((mpi_comm *)comm)->handle);
  free(comm);
}

/* A rank that is bound to its own cores keeps them; unbound ones divide the node's. */
static int share_of_cores(MPI_Comm handle) {
  MPI_Comm node = MPI_COMM_NULL;
  int neighbours = 1;
  MPI_Comm_split_type(handle, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &neighbours);
  MPI_Comm_free(&node);
  if (getenv("OMP_NUM_THREADS")) {
    return 0;
  }
  const long share = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
  const int allowed = omp_get_num_procs();
  return share < 1 ? 1 : share < allowed ? (int)share : allowed;
}

cop_status cop_comm_create(cop_context *context, int handle, cop_comm **comm) {
  static const cop_transport transport = {.reduce = reduce,
                                          .broadcast = broadcast,
                                          .gather_all = gather_all,
                                          .announce = announce,
                                          .deliver = deliver,
                                          .close = close_comm};
  *comm = NULL;
  int initialized = 0;
  MPI_Initialized(&initialized);
  if (!initialized) {
    return cop_fail(context, COP_BAD_INPUT, "MPI is not initialised.");
  }
  mpi_comm self = {.base = {.transport = &transport, .largest_part = LARGEST_PART}};
  MPI_Comm_dup(MPI_Comm_f2c(handle), &self.handle);
  MPI_Comm_rank(self.handle, &self.base.rank);
  MPI_Comm_size(self.handle, &self.base.size);
  self.base.threads = share_of_cores(self.handle);
  mpi_comm *copy = cop_duplicate(context, &self, 1, sizeof self);
  cop_comm *callers = context->comm;
  context->comm = &self.base;
  const bool agreed = cop_agree(context);
  context->comm = callers; /* before `*comm`, which may be the same */
  if (agreed) {
    *comm = (cop_comm *)copy;
  } else {
    MPI_Comm_free(&self.handle);
    free(copy);
  }
  return context->status;
}
