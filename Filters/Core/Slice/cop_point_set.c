#include "Slice/cop_point_set.h"

#include "Grid/cop_memory.h"

#include <stdlib.h>

bool cop_point_set_grow(cop_context *context, cop_point_set *set, int64_t more) {
  enum { FEWEST_BITS = 12, MOST_BITS = 32 };
  int bits = FEWEST_BITS;
  while (1LL << (bits - 1) < set->count + more) {
    ++bits;
  }
  if (bits > MOST_BITS) {
    cop_fail(context, COP_BAD_INPUT, "There are too many points to merge on one rank.");
  }
  cop_point_set larger = {.capacity = 1LL << (bits - 1), .bits = bits};
  larger.points = cop_alloc(context, larger.capacity, sizeof *larger.points);
  larger.table = cop_alloc_zeroed(context, 1LL << bits, sizeof *larger.table);
  if (!larger.points || !larger.table) {
    cop_point_set_free(&larger);
    return false;
  }
  for (int64_t p = 0; p < set->count; ++p) {
    if (cop_point_set_merge(&larger, set->points[p]) != p) { /* it was appended */
      (void)cop_point_set_append(&larger, set->points[p]);
    }
  }
  cop_point_set_free(set);
  *set = larger;
  return true;
}

void cop_point_set_clear(cop_point_set *set) {
  set->base += (uint32_t)set->count;
  set->count = 0;
  if (set->base >= INT32_MAX) {
    memset(set->table, 0, sizeof *set->table << set->bits);
    set->base = 0;
  }
}

void cop_point_set_free(cop_point_set *set) {
  free(set->points);
  free(set->table);
  *set = (cop_point_set){0};
}
