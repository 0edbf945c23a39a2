#include "Stored/cop_blob.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_values.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A thread takes about a batch of bytes at a time, and an extent counts as some more. */
enum { BATCH = 512 << 10, EXTENT_COST = 1024 };

uint8_t *cop_buffer_room(cop_context *context, cop_buffer *buffer, int64_t size) {
  const bool fits = cop_reserve(context, &buffer->bytes, &buffer->capacity, size + 1, 1);
  return fits ? buffer->bytes : NULL;
}

const cop_file *cop_worker_open(cop_worker *worker, const char *path) {
  if (worker->path != path) {
    cop_file_close(&worker->file);
    worker->window_size = 0;
    worker->path =
        cop_file_open(worker->context, path, worker->bytes_read, &worker->file) ? path : NULL;
  }
  return worker->path ? &worker->file : NULL;
}

const uint8_t *cop_worker_view(cop_worker *worker, const char *path, int64_t at, int64_t size,
                               int64_t ahead) {
  const cop_file *file = cop_worker_open(worker, path);
  if (!file || !cop_file_has(worker->context, file, at, size)) {
    return NULL;
  }
  const int64_t end = worker->window_at + worker->window_size;
  if (worker->window_size > 0 && at >= worker->window_at && at + size <= end) {
    return worker->window.bytes + (at - worker->window_at);
  }
  ahead = ahead < file->size - at ? ahead : file->size - at;
  size = size > ahead ? size : ahead;
  worker->window_size = 0;
  if (!cop_buffer_room(worker->context, &worker->window, size) ||
      !cop_file_read(worker->context, file, at, size, worker->window.bytes)) {
    return NULL;
  }
  worker->window_at = at;
  worker->window_size = size;
  return worker->window.bytes;
}

bool cop_worker_unpack(cop_worker *worker, const cop_blob *blob, cop_codec codec, const void *from,
                       int64_t packed_size, void *to, int64_t size) {
  if (worker->coder.codec != codec) {
    cop_coder_free(&worker->coder);
    worker->coder = (cop_coder){.codec = codec};
  }
  cop_context own = {0};
  return cop_coder_unpack(&own, &worker->coder, from, packed_size, to, size) ||
         cop_blob_refuse(worker->context, blob, "cannot be expanded. %s", own.message);
}

void cop_worker_free(cop_worker *worker) {
  cop_file_close(&worker->file);
  cop_coder_free(&worker->coder);
  free(worker->window.bytes);
  free(worker->packed.bytes);
  free(worker->block.bytes);
}

bool cop_blob_refuse(cop_context *context, const cop_blob *blob, const char *format, ...) {
  char cause[COP_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  return cop_file_refuse(context, blob->path, "Array '%.200s' %s", blob->name, cause);
}

bool cop_blob_open(cop_worker *worker, cop_blob *blob) {
  if (!blob->is_open && cop_ok(worker->context)) {
    blob->methods->open(worker, blob);
    blob->is_open = true;
  }
  return cop_ok(worker->context);
}

void cop_blob_rest(cop_blob *blob) {
  if (blob->memory) {
    free(blob->memory);
    blob->memory = NULL;
    blob->is_open = false;
  }
}

bool cop_blob_has(cop_worker *worker, cop_blob *blob, int64_t first, int64_t count) {
  if (cop_blob_open(worker, blob) &&
      (first < 0 || count < 0 || first > blob->count || count > blob->count - first)) {
    cop_blob_refuse(worker->context, blob,
                    "is too short: it has %" PRId64 " values, but %" PRId64
                    " are expected from value %" PRId64 ".",
                    blob->count, count, first);
  }
  return cop_ok(worker->context);
}

static const uint8_t *kept_block(cop_worker *worker, const cop_blob *blob, int64_t at,
                                 int64_t size) {
  if (worker->block_blob != blob || worker->block_at != at) {
    if (!cop_buffer_room(worker->context, &worker->block, size)) {
      return NULL;
    }
    blob->methods->read(worker, blob, at, size, worker->block.bytes);
    worker->block_blob = blob;
    worker->block_at = at;
  }
  return cop_ok(worker->context) ? worker->block.bytes : NULL;
}

/* Whole blocks expand straight to their place. */
static void read_blocks(cop_worker *worker, const cop_extent *extent) {
  const cop_blob *blob = extent->blob;
  const int64_t end = extent->at + extent->size;
  for (int64_t at = extent->at; at < end && cop_ok(worker->context);) {
    const int64_t start = at - at % blob->block_size;
    const int64_t whole =
        blob->size - start < blob->block_size ? blob->size - start : blob->block_size;
    const int64_t size = (end < start + whole ? end : start + whole) - at;
    uint8_t *to = (uint8_t *)extent->to + (at - extent->at);
    if (size == whole) {
      blob->methods->read(worker, blob, at, size, to);
    } else {
      const uint8_t *block = kept_block(worker, blob, start, whole);
      if (block) {
        memcpy(to, block + (at - start), size);
      }
    }
    at += size;
  }
}

static bool read_extent(cop_worker *worker, const cop_extent *extent) {
  const cop_blob *blob = extent->blob;
  if (extent->size == 0 || !cop_ok(worker->context)) {
    return cop_ok(worker->context);
  }
  if (blob->memory) {
    memcpy(extent->to, blob->memory + extent->at, extent->size);
  } else if (blob->block_size > 0) {
    read_blocks(worker, extent);
  } else {
    blob->methods->read(worker, blob, extent->at, extent->size, extent->to);
  }
  if (blob->swapped && cop_ok(worker->context)) {
    cop_swap_bytes(extent->to, extent->size, cop_type_size(blob->type));
  }
  return cop_ok(worker->context);
}

/* Where the extents go on: at byte `skip` of one of them. */
typedef struct mark {
  int64_t extent;
  int64_t skip;
} mark;

/* A long extent is cut between blocks, or else between tuples, and never inside a value. */
static int64_t cut_of(const cop_extent *extent, int64_t skip) {
  const cop_blob *blob = extent->blob;
  const int64_t width = (int64_t)cop_type_size(blob->type);
  const int64_t unit = blob->block_size == 0           ? width * blob->components
                       : blob->block_size % width == 0 ? blob->block_size
                                                       : blob->block_size * width;
  const int64_t cut = (extent->at + skip + BATCH + unit - 1) / unit * unit - extent->at;
  return cut < extent->size ? cut : extent->size;
}

static mark after_batch(const cop_extent *extents, int64_t count, mark from) {
  for (int64_t cost = 0; from.extent < count && cost < BATCH;) {
    const int64_t cut = cut_of(&extents[from.extent], from.skip);
    cost += cut - from.skip + EXTENT_COST;
    from = cut < extents[from.extent].size ? (mark){from.extent, cut} : (mark){from.extent + 1, 0};
  }
  return from;
}

static void read_batch(cop_worker *worker, const cop_extent *extents, mark from, mark to) {
  for (; from.extent < to.extent + (to.skip > 0); from = (mark){from.extent + 1, 0}) {
    const cop_extent *whole = &extents[from.extent];
    const int64_t end = from.extent == to.extent ? to.skip : whole->size;
    (void)read_extent(worker, &(cop_extent){whole->blob, whole->at + from.skip, end - from.skip,
                                            (char *)whole->to + from.skip});
  }
}

bool cop_extents_read(const cop_worker *worker, const cop_extent *extents, int64_t count) {
  cop_context *context = worker->context;
  mark *marks = NULL;
  int64_t capacity = 0;
  int64_t batches = 0;
  for (mark at = {0, 0}; cop_reserve(context, &marks, &capacity, batches + 1, sizeof *marks);
       at = after_batch(extents, count, at), ++batches) {
    marks[batches] = at;
    if (at.extent == count) {
      break;
    }
  }
  batches = cop_ok(context) ? batches : 0;
  cop_progress progress = cop_progress_begin(context, batches);
#pragma omp parallel num_threads(cop_threads(context)) if (batches > 1)
  {
    cop_worker own = {.context = context, .bytes_read = worker->bytes_read};
#pragma omp for schedule(dynamic)
    for (int64_t b = 0; b < batches; ++b) {
      read_batch(&own, extents, marks[b], marks[b + 1]);
      (void)cop_progress_add(&progress, 1);
    }
    cop_worker_free(&own);
  }
  free(marks);
  return cop_ok(context);
}

static uint8_t *slice_bits(cop_worker *worker, cop_slice slice, int64_t count) {
  const int64_t skip = slice.first % 8;
  const int64_t size = cop_bits_bytes(skip + count);
  uint8_t *bits = cop_alloc(worker->context, size, 1);
  uint8_t *values = cop_alloc(worker->context, count, 1);
  if (bits && values &&
      read_extent(worker, &(cop_extent){slice.blob, slice.first / 8, size, bits})) {
    for (int64_t i = 0; i < count; ++i) {
      values[i] = cop_bit_get(bits, skip + i);
    }
  }
  free(bits);
  return values;
}

static void *unless_failed(const cop_context *context, void *values) {
  if (cop_ok(context)) {
    return values;
  }
  free(values);
  return NULL;
}

void *cop_slice_values(cop_worker *worker, cop_slice slice, int64_t count) {
  if (!cop_blob_has(worker, slice.blob, slice.first, count)) {
    return NULL;
  }
  if (slice.blob->kind == COP_BITS) {
    return unless_failed(worker->context, slice_bits(worker, slice, count));
  }
  const int64_t width = (int64_t)cop_type_size(slice.blob->type);
  void *values = cop_alloc(worker->context, count, width);
  (void)read_extent(worker, &(cop_extent){slice.blob, slice.first * width, count * width, values});
  return unless_failed(worker->context, values);
}

static void *converted(cop_worker *worker, cop_slice slice, int64_t count, cop_type to) {
  const cop_blob *blob = slice.blob;
  if (blob->kind == COP_STRINGS || (to == COP_INT64 && cop_type_is_real(blob->type))) {
    cop_blob_refuse(worker->context, blob, "must hold %s.",
                    to == COP_INT64 ? "integers" : "numbers");
  }
  void *values = cop_slice_values(worker, slice, count);
  if (!values || blob->type == to) {
    return values;
  }
  void *result = cop_alloc(worker->context, count, cop_type_size(to));
  for (int64_t i = 0; result && i < count; ++i) {
    if (to == COP_INT64) {
      (void)cop_integer_set(to, result, i, cop_integer_get(blob->type, values, i));
    } else {
      ((double *)result)[i] = cop_value_get(blob->type, values, i);
    }
  }
  free(values);
  return result;
}

int64_t *cop_slice_integers(cop_worker *worker, cop_slice slice, int64_t count) {
  return converted(worker, slice, count, COP_INT64);
}

double *cop_slice_reals(cop_worker *worker, cop_slice slice, int64_t count) {
  return converted(worker, slice, count, COP_FLOAT64);
}
