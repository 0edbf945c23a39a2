/* Finding the cell at a point. */
#include "Binning/cop_frame.h"
#include "Binning/cop_records.h"
#include "Grid/cop_box.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_node.h"
#include "Grid/cop_poll.h"
#include "LIC/cop_flow_parts.h"

#include <stdlib.h>

static bool finds_its_cells(const cop_part *part) {
  return part->block.trees || part->block.mesh.shape == COP_RECTILINEAR;
}

static void leaf_bounds(const cop_context *context, const cop_flow *flow, int64_t leaf,
                        cop_v4 ends[2]) {
  if (leaf < 0) {
    double bounds[6] = COP_NO_BOUNDS;
    cop_samples_widen(context, &flow->parts[~leaf].block.mesh, bounds);
    for (int i = 0; i < 6; ++i) {
      ends[i % 2][i / 2] = (float)((bounds[i] - flow->origin[i / 2]) * flow->scale);
    }
    return;
  }
  const cop_part *part = cop_flow_part(flow, leaf);
  cop_solid corners;
  cop_knot range[2];
  cop_part_corners(flow, part, leaf - part->first, &corners);
  cop_corners_range(&corners, range);
  ends[0] = range[0].place;
  ends[1] = range[1].place;
}

/* Morton's order of the centre. Positions are within 2 of 0. */
static uint64_t order_of(const cop_v4 ends[2]) {
  uint64_t key = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double at = ((double)ends[0][axis] + ends[1][axis] + 4) / 8;
    key |= cop_spread_by_3(at > 0 && at < 1 ? (uint64_t)(at * 0x1p21) : 0) << axis;
  }
  return key;
}

static cop_records list_leaves(cop_context *context, const cop_flow *flow) {
  cop_records leaves = {.width = 2};
  int64_t capacity = 0;
  for (int p = 0; p < flow->part_count; ++p) {
    const cop_part *part = &flow->parts[p];
    const bool whole = finds_its_cells(part);
    const int64_t count = whole ? 1 : part->count;
    if (!cop_reserve(context, &leaves.words, &capacity, 2 * (leaves.count + count),
                     sizeof(cop_word))) {
      break;
    }
    for (int64_t cell = 0; cell < count; ++cell) {
      leaves.words[2 * leaves.count + 1].bits = (uint64_t)(whole ? ~p : part->first + cell);
      leaves.count += whole || cop_part_shows(part, cell);
    }
  }
#pragma omp parallel for num_threads(cop_threads(context))
  for (int64_t i = 0; i < leaves.count; ++i) {
    cop_v4 ends[2] = {{0}};
    if (cop_poll_at(context, i)) {
      leaf_bounds(context, flow, (int64_t)leaves.words[2 * i + 1].bits, ends);
    }
    leaves.words[2 * i].bits = order_of(ends);
  }
  return leaves;
}

static void child_bounds(const cop_context *context, const cop_flow *flow, int level, int64_t child,
                         cop_v4 ends[2]) {
  if (level == 0) {
    leaf_bounds(context, flow, flow->leaves[child], ends);
    const cop_v4 margin = (ends[1] - ends[0]) * 1e-4F + 2e-7F;
    ends[0] -= margin;
    ends[1] += margin;
    return;
  }
  const cop_fan *fan = &flow->fans[level - 1][child];
  for (int i = 0; i < 24; ++i) {
    ends[0][i / 8] = fminf(ends[0][i / 8], fan->sides[i / 8][i / 4 % 2][i % 4]);
    ends[1][i / 8] = fmaxf(ends[1][i / 8], fan->sides[3 + i / 8][i / 4 % 2][i % 4]);
  }
}

void cop_flow_index(cop_context *context, cop_flow *flow) {
  const cop_records leaves = list_leaves(context, flow);
  (void)cop_records_sort(context, leaves);
  flow->leaves = cop_alloc(context, leaves.count, sizeof *flow->leaves);
  for (int64_t i = 0; flow->leaves && i < leaves.count; ++i) {
    flow->leaves[i] = (int64_t)leaves.words[2 * i + 1].bits;
  }
  free(leaves.words);
  for (int64_t count = leaves.count; count > (flow->levels > 0) && cop_ok(context);
       count = (count + 7) / 8) {
    const int level = flow->levels++;
    cop_fan *fans = flow->fans[level] = cop_alloc(context, (count + 7) / 8, sizeof *fans);
#pragma omp parallel for num_threads(cop_threads(context)) schedule(static, 1024)
    for (int64_t child = 0; child < (fans ? (count + 7) / 8 * 8 : 0); ++child) {
      cop_v4 ends[2] = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
      if (child < count && cop_poll_at(context, child)) {
        child_bounds(context, flow, level, child, ends);
      }
      for (int side = 0; side < 6; ++side) {
        fans[child / 8].sides[side][child / 4 % 2][child % 4] = ends[side / 3][side % 3];
      }
    }
  }
}

/* The interval of ascending or descending coordinates that is nearest to a value. */
static int interval_of(const double *coordinates, int count, double value) {
  const double sense = coordinates[0] < coordinates[count - 1] ? 1 : -1;
  int low = 0;
  for (int left = count - 1; left > 1; left -= left / 2) {
    low += sense * coordinates[low + left / 2] <= sense * value ? left / 2 : 0;
  }
  return low;
}

static int64_t leaf_at(const cop_part *part, const double data[3]) {
  const cop_lattice *lattice = &part->geometry.lattice;
  int root[3];
  double within[3];
  for (int axis = 0; axis < 3; ++axis) {
    root[axis] = interval_of(lattice->coordinates[axis], lattice->points[axis], data[axis]);
    const double *ends = lattice->coordinates[axis] + root[axis];
    const double fraction = (data[axis] - ends[0]) / (ends[1] - ends[0]);
    within[axis] = fraction > 0 ? fraction < 1 ? fraction : 1 - 0x1p-50 : 0;
  }
  const cop_tree *tree = cop_grid_find(part->block.trees, cop_root_number(&part->geometry, root));
  uint32_t node = 0;
  for (int level = 0; tree && node < tree->node_count && level < COP_MAX_LEVELS; ++level) {
    const int64_t id = cop_tree_id(tree, node);
    if (id >= 0 && id < part->count && cop_part_shows(part, id)) {
      return id;
    }
    node = cop_tree_elder(tree, node);
    if (node == 0) {
      break;
    }
    for (int axis = 0, step = 1; axis < 3; ++axis, step *= lattice->branch) {
      within[axis] *= lattice->branch;
      const int digit = (int)within[axis];
      within[axis] -= digit;
      node += (uint32_t)(digit * step);
    }
  }
  return -1;
}

static int64_t cell_at(const cop_flow *flow, const cop_part *part, const double point[3]) {
  const cop_samples *mesh = &part->block.mesh;
  double data[3];
  int64_t cell = 0;
  for (int axis = 2; axis >= 0; --axis) {
    data[axis] = point[axis] / flow->scale + flow->origin[axis];
    if (!part->block.trees) {
      cell = cell * (mesh->dimensions[axis] - 1) +
             interval_of(mesh->axes[axis], mesh->dimensions[axis], data[axis]);
    }
  }
  return part->block.trees ? leaf_at(part, data) : cell;
}

/* For a part that finds its cells. Along each axis it has its first face and lacks its last. */
static bool spans(const cop_flow *flow, const cop_part *part, const double point[3]) {
  const cop_lattice *lattice = &part->geometry.lattice;
  const cop_samples *mesh = &part->block.mesh;
  for (int axis = 0; axis < 3; ++axis) {
    const double *faces = part->block.trees ? lattice->coordinates[axis] : mesh->axes[axis];
    const double last = faces[(part->block.trees ? lattice->points : mesh->dimensions)[axis] - 1];
    const double at = point[axis] / flow->scale + flow->origin[axis];
    if (faces[0] < last ? at < faces[0] || at >= last : at > faces[0] || at <= last) {
      return false;
    }
  }
  return true;
}

static bool is_sole_holder(const cop_flow *flow, const cop_spot *spot, const double point[3]) {
  const cop_part *part = spot->part;
  if (cop_form_depth(&COP_FORMS[spot->solid.kind], spot->at, &(int){0}) > 1e-3F) {
    return true;
  }
  return finds_its_cells(part)
             ? spans(flow, part, point) && cell_at(flow, part, point) == spot->cell
             : cop_part_encloses(flow, part, spot->cell, point);
}

COP_INLINE bool may_hold(const cop_part *part, int64_t cell, cop_holder holder) {
  return holder == COP_ANY_HOLDER ? cop_part_shows(part, cell) : cop_part_owns(part, cell);
}

static bool try_leaf(const cop_flow *flow, int64_t leaf, const double point[3], cop_holder holder,
                     cop_spot *spot) {
  const cop_part *part = leaf < 0 ? &flow->parts[~leaf] : cop_flow_part(flow, leaf);
  const int64_t cell = leaf < 0 ? cell_at(flow, part, point) : leaf - part->first;
  if (cell < 0 || !may_hold(part, cell, holder)) {
    return false;
  }
  int face;
  cop_spot_enter(flow, part, cell, spot);
  return cop_solid_find(&spot->solid, point, &spot->at, &face) &&
         (holder != COP_SOLE_HOLDER || is_sole_holder(flow, spot, point));
}

static uint32_t children_at(const cop_fan *fan, const double point[3]) {
  cop_mask4 bits[2] = {{1, 2, 4, 8}, {16, 32, 64, 128}};
  for (int i = 0; i < 6; ++i) {
    const float at = (float)point[i / 2];
    bits[i % 2] &= (fan->sides[i / 2][i % 2] <= at) & (fan->sides[3 + i / 2][i % 2] >= at);
  }
  bits[0] |= bits[1];
  return (uint32_t)(bits[0][0] | bits[0][1] | bits[0][2] | bits[0][3]);
}

bool cop_flow_locate(const cop_flow *flow, const double point[3], cop_holder holder,
                     cop_spot *spot) {
  uint32_t waiting[COP_FAN_LEVELS];
  int level = flow->levels - 1;
  int64_t fan = 0;
  if (level >= 0) {
    waiting[level] = children_at(flow->fans[level], point);
  }
  while (level >= 0 && level < flow->levels) {
    if (!waiting[level]) {
      fan /= 8;
      ++level;
      continue;
    }
    const int64_t child = 8 * fan + cop_bits_lowest(waiting[level]);
    waiting[level] &= waiting[level] - 1;
    if (level > 0) {
      fan = child;
      --level;
      waiting[level] = children_at(&flow->fans[level][fan], point);
    } else if (try_leaf(flow, flow->leaves[child], point, holder, spot)) {
      return true;
    }
  }
  spot->part = NULL;
  return false;
}

bool cop_flow_approach(const cop_flow *flow, const double point[3], cop_holder holder,
                       cop_spot *spot) {
  for (int hop = 0; spot->part && hop < 6; ++hop) {
    int face;
    if (cop_solid_find(&spot->solid, point, &spot->at, &face)) {
      if (may_hold(spot->part, spot->cell, holder) &&
          (holder != COP_SOLE_HOLDER || is_sole_holder(flow, spot, point))) {
        return true;
      }
      break;
    }
    const bool hops = face >= 0 && !finds_its_cells(spot->part);
    const int64_t next = hops ? cop_part_beside(spot->part, spot->cell, face) : -1;
    if (next < 0) {
      break;
    }
    cop_spot_enter(flow, spot->part, next, spot);
  }
  return cop_flow_locate(flow, point, holder, spot);
}
