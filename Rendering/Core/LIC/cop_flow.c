#include "Grid/cop_box.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "LIC/cop_flow_parts.h"

#include <stdlib.h>

static bool check_channel(cop_context *context, const cop_samples *mesh,
                          const cop_channel *channel) {
  if (channel->values.field.components == 0) {
    return true;
  }
  if (!channel->on_cells && mesh->shape == COP_BOXES) {
    cop_fail(context, COP_BAD_INPUT, "The leaves of trees have no values on points.");
  }
  return cop_ok(context) &&
         cop_scalar_check(context, &channel->values,
                          channel->on_cells ? cop_samples_cells(mesh) : cop_samples_points(mesh));
}

static bool check(cop_context *context, const cop_flow_block *block) {
  const cop_samples *mesh = &block->mesh;
  if (!cop_samples_check(context, mesh, NULL, true) ||
      (block->trees && cop_grid_check(context, block->trees) != COP_OK)) {
    return false;
  }
  const bool structured = mesh->shape == COP_RECTILINEAR || mesh->shape == COP_CURVILINEAR;
  const int *size = block->trees ? block->trees->lattice.points : mesh->dimensions;
  if (mesh->shape == COP_CLOUD || (mesh->shape == COP_UNSTRUCTURED && !block->types) ||
      ((structured || block->trees) && (size[0] < 2 || size[1] < 2 || size[2] < 2))) {
    cop_fail(context, COP_BAD_INPUT, "LIC needs 3D cells. For flat data, use Surface LIC.");
  } else if (block->vectors.values.field.components != 3) {
    cop_fail(context, COP_BAD_INPUT, "The vectors have %d components, not 3.",
             block->vectors.values.field.components);
  } else if (mesh->shape == COP_UNSTRUCTURED &&
             (cop_samples_points(mesh) > INT32_MAX || cop_samples_cells(mesh) > INT32_MAX)) {
    cop_fail(context, COP_BAD_INPUT, "A block has over 2^31 points or cells. Use more ranks.");
  }
  return cop_ok(context) && check_channel(context, mesh, &block->vectors) &&
         check_channel(context, mesh, &block->colour) && check_channel(context, mesh, &block->band);
}

static void measure(cop_context *context, cop_flow *flow) {
  double *bounds = flow->bounds;
  for (int p = 0; p < flow->part_count && cop_ok(context); ++p) {
    cop_samples_widen(context, &flow->parts[p].block.mesh, bounds);
  }
  double ends[6] = {-bounds[0], bounds[1], -bounds[2], bounds[3], -bounds[4], bounds[5]};
  (void)cop_reduce_reals(context, ends, 6, COP_REDUCE_MAX);
  double width = 0;
  for (int axis = 0; axis < 3; ++axis) {
    bounds[2 * axis] = -ends[2 * axis];
    bounds[2 * axis + 1] = ends[2 * axis + 1];
    flow->origin[axis] = fmin(fmax(0, bounds[2 * axis]), bounds[2 * axis + 1]);
    width = fmax(width, bounds[2 * axis + 1] - bounds[2 * axis]);
  }
  flow->scale = isnormal(width) ? ldexp(1, -ilogb(width)) : 1;
}

static void tie_knots(cop_context *context, const cop_flow *flow, cop_part *part) {
  const int64_t count = cop_samples_points(&part->block.mesh);
  part->knots = cop_alloc(context, count, sizeof *part->knots);
#pragma omp parallel for num_threads(cop_threads(context))
  for (int64_t id = 0; id < (part->knots ? count : 0); ++id) {
    double at[3];
    cop_samples_point(&part->block.mesh, id, at);
    cop_flow_from_data(flow, at, at);
    part->knots[id] = cop_part_values(part, false, id);
    part->knots[id].place += (cop_v4){(float)at[0], (float)at[1], (float)at[2], 0};
  }
}

cop_flow *cop_flow_create(cop_context *context, const cop_flow_block *blocks, int block_count) {
  cop_flow draft = {.bounds = COP_NO_BOUNDS,
                    .parts = cop_alloc_zeroed(context, block_count, sizeof(cop_part))};
  for (int b = 0; b < block_count && cop_ok(context) && check(context, &blocks[b]); ++b) {
    cop_part *part = &draft.parts[draft.part_count++];
    part->block = blocks[b];
    part->first = draft.cell_count;
    part->count = cop_samples_cells(&blocks[b].mesh);
    part->has_cell_values =
        blocks[b].vectors.on_cells || blocks[b].colour.on_cells || blocks[b].band.on_cells;
    draft.cell_count += part->count;
  }
  measure(context, &draft);
  cop_flow *flow = cop_duplicate(context, &draft, 1, sizeof draft);
  if (!flow) {
    free(draft.parts);
  }
  for (int p = 0; flow && p < flow->part_count && cop_ok(context); ++p) {
    cop_part *part = &flow->parts[p];
    if (part->block.trees) {
      part->geometry = cop_geometry_of(&part->block.trees->lattice);
    }
    if (part->block.mesh.shape != COP_BOXES) {
      tie_knots(context, flow, part);
    }
    if (part->block.mesh.shape == COP_UNSTRUCTURED) {
      cop_part_link(context, part);
    }
  }
  if (flow && cop_ok(context)) {
    cop_flow_index(context, flow);
  }
  if (!cop_agree(context)) {
    cop_flow_free(flow);
    return NULL;
  }
  return flow;
}

void cop_flow_free(cop_flow *flow) {
  if (!flow) {
    return;
  }
  for (int p = 0; p < flow->part_count; ++p) {
    free(flow->parts[p].knots);
    free(flow->parts[p].cells);
  }
  for (int level = 0; level < flow->levels; ++level) {
    free(flow->fans[level]);
  }
  free(flow->leaves);
  free(flow->parts);
  free(flow);
}

const double *cop_flow_bounds(const cop_flow *flow) {
  return flow->bounds;
}

const cop_part *cop_flow_part(const cop_flow *flow, int64_t index) {
  const cop_part *part = flow->parts;
  for (int count = flow->part_count; count > 1; count -= count / 2) {
    part += part[count / 2].first <= index ? count / 2 : 0;
  }
  return part;
}
