#include "Common/cop_codec.h"

#include <inttypes.h>
#include <lz4.h>
#include <lz4hc.h>
#include <lzma.h>
#include <string.h>
#include <zlib.h>

#ifdef COP_HAS_LIBDEFLATE
#include <libdeflate.h>
#endif

/* LZMA's strongest preset needs 65 MiB to expand. */
enum { LZMA_MEMORY = 128 << 20 };

static const struct {
  const char *vtk_name;
  const char *label;
  int64_t max_ratio;
} codecs[] = {{"", "plain", 1},
              {"vtkZLibDataCompressor", "zlib", 1040},
              {"vtkLZ4DataCompressor", "LZ4", 260},
              {"vtkLZMADataCompressor", "LZMA", 8000}};

const char *cop_codec_vtk_name(cop_codec codec) {
  return codecs[codec].vtk_name;
}

bool cop_codec_find(const char *vtk_name, cop_codec *codec) {
  for (cop_codec c = COP_CODEC_NONE; c <= COP_CODEC_LZMA; ++c) {
    if (strcmp(vtk_name, codecs[c].vtk_name) == 0) {
      *codec = c;
      return true;
    }
  }
  return false;
}

int64_t cop_codec_bound(cop_codec codec, int64_t size) {
  return codec == COP_CODEC_NONE ? size : size + size / 128 + 256;
}

int64_t cop_codec_max_ratio(cop_codec codec) {
  return codecs[codec].max_ratio;
}

/* These return the size of their result, and 0 or less on failure. */
#ifdef COP_HAS_LIBDEFLATE
static int64_t zlib_pack(cop_coder *coder, int level, const void *from, size_t size, void *to,
                         size_t room) {
  if (!coder->packer) {
    coder->packer = libdeflate_alloc_compressor(level);
  }
  return coder->packer ? (int64_t)libdeflate_zlib_compress(coder->packer, from, size, to, room) : 0;
}

static int64_t zlib_unpack(cop_coder *coder, const void *from, size_t size, void *to, size_t room) {
  if (!coder->unpacker) {
    coder->unpacker = libdeflate_alloc_decompressor();
  }
  const bool done = coder->unpacker && libdeflate_zlib_decompress(coder->unpacker, from, size, to,
                                                                  room, NULL) == LIBDEFLATE_SUCCESS;
  return done ? (int64_t)room : -1;
}

void cop_coder_free(cop_coder *coder) {
  libdeflate_free_compressor(coder->packer);
  libdeflate_free_decompressor(coder->unpacker);
  coder->packer = coder->unpacker = NULL;
}
#else
static int64_t zlib_pack(cop_coder *coder, int level, const void *from, size_t size, void *to,
                         size_t room) {
  (void)coder;
  uLongf packed = room;
  return compress2(to, &packed, from, size, level) == Z_OK ? (int64_t)packed : 0;
}

static int64_t zlib_unpack(cop_coder *coder, const void *from, size_t size, void *to, size_t room) {
  (void)coder;
  uLongf unpacked = room;
  return uncompress(to, &unpacked, from, size) == Z_OK ? (int64_t)unpacked : -1;
}

void cop_coder_free(cop_coder *coder) {
  (void)coder;
}
#endif

static int64_t lzma_pack(int level, const void *from, size_t size, void *to, size_t room) {
  lzma_options_lzma options;
  (void)lzma_lzma_preset(&options, (uint32_t)level);
  /* Clearing a dictionary larger than the block would take most of the time. */
  if (options.dict_size > size) {
    options.dict_size = size > LZMA_DICT_SIZE_MIN ? (uint32_t)size : LZMA_DICT_SIZE_MIN;
  }
  lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, NULL}};
  size_t packed = 0;
  const lzma_ret result =
      lzma_stream_buffer_encode(filters, LZMA_CHECK_CRC32, NULL, from, size, to, &packed, room);
  return result == LZMA_OK ? (int64_t)packed : 0;
}

static int64_t lzma_unpack(const void *from, size_t size, void *to, size_t room) {
  uint64_t memory = LZMA_MEMORY;
  size_t used = 0;
  size_t unpacked = 0;
  const lzma_ret result =
      lzma_stream_buffer_decode(&memory, 0, NULL, from, &used, size, to, &unpacked, room);
  return result == LZMA_OK ? (int64_t)unpacked : -1;
}

int64_t cop_coder_pack(cop_context *context, cop_coder *coder, const void *from, int64_t size,
                       void *to) {
  const int level = coder->level < 1 ? 1 : coder->level > 9 ? 9 : coder->level;
  const int64_t room = cop_codec_bound(coder->codec, size);
  int64_t packed = 0;
  if (coder->codec == COP_CODEC_NONE) {
    memcpy(to, from, size);
    return size;
  }
  if (coder->codec == COP_CODEC_ZLIB) {
    packed = zlib_pack(coder, level, from, size, to, room);
  } else if (coder->codec == COP_CODEC_LZMA) {
    packed = lzma_pack(level, from, size, to, room);
  } else if (room <= INT32_MAX) {
    packed = level < LZ4HC_CLEVEL_MIN ? LZ4_compress_default(from, to, (int)size, (int)room)
                                      : LZ4_compress_HC(from, to, (int)size, (int)room, level);
  }
  if (packed <= 0) {
    cop_fail(context, COP_NO_MEMORY, "Out of memory for %s compression.",
             codecs[coder->codec].label);
    return -1;
  }
  return packed;
}

bool cop_coder_unpack(cop_context *context, cop_coder *coder, const void *from, int64_t packed_size,
                      void *to, int64_t size) {
  int64_t unpacked = -1;
  if (coder->codec == COP_CODEC_ZLIB) {
    unpacked = zlib_unpack(coder, from, packed_size, to, size);
  } else if (coder->codec == COP_CODEC_LZMA) {
    unpacked = lzma_unpack(from, packed_size, to, size);
  } else if (coder->codec == COP_CODEC_LZ4 && packed_size <= INT32_MAX && size <= INT32_MAX) {
    unpacked = LZ4_decompress_safe(from, to, (int)packed_size, (int)size);
  } else if (coder->codec == COP_CODEC_NONE && packed_size == size) {
    memcpy(to, from, size);
    unpacked = size;
  }
  if (unpacked != size) {
    cop_fail(context, COP_BAD_INPUT,
             "A block of %s data is damaged: it does not expand to %" PRId64 " bytes.",
             codecs[coder->codec].label, size);
  }
  return unpacked == size;
}
