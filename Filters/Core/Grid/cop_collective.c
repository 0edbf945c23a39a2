#include "Grid/cop_memory.h"
#include "Grid/cop_transport.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void cop_comm_free(cop_comm *comm) {
  if (comm) {
    comm->transport->close(comm);
  }
}

int cop_comm_threads(const cop_comm *comm) {
  return comm ? comm->threads : 0;
}

cop_traffic cop_comm_traffic(const cop_comm *comm) {
  return comm ? comm->traffic : (cop_traffic){0};
}

int cop_rank(const cop_context *context) {
  return context->comm ? context->comm->rank : 0;
}

int cop_rank_count(const cop_context *context) {
  return context->comm ? context->comm->size : 1;
}

bool cop_agree(cop_context *context) {
  cop_comm *comm = context->comm;
  if (!comm || context->failure_is_shared) {
    return cop_ok(context);
  }
  /* The lowest rank with an error speaks; a cancel only if there is no error. */
  const int64_t fine = 2 * (int64_t)comm->size;
  const int64_t cancelled = context->status == COP_CANCELLED ? comm->size : 0;
  int64_t votes[2] = {cop_ok(context) ? fine : cancelled + comm->rank, !cop_ok(context)};
  comm->transport->reduce(comm, votes, 2, false, COP_REDUCE_MIN);
  if (votes[0] == fine) {
    return true;
  }
  const int speaker = (int)(votes[0] % comm->size);
  if (comm->rank == speaker && !votes[1]) {
    char cause[COP_MESSAGE_SIZE];
    memcpy(cause, context->message, sizeof cause);
    (void)snprintf(context->message, sizeof context->message, "Rank %d: %.*s", speaker,
                   COP_MESSAGE_SIZE - 32, cause);
  }
  comm->transport->broadcast(comm, speaker, &context->status, sizeof context->status);
  comm->transport->broadcast(comm, speaker, context->message, sizeof context->message);
  context->failure_is_shared = true;
  return false;
}

static bool reduce(cop_context *context, void *values, int count, bool real, cop_reduction how) {
  if (cop_agree(context) && context->comm) {
    context->comm->transport->reduce(context->comm, values, count, real, how);
  }
  return cop_ok(context);
}

bool cop_reduce_integers(cop_context *context, int64_t *values, int count, cop_reduction how) {
  return reduce(context, values, count, false, how);
}

bool cop_reduce_reals(cop_context *context, double *values, int count, cop_reduction how) {
  return reduce(context, values, count, true, how);
}

void *cop_gather_all(cop_context *context, const void *mine, int size) {
  void *all = cop_alloc(context, cop_rank_count(context), size);
  if (!cop_agree(context) || !all) {
    free(all);
    return NULL;
  }
  if (context->comm) {
    context->comm->transport->gather_all(context->comm, mine, size, all);
  } else {
    memcpy(all, mine, size);
  }
  return all;
}

static int64_t padded(int64_t size) {
  return (size + 7) / 8 * 8;
}

void *cop_letter_write(cop_context *context, cop_letter *letter, const void *data, int64_t size) {
  const int64_t end = letter->size + padded(size);
  if (!cop_reserve(context, &letter->data, &letter->capacity, end > 0 ? end : 1, 1)) {
    return NULL;
  }
  char *place = letter->data + letter->size;
  if (data) {
    memcpy(place, data, size);
  }
  memset(place + size, 0, padded(size) - size);
  letter->size = end;
  return place;
}

const void *cop_letter_read(const cop_letter *letter, int64_t *offset, int64_t size) {
  *offset += padded(size);
  return letter->data + *offset - padded(size);
}

bool cop_share_first(cop_context *context, cop_letter *letter) {
  cop_comm *comm = context->comm;
  int64_t first = letter->size > 0 ? cop_rank(context) : INT64_MAX;
  if (!cop_reduce_integers(context, &first, 1, COP_REDUCE_MIN) || first == INT64_MAX) {
    return cop_ok(context);
  }
  letter->rank = (int)first;
  if (comm) {
    int64_t size = letter->size;
    comm->transport->broadcast(comm, letter->rank, &size, sizeof size);
    (void)cop_reserve(context, &letter->data, &letter->capacity, size, 1);
    if (cop_agree(context)) {
      comm->transport->broadcast(comm, letter->rank, letter->data, size);
      letter->size = size;
    }
  }
  return cop_ok(context);
}

cop_letter *cop_mail_to(cop_context *context, cop_mail *mail, int rank) {
  int64_t at = 0;
  for (int64_t end = mail->count; at < end;) {
    const int64_t middle = (at + end) / 2;
    if (mail->letters[middle].rank < rank) {
      at = middle + 1;
    } else {
      end = middle;
    }
  }
  if (at == mail->count || mail->letters[at].rank != rank) {
    if (!cop_reserve(context, &mail->letters, &mail->capacity, mail->count + 1,
                     sizeof(cop_letter))) {
      return NULL;
    }
    memmove(mail->letters + at + 1, mail->letters + at, (mail->count++ - at) * sizeof(cop_letter));
    mail->letters[at] = (cop_letter){.rank = rank};
  }
  return &mail->letters[at];
}

void *cop_mail_write(cop_context *context, cop_mail *mail, int rank, const void *data,
                     int64_t size) {
  cop_letter *letter = cop_mail_to(context, mail, rank);
  return letter ? cop_letter_write(context, letter, data, size) : NULL;
}

void cop_mail_free(cop_mail *mail) {
  for (int64_t i = 0; i < mail->count; ++i) {
    free(mail->letters[i].data);
  }
  free(mail->letters);
  *mail = (cop_mail){0};
}

/* Leaves in `mail` the letters that must travel, and returns the one to this rank. */
static cop_letter sort_out(const cop_context *context, cop_mail *mail) {
  cop_letter own = {0};
  int64_t count = 0;
  for (int64_t i = 0; i < mail->count; ++i) {
    const cop_letter letter = mail->letters[i];
    if (letter.size == 0) {
      free(letter.data);
    } else if (letter.rank == cop_rank(context)) {
      own = letter;
    } else {
      mail->letters[count++] = letter;
    }
  }
  mail->count = count;
  return own;
}

static void receive(cop_context *context, const cop_mail *outgoing, cop_mail *incoming) {
  cop_comm *comm = context->comm;
  int64_t *sizes = cop_alloc_zeroed(context, comm->size, sizeof *sizes);
  comm->transport->announce(context, outgoing, sizes);
  for (int rank = 0; rank < comm->size && cop_ok(context); ++rank) {
    cop_letter *letter = sizes[rank] > 0 ? cop_mail_to(context, incoming, rank) : NULL;
    if (letter) {
      letter->data = cop_alloc(context, sizes[rank], 1);
      letter->size = letter->capacity = sizes[rank];
    }
  }
  free(sizes);
  comm->transport->deliver(context, outgoing, incoming);
}

bool cop_exchange(cop_context *context, cop_mail *mail) {
  cop_mail incoming = {0};
  const cop_letter own = sort_out(context, mail);
  if (context->comm) {
    receive(context, mail, &incoming);
  }
  cop_mail_free(mail);
  cop_letter *place = own.size > 0 ? cop_mail_to(context, &incoming, own.rank) : NULL;
  if (place) {
    *place = own;
  } else {
    free(own.data);
  }
  if (cop_agree(context)) {
    *mail = incoming;
  } else {
    cop_mail_free(&incoming);
  }
  return cop_ok(context);
}

bool cop_share_all(cop_context *context, cop_letter *letter) {
  if (!context->comm) {
    return cop_ok(context);
  }
  cop_mail mail = {0};
  (void)(letter->size > 0 && cop_mail_write(context, &mail, 0, letter->data, letter->size));
  letter->size = 0;
  (void)cop_exchange(context, &mail);
  for (int64_t l = 0; l < mail.count; ++l) {
    (void)cop_letter_write(context, letter, mail.letters[l].data, mail.letters[l].size);
  }
  cop_mail_free(&mail);
  return cop_share_first(context, letter);
}
