#include "Triage/cop_overlap.h"

#include <string.h>

/* Which of two pieces owns a point is no difference. */
static bool differ(const uint8_t *first, const uint8_t *second, size_t bytes, bool flags) {
  int changed = 0;
  for (size_t i = 0; flags && i < bytes; ++i) {
    changed |= first[i] ^ second[i];
  }
  return flags ? changed & ~COP_GHOST : memcmp(first, second, bytes) != 0;
}

/* Copies an extent, or with `known` compares it. */
static void place_run(cop_context *context, const cop_cutting *cutting, const cop_holder *part,
                      const cop_holder *block, const int extent[6], bool known) {
  for (int f = 0; f < cutting->field_count; ++f) {
    const bool cells = cop_field_is_on_cells(cutting->domain, f);
    const cop_field *field = &part->fields[f];
    const cop_value_box from = cop_extent_box(part->extent, extent, cells);
    const cop_value_box to = cop_extent_box(block->extent, extent, cells);
    const size_t bytes = from.size[0] * cop_field_tuple_size(field);
    for (int64_t row = 0; row < from.size[1] * from.size[2]; ++row) {
      const void *values = cop_field_tuple(field, cop_value_box_row(&from, row));
      void *place = (void *)cop_field_tuple(&block->fields[f], cop_value_box_row(&to, row));
      if (!known) {
        memcpy(place, values, bytes);
      } else if (differ(place, values, bytes, f == cop_flags_field(cutting->domain, cells))) {
        cop_fail(context, COP_BAD_INPUT,
                 "Pieces overlap, and differ there in array '%s'. Triage each by itself, or mark "
                 "the copies as ghost cells.",
                 field->name ? field->name : "");
      }
    }
  }
}

void cop_overlap_place(cop_context *context, const cop_cutting *cutting, const cop_holder *part,
                       const cop_holder *block, char *marks) {
  const int field = cop_flags_field(cutting->domain, true);
  const cop_value_box box = cop_extent_box(block->extent, part->extent, true);
  const int64_t width = box.size[0];
  for (int64_t row = 0; row < box.size[1] * box.size[2] && cop_ok(context); ++row) {
    const uint8_t *flags = field < 0 ? NULL : cop_field_tuple(&part->fields[field], row * width);
    char *known = marks + cop_value_box_row(&box, row);
    for (int64_t first = 0, end = 1; first < width; first = end++) {
      if (flags && (flags[first] & COP_GHOST)) {
        continue;
      }
      while (end < width && known[end] == known[first] && !(flags && (flags[end] & COP_GHOST))) {
        ++end;
      }
      const int64_t start[3] = {first, row % box.size[1], row / box.size[1]};
      int run[6];
      for (int side = 0; side < 6; side += 2) {
        const bool flat = part->extent[side] == part->extent[side + 1];
        run[side] = part->extent[side] + (int)start[side / 2];
        run[side + 1] = run[side] + (flat ? 0 : side ? 1 : (int)(end - first));
      }
      place_run(context, cutting, part, block, run, known[first]);
      memset(known + first, 1, end - first);
    }
  }
}
