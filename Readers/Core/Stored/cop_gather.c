#include "Stored/cop_gather.h"

#include "Grid/cop_poll.h"

#include <stdlib.h>
#include <string.h>

bool cop_stretches_add(cop_context *context, cop_stretches *list, int64_t part, int64_t first,
                       int64_t count) {
  cop_stretch *last = list->count > 0 ? &list->items[list->count - 1] : NULL;
  if (last && last->part == part && last->first + last->count == first) {
    last->count += count;
  } else if (count > 0) {
    if (!cop_reserve(context, &list->items, &list->capacity, list->count + 1, sizeof *last)) {
      return false;
    }
    list->items[list->count++] = (cop_stretch){part, first, count, list->total};
  }
  list->total += count;
  return true;
}

static int by_source(const void *a, const void *b) {
  const cop_stretch *one = a;
  const cop_stretch *other = b;
  return one->part != other->part ? (one->part > other->part) - (one->part < other->part)
                                  : (one->first > other->first) - (one->first < other->first);
}

void cop_stretches_sort(cop_stretches *list) {
  int64_t s = 1;
  while (s < list->count && by_source(&list->items[s - 1], &list->items[s]) < 0) {
    ++s;
  }
  if (s < list->count) {
    qsort(list->items, list->count, sizeof *list->items, by_source);
  }
}

/* One array across the parts. */
typedef struct gathering {
  cop_catalog *catalog;
  cop_context *context;
  const cop_stretches *list;
  int components;
  cop_slice *slices; /* for each part; without a blob where it has none, or is not needed */
} gathering;

static gathering begin(cop_catalog *catalog, const cop_stretches *list, int components) {
  cop_context *context = catalog->worker.context;
  return (gathering){catalog, context, list, components,
                     cop_alloc_zeroed(context, catalog->part_count, sizeof(cop_slice))};
}

static void end(gathering *self) {
  for (int64_t p = 0; self->slices && p < self->catalog->part_count; ++p) {
    if (self->slices[p].blob) {
      cop_blob_rest(self->slices[p].blob);
    }
  }
  free(self->slices);
}

/* Parts that share a blob are neighbours, and the first of them opens it. */
static void open_all(const gathering *self) {
  const cop_stretches *list = self->list;
  const cop_slice *slices = self->slices;
#pragma omp parallel num_threads(cop_threads(self->context)) if (self->catalog->part_count > 16)
  {
    cop_worker own = {.context = self->context, .bytes_read = self->catalog->worker.bytes_read};
    cop_poller poller = {.context = self->context};
#pragma omp for schedule(dynamic, 16)
    for (int64_t s = 0; s < list->count; ++s) {
      cop_blob *blob = slices[list->items[s].part].blob;
      if (blob && (s == 0 || blob != slices[list->items[s - 1].part].blob)) {
        (void)cop_blob_open(&own, blob);
        (void)cop_poll(&poller, list->items[s].count);
      }
    }
    cop_worker_free(&own);
  }
}

/* The values of a stretch in its blob, as far as that has them. */
static cop_stretch values_of(const gathering *self, int64_t s) {
  const cop_stretch *cells = &self->list->items[s];
  const cop_slice *slice = &self->slices[cells->part];
  const int64_t first = slice->first + cells->first * self->components;
  const int64_t stored = slice->blob && slice->blob->count > first ? slice->blob->count - first : 0;
  const int64_t count = cells->count * self->components;
  return (cop_stretch){cells->part, first, count < stored ? count : stored,
                       cells->to * self->components};
}

/* Lists the bytes that hold the bits, each once, and sets where each stretch starts among them. */
static int64_t plan_bits(const gathering *self, cop_extent *extents, int64_t *starts) {
  int64_t count = 0;
  int64_t size = 0;
  for (int64_t s = 0; s < self->list->count; ++s) {
    const cop_stretch bits = values_of(self, s);
    const cop_blob *blob = self->slices[bits.part].blob;
    cop_extent *last = count > 0 ? &extents[count - 1] : NULL;
    if (bits.count == 0) {
      continue;
    }
    if (!last || last->blob != blob || bits.first / 8 < last->at ||
        bits.first / 8 > last->at + last->size) {
      size += last ? last->size : 0;
      last = &extents[count++];
      *last = (cop_extent){.blob = blob, .at = bits.first / 8};
    }
    const int64_t reach = cop_bits_bytes(bits.first + bits.count) - last->at;
    last->size = reach > last->size ? reach : last->size;
    starts[s] = 8 * (size - last->at) + bits.first;
  }
  return count;
}

static uint8_t *gather_bits(const gathering *self) {
  const cop_stretches *list = self->list;
  cop_extent *extents = cop_alloc(self->context, list->count, sizeof *extents);
  int64_t *starts = cop_alloc_zeroed(self->context, list->count, sizeof *starts);
  const int64_t count = extents && starts ? plan_bits(self, extents, starts) : 0;
  int64_t size = 0;
  for (int64_t e = 0; e < count; ++e) {
    size += extents[e].size;
  }
  uint8_t *bytes = cop_alloc(self->context, size, 1);
  for (int64_t e = 0, at = 0; bytes && e < count; at += extents[e++].size) {
    extents[e].to = bytes + at;
  }
  uint8_t *result = starts && bytes && cop_extents_read(&self->catalog->worker, extents, count)
                        ? cop_bits_new(self->context, list->total * self->components, NULL)
                        : NULL;
  for (int64_t s = 0; result && s < list->count; ++s) {
    const cop_stretch bits = values_of(self, s);
    cop_bits_merge(result, bits.to, bytes, starts[s], bits.count);
  }
  free(bytes);
  free(starts);
  free(extents);
  return result;
}

static uint8_t *gather_flags(cop_catalog *catalog, const cop_stretches *list, bool is_mask) {
  gathering self = begin(catalog, list, 1);
  bool found = !is_mask;
  for (int64_t s = 0; self.slices && s < list->count; ++s) {
    const cop_part *part = &catalog->parts[list->items[s].part];
    self.slices[list->items[s].part] = is_mask ? part->mask : part->descriptors;
    found = found || part->mask.blob;
  }
  if (self.slices) {
    open_all(&self);
  }
  for (int64_t s = 0; self.slices && s < list->count && cop_ok(self.context); ++s) {
    const cop_part *part = &catalog->parts[list->items[s].part];
    const cop_slice slice = self.slices[list->items[s].part];
    if (slice.blob && slice.blob->kind != COP_BITS) {
      cop_blob_refuse(self.context, slice.blob, "must hold bits.");
    } else if (slice.blob) {
      const int64_t all = is_mask ? part->cells : part->bits;
      const int64_t least = is_mask ? 0 : part->families;
      (void)cop_blob_has(&catalog->worker, slice.blob, slice.first, part->trimmed ? least : all);
    } else if (!is_mask) {
      cop_file_refuse(self.context, part->path, "It has refined trees, but no descriptor.");
    }
  }
  uint8_t *bits = self.slices && found && cop_ok(self.context) ? gather_bits(&self) : NULL;
  end(&self);
  return bits;
}

uint8_t *cop_gather_descriptors(cop_catalog *catalog, const cop_stretches *list) {
  return gather_flags(catalog, list, false);
}

uint8_t *cop_gather_mask(cop_catalog *catalog, const cop_stretches *list) {
  return gather_flags(catalog, list, true);
}

static void gather_numbers(const gathering *self, cop_column *column) {
  const cop_stretches *list = self->list;
  const int64_t width = (int64_t)cop_type_size(column->type);
  char *values = cop_column_allocate(self->context, column, list->total);
  cop_extent *extents = cop_alloc(self->context, list->count, sizeof *extents);
  int64_t count = 0;
  for (int64_t s = 0; values && extents && s < list->count; ++s) {
    const cop_stretch stretch = values_of(self, s);
    const cop_blob *blob = self->slices[stretch.part].blob;
    char *to = values + stretch.to * width;
    if (blob) {
      extents[count++] = (cop_extent){blob, stretch.first * width, stretch.count * width, to};
    } else {
      memset(to, 0, list->items[s].count * self->components * width);
    }
  }
  (void)cop_extents_read(&self->catalog->worker, extents, count);
  free(extents);
}

static void gather_bit_column(const gathering *self, cop_column *column) {
  uint8_t *bits = gather_bits(self);
  if (bits && cop_column_allocate(self->context, column, self->list->total)) {
    cop_bits_unpack(bits, column->size, column->data);
  }
  free(bits);
}

/* Points to each string that the stretches from `s` take from one blob, which is read whole into
 * the arena. Returns the next stretch. */
static int64_t find_strings(const gathering *self, int64_t s, cop_arena *arena,
                            const char **strings) {
  cop_blob *blob = self->slices[self->list->items[s].part].blob;
  char *text = cop_arena_alloc(self->context, arena, blob->size);
  if (!text ||
      !cop_extents_read(&self->catalog->worker, &(cop_extent){blob, 0, blob->size, text}, 1)) {
    return self->list->count;
  }
  int64_t at = 0;
  for (int64_t passed = 0;
       s < self->list->count && self->slices[self->list->items[s].part].blob == blob; ++s) {
    const cop_stretch stretch = values_of(self, s);
    for (; passed < stretch.first + stretch.count; ++passed) {
      const char *stop = memchr(text + at, '\0', blob->size - at);
      if (!stop) {
        cop_blob_refuse(self->context, blob, "has fewer strings than there are cells.");
        return self->list->count;
      }
      if (passed >= stretch.first) {
        strings[stretch.to + passed - stretch.first] = text + at;
      }
      at = stop + 1 - text;
    }
  }
  return s;
}

static void gather_strings(const gathering *self, cop_column *column) {
  const int64_t count = self->list->total * self->components;
  const char **strings = cop_alloc_zeroed(self->context, count, sizeof *strings);
  cop_arena arena = {0};
  for (int64_t s = 0; strings && s < self->list->count;) {
    s = find_strings(self, s, &arena, strings);
  }
  for (int64_t i = 0; strings && i < count; ++i) {
    column->size += (strings[i] ? (int64_t)strlen(strings[i]) : 0) + 1;
  }
  char *to = column->data = cop_alloc(self->context, column->size, 1);
  for (int64_t i = 0; strings && to && i < count; ++i) {
    to = stpcpy(to, strings[i] ? strings[i] : "") + 1;
  }
  column->count = self->list->total;
  cop_arena_free(&arena);
  free(strings);
}

static void find_slices(gathering *self, int64_t guess, const cop_column *column) {
  /* A piece without ghosts has no flags. */
  const bool optional = strcmp(column->name, "vtkGhostType") == 0 && column->components == 1 &&
                        column->kind == COP_NUMBERS;
  for (int64_t s = 0; s < self->list->count && cop_ok(self->context); ++s) {
    const int64_t p = self->list->items[s].part;
    const cop_part *part = &self->catalog->parts[p];
    const cop_slice *slice = cop_part_find(part, column->name, guess);
    if (!slice && !optional) {
      cop_file_refuse(self->context, part->path, "Array '%.200s' is missing for some trees.",
                      column->name);
    } else if (slice && (slice->blob->kind != column->kind || slice->blob->type != column->type ||
                         slice->blob->components != column->components)) {
      cop_blob_refuse(self->context, slice->blob,
                      "has different types or numbers of components for different trees.");
    } else if (slice) {
      self->slices[p] = *slice;
    }
  }
}

bool cop_gather_column(cop_catalog *catalog, const cop_stretches *list, int64_t guess,
                       cop_column *column) {
  gathering self = begin(catalog, list, column->components);
  if (!self.slices) {
    return false;
  }
  find_slices(&self, guess, column);
  open_all(&self);
  for (int64_t p = 0; p < catalog->part_count; ++p) {
    if (self.slices[p].blob) {
      (void)cop_blob_has(&catalog->worker, self.slices[p].blob, self.slices[p].first,
                         catalog->parts[p].cells * column->components);
    }
  }
  if (cop_ok(self.context)) {
    (column->kind == COP_STRINGS ? gather_strings
     : column->kind == COP_BITS  ? gather_bit_column
                                 : gather_numbers)(&self, column);
  }
  end(&self);
  return cop_ok(self.context);
}
