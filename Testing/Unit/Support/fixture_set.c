#include "fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RANDOM_COUNT = 200 };

#define GRID(NAME, X, Y, Z, BRANCH, LEVELS)                                                        \
  .name = (NAME), .roots = {X, Y, Z}, .branch = (BRANCH), .levels = (LEVELS)

static const fixture_spec named[] = {
    {GRID("line_x", 5, 0, 0, 2, 6), .values = VALUES_NOISE},
    {GRID("line_y", 0, 4, 0, 3, 4), .values = VALUES_NOISE},
    {GRID("line_z", 0, 0, 5, 2, 5), .values = VALUES_NOISE, .mask = MASK_LEAVES},
    {GRID("plane_xy", 4, 3, 0, 2, 5)},
    {GRID("plane_xz", 3, 0, 4, 2, 4), .values = VALUES_NOISE},
    {GRID("plane_yz", 0, 3, 2, 3, 3)},
    {GRID("plane_masked", 3, 3, 0, 3, 3), .values = VALUES_NOISE, .mask = MASK_NODES},
    {GRID("binary", 3, 3, 3, 2, 4)},
    {GRID("binary_noise", 3, 2, 2, 2, 4), .values = VALUES_NOISE},
    {GRID("ternary", 2, 2, 2, 3, 3)},
    {GRID("ternary_noise", 2, 1, 2, 3, 3), .values = VALUES_NOISE},
    {GRID("full", 2, 2, 2, 2, 3), .shape = SHAPE_FULL},
    {GRID("one_root", 1, 1, 1, 2, 6)},
    {GRID("one_root_plane", 1, 1, 0, 2, 9), .values = VALUES_NOISE},
    {GRID("one_cell", 1, 1, 1, 2, 1)},
    {GRID("unrefined_roots", 6, 5, 4, 2, 1), .values = VALUES_NOISE},
    {GRID("missing_roots", 4, 4, 3, 2, 3), .missing_percent = 25},
    {GRID("no_trees", 2, 2, 2, 2, 3), .missing_percent = 100},
    {GRID("transposed", 4, 3, 2, 2, 3), .transposed = true},
    {GRID("transposed_plane", 2, 0, 5, 3, 3), .transposed = true, .missing_percent = 10},
    {GRID("uneven", 3, 4, 2, 2, 3), .axes = AXES_UNEVEN},
    {GRID("descending", 3, 2, 3, 2, 3), .axes = AXES_DESCENDING},
    {GRID("descending_plane", 0, 4, 3, 2, 4), .axes = AXES_DESCENDING},
    {GRID("float_coordinates", 3, 3, 2, 2, 3), .axes = AXES_FLOAT},
    {GRID("uniform", 3, 2, 3, 2, 3), .axes = AXES_UNIFORM},
    {GRID("jumps", 3, 2, 2, 2, 5), .shape = SHAPE_JUMPS, .values = VALUES_NOISE},
    {GRID("jumps_plane", 4, 3, 0, 3, 4), .shape = SHAPE_JUMPS, .values = VALUES_NOISE},
    {GRID("very_deep", 1, 1, 1, 2, 60), .shape = SHAPE_CORNER, .values = VALUES_NOISE},
    {GRID("very_deep_ternary", 2, 1, 0, 3, 36), .shape = SHAPE_CORNER, .values = VALUES_NOISE},
    {GRID("masked_leaves", 3, 2, 2, 2, 4), .mask = MASK_LEAVES},
    {GRID("masked_nodes", 3, 3, 2, 2, 4), .mask = MASK_NODES, .values = VALUES_NOISE},
    {GRID("all_masked", 2, 2, 2, 2, 3), .mask = MASK_ALL},
    {GRID("empty_mask", 2, 2, 2, 2, 3), .mask = MASK_EMPTY},
    {GRID("depth_limit", 3, 2, 2, 2, 4), .level_limit = 3},
    {GRID("roots_only", 3, 3, 3, 2, 3), .level_limit = 1},
    {GRID("explicit_ids", 3, 2, 2, 2, 4), .explicit_ids = true, .depth_first = true,
     .mask = MASK_NODES},
    {GRID("ghosts", 4, 3, 2, 2, 3), .ghosts = true, .values = VALUES_NOISE},
    {GRID("not_finite", 3, 2, 2, 2, 3), .values = VALUES_NOT_FINITE},
    {GRID("ties", 3, 2, 2, 2, 4), .values = VALUES_TIES},
    {GRID("ties_plane", 3, 3, 0, 2, 4), .values = VALUES_TIES},
};

int fixture_named_count(void) {
  return (int)(sizeof named / sizeof *named);
}

int fixture_count(void) {
  return fixture_named_count() + RANDOM_COUNT;
}

static int pick(uint64_t *state, int count) {
  return (int)(fixture_random(state) * count);
}

static fixture_spec random_spec(uint64_t seed) {
  fixture_spec spec = {.seed = seed};
  uint64_t *state = &seed;
  const int flat = pick(state, 2) ? 0 : 1 + pick(state, 6);
  int dimension = 0;
  for (int axis = 0; axis < 3; ++axis) {
    spec.roots[axis] = flat >> axis & 1 ? 0 : 1 + pick(state, 3);
    dimension += spec.roots[axis] > 0;
  }
  spec.branch = 2 + pick(state, 2);
  spec.levels = 2 + pick(state, (spec.branch == 2 ? 9 : 6) / (dimension > 1 ? dimension : 1));
  spec.shape = pick(state, 3) ? SHAPE_RANDOM : SHAPE_JUMPS;
  spec.mask = (fixture_mask)pick(state, MASK_ALL);
  spec.axes = (fixture_axes)pick(state, AXES_UNIFORM + 1);
  spec.values = (fixture_values)pick(state, VALUES_NOT_FINITE + 1);
  spec.missing_percent = pick(state, 3) ? 0 : 20;
  spec.level_limit = pick(state, 4) ? 0 : 1 + pick(state, spec.levels);
  spec.transposed = pick(state, 2);
  spec.explicit_ids = !pick(state, 3);
  spec.depth_first = !pick(state, 3);
  spec.ghosts = !pick(state, 6);
  return spec;
}

fixture *fixture_create(int number) {
  char name[32];
  fixture_spec spec = number < fixture_named_count() ? named[number] : random_spec(number);
  (void)snprintf(name, sizeof name, "random_%d", number);
  spec.name = spec.name ? spec.name : name;
  spec.seed = number;
  return fixture_from_spec(&spec);
}

fixture *fixture_named(const char *name) {
  for (int number = 0; number < fixture_named_count(); ++number) {
    if (strcmp(named[number].name, name) == 0) {
      return fixture_create(number);
    }
  }
  abort();
}

void fixture_for_each(void (*check)(const fixture *self)) {
  for (int number = 0; number < fixture_count(); ++number) {
    fixture *self = fixture_create(number);
    check(self);
    fixture_free(self);
  }
}
