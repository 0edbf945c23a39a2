/* Moving cells. A letter has cell records, then point records, then the number of cells. Points
 * with the same position and values become one. */
#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_random.h"
#include "LIC/cop_deal.h"

#include <stdlib.h>

/* Its values follow. */
typedef struct cell_record {
  int64_t corners[8];
  uint8_t count;
  uint8_t type;
  uint8_t flags;
} cell_record;

/* Distinct records of one size. */
typedef struct pool {
  int64_t size;
  cop_letter records;
  int64_t *slots; /* 1 + a record's number */
  int64_t slot_count;
} pool;

static int64_t *slot_of(const pool *self, const char *record) {
  uint64_t hash = 0;
  for (int64_t at = 0; at < self->size; at += 8) {
    uint64_t word;
    memcpy(&word, record + at, sizeof word);
    hash = cop_hash(hash, word);
  }
  for (;; ++hash) {
    int64_t *slot = &self->slots[hash & (uint64_t)(self->slot_count - 1)];
    if (!*slot || memcmp(self->records.data + (*slot - 1) * self->size, record, self->size) == 0) {
      return slot;
    }
  }
}

/* Returns the record's number. */
static int64_t pool_add(cop_context *context, pool *self, const char *record) {
  const int64_t count = self->records.size / self->size;
  if (2 * count >= self->slot_count) {
    free(self->slots);
    self->slot_count = count ? 4 * self->slot_count : 256;
    self->slots = cop_alloc_zeroed(context, self->slot_count, sizeof *self->slots);
    for (int64_t i = 0; self->slots && i < count && cop_poll_at(context, i); ++i) {
      *slot_of(self, self->records.data + i * self->size) = i + 1;
    }
  }
  int64_t *slot = self->slots && cop_ok(context) ? slot_of(self, record) : NULL;
  if (slot && !*slot && cop_letter_write(context, &self->records, record, self->size)) {
    *slot = count + 1;
  }
  return slot ? *slot - 1 : 0;
}

static void pool_empty(pool *self) {
  free(self->records.data);
  free(self->slots);
  *self = (pool){.size = self->size};
}

typedef struct shipping {
  cop_context *context;
  const cop_lic_partition_options *options;
  int64_t cell_size;
  pool points;
} shipping;

/* The arrays on cells, or on points, are those from `*first` to the result. */
static int fields_of(const cop_lic_partition_options *options, bool on_cells, int *first) {
  *first = on_cells ? options->point_field_count : 0;
  return options->point_field_count + (on_cells ? options->cell_field_count : 0);
}

static int64_t record_size(const cop_lic_partition_options *options, bool on_cells) {
  size_t size = on_cells ? sizeof(cell_record) : 3 * sizeof(double);
  for (int f, end = fields_of(options, on_cells, &f); f < end; ++f) {
    size += cop_field_tuple_size(&options->likes[f]);
  }
  return (int64_t)(size + 7) / 8 * 8;
}

static void pack_values(const shipping *self, int64_t block, bool on_cells, int64_t id, char *to) {
  const cop_lic_partition_options *options = self->options;
  const int64_t skipped = block * (options->point_field_count + options->cell_field_count);
  for (int f, end = fields_of(options, on_cells, &f); f < end; ++f) {
    const size_t size = cop_field_tuple_size(&options->likes[f]);
    memcpy(to, cop_field_tuple(&options->fields[skipped + f], id), size);
    to += size;
  }
}

static void unpack_values(const shipping *self, bool on_cells, const char *from, int64_t id,
                          cop_lic_share *share) {
  for (int f, end = fields_of(self->options, on_cells, &f); f < end; ++f) {
    const size_t size = cop_field_tuple_size(&self->options->likes[f]);
    memcpy((char *)share->arrays[f].data + id * size, from, size);
    from += size;
  }
}

static void pack_cell(shipping *self, const cop_flow *flow, int64_t index, cell_record *record) {
  const cop_part *part = cop_flow_part(flow, index);
  const cop_samples *mesh = &part->block.mesh;
  const int64_t cell = index - part->first;
  cop_corners corners;
  cop_samples_corners(mesh, cell, &corners);
  record->count = part->cells ? (uint8_t)corners.count : 8;
  record->type = part->cells ? part->block.types[cell] : part->knots ? COP_HEXAHEDRON : COP_VOXEL;
  pack_values(self, part - flow->parts, true, cell, (char *)(record + 1));
  double point[self->points.size / 8];
  for (int c = 0; c < record->count; ++c) {
    memset(point, 0, sizeof point);
    if (part->knots) {
      const int64_t id = cop_corner(mesh, &corners, part->cells ? c : c ^ (c >> 1 & 1));
      cop_samples_point(mesh, id, point);
      pack_values(self, part - flow->parts, false, id, (char *)(point + 3));
    }
    for (int axis = 0; !part->knots && axis < 3; ++axis) {
      double end[3];
      cop_samples_point(mesh, 2 * cell + (c >> axis & 1), end);
      point[axis] = end[axis];
    }
    record->corners[c] = pool_add(self->context, &self->points, (const char *)point);
  }
}

static void pack(shipping *self, const cop_flow *flow, const cop_lot *lots, cop_records orders,
                 cop_letter *letter) {
  for (int64_t i = 0; i < orders.count && cop_poll_at(self->context, i); ++i) {
    const int64_t index = (int64_t)orders.words[2 * i + 1].bits;
    cell_record *record = cop_letter_write(self->context, letter, NULL, self->cell_size);
    if (!record) {
      break;
    }
    memset(record, 0, self->cell_size);
    record->flags = lots[index].owner == letter->rank ? 0 : COP_GHOST;
    pack_cell(self, flow, index, record);
  }
  (void)cop_letter_write(self->context, letter, self->points.records.data,
                         self->points.records.size);
  (void)cop_letter_write(self->context, letter, &orders.count, sizeof orders.count);
  pool_empty(&self->points);
}

static int64_t cells_in(const cop_letter *letter) {
  return *(const int64_t *)(letter->data + letter->size - sizeof(int64_t));
}

/* Pools the points, and renumbers the corners. Returns how many of those there are. */
static int64_t join_points(shipping *self, const cop_letter *letter) {
  char *points = letter->data + cells_in(letter) * self->cell_size;
  for (char *at = points; at < letter->data + letter->size - sizeof(int64_t);
       at += self->points.size) {
    const int64_t number = pool_add(self->context, &self->points, at);
    memcpy(at, &number, sizeof number);
    if (!cop_poll_at(self->context, (at - points) / self->points.size)) {
      return 0;
    }
  }
  int64_t corners = 0;
  for (char *at = letter->data; at < points; at += self->cell_size) {
    cell_record *cell = (cell_record *)at;
    for (int c = 0; c < cell->count && cop_poll_at(self->context, corners); ++c, ++corners) {
      memcpy(&cell->corners[c], points + cell->corners[c] * self->points.size, sizeof(int64_t));
    }
  }
  return corners;
}

static bool make_room(const shipping *self, int64_t cells, int64_t corners, cop_lic_share *share) {
  cop_context *context = self->context;
  const cop_lic_partition_options *options = self->options;
  const int64_t points = self->points.records.size / self->points.size;
  const int count = options->point_field_count + options->cell_field_count;
  const cop_field index = {.type = COP_INT64, .components = 1};
  const cop_field byte = {.type = COP_UINT8, .components = 1};
  (void)cop_array_create(context, &(cop_field){.type = COP_FLOAT64, .components = 3}, points,
                         &share->points);
  (void)cop_array_create(context, &index, cells + 1, &share->offsets);
  (void)cop_array_create(context, &index, corners, &share->connectivity);
  (void)cop_array_create(context, &byte, cells, &share->types);
  (void)cop_array_create(context, &byte, cells, &share->ghosts);
  share->arrays = cop_alloc_zeroed(context, count, sizeof *share->arrays);
  for (int f = 0; share->arrays && f < count; ++f, ++share->array_count) {
    (void)cop_array_create(context, &options->likes[f],
                           f < options->point_field_count ? points : cells, &share->arrays[f]);
  }
  return cop_ok(context);
}

static void unpack(shipping *self, const cop_mail *mail, cop_lic_share *share) {
  int64_t cells = 0;
  int64_t corners = 0;
  for (int64_t l = 0; l < mail->count; ++l) {
    cells += cells_in(&mail->letters[l]);
    corners += join_points(self, &mail->letters[l]);
  }
  if (!make_room(self, cells, corners, share)) {
    return;
  }
  for (int64_t id = 0; id < share->points.count; ++id) {
    const char *record = self->points.records.data + id * self->points.size;
    memcpy((double *)share->points.data + 3 * id, record, 3 * sizeof(double));
    unpack_values(self, false, record + 3 * sizeof(double), id, share);
  }
  int64_t *offsets = share->offsets.data;
  offsets[0] = 0;
  for (int64_t l = 0, id = 0; l < mail->count; ++l) {
    for (int64_t i = 0; i < cells_in(&mail->letters[l]) && cop_poll_at(self->context, id);
         ++i, ++id) {
      const cell_record *cell = (const cell_record *)(mail->letters[l].data + i * self->cell_size);
      memcpy((int64_t *)share->connectivity.data + offsets[id], cell->corners,
             cell->count * sizeof(int64_t));
      offsets[id + 1] = offsets[id] + cell->count;
      ((uint8_t *)share->types.data)[id] = cell->type;
      ((uint8_t *)share->ghosts.data)[id] = cell->flags;
      unpack_values(self, true, (const char *)(cell + 1), id, share);
    }
  }
}

static void check_fields(cop_context *context, const cop_flow *flow,
                         const cop_lic_partition_options *options) {
  const int count = options->point_field_count + options->cell_field_count;
  for (int i = 0; i < count * flow->part_count && cop_ok(context); ++i) {
    const cop_field *field = &options->fields[i];
    const cop_field *like = &options->likes[i % count];
    const cop_part *part = &flow->parts[i / count];
    if (field->type != like->type || field->components != like->components) {
      cop_fail(context, COP_BAD_INPUT, "The blocks differ in the type of array %d.", i % count);
    } else {
      (void)cop_field_check(context, field,
                            i % count < options->point_field_count
                                ? cop_samples_points(&part->block.mesh)
                                : part->count);
    }
  }
}

void cop_deal_cells(cop_context *context, const cop_flow *flow, const cop_lot *lots,
                    cop_records orders, const cop_lic_partition_options *options,
                    cop_lic_share *share) {
  shipping self = {
      context, options, record_size(options, true), {.size = record_size(options, false)}};
  cop_mail mail = {0};
  check_fields(context, flow, options);
  for (int64_t first = 0; first < orders.count && cop_ok(context);) {
    const uint64_t rank = orders.words[2 * first].bits;
    const int64_t end = cop_records_before(orders, rank + 1);
    cop_letter *letter = cop_mail_to(context, &mail, (int)rank);
    if (letter) {
      pack(&self, flow, lots, cop_records_part(orders, first, end), letter);
    }
    first = end;
  }
  if (cop_exchange(context, &mail)) {
    unpack(&self, &mail, share);
  }
  cop_mail_free(&mail);
  pool_empty(&self.points);
}
