#include "Triage/cop_score.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

#ifdef COP_HAS_FPZIP
#include <fpzip.h>

static int64_t by_fpzip(const void *values, cop_type type, const int64_t size[3], void *room,
                        int64_t bytes) {
  FPZ *stream = fpzip_write_to_buffer(room, (size_t)bytes);
  stream->type = type == COP_FLOAT32 ? FPZIP_TYPE_FLOAT : FPZIP_TYPE_DOUBLE;
  stream->prec = 0;
  stream->nx = (int)size[0];
  stream->ny = (int)size[1];
  stream->nz = (int)size[2];
  stream->nf = 1;
  const size_t packed = fpzip_write(stream, values);
  fpzip_write_close(stream);
  return (int64_t)packed;
}
#else
#define by_fpzip NULL
#endif

#ifdef COP_HAS_ZFP
#include <zfp.h>

static int64_t by_zfp(const void *values, cop_type type, const int64_t size[3], void *room,
                      int64_t bytes) {
  size_t sizes[3] = {1, 1, 1};
  int dimension = 0;
  for (int axis = 0; axis < 3; ++axis) {
    sizes[dimension] = (size_t)size[axis];
    dimension += size[axis] > 1;
  }
  const zfp_type real = type == COP_FLOAT32 ? zfp_type_float : zfp_type_double;
  zfp_field *field = dimension == 3
                         ? zfp_field_3d((void *)values, real, sizes[0], sizes[1], sizes[2])
                     : dimension == 2 ? zfp_field_2d((void *)values, real, sizes[0], sizes[1])
                                      : zfp_field_1d((void *)values, real, sizes[0]);
  bitstream *bits = stream_open(room, (size_t)bytes);
  zfp_stream *stream = zfp_stream_open(bits);
  size_t packed = 0;
  if (field && bits && stream) {
    zfp_stream_set_reversible(stream);
    packed =
        zfp_stream_maximum_size(stream, field) <= (size_t)bytes ? zfp_compress(stream, field) : 0;
  }
  zfp_stream_close(stream);
  stream_close(bits);
  zfp_field_free(field);
  return (int64_t)packed;
}
#else
#define by_zfp NULL
#endif

#ifdef COP_HAS_LZ4
#include <lz4.h>

static int64_t by_lz4(const void *values, cop_type type, const int64_t size[3], void *room,
                      int64_t bytes) {
  return LZ4_compress_default(
      values, room, (int)(size[0] * size[1] * size[2] * (int64_t)cop_type_size(type)), (int)bytes);
}
#else
#define by_lz4 NULL
#endif

/* Each returns 0 on failure. */
static int64_t (*const PACKERS[])(const void *values, cop_type type, const int64_t size[3],
                                  void *room, int64_t bytes) = {by_fpzip, by_zfp, by_lz4};

bool cop_packer_exists(cop_metric metric) {
  return PACKERS[metric - COP_METRIC_FPZIP] != NULL;
}

int64_t cop_packed_size(cop_context *context, cop_metric metric, const void *values, cop_type type,
                        const int64_t size[3]) {
  int64_t bytes = (int64_t)cop_type_size(type);
  for (int axis = 0; axis < 3; ++axis) {
    bytes *= size[axis] > 1 ? size[axis] + 3 : 1; /* zfp pads to blocks of 4 */
  }
  bytes = 2 * bytes + 1024;
  void *room = bytes < INT32_MAX ? cop_alloc(context, bytes, 1) : NULL;
  const int64_t packed =
      room ? PACKERS[metric - COP_METRIC_FPZIP](values, type, size, room, bytes) : 0;
  if (packed <= 0) {
    cop_fail(context, COP_BAD_INPUT,
             "A block could not be compressed; one may have about 1 GiB at most.");
  }
  free(room);
  return packed;
}
