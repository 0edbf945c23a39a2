#include "scene.h"

#include "testing.h"

#include <math.h>

static const double ORIGIN[3] = {-0.3, 7, 0.1};
static const double PITCH[3] = {0.01, 0.03, 0.007};

static int roll(uint64_t *state, int sides) {
  *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (int)((*state >> 33) % sides);
}

/* The lowest raster cell of a block's sample. */
static void corner_of(const scene_block *block, int sample, int corner[3]) {
  for (int axis = 0; axis < 3; sample /= block->size[axis++]) {
    const int at = sample % block->size[axis];
    corner[axis] = (block->low[axis] + (block->descends[axis] ? block->size[axis] - 1 - at : at)) *
                   block->width;
  }
}

/* Raster cell `n` of a cube, or -1 if it is outside the raster, or -2 after the cube's last. */
static int cube_cell(const scene *self, const int corner[3], int width, int n) {
  int cell = 0;
  bool inside = true;
  for (int axis = 0, stride = 1; axis < 3; stride *= self->size[axis++]) {
    const int side = self->active[axis] ? width : 1;
    const int at = corner[axis] + n % side;
    inside = inside && at >= 0 && at < self->size[axis];
    cell += at * stride;
    n /= side;
  }
  return n > 0 ? -2 : inside ? cell : -1;
}

/* Coarse before fine; among equals the hidden first, and then the last block first. */
static void paint(scene *self, int width, bool hidden) {
  for (int b = SCENE_BLOCKS - 1; b >= 0; --b) {
    const scene_block *block = &self->blocks[b];
    for (int s = 0; block->width == width && s < block->count; ++s) {
      int corner[3];
      corner_of(block, s, corner);
      const bool paints = block->flags[s] == (hidden ? COP_HIDDEN_CELL : 0);
      for (int n = 0, cell; paints && (cell = cube_cell(self, corner, width, n)) >= 0; ++n) {
        self->owners[cell] = hidden ? NULL : &block->values[s];
      }
    }
  }
}

static cop_amr_cells as_cells(const scene *self, scene_block *block) {
  const int dimension = self->active[0] + self->active[1] + self->active[2];
  const int corners = 1 << dimension;
  const int points = block->count * corners;
  block->points = calloc(points, sizeof(double[3]));
  block->numbers = calloc(points, sizeof(int32_t));
  block->offsets = calloc(block->count + 1, sizeof(int32_t));
  block->types = calloc(block->count, 1);
  for (int p = 0; p < points; ++p) {
    int corner[3];
    corner_of(block, p / corners, corner);
    for (int axis = 0, bit = 0; axis < 3; ++axis) {
      const int upper = self->active[axis] ? p >> bit++ & 1 : 0;
      block->points[3 * p + axis] =
          ORIGIN[axis] + (corner[axis] + upper * block->width) * PITCH[axis];
    }
    block->numbers[p] = p;
    block->offsets[p / corners + 1] = p + 1;
    block->types[p / corners] = dimension == 3 ? 11 : dimension == 2 ? 8 : 3;
  }
  return (cop_amr_cells){
      block->count,
      block->types,
      {.data = block->points, .type = COP_FLOAT64, .components = 3, .count = points},
      {.data = block->offsets, .type = COP_INT32, .components = 1, .count = block->count + 1},
      {.data = block->numbers, .type = COP_INT32, .components = 1, .count = points}};
}

static void add_block(scene *self, int number, int width, bool flagged, uint64_t *state) {
  scene_block *block = &self->blocks[number];
  cop_amr_part *part = &self->parts[number];
  *block = (scene_block){.width = width, .count = 1};
  for (int axis = 0; axis < 3; ++axis) {
    const int room = self->active[axis] ? self->size[axis] / width : 1;
    block->low[axis] = roll(state, (room + 1) / 2);
    block->size[axis] = 1 + roll(state, room - block->low[axis]);
    block->descends[axis] = roll(state, 4) == 0;
    block->count *= block->size[axis];
    const int start =
        block->low[axis] + (block->descends[axis] && self->active[axis] ? block->size[axis] : 0);
    part->axes[axis] =
        (cop_amr_axis){.points = block->size[axis] + self->active[axis],
                       .origin = ORIGIN[axis] + start * width * PITCH[axis],
                       .spacing = (block->descends[axis] ? -width : width) * PITCH[axis]};
  }
  block->values = calloc(block->count, sizeof(double));
  block->flags = calloc(block->count, 1);
  for (int s = 0; s < block->count; ++s) {
    block->values[s] = self->options.merge && roll(state, 40) ? 1 : 2 + roll(state, 1000) / 7.0;
    const int fate = flagged && s > 0 ? roll(state, 12) : 2;
    block->flags[s] = fate == 0 ? COP_GHOST : fate == 1 ? COP_HIDDEN_CELL : 0;
  }
  block->field = (cop_field){
      .data = block->values, .type = COP_FLOAT64, .components = 1, .count = block->count};
  part->fields = &block->field;
  part->flags = block->flags;
  part->order = number;
}

scene *scene_new(int seed) {
  scene *self = calloc(1, sizeof *self);
  uint64_t state = seed;
  const int ratio = 2 + seed / 7 % 3;
  const int widths[SCENE_BLOCKS] = {ratio * ratio, ratio * ratio, ratio, ratio, 1, 1, 1};
  const int most = seed % 7 == 6 ? 12 / ratio - 1 : 5;
  *self = (scene){.seed = seed, .cells = 1};
  self->options = (cop_amr_options){.fields = &self->blocks[0].field,
                                    .field_count = 1,
                                    .merge = seed / 21 % 2,
                                    .fixed_levels = roll(&state, 2),
                                    .coarse_levels = roll(&state, 3)};
  for (int axis = 0; axis < 3; ++axis) {
    self->active[axis] = (1 + seed % 7) >> axis & 1;
    self->size[axis] = self->active[axis] ? (2 + roll(&state, most - 1)) * widths[0] : 1;
    self->cells *= self->size[axis];
  }
  for (int b = 0; b < SCENE_BLOCKS; ++b) {
    add_block(self, b, widths[b], seed / 42 % 2 && b % 2, &state);
    if (seed / 84 % 2 && b % 3) {
      self->parts[b].cells = as_cells(self, &self->blocks[b]);
    }
  }
  self->owners = calloc(self->cells, sizeof *self->owners);
  for (int width = widths[0]; width > 0; width /= ratio) {
    paint(self, width, true);
    paint(self, width, false);
  }
  return self;
}

void scene_free(scene *self) {
  for (scene_block *block = self->blocks; block < self->blocks + SCENE_BLOCKS; ++block) {
    free(block->values);
    free(block->flags);
    free(block->points);
    free(block->numbers);
    free(block->offsets);
    free(block->types);
  }
  free(self->owners);
  free(self);
}

#define EXPECT(CONDITION) check_that(CONDITION, "seed %d: %s", self->seed, #CONDITION)

/* Whether a cube is all one input cell, all one value if those merge, or all empty. */
static bool is_one(const scene *self, const int corner[3], int width, const double **owner) {
  for (int n = 0, cell; (cell = cube_cell(self, corner, width, n)) > -2; ++n) {
    const double *here = cell >= 0 ? self->owners[cell] : NULL;
    *owner = n == 0 ? here : *owner;
    if (here != *owner && !(self->options.merge && here && *owner && *here == **owner)) {
      return false;
    }
  }
  return true;
}

/* Returns the node's value, or NaN if it is masked. */
static double check_node(const scene *self, const cop_forest *forest, const cop_tree *tree,
                         uint32_t node, const int corner[3], int width, int64_t *covers) {
  const double value = ((const double *)forest->arrays[0].data)[tree->first_id + node];
  const bool masked = bit_at(forest->grid.mask, tree->first_id + node);
  const bool leaf = node >= tree->elder_count || tree->elder[node] == COP_NO_CHILD;
  const double *owner = NULL;
  EXPECT(value >= 1 && value < 145);
  EXPECT(leaf == is_one(self, corner, width, &owner));
  EXPECT(masked == (leaf && !owner));
  if (leaf) {
    EXPECT(!owner || value == *owner);
    for (int n = 0, cell; owner && (cell = cube_cell(self, corner, width, n)) >= 0; ++n) {
      covers[cell] += 1;
    }
    return masked ? NAN : value;
  }
  const int branch = forest->grid.lattice.branch;
  const int children =
      (int)lround(pow(branch, self->active[0] + self->active[1] + self->active[2]));
  double sum = 0;
  int present = 0;
  for (int child = 0; child < children; ++child) {
    int inner[3];
    for (int axis = 0, rest = child; axis < 3; rest /= self->active[axis++] ? branch : 1) {
      inner[axis] = corner[axis] + (self->active[axis] ? rest % branch * (width / branch) : 0);
    }
    const double own =
        check_node(self, forest, tree, tree->elder[node] + child, inner, width / branch, covers);
    sum += isnan(own) ? 0 : own;
    present += !isnan(own);
  }
  EXPECT(fabs(value * present - sum) < 1e-9);
  return value;
}

void scene_check_cells(const scene *self, const cop_forest *forest, int64_t *covers) {
  const cop_lattice *lattice = &forest->grid.lattice;
  for (int64_t t = 0; t < forest->grid.tree_count; ++t) {
    int corner[3];
    int width = 0;
    int64_t rest = forest->grid.trees[t].root;
    for (int axis = 0; axis < 3; ++axis) {
      const int roots = lattice->points[axis] - self->active[axis];
      const double *faces = lattice->coordinates[axis] + rest % roots;
      const double at = (faces[0] - ORIGIN[axis]) / PITCH[axis];
      corner[axis] = (int)lround(at);
      EXPECT(fabs(at - corner[axis]) < 1e-9);
      width = self->active[axis] ? (int)lround((faces[1] - faces[0]) / PITCH[axis]) : width;
      rest /= roots;
    }
    EXPECT(!isnan(check_node(self, forest, &forest->grid.trees[t], 0, corner, width, covers)));
  }
}

void scene_check_covers(const scene *self, const int64_t *covers) {
  for (int cell = 0; cell < self->cells; ++cell) {
    EXPECT(covers[cell] == (self->owners[cell] != NULL));
  }
}
