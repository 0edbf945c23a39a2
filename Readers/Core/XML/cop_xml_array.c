/* Plain bytes follow one word, their number. Compressed bytes follow a header of words: the number
 * of blocks, their expanded size, that of the last or 0, and each block's stored size. In base64
 * that header is encoded apart from the blocks. */
#include "XML/cop_xml_array.h"

#include "Grid/cop_memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { READ_AHEAD = 512, DIRECT_READ = 16 << 10, PIECE = 3 << 15 };

static bool refuse_short(cop_worker *worker, const cop_xml_array *array) {
  return cop_blob_refuse(worker->context, &array->blob,
                         "is truncated or damaged: it declares more data than there is.");
}

const uint8_t *cop_xml_array_view(cop_worker *worker, const cop_xml_array *array, int64_t at,
                                  int64_t size) {
  if (at > array->end || size > array->end - at) {
    refuse_short(worker, array);
    return NULL;
  }
  return array->copy.bytes ? array->copy.bytes + at
                           : cop_worker_view(worker, array->blob.path, at, size, READ_AHEAD);
}

/* One more than each digit's value, so that zero marks the other characters. */
// clang-format off
static const uint8_t digits[256] = {
    ['A'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13,
    ['N'] = 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26,
    ['a'] = 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39,
    ['n'] = 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52,
    ['0'] = 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, ['+'] = 63, ['/'] = 64};
// clang-format on

static uint8_t decode_one(const uint8_t *text, int64_t at, uint32_t *wrong) {
  const uint8_t *pair = text + at / 3 * 4 + at % 3;
  const uint32_t bits = (digits[pair[0]] - 1U) << 6 | (digits[pair[1]] - 1U);
  *wrong |= bits >> 12;
  return bits >> (4 - 2 * (at % 3));
}

/* Decodes `size` bytes, after the first `skip`, which are fewer than 3. */
static bool decode(const uint8_t *text, int64_t skip, int64_t size, uint8_t *__restrict to) {
  const int64_t end = skip + size;
  uint32_t wrong = 0;
  int64_t at = skip;
  for (; at < end && at % 3; ++at) {
    *to++ = decode_one(text, at, &wrong);
  }
  for (const uint8_t *quad = text + at / 3 * 4; at + 3 <= end; quad += 4, at += 3, to += 3) {
    const uint32_t bits = (digits[quad[0]] - 1U) << 18 | (digits[quad[1]] - 1U) << 12 |
                          (digits[quad[2]] - 1U) << 6 | (digits[quad[3]] - 1U);
    wrong |= bits >> 24;
    to[0] = bits >> 16;
    to[1] = bits >> 8;
    to[2] = bits;
  }
  for (; at < end; ++at) {
    *to++ = decode_one(text, at, &wrong);
  }
  return !wrong;
}

/* What `size` bytes take in the file. */
static int64_t stored_size(const cop_xml_array *array, int64_t size) {
  return array->form == COP_XML_BASE64 ? (size + 2) / 3 * 4 : size;
}

/* Reads bytes of the stream that begins at `start`. */
static bool read_stream(cop_worker *worker, const cop_xml_array *array, int64_t start, int64_t at,
                        int64_t size, uint8_t *to) {
  if (array->form == COP_XML_RAW && size >= DIRECT_READ) {
    const cop_file *file = cop_worker_open(worker, array->blob.path);
    return file && cop_file_read(worker->context, file, start + at, size, to);
  }
  const bool raw = array->form == COP_XML_RAW;
  for (const int64_t end = at + size; at < end; at += PIECE, to += PIECE) {
    const int64_t count = end - at < PIECE ? end - at : PIECE;
    const int64_t skip = raw ? 0 : at % 3;
    const uint8_t *stored = cop_xml_array_view(worker, array, start + stored_size(array, at - skip),
                                               stored_size(array, skip + count));
    if (!stored) {
      return false;
    }
    if (raw) {
      memcpy(to, stored, count);
    } else if (!decode(stored, skip, count, to)) {
      return cop_blob_refuse(worker->context, &array->blob,
                             "is truncated or damaged: it is not valid base64.");
    }
  }
  return true;
}

/* Reads words of the header. One of 2^62 or more reads as 2^62. */
static bool read_words(cop_worker *worker, const cop_xml_array *array, int64_t first, int64_t count,
                       int64_t *words) {
  const int word = array->encoding.word;
  uint8_t *bytes = (uint8_t *)words;
  if (!read_stream(worker, array, array->start, first * word, count * word, bytes)) {
    return false;
  }
  if (array->encoding.swapped) {
    cop_swap_bytes(bytes, count * word, word);
  }
  for (int64_t w = count - 1; w >= 0; --w) {
    uint32_t narrow = 0;
    uint64_t wide = 0;
    memcpy(word == 4 ? (void *)&narrow : (void *)&wide, bytes + w * word, word);
    words[w] = wide >> 62 ? INT64_C(1) << 62 : (int64_t)(wide | narrow);
  }
  return true;
}

static void set_end(cop_worker *worker, cop_xml_array *array, int64_t size) {
  if (size > array->end ||
      (array->data_end = array->data_start + stored_size(array, array->data_skip + size)) >
          array->end) {
    refuse_short(worker, array);
  }
}

static void open_plain(cop_worker *worker, cop_xml_array *array) {
  if (!read_words(worker, array, 0, 1, &array->blob.size)) {
    return;
  }
  /* VTK encodes the word and the bytes as one stream, and other programs as two. */
  const int64_t after = array->start + stored_size(array, array->encoding.word);
  const int64_t padding = array->start + (4 * array->encoding.word + 2) / 3;
  const uint8_t *pad =
      array->form == COP_XML_RAW ? NULL : cop_xml_array_view(worker, array, padding, 1);
  const bool apart = array->form == COP_XML_RAW || (pad && *pad == '=');
  array->data_start = apart ? after : array->start;
  array->data_skip = apart ? 0 : array->encoding.word;
  set_end(worker, array, array->blob.size);
}

static void open_blocks(cop_worker *worker, cop_xml_array *array) {
  int64_t head[3] = {0};
  if (!read_words(worker, array, 0, 3, head)) {
    return;
  }
  const int64_t blocks = head[0];
  if (blocks > (array->end - array->start) / array->encoding.word - 3) {
    refuse_short(worker, array);
    return;
  }
  int64_t *starts = array->block_starts = cop_alloc(worker->context, blocks + 1, sizeof *starts);
  if (!starts || !read_words(worker, array, 3, blocks, starts + 1)) {
    return;
  }
  starts[0] = 0;
  const int64_t ratio = cop_codec_max_ratio(array->encoding.codec);
  for (int64_t b = 0; b < blocks; ++b) {
    const int64_t size = b + 1 == blocks && head[2] > 0 ? head[2] : head[1];
    if (starts[b + 1] > array->end - starts[b]) {
      refuse_short(worker, array);
      return;
    }
    if (size == 0 || size > head[1] || size > starts[b + 1] * ratio) {
      cop_blob_refuse(worker->context, &array->blob,
                      "is damaged: a block of %" PRId64 " bytes cannot expand to %" PRId64 ".",
                      starts[b + 1], size);
      return;
    }
    starts[b + 1] += starts[b];
    array->blob.size += size;
  }
  array->blob.block_size = blocks > 1 ? head[1] : array->blob.size;
  array->data_start = array->start + stored_size(array, (3 + blocks) * array->encoding.word);
  set_end(worker, array, starts[blocks]);
}

/* The last byte of an array of bits may be padded with anything. */
static void count_values(cop_xml_array *array) {
  cop_blob *blob = &array->blob;
  if (array->form != COP_XML_TEXT) {
    blob->count =
        blob->kind == COP_BITS ? 8 * blob->size : blob->size / (int64_t)cop_type_size(blob->type);
  }
  if (blob->kind == COP_BITS && array->tuples >= 0 && blob->components == 1 &&
      array->tuples < blob->count) {
    blob->count = array->tuples;
  }
}

static void open_array(cop_worker *worker, cop_blob *blob) {
  cop_xml_array *array = (cop_xml_array *)blob;
  free(array->block_starts);
  array->block_starts = NULL;
  blob->size = blob->block_size = array->data_skip = 0;
  blob->swapped = array->form != COP_XML_TEXT && array->encoding.swapped;
  if (array->start < 0) {
    cop_blob_refuse(worker->context, blob, "is appended, but has no offset, or no AppendedData.");
  } else if (array->form == COP_XML_TEXT) {
    cop_xml_array_parse(worker, array);
  } else if (array->start == array->end && !array->appended) {
    array->data_end = array->end;
  } else if (array->encoding.codec == COP_CODEC_NONE) {
    open_plain(worker, array);
  } else {
    open_blocks(worker, array);
  }
  if (cop_ok(worker->context)) {
    count_values(array);
  }
}

static void read_array(cop_worker *worker, const cop_blob *blob, int64_t at, int64_t size,
                       void *to) {
  const cop_xml_array *array = (const cop_xml_array *)blob;
  if (blob->block_size == 0) {
    (void)read_stream(worker, array, array->data_start, array->data_skip + at, size, to);
    return;
  }
  const int64_t *start = array->block_starts + at / blob->block_size;
  const int64_t packed_size = start[1] - start[0];
  uint8_t *packed = cop_buffer_room(worker->context, &worker->packed, packed_size);
  if (packed && read_stream(worker, array, array->data_start, *start, packed_size, packed)) {
    (void)cop_worker_unpack(worker, blob, array->encoding.codec, packed, packed_size, to, size);
  }
}

static void free_array(cop_blob *blob) {
  cop_xml_array *array = (cop_xml_array *)blob;
  free(array->block_starts);
  free(array->copy.bytes);
}

const cop_blob_methods cop_xml_array_methods = {open_array, read_array, free_array};
