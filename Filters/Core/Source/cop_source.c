#include "Source/cop_source.h"

#include "Grid/cop_builder.h"
#include "Grid/cop_curve.h"
#include "Grid/cop_descend.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_order.h"
#include "Source/cop_models.h"

#include <stdlib.h>

enum { MAX_ROOTS_PER_AXIS = 1 << 20 };

typedef struct generator {
  const cop_model_definition *model;
  double time;
  float *arrays[COP_MODEL_MAX_ARRAYS];
} generator;

static cop_model_cell cell_at(const generator *self, const cop_geometry *geometry,
                              const cop_place *place) {
  cop_model_cell cell = {.time = self->time};
  double bounds[6];
  cop_place_bounds(geometry, place, bounds);
  for (int axis = 0; axis < 3; ++axis) {
    cell.centre[axis] = 0.5 * (bounds[2 * axis] + bounds[2 * axis + 1]);
    cell.size[axis] = bounds[2 * axis + 1] - bounds[2 * axis];
  }
  return cell;
}

static bool refine_cell(void *user, const cop_geometry *geometry, const cop_place *place) {
  const generator *self = user;
  const cop_model_cell cell = cell_at(self, geometry, place);
  return self->model->refine(&cell);
}

static bool sample_cell(void *user, const cop_geometry *geometry, const cop_node *node) {
  const generator *self = user;
  const cop_model_cell cell = cell_at(self, geometry, &node->place);
  const int64_t id = cop_tree_id(node->tree, node->local);
  double values[COP_MODEL_MAX_VALUES];
  self->model->sample(&cell, values);
  for (int a = 0, next = 0; a < self->model->array_count; ++a) {
    const int components = self->model->arrays[a].components;
    for (int c = 0; c < components; ++c) {
      self->arrays[a][id * components + c] = (float)values[next++];
    }
  }
  return true;
}

/* The caller frees the coordinates. */
static cop_lattice lattice_for(cop_context *context, const cop_source_options *options,
                               const cop_model_definition *model) {
  cop_lattice lattice = {.branch = options->branch};
  for (int axis = 0; axis < 3; ++axis) {
    const double from = model->bounds[2 * axis];
    const double to = model->bounds[2 * axis + 1];
    const int roots = from < to ? options->roots[axis] : 0;
    if (from < to && (roots < 1 || roots > MAX_ROOTS_PER_AXIS)) {
      cop_fail(context, COP_BAD_INPUT, "RootCells is %d along %c; it must be 1 to %d.", roots,
               "XYZ"[axis], MAX_ROOTS_PER_AXIS);
      break;
    }
    double *coordinates = cop_alloc(context, roots + 1, sizeof(double));
    for (int i = 0; coordinates && i <= roots; ++i) {
      coordinates[i] = i < roots ? from + (to - from) * i / roots : to;
    }
    lattice.points[axis] = roots + 1;
    lattice.coordinates[axis] = coordinates;
  }
  return lattice;
}

static void plant_roots(cop_context *context, const cop_source_options *options,
                        const cop_lattice *lattice, cop_forest *forest) {
  const int pieces = options->pieces ? options->pieces : 1;
  if (options->piece < 0 || options->piece >= pieces) {
    cop_fail(context, COP_BAD_INPUT, "There is no piece %d of %d.", options->piece, pieces);
  }
  if (!cop_ok(context) || !cop_lattice_check(context, lattice)) {
    return;
  }
  const cop_geometry geometry = cop_geometry_of(lattice);
  const int64_t total = cop_lattice_root_count(lattice);
  const int64_t first = cop_share_start(total, options->piece, pieces);
  const int64_t count = cop_share_start(total, options->piece + 1, pieces) - first;
  cop_tree *trees = cop_forest_create(context, lattice, count, forest);
  if (trees) {
    for (int64_t t = 0; t < count; ++t) {
      trees[t].root = cop_curve_root(&geometry, first + t);
    }
    qsort(trees, (size_t)count, sizeof *trees, cop_order_int64);
  }
}

cop_status cop_source_generate(cop_context *context, const cop_source_options *options,
                               cop_forest *forest) {
  generator self = {.model = cop_model_find(options->model), .time = options->time};
  *forest = (cop_forest){0};
  if (!self.model) {
    return cop_fail(context, COP_BAD_INPUT, "There is no model %d.", (int)options->model);
  }
  if (!(options->time >= 0 && options->time <= 1)) {
    return cop_fail(context, COP_BAD_INPUT, "The time is %g; it must be 0 to 1.", options->time);
  }
  const cop_lattice lattice = lattice_for(context, options, self.model);
  plant_roots(context, options, &lattice, forest);
  for (int axis = 0; axis < 3; ++axis) {
    free((void *)lattice.coordinates[axis]);
  }
  size_t cell_bytes = 1; /* about a cell's share of its tree */
  for (int a = 0; a < self.model->array_count; ++a) {
    cell_bytes += sizeof(float) * self.model->arrays[a].components;
  }
  (void)cop_forest_grow(context, forest, options->levels, cell_bytes, refine_cell, &self);
  for (int a = 0; a < self.model->array_count; ++a) {
    self.arrays[a] = cop_forest_add_array(context, forest, &self.model->arrays[a]);
  }
  if (cop_descend(context, &forest->grid, sample_cell, &self)) {
    cop_forest_free(forest);
  }
  return context->status;
}
