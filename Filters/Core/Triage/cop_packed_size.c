#include "Triage/cop_score.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

#ifdef COP_HAS_FPZIP
#include <fpzip.h>
#endif
#ifdef COP_HAS_LZ4
#include <lz4.h>
#endif

/* A block, and the room for its compressed bytes. */
typedef struct packing {
  const cop_zfp *zfp;
  const void *values;
  cop_type type;
  const int64_t *size;
  void *room;
  int64_t bytes;
} packing;

#ifdef COP_HAS_FPZIP
static int64_t by_fpzip(const packing *job) {
  FPZ *stream = fpzip_write_to_buffer(job->room, (size_t)job->bytes);
  stream->type = job->type == COP_FLOAT32 ? FPZIP_TYPE_FLOAT : FPZIP_TYPE_DOUBLE;
  stream->prec = 0;
  stream->nx = (int)job->size[0];
  stream->ny = (int)job->size[1];
  stream->nz = (int)job->size[2];
  stream->nf = 1;
  const size_t packed = fpzip_write(stream, job->values);
  fpzip_write_close(stream);
  return (int64_t)packed;
}
#else
#define by_fpzip NULL
#endif

#ifdef COP_HAS_ZFP
static int64_t by_zfp(const packing *job) {
  return cop_zfp_pack(job->zfp, job->values, job->type, job->size, job->room, job->bytes);
}
#else
#define by_zfp NULL
#endif

#ifdef COP_HAS_LZ4
static int64_t by_lz4(const packing *job) {
  const int64_t count = job->size[0] * job->size[1] * job->size[2];
  return LZ4_compress_default(job->values, job->room,
                              (int)(count * (int64_t)cop_type_size(job->type)), (int)job->bytes);
}
#else
#define by_lz4 NULL
#endif

/* Each returns 0 on failure. */
static int64_t (*const PACKERS[])(const packing *job) = {by_fpzip, by_zfp, by_lz4};

bool cop_packer_exists(cop_metric metric) {
  return PACKERS[metric - COP_METRIC_FPZIP] != NULL;
}

int64_t cop_packed_size(cop_context *context, cop_metric metric, const cop_zfp *zfp,
                        const void *values, cop_type type, const int64_t size[3]) {
  int64_t bytes = (int64_t)cop_type_size(type);
  for (int axis = 0; axis < 3; ++axis) {
    bytes *= size[axis] > 1 ? size[axis] + 3 : 1; /* zfp pads to blocks of 4 */
  }
  bytes = 2 * bytes + 1024;
  void *room = bytes < INT32_MAX ? cop_alloc(context, bytes, 1) : NULL;
  const int64_t packed =
      room ? PACKERS[metric - COP_METRIC_FPZIP](&(packing){zfp, values, type, size, room, bytes})
           : 0;
  if (packed <= 0) {
    cop_fail(context, COP_BAD_INPUT,
             "A block could not be compressed; one may have about 1 GiB at most.");
  }
  free(room);
  return packed;
}
