#include "LIC/cop_bricks.h"

#include "Grid/cop_box.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_memory.h"
#include "LIC/cop_flow_parts.h"

#include <stdlib.h>

static float least(float a, float b) {
  return b < a ? b : a;
}

static float most(float a, float b) {
  return b > a ? b : a;
}

static void add_cell(cop_bricks *self, const cop_solid *corners, const cop_knot range[2]) {
  float fastest = 0;
  for (int c = 0; c < COP_FORMS[corners->kind].corner_count; ++c) {
    const float speed = (float)cop_v4_length(corners->flow[c]);
    fastest = speed < INFINITY ? most(fastest, speed) : fastest;
  }
  self->fastest = most((float)self->fastest, fastest);
  int ends[3][2];
  for (int i = 0; i < 6; ++i) {
    ends[i / 2][i % 2] = cop_brick_along(self, i / 2, range[i % 2].place[i / 2]);
  }
  for (int z = ends[2][0]; z <= ends[2][1]; ++z) {
    for (int y = ends[1][0]; y <= ends[1][1]; ++y) {
      for (int x = ends[0][0]; x <= ends[0][1]; ++x) {
        cop_brick *at = &self->items[x + COP_BRICK_SIDE * (y + COP_BRICK_SIDE * z)];
        *at = (cop_brick){
            {least(at->colours[0], range[0].place[3]), most(at->colours[1], range[1].place[3])},
            {least(at->band[0], range[0].flow[3]), most(at->band[1], range[1].flow[3])},
            most(at->fastest, fastest)};
      }
    }
  }
}

static void visit_cells(cop_bricks *self, float margin, bool measuring) {
  const cop_flow *flow = self->flow;
  for (const cop_part *part = flow->parts; part < flow->parts + flow->part_count; ++part) {
    for (int64_t cell = 0; cell < part->count; ++cell) {
      if (!cop_part_owns(part, cell)) {
        continue;
      }
      cop_solid corners;
      cop_knot range[2];
      cop_part_corners(flow, part, cell, &corners);
      cop_corners_range(&corners, range);
      const cop_v4 low = range[0].place -= (cop_v4){margin, margin, margin, 0};
      const cop_v4 high = range[1].place += (cop_v4){margin, margin, margin, 0};
      if (!measuring) {
        add_cell(self, &corners, range);
      } else if (isfinite(cop_v4_length(high - low))) {
        cop_box_widen(self->bounds, (double[]){low[0], high[0], low[1], high[1], low[2], high[2]});
      }
    }
  }
}

cop_bricks *cop_bricks_create(cop_context *context, const cop_flow *flow) {
  cop_bricks *self = cop_alloc_zeroed(context, 1, sizeof *self);
  if (self) {
    /* Floats must not round a cell's bounds off a sample that no other rank will take. */
    const float margin = cop_rank_count(context) > 1 ? 5e-7F : 0;
    self->flow = flow;
    for (int i = 0; i < 6; ++i) {
      self->bounds[i] = i % 2 ? -INFINITY : INFINITY;
    }
    visit_cells(self, margin, true);
    for (int axis = 0; axis < 3; ++axis) {
      self->density[axis] = COP_BRICK_SIDE / (self->bounds[2 * axis + 1] - self->bounds[2 * axis]);
    }
    for (int b = 0; b < COP_BRICKS; ++b) {
      self->items[b] = (cop_brick){{INFINITY, -INFINITY}, {INFINITY, -INFINITY}, 0};
    }
    visit_cells(self, margin, false);
  }
  if (!cop_reduce_reals(context, self ? &self->fastest : &(double){0}, 1, COP_REDUCE_MAX)) {
    free(self);
    return NULL;
  }
  return self;
}
