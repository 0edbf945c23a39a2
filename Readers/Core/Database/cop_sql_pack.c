#include "Database/cop_sql_pack.h"

#include "Binning/cop_sample_access.h"
#include "Common/cop_codec.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* A counting sort by leaf. `ends` has a zero for each, and gets it back. Returns the ids in all. */
static int64_t sort_block(cop_context *context, const cop_array *chosen, int block, int leaf_count,
                          int64_t *ends, int64_t start, cop_sql_pieces *pieces) {
  const int32_t *leaves = chosen->data;
  const int64_t first_piece = pieces->count;
  int lowest = leaf_count;
  int highest = -1;
  for (int64_t i = 0; i < chosen->count && cop_poll_at(context, i); ++i) {
    if (leaves[i] >= 0) {
      ++ends[leaves[i]];
      lowest = leaves[i] < lowest ? leaves[i] : lowest;
      highest = leaves[i] > highest ? leaves[i] : highest;
    }
  }
  for (int leaf = lowest; leaf <= highest; ++leaf) {
    const int64_t end = start + ends[leaf];
    ends[leaf] = start < end ? start : 0;
    for (; start < end && cop_reserve(context, &pieces->items, &pieces->capacity, pieces->count + 1,
                                      sizeof(cop_sql_piece));) {
      const int64_t count = end - start < COP_PIECE_SAMPLES ? end - start : COP_PIECE_SAMPLES;
      pieces->items[pieces->count++] = (cop_sql_piece){leaf, block, start, count};
      start += count;
    }
  }
  for (int64_t i = 0; i < chosen->count && cop_poll_at(context, i); ++i) {
    if (leaves[i] >= 0) {
      pieces->ids[ends[leaves[i]]++] = i;
    }
  }
  for (int64_t p = first_piece; p < pieces->count; ++p) {
    ends[pieces->items[p].leaf] = 0;
  }
  return start;
}

void cop_sql_pieces_find(cop_context *context, const cop_array *chosen, int block_count,
                         int leaf_count, cop_sql_pieces *pieces) {
  int64_t total = 0;
  for (int b = 0; b < block_count; ++b) {
    for (int64_t i = 0; i < chosen[b].count && cop_poll_at(context, i); ++i) {
      total += ((const int32_t *)chosen[b].data)[i] >= 0;
    }
  }
  pieces->ids = cop_alloc(context, total, sizeof *pieces->ids);
  int64_t *ends = cop_alloc_zeroed(context, leaf_count, sizeof *ends);
  int64_t start = 0;
  for (int b = 0; ends && b < block_count && cop_ok(context); ++b) {
    start = sort_block(context, &chosen[b], b, leaf_count, ends, start, pieces);
  }
  free(ends);
}

static void write_blob(cop_context *context, cop_coder *coder, const void *bytes, int64_t size,
                       cop_letter *letter) {
  char *packed = coder->codec ? cop_alloc(context, cop_codec_bound(coder->codec, size), 1) : NULL;
  if (packed) {
    size = cop_coder_pack(context, coder, bytes, size, packed);
    bytes = packed;
  }
  if (cop_ok(context)) {
    const cop_sql_blob blob = {size, (int64_t)crc32_z(0, bytes, (size_t)size)};
    (void)(cop_letter_write(context, letter, &blob, sizeof blob) &&
           cop_letter_write(context, letter, bytes, size));
  }
  free(packed);
}

/* All x, then all y, then all z; as floats if that loses nothing. */
static cop_type place(const cop_samples *block, const int64_t *ids, int64_t count, double *room) {
  bool narrow = true;
  for (int64_t i = 0; i < count; ++i) {
    double at[3];
    (void)cop_samples_position(block, ids[i], at);
    for (int axis = 0; axis < 3; ++axis) {
      room[axis * count + i] = at[axis];
      narrow = narrow && fabs(at[axis]) < 1e38 && (float)at[axis] == at[axis];
    }
  }
  for (int64_t i = 0; narrow && i < 3 * count; ++i) {
    const float single = (float)room[i];
    memcpy((char *)room + i * sizeof single, &single, sizeof single);
  }
  return narrow ? COP_FLOAT32 : COP_FLOAT64;
}

static int64_t sample_size(const cop_database_options *options) {
  int64_t size = sizeof(double[3]);
  for (int v = 0; v < options->variable_count; ++v) {
    size += (int64_t)cop_field_tuple_size(&options->variables[v]);
  }
  return size;
}

static void pack_piece(cop_context *context, const cop_sql_pieces *pieces,
                       const cop_sql_piece *piece, cop_coder *coder, cop_letter *letter) {
  const cop_samples *block = &pieces->blocks[piece->block];
  const int64_t *ids = pieces->ids + piece->first;
  void *room = cop_alloc(context, piece->count, sample_size(pieces->options));
  if (!room) {
    return;
  }
  const cop_sql_head head = {piece->leaf, piece->count, place(block, ids, piece->count, room)};
  (void)cop_letter_write(context, letter, &head, sizeof head);
  write_blob(context, coder, room, 3 * piece->count * (int64_t)cop_type_size((cop_type)head.type),
             letter);
  for (int v = 0; v < pieces->options->variable_count; ++v) {
    const cop_field *like = &pieces->options->variables[v];
    if (block->fields[v].components) {
      cop_field_gather(&block->fields[v], ids, piece->count, room);
    }
    for (int64_t i = 0; !block->fields[v].components && i < piece->count * like->components; ++i) {
      cop_value_set(like->type, room, i, NAN);
    }
    write_blob(context, coder, room, piece->count * (int64_t)cop_field_tuple_size(like), letter);
  }
  free(room);
}

void cop_sql_pieces_pack(cop_context *context, cop_sql_pieces *pieces, int64_t bytes,
                         cop_mail *mail) {
  const cop_sql_piece *next = pieces->items + pieces->packed;
  int64_t count = 0;
  for (; bytes > 0 && pieces->packed < pieces->count; ++pieces->packed) {
    bytes -= next[count++].count * sample_size(pieces->options);
  }
  cop_letter *letters = cop_alloc_zeroed(context, count, sizeof *letters);
  count = letters ? count : 0;
#pragma omp parallel num_threads(cop_threads(context))
  {
    cop_coder coder = {pieces->options->scheme == COP_SCHEME_COMPRESSED ? COP_CODEC_ZLIB
                                                                        : COP_CODEC_NONE,
                       .level = 4};
    cop_poller poller = {context, 0};
#pragma omp for schedule(dynamic)
    for (int64_t p = 0; p < count; ++p) {
      if (cop_poll(&poller, next[p].count) && cop_ok(context)) {
        pack_piece(context, pieces, &next[p], &coder, &letters[p]);
      }
    }
    cop_coder_free(&coder);
  }
  for (int64_t p = 0; p < count; ++p) {
    (void)(cop_ok(context) && cop_mail_write(context, mail, 0, letters[p].data, letters[p].size));
    free(letters[p].data);
  }
  free(letters);
}
