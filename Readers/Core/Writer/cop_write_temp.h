/* A file that is written beside its destination, and replaces it only when it is whole. */
#ifndef COP_WRITE_TEMP_H
#define COP_WRITE_TEMP_H

#include "Grid/cop_context.h"

/* Zero-initialise it. */
typedef struct cop_temp {
  char *path; /* NULL unless it is open on this rank */
  char *destination;
  int descriptor;
} cop_temp;

/* Rank 0 creates it. With `all_ranks` this is collective, and the others open it too. */
bool cop_temp_open(cop_context *context, const char *destination, bool all_ranks, cop_temp *temp);

/* Any thread may call it. */
bool cop_temp_write(cop_context *context, const cop_temp *temp, int64_t offset, const void *data,
                    int64_t size);

/* Fails with COP_IO_ERROR and the words for an errno. Returns false. */
bool cop_temp_refuse(cop_context *context, int error);

/* Collective. Renames the temporary file if no rank has failed, and else removes it. */
bool cop_temp_finish(cop_context *context, cop_temp *temp);

#endif
