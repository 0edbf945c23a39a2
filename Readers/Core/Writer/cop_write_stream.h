/* One run of bytes of which each rank has a stretch, in order of rank.
 *
 * Files cut such a run into units: bytes of bits, blocks to compress, triples for base64. A unit
 * belongs to the rank that has its first byte, so only the ends of the stretches travel. */
#ifndef COP_WRITE_STREAM_H
#define COP_WRITE_STREAM_H

#include "Grid/cop_progress.h"
#include "Writer/cop_write_values.h"

/* A limited load reads a block or so for each tree. Smaller ones compress worse. */
enum { COP_BLOCK_SIZE = 16 << 10 };

typedef struct cop_stream {
  cop_context *context;
  bool shared;   /* by all ranks, which makes each function collective; else it is all here */
  int64_t start; /* of this rank's stretch */
  int64_t size;
  int64_t total;
  /* The stretch is these parts, less `skip` bytes at the start. */
  const void *parts[3];
  int64_t sizes[3];
  int64_t skip;
  int64_t *starts; /* of each rank's stretch, before any was aligned; then the total */
  void *tail;
} cop_stream;

/* A stream of `prefix` and then `data`, which are borrowed. Free it in either case. */
bool cop_stream_open(cop_context *context, bool shared, const void *prefix, int64_t prefix_size,
                     const void *data, int64_t size, cop_stream *stream);

/* Makes packed bits a stretch of whole bytes. */
bool cop_values_join_bits(cop_context *context, bool shared, cop_values *values);

/* Moves the ends of the stretches to multiples of `unit`. Once for a stream. */
bool cop_stream_align(cop_stream *stream, int64_t unit);

/* Bytes of this rank's stretch: in place, or else copied to `scratch`. */
const void *cop_stream_get(const cop_stream *stream, int64_t offset, int64_t size, void *scratch);

void cop_stream_free(cop_stream *stream);

/* This rank's compressed blocks, one after the other. Free `bytes` and `sizes`. */
typedef struct cop_blocks {
  char *bytes;
  int64_t size;
  uint64_t *sizes;
  int64_t count;
} cop_blocks;

/* Compresses an aligned stream in blocks of `unit`. With `padded`, zeros fill the last one. */
cop_blocks cop_stream_compress(const cop_stream *stream, int64_t unit, bool padded,
                               const cop_write_options *options, cop_progress *progress);

#endif
