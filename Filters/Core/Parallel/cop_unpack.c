/* Letters of parcels into a forest. */
#include "Parallel/cop_parcel.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Grid/cop_values.h"

#include <stdlib.h>
#include <string.h>

typedef struct arrival {
  const cop_parcel_label *label;
  int sender;
} arrival;

static int by_root(const void *a, const void *b) {
  const int64_t first = ((const arrival *)a)->label->root;
  const int64_t second = ((const arrival *)b)->label->root;
  return (first > second) - (first < second);
}

/* In ascending order of root. */
static arrival *list_arrivals(cop_context *context, const cop_forest *layout, const cop_mail *mail,
                              int64_t *count) {
  arrival *arrivals = NULL;
  int64_t capacity = 0;
  for (int64_t i = 0; i < mail->count; ++i) {
    const cop_letter *letter = &mail->letters[i];
    for (int64_t at = 0; at < letter->size && cop_reserve(context, &arrivals, &capacity, *count + 1,
                                                          sizeof *arrivals);) {
      const cop_parcel_label *label = (const void *)(letter->data + at);
      arrivals[(*count)++] = (arrival){label, letter->rank};
      at += cop_parcel_offset(layout, label, COP_PART_ARRAYS + layout->array_count);
    }
  }
  if (arrivals) {
    qsort(arrivals, *count, sizeof *arrivals, by_root);
  }
  return arrivals;
}

static const uint8_t *part_of(const cop_forest *layout, const cop_parcel_label *label, int part) {
  return (const uint8_t *)label + cop_parcel_offset(layout, label, part);
}

static void read_values(const cop_parcel_label *label, const uint8_t *masked, const uint8_t *from,
                        size_t size, char *to) {
  for (int64_t start = 0, end = 0; start < label->node_count; start = end) {
    end = label->value_count == label->node_count ? label->node_count : start;
    while (end < label->node_count && !cop_bit_get(masked, end)) {
      ++end;
    }
    memcpy(to + start * size, from, (end - start) * size);
    from += (end - start) * size;
    for (; end < label->node_count && cop_bit_get(masked, end); ++end) {
      memcpy(to + end * size, from - size, size);
    }
  }
}

static void read_cells(const cop_forest *layout, const cop_parcel_label *label, int64_t first_id,
                       cop_forest *forest) {
  enum { RUN = 24 };
  const uint8_t *masked = part_of(layout, label, COP_PART_MASKED);
  cop_bit_writer mask = {.bits = (uint8_t *)forest->grid.mask};
  for (int64_t at = 0; mask.bits && at < label->node_count; at += RUN) {
    const int count = label->node_count - at < RUN ? (int)(label->node_count - at) : RUN;
    cop_bit_writer_set(&mask, first_id + at, cop_bits_get_run(masked, at, count));
  }
  cop_bit_writer_flush(&mask);
  if (label->has_ghosts) {
    cop_bits_unpack(part_of(layout, label, COP_PART_GHOST), label->node_count,
                    (uint8_t *)forest->grid.ghosts + first_id);
  }
  for (int a = 0; a < layout->array_count; ++a) {
    const cop_field field = cop_array_view(&forest->arrays[a]);
    read_values(label, masked, part_of(layout, label, COP_PART_ARRAYS + a),
                cop_field_tuple_size(&field), (char *)cop_field_tuple(&field, first_id));
  }
}

static void allocate_cells(cop_context *context, const cop_forest *layout, const arrival *arrivals,
                           cop_forest *forest) {
  cop_grid *grid = &forest->grid;
  cop_forest_number(forest);
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    const cop_parcel_label *label = arrivals[t].label;
    if (!grid->mask && label->value_count < label->node_count) {
      grid->mask = cop_bits_new(context, grid->id_count, NULL);
    }
    if (!grid->ghosts && label->has_ghosts) {
      grid->ghosts = cop_alloc_zeroed(context, grid->id_count, 1);
    }
  }
  for (int a = 0; a < layout->array_count; ++a) {
    const cop_field like = cop_array_view(&layout->arrays[a]);
    (void)cop_forest_add_array(context, forest, &like);
  }
}

void cop_parcels_unpack(cop_context *context, const cop_forest *layout, const cop_mail *mail,
                        cop_forest *forest, cop_receipt **receipts) {
  const cop_geometry geometry = cop_geometry_of(&layout->grid.lattice);
  int64_t count = 0;
  arrival *arrivals = list_arrivals(context, layout, mail, &count);
  cop_tree *trees = cop_forest_create(context, &layout->grid.lattice, count, forest);
  *receipts = cop_alloc(context, count, sizeof **receipts);
  if (trees && *receipts) {
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context))
    for (int64_t t = 0; t < count; ++t) {
      const cop_parcel_label *label = arrivals[t].label;
      (*receipts)[t] = (cop_receipt){arrivals[t].sender, label->note};
      trees[t].root = label->root;
      (void)cop_tree_describe(context, &geometry, &trees[t],
                              part_of(layout, label, COP_PART_REFINED), 0, label->node_count);
    }
    allocate_cells(context, layout, arrivals, forest);
    cop_progress progress = cop_progress_begin(context, count);
#pragma omp parallel for schedule(guided) num_threads(cop_threads(context))
    for (int64_t t = 0; t < count; ++t) {
      if (cop_progress_add(&progress, 1)) {
        read_cells(layout, arrivals[t].label, trees[t].first_id, forest);
      }
    }
  }
  free(arrivals);
}
