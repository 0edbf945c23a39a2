/* An array in a file, of which any range of bytes can be read, however the format stores it. */
#ifndef COP_BLOB_H
#define COP_BLOB_H

#include "Common/cop_codec.h"
#include "Common/cop_dataset.h"
#include "Common/cop_file.h"

enum { COP_MAX_COMPONENTS = 65536 };

typedef struct cop_blob cop_blob;

typedef struct cop_buffer {
  uint8_t *bytes;
  int64_t capacity;
} cop_buffer;

/* Room for `size` bytes, which may move what it held. NULL on failure. */
uint8_t *cop_buffer_room(cop_context *context, cop_buffer *buffer, int64_t size);

/* What one thread reads with. It holds one file open at a time, so a grid may have any number.
 * Set the first two members, and leave the rest zero. */
typedef struct cop_worker {
  cop_context *context;
  int64_t *bytes_read;
  const char *path; /* of `file`; compared by address */
  cop_file file;
  cop_buffer window; /* what was last read of the file */
  int64_t window_at;
  int64_t window_size;
  cop_coder coder;
  cop_buffer packed; /* for a format's own use */
  cop_buffer block;  /* the last block of which only a part was wanted */
  const cop_blob *block_blob;
  int64_t block_at;
} cop_worker;

/* NULL on failure. */
const cop_file *cop_worker_open(cop_worker *worker, const char *path);

/* `size` bytes of a file, valid until the next call. If it has to read, it reads at least `ahead`
 * bytes. NULL on failure. */
const uint8_t *cop_worker_view(cop_worker *worker, const char *path, int64_t at, int64_t size,
                               int64_t ahead);

/* Expands a block of `blob` to exactly `size` bytes. */
bool cop_worker_unpack(cop_worker *worker, const cop_blob *blob, cop_codec codec, const void *from,
                       int64_t packed_size, void *to, int64_t size);
void cop_worker_free(cop_worker *worker);

/* Any thread may call the first two. */
typedef struct cop_blob_methods {
  /* Sets `size`, which the file's own size must justify, `count`, and `block_size` or `memory`. */
  void (*open)(cop_worker *worker, cop_blob *blob);
  /* Gets one whole block if there are blocks, and whole tuples otherwise. */
  void (*read)(cop_worker *worker, const cop_blob *blob, int64_t at, int64_t size, void *to);
  void (*free)(cop_blob *blob);
} cop_blob_methods;

/* The first member of a format's own struct. Bits are packed, the most significant first. */
struct cop_blob {
  const cop_blob_methods *methods;
  cop_blob *next; /* in its catalog */
  const char *path;
  const char *name;
  cop_kind kind;
  cop_type type;
  int components;
  bool swapped; /* the byte order is not this machine's */
  bool is_open;
  int64_t size;       /* in bytes */
  int64_t count;      /* of values; for strings, of bytes */
  int64_t block_size; /* 0 unless it is compressed in blocks */
  uint8_t *memory;    /* all of it, if it cannot be read in parts */
};

/* Fails with the file, the array's name and then the cause, such as "is damaged.". */
bool cop_blob_refuse(cop_context *context, const cop_blob *blob, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Does nothing if it is open. */
bool cop_blob_open(cop_worker *worker, cop_blob *blob);

/* Releases `memory`. The blob may be opened again. */
void cop_blob_rest(cop_blob *blob);

/* Opens the blob, and fails unless it has `count` values from `first`. */
bool cop_blob_has(cop_worker *worker, cop_blob *blob, int64_t first, int64_t count);

typedef struct cop_extent {
  const cop_blob *blob; /* open */
  int64_t at;
  int64_t size;
  void *to;
} cop_extent;

/* Reads on all threads, into this machine's byte order. Extents in the order of the file expand
 * each block about once. */
bool cop_extents_read(const cop_worker *worker, const cop_extent *extents, int64_t count);

/* Part of a blob. */
typedef struct cop_slice {
  cop_blob *blob; /* NULL if the file has no such array */
  int64_t first;  /* a value */
} cop_slice;

/* `count` values that the caller frees: as they are, with a byte for each bit, or converted. NULL
 * on failure. */
void *cop_slice_values(cop_worker *worker, cop_slice slice, int64_t count);
int64_t *cop_slice_integers(cop_worker *worker, cop_slice slice, int64_t count);
double *cop_slice_reals(cop_worker *worker, cop_slice slice, int64_t count);

#endif
