/* Compressing and expanding blocks, in the forms that VTK's compressors give them. */
#ifndef COP_CODEC_H
#define COP_CODEC_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

typedef enum cop_codec { COP_CODEC_NONE, COP_CODEC_ZLIB, COP_CODEC_LZ4, COP_CODEC_LZMA } cop_codec;

/* Such as "vtkZLibDataCompressor"; "" for none. */
const char *cop_codec_vtk_name(cop_codec codec);
bool cop_codec_find(const char *vtk_name, cop_codec *codec);

/* Room enough for any `size` bytes once they are compressed. */
int64_t cop_codec_bound(cop_codec codec, int64_t size);

/* No block expands by more than this factor, so a header that claims more is wrong. */
int64_t cop_codec_max_ratio(cop_codec codec);

/* For one thread. Set `codec`, and leave the rest zero. */
typedef struct cop_coder {
  cop_codec codec;
  int level; /* of compression: 1, the fastest, to 9; 0 means 1 */
  void *packer;
  void *unpacker;
} cop_coder;

/* Compresses less than 2 GiB into cop_codec_bound bytes. Returns the size, or -1 on failure. */
int64_t cop_coder_pack(cop_context *context, cop_coder *coder, const void *from, int64_t size,
                       void *to);

/* Fails unless the block expands to exactly `size` bytes. */
bool cop_coder_unpack(cop_context *context, cop_coder *coder, const void *from, int64_t packed_size,
                      void *to, int64_t size);

void cop_coder_free(cop_coder *coder);

COP_END_DECLS
#endif
