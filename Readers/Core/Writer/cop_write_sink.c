#include "Writer/cop_write_sink.h"

#include "Grid/cop_comm.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_values.h"

#include <inttypes.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Bytes that a thread encodes and writes at once: whole triples, which stay in its cache. */
enum { SLICE = 3 << 16, LONGEST_PRINT = 256, VALUES_PER_LINE = 6 };

static char *extend(cop_sink *sink, int64_t size) {
  if (!cop_ok(sink->context) ||
      !cop_reserve(sink->context, &sink->bytes, &sink->capacity, sink->size + size + 1, 1)) {
    return NULL;
  }
  sink->size += size;
  return sink->bytes + sink->size - size;
}

static int64_t base64_size(int64_t size) {
  return (size + 2) / 3 * 4;
}

/* Two digits for every twelve bits. */
typedef struct digit_pairs {
  char of[4096][2];
} digit_pairs;

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static void encode_base64(const uint8_t *from, int64_t size, char *to) {
  int64_t at = 0;
  if (size > (int64_t)sizeof(digit_pairs)) {
    digit_pairs pairs;
    for (int i = 0; i < 4096; ++i) {
      pairs.of[i][0] = digits[i >> 6];
      pairs.of[i][1] = digits[i & 63];
    }
    for (; at + 8 <= size; at += 6, to += 8) {
      uint64_t word = 0;
      memcpy(&word, from + at, 8);
      word = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? word : __builtin_bswap64(word);
      for (int pair = 0; pair < 4; ++pair) {
        memcpy(to + 2 * pair, pairs.of[word >> (52 - 12 * pair) & 4095], 2);
      }
    }
  }
  for (; at < size; at += 3, to += 4) {
    const uint32_t word = (uint32_t)from[at] << 16 | (at + 1 < size ? from[at + 1] << 8 : 0) |
                          (at + 2 < size ? from[at + 2] : 0);
    for (int digit = 0; digit < 4; ++digit) {
      to[digit] = (char)(at + digit <= size ? digits[word >> (18 - 6 * digit) & 63] : '=');
    }
  }
}

/* `memory` is where the stream starts in a sink that has no file. */
static void put_slice(const cop_sink *sink, const cop_stream *stream, bool base64, int64_t offset,
                      char *scratch, char *memory) {
  const int64_t size = stream->size - offset < SLICE ? stream->size - offset : SLICE;
  const void *from = cop_stream_get(stream, offset, size, scratch);
  const int64_t at = base64 ? base64_size(stream->start + offset) : stream->start + offset;
  if (base64) {
    char *text = memory ? memory + at : scratch + size;
    encode_base64(from, size, text);
    from = text;
  } else if (memory) {
    memcpy(memory + at, from, size);
  }
  if (!memory) {
    (void)cop_temp_write(sink->context, sink->temp, sink->size + at, from,
                         base64 ? base64_size(size) : size);
  }
}

static void put_stream(cop_sink *sink, const void *prefix, int64_t prefix_size, const void *data,
                       int64_t size, bool base64, cop_progress *progress) {
  cop_context *context = sink->context;
  cop_stream stream;
  if (cop_stream_open(context, sink->temp, prefix, prefix_size, data, size, &stream) && base64) {
    (void)cop_stream_align(&stream, 3);
  }
  const int64_t total = base64 ? base64_size(stream.total) : stream.total;
  char *memory = sink->temp ? NULL : extend(sink, total);
  const int64_t largest = stream.size < SLICE ? stream.size : SLICE;
#pragma omp parallel num_threads(cop_threads(context)) if (base64 && stream.size > 2 * SLICE)
  {
    char *scratch = cop_alloc(context, largest + base64_size(largest), 1);
    cop_poller poller = {.context = context};
#pragma omp for schedule(dynamic)
    for (int64_t offset = 0; offset < stream.size; offset += SLICE) {
      if (cop_ok(context)) {
        put_slice(sink, &stream, base64, offset, scratch, memory);
      }
      (void)(progress ? cop_progress_add(progress, largest) : cop_poll(&poller, largest));
    }
    free(scratch);
  }
  sink->size += sink->temp ? total : 0;
  cop_stream_free(&stream);
}

void cop_sink_put(cop_sink *sink, const void *bytes, int64_t size) {
  if (sink->temp) {
    put_stream(sink, NULL, 0, bytes, size, false, NULL);
    return;
  }
  char *to = extend(sink, size);
  if (to && size > 0) {
    memcpy(to, bytes, size);
  }
}

void cop_sink_print(cop_sink *sink, const char *format, ...) {
  char text[LONGEST_PRINT];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  cop_sink_put(sink, text, (int64_t)strlen(text));
}

/* VTK looks for the first '>' to find an array's data, and parsers turn line ends into spaces. */
void cop_sink_attribute(cop_sink *sink, const char *name, const char *value) {
  cop_sink_print(sink, " %s=\"", name);
  while (*value) {
    const size_t plain = strcspn(value, "&<>\"\t\n\r");
    cop_sink_put(sink, value, (int64_t)plain);
    value += plain;
    if (*value) {
      cop_sink_print(sink, "&#%d;", *value++);
    }
  }
  cop_sink_put(sink, "\"", 1);
}

static void print_value(cop_sink *text, const cop_values *values, int64_t i, char end) {
  if (values->bits >= 0) {
    cop_sink_print(text, "%d%c", cop_bit_get(values->data, i), end);
  } else if (cop_type_is_real(values->type)) {
    const double value = cop_value_get(values->type, values->data, i);
    cop_sink_print(text, "%.*g%c", values->type == COP_FLOAT32 ? 9 : 17, isnan(value) ? NAN : value,
                   end);
  } else if (values->type == COP_UINT64) {
    cop_sink_print(text, "%" PRIu64 "%c", ((const uint64_t *)values->data)[i], end);
  } else {
    cop_sink_print(text, "%" PRId64 "%c", (int64_t)cop_integer_get(values->type, values->data, i),
                   end);
  }
}

static void put_ascii(cop_sink *sink, const cop_values *values) {
  const int64_t count =
      values->bits >= 0 ? values->bits : values->size / (int64_t)cop_type_size(values->type);
  cop_sink text = {.context = sink->context};
  locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
  if (!plain) {
    cop_fail(sink->context, COP_NO_MEMORY, "Out of memory.");
    return;
  }
  locale_t usual = uselocale(plain);
  cop_poller poller = {.context = sink->context};
  for (int64_t i = 0; i < count && cop_poll(&poller, 1) && cop_ok(sink->context); ++i) {
    print_value(&text, values, i, (i + 1) % VALUES_PER_LINE == 0 ? '\n' : ' ');
  }
  uselocale(usual);
  freelocale(plain);
  put_stream(sink, NULL, 0, text.bytes, text.size, false, sink->progress);
  free(text.bytes);
}

/* Uncompressed data follow their size in one run of base64. Compressed blocks and the table before
 * them are a run each. */
static void put_binary(cop_sink *sink, cop_values *values, bool base64) {
  cop_context *context = sink->context;
  const bool leads = !sink->temp || cop_rank(context) == 0;
  cop_stream stream;
  (void)cop_values_join_bits(context, sink->temp, values);
  (void)cop_stream_open(context, sink->temp, NULL, 0, values->data, values->size, &stream);
  const uint64_t total = (uint64_t)stream.total;
  if (sink->options->codec == COP_CODEC_NONE) {
    put_stream(sink, &total, leads ? sizeof total : 0, values->data, values->size, base64,
               sink->progress);
  } else if (cop_stream_align(&stream, COP_BLOCK_SIZE)) {
    const cop_blocks blocks =
        cop_stream_compress(&stream, COP_BLOCK_SIZE, false, sink->options, sink->progress);
    const uint64_t header[3] = {(total + COP_BLOCK_SIZE - 1) / COP_BLOCK_SIZE, COP_BLOCK_SIZE,
                                total % COP_BLOCK_SIZE};
    put_stream(sink, header, leads ? sizeof header : 0, blocks.sizes,
               blocks.count * (int64_t)sizeof *blocks.sizes, base64, NULL);
    put_stream(sink, NULL, 0, blocks.bytes, blocks.size, base64, NULL);
    free(blocks.bytes);
    free(blocks.sizes);
  }
  cop_stream_free(&stream);
}

void cop_sink_values(cop_sink *sink, cop_values *values) {
  if (cop_ok(sink->context) && sink->options->mode == COP_XML_ASCII) {
    put_ascii(sink, values);
  } else if (cop_ok(sink->context)) {
    put_binary(sink, values, sink->options->mode == COP_XML_BINARY);
  }
  free(values->owned);
  *values = (cop_values){0};
}
