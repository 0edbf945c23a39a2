/* Which CPUs own a region, by the keys of RAMSES's Hilbert curve. */
#include "RAMSES/cop_ramses_load.h"

#include <math.h>
#include <string.h>

/* For each orientation of the curve, and each child with the last axis fastest: how many children
 * the curve visits before it, and its own orientation as a letter. */
typedef struct orientation {
  const char *order;
  const char *next;
} orientation;

static const orientation line[] = {{"01", "aa"}};
static const orientation square[] = {
    {"0132", "baca"}, {"0312", "adbb"}, {"2130", "ccad"}, {"2310", "dbdc"}};
static const orientation cube[] = {
    {"01327645", "bcdcefdf"}, {"07163425", "cgahiiah"}, {"03741265", "ajkjbbll"},
    {"23105467", "gagljaji"}, {"43527061", "llahfjah"}, {"65127403", "eeiiagkg"},
    {"47305621", "fhfdbbll"}, {"67541023", "gbgkjejk"}, {"25341607", "kdbbkdfj"},
    {"21563047", "eeiichcd"}, {"45763201", "hclchfif"}, {"61705243", "kdcgkdee"}};

/* A cell, and the stretch of the curve in it. */
typedef struct stretch {
  int level;
  int64_t index[3];
  int orientation;
  double start;
  double length;
} stretch;

static stretch child_of(const cop_ramses_info *info, const stretch *cell, int child) {
  const int dimension = info->dimension;
  const orientation *turn = &(dimension == 1   ? line
                              : dimension == 2 ? square
                                               : cube)[cell->orientation];
  stretch result = {.level = cell->level + 1,
                    .orientation = turn->next[child] - 'a',
                    .length = ldexp(cell->length, -dimension)};
  result.start = cell->start + (turn->order[child] - '0') * result.length;
  for (int axis = 0; axis < dimension; ++axis) {
    result.index[axis] = 2 * cell->index[axis] + (child >> (dimension - 1 - axis) & 1);
  }
  return result;
}

static int64_t domain_at(const cop_ramses_info *info, double key) {
  int64_t low = 0;
  for (int64_t high = info->domain_count - 1; low < high;) {
    const int64_t middle = low + (high - low) / 2;
    if (info->domain_ends[middle] <= key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* The centre is the lowest corner of the highest child, one level below the finest. */
static void choose_owner(cop_ramses_load *load, const stretch *cell) {
  const cop_ramses_info *info = load->info;
  stretch corner = child_of(info, cell, (1 << info->dimension) - 1);
  while (corner.level <= info->level_max) {
    corner = child_of(info, &corner, 0);
  }
  load->chosen[domain_at(info, corner.start) % info->cpus] = 1;
}

/* Returns whether the cell is wanted. */
static bool visit(cop_ramses_load *load, const stretch *cell, int deepest_level) {
  const cop_ramses_info *info = load->info;
  if (cell->level >= load->root_level) {
    const cop_place place = cop_ramses_place(load, cell->level, cell->index);
    /* A leaf that meets the box may need all that lies in it. */
    if (load->trees[cop_root_number(&load->geometry, place.root)] == COP_NO_SLOT ||
        (cell->level <= load->last_level &&
         !cop_read_wants_place(load->options, &load->geometry, &place))) {
      return false;
    }
    if (cell->level >= deepest_level) {
      return true;
    }
    const int64_t domain = domain_at(info, cell->start);
    if (domain + 1 == info->domain_count ||
        cell->start + cell->length <= info->domain_ends[domain]) {
      load->chosen[domain % info->cpus] = 1;
      return true;
    }
  }
  bool wanted = false;
  for (int child = 0; child < 1 << info->dimension; ++child) {
    const stretch next = child_of(info, cell, child);
    wanted = visit(load, &next, deepest_level) || wanted;
  }
  if (wanted && cell->level + 1 >= load->root_level) {
    choose_owner(load, cell);
  }
  return wanted;
}

void cop_ramses_choose_cpus(cop_ramses_load *load, int deepest_level) {
  const cop_ramses_info *info = load->info;
  bool ordered = info->domain_count > 0;
  for (int64_t d = 1; d < info->domain_count; ++d) {
    ordered = ordered && info->domain_ends[d - 1] <= info->domain_ends[d];
  }
  memset(load->chosen, !ordered, info->cpus);
  if (ordered) {
    const stretch box = {.length = ldexp(1, info->dimension * (info->level_max + 1))};
    (void)visit(load, &box, deepest_level);
  }
}
