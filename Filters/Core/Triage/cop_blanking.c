#include "Triage/cop_blanking.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_vector.h"

#include <stdlib.h>
#include <string.h>

/* For points, and for cells. */
static const uint8_t HIDING[2] = {COP_HIDDEN_POINT, COP_HIDDEN_CELL | COP_REFINED_CELL};

COP_VECTORISED static uint8_t union_of(const uint8_t *flags, int64_t count) {
  uint8_t all = 0;
  for (int64_t i = 0; i < count; ++i) {
    all |= flags[i];
  }
  return all;
}

void cop_blanking_find(const cop_triage_domain *domain, cop_holder *holder) {
  for (int cells = 0; cells < 2; ++cells) {
    const int field = cop_flags_field(domain, cells);
    holder->hides[cells] =
        field >= 0 && (HIDING[cells] & union_of(holder->fields[field].data,
                                                cop_extent_count(holder->extent, cells)));
  }
}

static void add_flags(const cop_value_box *flags, uint8_t bits, uint8_t *hidden) {
  for (int64_t row = 0; row < flags->size[1] * flags->size[2]; ++row) {
    const uint8_t *from = cop_field_tuple(&flags->scalar.field, cop_value_box_row(flags, row));
    for (int64_t i = 0; i < flags->size[0]; ++i) {
      *hidden++ |= (from[i] & bits) != 0;
    }
  }
}

/* For cells, it adds the flags of each of their corners in turn. */
static void add_point_flags(const cop_value_box *points, const int64_t size[3], uint8_t *hidden) {
  for (int corner = 0; corner < 8; ++corner) {
    cop_value_box shifted = *points;
    bool exists = true;
    for (int axis = 0; axis < 3; ++axis) {
      const int step = corner >> axis & 1;
      exists = exists && size[axis] + step <= points->size[axis];
      shifted.first += step * (axis ? points->strides[axis - 1] : 1);
      shifted.size[axis] = size[axis];
    }
    if (exists) {
      add_flags(&shifted, HIDING[0], hidden);
    }
  }
}

uint8_t *cop_blanking_create(cop_context *context, const cop_triage_domain *domain,
                             const cop_holder *holder, const int extent[6], bool cells) {
  const bool by_cells = cells && holder->hides[1];
  const int64_t count = cop_extent_count(extent, cells);
  uint8_t *hidden = holder->hides[0] || by_cells ? cop_alloc_zeroed(context, count, 1) : NULL;
  if (!hidden) {
    return NULL;
  }
  if (holder->hides[0]) {
    const cop_value_box flags =
        cop_holder_box(domain, holder, cop_flags_field(domain, false), extent);
    add_point_flags(&flags, cop_extent_box(extent, extent, cells).size, hidden);
  }
  if (by_cells) {
    const cop_value_box flags =
        cop_holder_box(domain, holder, cop_flags_field(domain, true), extent);
    add_flags(&flags, HIDING[1], hidden);
  }
  if (!memchr(hidden, 1, count)) {
    free(hidden);
    return NULL;
  }
  return hidden;
}
