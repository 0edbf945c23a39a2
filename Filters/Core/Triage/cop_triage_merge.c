#include "Triage/cop_triage.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>
#include <string.h>

static int64_t count_of(const cop_triage_block *block, bool cells) {
  int64_t corners = 1;
  for (int side = 0; side < 6; side += 2) {
    corners *= 1 + (block->extent[side] < block->extent[side + 1]);
  }
  return block->points.data ? cells ? block->offsets.count - 1 : block->points.count
         : cells            ? 1
                            : corners;
}

static void append(cop_array *to, const void *tuples, int64_t count) {
  const size_t size = cop_type_size(to->type) * to->components;
  memcpy((char *)to->data + to->count * size, tuples, count * size);
  to->count += count;
}

static void append_index(cop_array *to, int64_t index) {
  append(to, &index, 1);
}

/* The corners run x fastest, and a cell goes around them. */
static void append_corners(const cop_triage_domain *domain, const cop_triage_block *block,
                           cop_triage_block *merged) {
  const int *ends = block->extent;
  for (int64_t c = 0; c < count_of(block, false); ++c) {
    append_index(&merged->connectivity, merged->points.count + (c ^ (c >> 1 & 1)));
  }
  append_index(&merged->offsets, merged->connectivity.count);
  for (int corner = 0; corner < 8; ++corner) {
    double at[3];
    bool exists = true;
    for (int a = 0; a < 3; ++a) {
      const int index = ends[2 * a + (corner >> a & 1)];
      exists = exists && (!(corner >> a & 1) || index > ends[2 * a]);
      at[a] = domain->axes[a] ? domain->axes[a][index] : index;
    }
    append(&merged->points, at, exists);
  }
}

static void append_mesh(const cop_triage_block *block, cop_triage_block *merged) {
  for (int64_t cell = 1; cell < block->offsets.count; ++cell) {
    append_index(&merged->offsets,
                 merged->connectivity.count + ((const int64_t *)block->offsets.data)[cell]);
  }
  for (int64_t c = 0; c < block->connectivity.count; ++c) {
    append_index(&merged->connectivity,
                 merged->points.count + ((const int64_t *)block->connectivity.data)[c]);
  }
  append(&merged->points, block->points.data, block->points.count);
}

static void reserve(cop_context *context, const cop_field *like, int64_t count, cop_array *array) {
  (void)cop_array_create(context, like, count, array);
  array->count = 0;
}

cop_status cop_triage_merge(cop_context *context, const cop_triage_domain *domain,
                            const cop_triage_blocks *blocks, cop_triage_block *merged,
                            cop_array *rows) {
  int64_t totals[3] = {0}; /* points, cells, and their corners */
  for (const cop_triage_block *block = blocks->items; block != blocks->items + blocks->count;
       ++block) {
    if (blocks->table.rows[block->row].reduced) {
      totals[0] += count_of(block, false);
      totals[1] += count_of(block, true);
      totals[2] += block->points.data ? block->connectivity.count : count_of(block, false);
    }
  }
  const int points = blocks->point_array_count;
  const int arrays = points + blocks->cell_array_count;
  const cop_field index = {.type = COP_INT64, .components = 1};
  *merged =
      (cop_triage_block){-1, .point_arrays = cop_alloc_zeroed(context, arrays, sizeof(cop_array))};
  reserve(context, &index, totals[1], rows);
  reserve(context, &index, totals[1] + 1, &merged->offsets);
  reserve(context, &index, totals[2], &merged->connectivity);
  reserve(context, &(cop_field){.type = COP_FLOAT64, .components = 3, .name = "Points"}, totals[0],
          &merged->points);
  for (int a = 0; merged->point_arrays && a < arrays; ++a) {
    reserve(context, a < points ? &domain->point_fields[a] : &domain->cell_fields[a - points],
            totals[a >= points], &merged->point_arrays[a]);
  }
  if (!cop_ok(context) || !merged->point_arrays) {
    return context->status;
  }
  merged->cell_arrays = merged->point_arrays + points;
  append_index(&merged->offsets, 0);
  for (const cop_triage_block *block = blocks->items; block != blocks->items + blocks->count;
       ++block) {
    if (!blocks->table.rows[block->row].reduced) {
      continue;
    }
    block->points.data ? append_mesh(block, merged) : append_corners(domain, block, merged);
    for (int a = 0; a < arrays; ++a) {
      append(&merged->point_arrays[a], block->point_arrays[a].data, block->point_arrays[a].count);
    }
    while (rows->count < merged->offsets.count - 1) {
      append_index(rows, block->row);
    }
  }
  return COP_OK;
}
