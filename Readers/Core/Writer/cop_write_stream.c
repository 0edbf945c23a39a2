#include "Writer/cop_write_stream.h"

#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCKS_AT_ONCE = 16 };

static int64_t least(int64_t a, int64_t b) {
  return a < b ? a : b;
}

/* The sum of `mine` over the ranks before each, and over all. The caller frees them. */
static int64_t *starts_of(cop_context *context, int64_t mine) {
  const int ranks = cop_rank_count(context);
  int64_t *starts = cop_alloc_zeroed(context, ranks + 1, sizeof *starts);
  int64_t *sizes = cop_gather_all(context, &mine, sizeof mine);
  for (int rank = 0; starts && sizes && rank < ranks; ++rank) {
    starts[rank + 1] = starts[rank] + sizes[rank];
  }
  free(sizes);
  return starts;
}

bool cop_stream_open(cop_context *context, bool shared, const void *prefix, int64_t prefix_size,
                     const void *data, int64_t size, cop_stream *stream) {
  *stream = (cop_stream){.context = context,
                         .shared = shared && cop_rank_count(context) > 1,
                         .size = prefix_size + size,
                         .total = prefix_size + size,
                         .parts = {prefix, data},
                         .sizes = {prefix_size, size}};
  if (stream->shared && (stream->starts = starts_of(context, stream->size))) {
    stream->start = stream->starts[cop_rank(context)];
    stream->total = stream->starts[cop_rank_count(context)];
  }
  return cop_ok(context);
}

bool cop_values_join_bits(cop_context *context, bool shared, cop_values *values) {
  if (values->bits < 0 || !shared || cop_rank_count(context) == 1) {
    return cop_ok(context);
  }
  const int me = cop_rank(context);
  int64_t *starts = starts_of(context, values->bits);
  uint8_t *bytes = cop_alloc_zeroed(context, values->size + 3, 1);
  if (starts && bytes) {
    cop_bits_merge(bytes, starts[me] % 8, values->data, 0, values->bits);
  }
  uint8_t *firsts = cop_gather_all(context, bytes ? bytes : &(uint8_t){0}, 1);
  if (firsts && starts && bytes) {
    const int64_t last = starts[me + 1] / 8;
    for (int rank = me + 1; rank < cop_rank_count(context) && starts[rank] / 8 == last; ++rank) {
      bytes[last - starts[me] / 8] |= firsts[rank];
    }
    values->data = bytes + (starts[me] % 8 != 0);
    values->size = cop_bits_bytes(starts[me + 1]) - cop_bits_bytes(starts[me]);
  }
  free(values->owned);
  values->owned = bytes;
  free(firsts);
  free(starts);
  return cop_ok(context);
}

const void *cop_stream_get(const cop_stream *stream, int64_t offset, int64_t size, void *scratch) {
  offset += stream->skip;
  int64_t done = 0;
  for (int part = 0; part < 3 && done < size; ++part) {
    if (offset < stream->sizes[part]) {
      const char *from = (const char *)stream->parts[part] + offset;
      const int64_t length = least(size - done, stream->sizes[part] - offset);
      if (length == size) {
        return from;
      }
      memcpy((char *)scratch + done, from, length);
      done += length;
      offset += length;
    }
    offset -= stream->sizes[part];
  }
  return scratch;
}

/* What a rank has of a unit that starts before its stretch. */
static int64_t head_of(const cop_stream *stream, int rank, int64_t unit) {
  const int64_t start = stream->starts[rank];
  return least((unit - start % unit) % unit, stream->starts[rank + 1] - start);
}

bool cop_stream_align(cop_stream *stream, int64_t unit) {
  cop_context *context = stream->context;
  if (!stream->shared || !cop_ok(context)) {
    return cop_ok(context);
  }
  const int64_t head = head_of(stream, cop_rank(context), unit);
  char *tail = stream->tail = cop_alloc(context, unit, 1);
  cop_mail mail = {0};
  if (head > 0 && tail) {
    int owner = cop_rank(context);
    while (stream->starts[owner] > stream->start / unit * unit) {
      --owner;
    }
    (void)cop_mail_write(context, &mail, owner, cop_stream_get(stream, 0, head, tail), head);
  }
  (void)cop_exchange(context, &mail);
  for (int64_t i = 0; tail && i < mail.count; ++i) {
    const int64_t size = head_of(stream, mail.letters[i].rank, unit);
    memcpy(tail + stream->sizes[2], mail.letters[i].data, size);
    stream->sizes[2] += size;
  }
  cop_mail_free(&mail);
  stream->parts[2] = tail;
  stream->skip = head;
  stream->start += head;
  stream->size += stream->sizes[2] - head;
  return cop_ok(context);
}

void cop_stream_free(cop_stream *stream) {
  free(stream->starts);
  free(stream->tail);
  *stream = (cop_stream){0};
}

static int64_t compress_block(const cop_stream *stream, int64_t block, int64_t unit, bool padded,
                              cop_coder *coder, char *scratch, char *to) {
  int64_t size = least(unit, stream->size - block * unit);
  const void *from = cop_stream_get(stream, block * unit, size, scratch);
  if (padded && size < unit) {
    from = memmove(scratch, from, size);
    memset(scratch + size, 0, unit - size);
    size = unit;
  }
  const int64_t packed = cop_coder_pack(stream->context, coder, from, size, to);
  return packed < 0 ? 0 : packed;
}

/* Each group of blocks was packed at the start of its own room. */
static void close_gaps(cop_blocks *blocks, int64_t room) {
  for (int64_t first = 0; first < blocks->count; first += BLOCKS_AT_ONCE) {
    int64_t size = 0;
    for (int64_t b = first; b < least(first + BLOCKS_AT_ONCE, blocks->count); ++b) {
      size += (int64_t)blocks->sizes[b];
    }
    if (blocks->size != first * room) {
      memmove(blocks->bytes + blocks->size, blocks->bytes + first * room, size);
    }
    blocks->size += size;
  }
}

cop_blocks cop_stream_compress(const cop_stream *stream, int64_t unit, bool padded,
                               const cop_write_options *options, cop_progress *progress) {
  cop_context *context = stream->context;
  const int64_t count = (stream->size + unit - 1) / unit;
  const int64_t largest = padded ? unit : least(unit, stream->size);
  const int64_t room = cop_codec_bound(options->codec, largest);
  cop_blocks blocks = {.bytes = cop_alloc(context, count, room),
                       .sizes = cop_alloc_zeroed(context, count, sizeof(uint64_t))};
  blocks.count = blocks.bytes && blocks.sizes ? count : 0;
#pragma omp parallel num_threads(cop_threads(context)) if (count > BLOCKS_AT_ONCE)
  {
    cop_coder coder = {.codec = options->codec, .level = options->compression_level};
    char *scratch = cop_alloc(context, largest, 1);
    cop_poller poller = {.context = context};
#pragma omp for schedule(dynamic)
    for (int64_t first = 0; first < blocks.count; first += BLOCKS_AT_ONCE) {
      char *to = blocks.bytes + first * room;
      for (int64_t b = first; b < least(first + BLOCKS_AT_ONCE, count) && cop_ok(context); ++b) {
        blocks.sizes[b] = compress_block(stream, b, unit, padded, &coder, scratch, to);
        to += blocks.sizes[b];
      }
      const int64_t size = least(BLOCKS_AT_ONCE * unit, stream->size - first * unit);
      (void)(progress ? cop_progress_add(progress, size) : cop_poll(&poller, size));
    }
    free(scratch);
    cop_coder_free(&coder);
  }
  close_gaps(&blocks, room);
  return blocks;
}
