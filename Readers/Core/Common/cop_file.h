/* A file that is read at offsets, by any number of threads, and errors that name it. */
#ifndef COP_FILE_H
#define COP_FILE_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

typedef struct cop_file {
  char *path; /* NULL unless the file is open */
  int descriptor;
  int64_t size;
  int64_t *bytes_read;
} cop_file;

/* Opens a regular file. Every read adds to `*bytes_read`, unless that is NULL. */
bool cop_file_open(cop_context *context, const char *path, int64_t *bytes_read, cop_file *file);

/* A zeroed file, or one that failed to open, may be closed too. */
void cop_file_close(cop_file *file);

/* Fails, as a truncated file, unless the file has these bytes. Ask before allocating for them. */
bool cop_file_has(cop_context *context, const cop_file *file, int64_t offset, int64_t size);

bool cop_file_read(cop_context *context, const cop_file *file, int64_t offset, int64_t size,
                   void *into);

/* Fails with COP_BAD_INPUT and "Cannot read 'path': cause". Returns false. */
bool cop_file_refuse(cop_context *context, const char *path, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts "Cannot read 'path': " before a failure that names no file yet. Call it on one thread, once
 * the others are done. Returns the status. */
cop_status cop_file_blame(cop_context *context, const char *path);

/* Reverses each value of `width` bytes among `size` bytes. */
void cop_swap_bytes(void *values, int64_t size, size_t width);

COP_END_DECLS
#endif
