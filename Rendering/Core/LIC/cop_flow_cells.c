/* Loading a cell, and stepping into its neighbour. */
#include "LIC/cop_flow_parts.h"

static float channel_value(const cop_channel *channel, bool on_cells, int64_t id) {
  if (channel->on_cells != on_cells || channel->values.field.components == 0) {
    return 0;
  }
  return (float)cop_samples_scalar(&(cop_samples){.scalar = channel->values},
                                   &(cop_sample_columns){0}, id);
}

cop_knot cop_part_values(const cop_part *part, bool on_cells, int64_t id) {
  const cop_flow_block *block = &part->block;
  const cop_field *vectors = &block->vectors.values.field;
  cop_knot knot = {{0, 0, 0, channel_value(&block->colour, on_cells, id)},
                   {0, 0, 0, channel_value(&block->band, on_cells, id)}};
  for (int c = 0; block->vectors.on_cells == on_cells && c < 3; ++c) {
    knot.flow[c] =
        (float)cop_value_get(vectors->type, vectors->data, id * cop_field_stride(vectors) + c);
  }
  return knot;
}

static void box_corners(const cop_flow *flow, const cop_part *part, int64_t cell,
                        cop_solid *solid) {
  double far[3];
  cop_samples_point(&part->block.mesh, 2 * cell, solid->base);
  cop_samples_point(&part->block.mesh, 2 * cell + 1, far);
  const cop_v4 size = {(float)((far[0] - solid->base[0]) * flow->scale),
                       (float)((far[1] - solid->base[1]) * flow->scale),
                       (float)((far[2] - solid->base[2]) * flow->scale), 0};
  cop_flow_from_data(flow, solid->base, solid->base);
  for (int c = 0; c < 8; ++c) {
    solid->place[c] = COP_FORMS[COP_KIND_BRICK].corners[c] * size;
    solid->flow[c] = (cop_v4){0};
  }
}

COP_INLINE void load_corners(const cop_flow *flow, const cop_part *part, int64_t cell,
                             cop_solid *solid) {
  solid->kind = part->cells ? part->cells[cell].kind : COP_KIND_BRICK;
  if (part->knots) {
    const cop_knot *knots[8];
#pragma GCC unroll 8
    for (int c = 0; c < 8; ++c) {
      knots[c] = cop_part_knot(part, cell, c);
    }
    cop_v4 base = knots[0]->place;
    base[3] = 0;
#pragma GCC unroll 8
    for (int c = 0; c < 8; ++c) {
      solid->place[c] = knots[c]->place - base;
      solid->flow[c] = knots[c]->flow;
    }
    solid->base[0] = base[0], solid->base[1] = base[1], solid->base[2] = base[2];
  } else {
    box_corners(flow, part, cell, solid);
  }
  if (part->has_cell_values) {
    const cop_knot values = cop_part_values(part, true, cell);
    for (int c = 0; c < 8; ++c) {
      solid->place[c] += values.place;
      solid->flow[c] += values.flow;
    }
  }
}

void cop_part_corners(const cop_flow *flow, const cop_part *part, int64_t cell, cop_solid *solid) {
  load_corners(flow, part, cell, solid);
}

void cop_corners_range(const cop_solid *corners, cop_knot range[2]) {
  const cop_v4 far = {INFINITY, INFINITY, INFINITY, INFINITY};
  const cop_v4 base = {(float)corners->base[0], (float)corners->base[1], (float)corners->base[2],
                       0};
  range[0] = (cop_knot){far, far};
  range[1] = (cop_knot){-far, -far};
  for (int c = 0; c < COP_FORMS[corners->kind].corner_count; ++c) {
    const cop_v4 place = corners->place[c] + base;
    range[0] =
        (cop_knot){cop_v4_min(place, range[0].place), cop_v4_min(corners->flow[c], range[0].flow)};
    range[1] =
        (cop_knot){cop_v4_max(place, range[1].place), cop_v4_max(corners->flow[c], range[1].flow)};
  }
}

void cop_spot_enter(const cop_flow *flow, const cop_part *part, int64_t cell, cop_spot *spot) {
  load_corners(flow, part, cell, &spot->solid);
  cop_terms_of_corners(spot->solid.kind, spot->solid.place);
  cop_terms_of_corners(spot->solid.kind, spot->solid.flow);
  spot->at = COP_FORMS[spot->solid.kind].centre;
  spot->part = part;
  spot->cell = cell;
}

int64_t cop_part_beside(const cop_part *part, int64_t cell, int face) {
  if (part->cells || !part->knots) {
    return part->cells ? part->cells[cell].beside[face] : -1;
  }
  const int *size = part->block.mesh.dimensions;
  const int64_t stride = face < 2 ? 1 : (size[0] - 1) * (int64_t)(face < 4 ? 1 : size[1] - 1);
  const int64_t along = cell / stride % (size[face / 2] - 1);
  const int64_t next = cell + (face & 1 ? stride : -stride);
  return along != (face & 1 ? size[face / 2] - 2 : 0) && cop_part_shows(part, next) ? next : -1;
}

/* A face is a triangle or a parallelogram in both cells' coordinates, so three corners map it. */
static cop_v4 carry_over(const cop_linked *cells, int64_t cell, int face, cop_v4 at) {
  const cop_form *form = &COP_FORMS[cells[cell].kind];
  const cop_v4 *there = COP_FORMS[cells[cells[cell].beside[face]].kind].corners;
  const int anchors = cells[cell].anchors[face];
  const cop_v4 first = form->corners[form->faces[face][0]];
  const cop_v4 u = form->corners[form->faces[face][1]] - first;
  const cop_v4 v = form->corners[form->faces[face][3]] - first;
  const float uu = cop_v4_dot(u, u);
  const float uv = cop_v4_dot(u, v);
  const float vv = cop_v4_dot(v, v);
  const float inverse = 1 / (uu * vv - uv * uv);
  const cop_v4 start = there[anchors & 7];
  return start +
         (there[anchors >> 3 & 7] - start) * cop_v4_dot(at - first, (u * vv - v * uv) * inverse) +
         (there[anchors >> 6] - start) * cop_v4_dot(at - first, (v * uu - u * uv) * inverse);
}

bool cop_spot_cross(const cop_flow *flow, cop_spot *spot, int face) {
  const cop_part *part = spot->part;
  const int64_t next = cop_part_beside(part, spot->cell, face);
  cop_v4 at = spot->at;
  if (next >= 0) {
    if (part->cells) {
      at = carry_over(part->cells, spot->cell, face, at);
    } else {
      at[face / 2] = face & 1 ? 0 : 1;
    }
    cop_spot_enter(flow, part, next, spot);
    spot->at = at;
    return true;
  }
  /* A wall, another block, or cells of another size. */
  double point[3];
  double beyond[3];
  cop_solid_position(&spot->solid, at, point);
  cop_solid_beyond(&spot->solid, at, face, beyond);
  if (!cop_flow_locate(flow, beyond, COP_ANY_HOLDER, spot)) {
    return false;
  }
  at = spot->at;
  if (cop_solid_find(&spot->solid, point, &at, &face)) {
    spot->at = at;
  }
  return true;
}
