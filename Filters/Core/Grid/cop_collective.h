/* Collective operations. Each returns false on all ranks if any has failed (see cop_agree), and
 * each works without a comm, as the one rank. */
#ifndef COP_COLLECTIVE_H
#define COP_COLLECTIVE_H

#include "Grid/cop_comm.h"

COP_BEGIN_DECLS

typedef enum cop_reduction { COP_REDUCE_MIN, COP_REDUCE_MAX, COP_REDUCE_SUM } cop_reduction;

/* In place, element by element. */
bool cop_reduce_integers(cop_context *context, int64_t *values, int count, cop_reduction how);
bool cop_reduce_reals(cop_context *context, double *values, int count, cop_reduction how);

/* `size` bytes from each rank, in order of rank. The caller frees them. NULL on failure. */
void *cop_gather_all(cop_context *context, const void *mine, int size);

/* Bytes for or from a rank. Zero-initialise it; `data` is freed by its owner. */
typedef struct cop_letter {
  int rank;
  char *data;
  int64_t size;
  int64_t capacity;
} cop_letter;

/* Appends `size` bytes, copied from `data` unless that is NULL, and pads them to a multiple of 8.
 * Returns their place, which is valid until the next call, or NULL on failure. */
void *cop_letter_write(cop_context *context, cop_letter *letter, const void *data, int64_t size);

/* The `size` bytes that were written at `*offset`, which moves past them. */
const void *cop_letter_read(const cop_letter *letter, int64_t *offset, int64_t size);

/* Gives all ranks the letter of the lowest rank whose letter is not empty, with `rank` set to that
 * rank. If all are empty they stay so. */
bool cop_share_first(cop_context *context, cop_letter *letter);

/* Replaces the letter by all ranks' letters, joined in order of rank. */
bool cop_share_all(cop_context *context, cop_letter *letter);

/* Letters in ascending order of rank, at most one for each. Zero-initialise it. */
typedef struct cop_mail {
  cop_letter *letters;
  int64_t count;
  int64_t capacity;
} cop_mail;

/* The letter for a rank, which is added if need be. Valid until the next call. NULL on failure. */
cop_letter *cop_mail_to(cop_context *context, cop_mail *mail, int rank);

/* Appends to the letter for a rank, as cop_letter_write does. */
void *cop_mail_write(cop_context *context, cop_mail *mail, int rank, const void *data,
                     int64_t size);
void cop_mail_free(cop_mail *mail);

/* Replaces the letters that this rank has written, of any size and also to itself, by those written
 * to it. Receivers need not know their senders, and only they get a message. Empty letters are
 * dropped. After a failure the mail is empty. */
bool cop_exchange(cop_context *context, cop_mail *mail);

COP_END_DECLS
#endif
