/* A packet's descent. The faces of a family cut it into slabs along each axis, and a ray is in a
 * child while it is in the child's three slabs. All rays leave one eye, so the slabs' order from
 * the eye is the order of the children for all of them. A root is a family of one. */
#include "Volume/cop_flight.h"

enum { MOST = 3 }; /* slabs along an axis */

typedef struct box {
  double from[3];
  double to[3];
  double depth; /* of the centre */
} box;

/* Both the slabs and the members that they make are numbered from the eye. */
typedef struct slabs {
  alignas(64) cop_lanes enter[3][MOST]; /* from the box's depth */
  cop_lanes leave[3][MOST];
  double faces[3][MOST + 1];
  const uint8_t *order[3]; /* a slab's position in the box */
} slabs;

COP_INLINE float lesser(float a, float b) {
  return a < b ? a : b;
}

COP_INLINE float greater(float a, float b) {
  return a > b ? a : b;
}

COP_INLINE void find_depth(const cop_flight *self, box *node) {
  const double centre[3] = {(node->from[0] + node->to[0]) / 2, (node->from[1] + node->to[1]) / 2,
                            (node->from[2] + node->to[2]) / 2};
  node->depth = cop_rays_depth(self->rays, centre);
}

/* Whether the eye is on the side of a face towards which the axis runs. */
COP_INLINE bool eye_is_past(const cop_flight *self, int axis, double face, double run) {
  return (self->rays->eye[axis] - face * self->rays->eye[3] > 0) == (run > 0);
}

COP_INLINE void cut_axis(int branch, const cop_flight *self, const box *node, int axis,
                         slabs *cut) {
  static const uint8_t orders[MOST][MOST] = {{0, 1, 2}, {1, 0, 2}, {2, 1, 0}};
  const cop_packet *packet = &self->packet;
  const double width = (node->to[axis] - node->from[axis]) * (1.0 / branch);
  const double first_ray = packet->origin[axis] + node->depth * packet->direction[axis];
  const double scale = 1 / packet->unit;
  const float depth = (float)node->depth;
  float offsets[MOST + 1];
  int eye = 0;
  for (int k = 0; k <= branch; ++k) {
    const double face = k < branch ? node->from[axis] + k * width : node->to[axis];
    cut->faces[axis][k] = face;
    offsets[k] = cop_face_offset(face, first_ray, scale);
    eye += k > 0 && k < branch && eye_is_past(self, axis, face, width);
  }
  cut->order[axis] = orders[eye];
  for (int k = 0; k < branch; ++k) {
    const float from = offsets[orders[eye][k]];
    const float to = offsets[orders[eye][k] + 1];
#pragma omp simd
    for (int i = 0; i < COP_LANES; ++i) {
      const float ray = packet->origins[axis][i] + depth * packet->directions[axis][i];
      const float a = (from - ray) * packet->inverses[axis][i];
      const float b = (to - ray) * packet->inverses[axis][i];
      cut->enter[axis][k][i] = axis > 0 ? lesser(a, b) : greater(lesser(a, b), -depth);
      cut->leave[axis][k][i] =
          axis > 0 ? greater(a, b) : lesser(greater(a, b), packet->ends[i] - depth);
    }
  }
}

COP_INLINE float enter_of(int branch, const slabs *cut, int member, int lane) {
  return greater(cut->enter[0][member % branch][lane],
                 greater(cut->enter[1][member / branch % branch][lane],
                         cut->enter[2][member / branch / branch][lane]));
}

COP_INLINE float leave_of(int branch, const slabs *cut, int member, int lane) {
  return lesser(cut->leave[0][member % branch][lane],
                lesser(cut->leave[1][member / branch % branch][lane],
                       cut->leave[2][member / branch / branch][lane]));
}

/* Returns a bit for each member that any ray crosses. */
COP_INLINE uint32_t cut_box(int branch, const cop_flight *self, const box *node, slabs *cut) {
  cut_axis(branch, self, node, 0, cut);
  cut_axis(branch, self, node, 1, cut);
  cut_axis(branch, self, node, 2, cut);
  uint32_t crossed = 0;
  for (int i = 0; i < COP_LANES; ++i) {
#pragma GCC unroll 27
    for (int member = 0; member < branch * branch * branch; ++member) {
      const bool crosses = enter_of(branch, cut, member, i) < leave_of(branch, cut, member, i);
      crossed |= -(uint32_t)crosses & 1U << member;
    }
  }
  return crossed;
}

COP_INLINE void measure(int branch, const slabs *cut, int member, cop_crossing *crossing) {
#pragma omp simd
  for (int i = 0; i < COP_LANES; ++i) {
    crossing->enter[i] = enter_of(branch, cut, member, i);
    crossing->leave[i] = leave_of(branch, cut, member, i);
  }
}

COP_INLINE bool wants_entries(const cop_flight *self, int first, int last) {
  const cop_shader *shader = &self->scene->shader;
  return last > self->light.floor &&
         (shader->blend == COP_BLEND_FRONT || cop_transfer_shows(shader->transfer, first, last));
}

COP_INLINE bool needs_gaps(const cop_flight *self, bool nested) {
  return !self->alone && self->scene->nested == nested &&
         self->scene->shader.blend == COP_BLEND_OVER;
}

COP_INLINE void extend(int branch, cop_flight *self, const slabs *cut, int member, double depth) {
  cop_crossing next;
  next.depth = depth;
  measure(branch, cut, member, &next);
  cop_flight_extend(self, &next);
}

/* What a member shows if it is not descended into. */
typedef struct sample {
  uint32_t node;
  int entry;
  float fill;
} sample;

COP_INLINE void cross(int branch, cop_flight *self, const slabs *cut, int member, double depth,
                      sample shown) {
  if (!wants_entries(self, shown.entry, shown.entry)) {
    return;
  }
  if (needs_gaps(self, true)) {
    extend(branch, self, cut, member, depth);
  }
  cop_crossing *crossing = &self->pending[self->pending_count++];
  measure(branch, cut, member, crossing);
  crossing->depth = depth;
  crossing->tree = self->tree;
  crossing->node = shown.node;
  crossing->entry = shown.entry;
  crossing->fill = shown.fill;
  if (self->pending_count == COP_PENDING) {
    cop_flight_shade(self);
  }
}

COP_INLINE bool is_small(const cop_flight *self, const box *node) {
  const double *footprint = self->rays->footprint;
  const double limit = self->scene->pixel_threshold * (footprint[0] + node->depth * footprint[1]);
  return fabs(node->to[0] - node->from[0]) <= limit && fabs(node->to[1] - node->from[1]) <= limit &&
         fabs(node->to[2] - node->from[2]) <= limit;
}

COP_VECTORISED static void walk_binary(cop_flight *self, const box *node, uint32_t first,
                                       int level);
COP_VECTORISED static void walk_ternary(cop_flight *self, const box *node, uint32_t first,
                                        int level);

/* Descends into a refined member, or sets what it shows in place of its leaves and returns true. */
COP_INLINE bool stands_in(int branch, cop_flight *self, const slabs *cut, const int digits[3],
                          int level, sample *shown) {
  const cop_body *body = self->body;
  const cop_transfer *transfer = self->scene->shader.transfer;
  const bool binary = branch == 1 ? body->grid->lattice.branch == 2 : branch == 2;
  const int64_t slot = binary ? cop_body_slot(body, self->tree, shown->node, 8)
                              : cop_body_slot(body, self->tree, shown->node, 27);
  const cop_range range = body->index->ranges[slot];
  const int last = cop_transfer_find(transfer, range.most);
  const int first = cop_transfer_find(transfer, range.least);
  if (range.least > range.most || !wants_entries(self, first, last)) {
    return false;
  }
  box node;
  for (int axis = 0; axis < 3; ++axis) {
    node.from[axis] = cut->faces[axis][digits[axis]];
    node.to[axis] = cut->faces[axis][digits[axis] + 1];
  }
  find_depth(self, &node);
  if (is_small(self, &node) || (first == last && body->blurs[slot].fill == 1)) {
    shown->fill = body->blurs[slot].fill;
    shown->entry = self->scene->shader.blend == COP_BLEND_FRONT
                       ? last
                       : cop_transfer_find(transfer, cop_body_mean(body, slot));
    return shown->fill > 0;
  }
  if (binary) {
    walk_binary(self, &node, self->tree->elder[shown->node], level + 1);
  } else {
    walk_ternary(self, &node, self->tree->elder[shown->node], level + 1);
  }
  return false;
}

/* The body's index has checked every family that this reaches. */
COP_INLINE void walk_family(int branch, cop_flight *self, const box *node, uint32_t first,
                            int level) {
  const int width = branch * branch * branch;
  const cop_body *body = self->body;
  const cop_tree *tree = self->tree;
  double values[COP_MAX_CHILDREN];
  cop_reader_load(&body->reader, tree, first, width, values);
  const uint32_t refined = cop_family_refined(body->grid, tree, first, width, level);
  const uint32_t hidden = cop_family_masked(body->grid, tree, first, width) |
                          (cop_family_ghosts(body->grid, tree, first, width) & ~refined);
  slabs cut;
  uint32_t crossed = cut_box(branch, self, node, &cut);
  self->counts.families += 1;
  if (branch == 1 && crossed && needs_gaps(self, false)) {
    extend(branch, self, &cut, 0, node->depth);
  }
  for (; crossed && !self->over; crossed &= crossed - 1) {
    const int member = branch == 1 ? 0 : cop_bits_lowest(crossed);
    const int digits[3] = {cut.order[0][member % branch], cut.order[1][member / branch % branch],
                           cut.order[2][member / branch / branch]};
    const int child = digits[0] + branch * (digits[1] + branch * digits[2]);
    if (hidden >> child & 1) {
      continue;
    }
    sample shown = {.node = first + child};
    if (!(refined >> child & 1)) {
      shown.entry = cop_transfer_find(self->scene->shader.transfer, values[child]);
      shown.fill = cop_body_leaf_fill(body, tree, shown.node);
    } else if (!stands_in(branch, self, &cut, digits, level, &shown)) {
      continue;
    }
    cross(branch, self, &cut, member, node->depth, shown);
  }
}

COP_VECTORISED static void walk_binary(cop_flight *self, const box *node, uint32_t first,
                                       int level) {
  walk_family(2, self, node, first, level);
}

COP_VECTORISED static void walk_ternary(cop_flight *self, const box *node, uint32_t first,
                                        int level) {
  walk_family(3, self, node, first, level);
}

COP_VECTORISED static void walk_grove(cop_flight *self, const cop_grove *grove) {
  const cop_transfer *transfer = self->scene->shader.transfer;
  if (self->over || grove->range.least > grove->range.most ||
      !wants_entries(self, cop_transfer_find(transfer, grove->range.least),
                     cop_transfer_find(transfer, grove->range.most))) {
    return;
  }
  box node;
  memcpy(node.from, grove->from, sizeof node.from);
  memcpy(node.to, grove->to, sizeof node.to);
  find_depth(self, &node);
  const int axis = grove->axis;
  slabs cut;
  if (axis < 0) {
    self->tree = &self->body->grid->trees[grove->other];
    walk_family(1, self, &node, 0, 0);
  } else if (cut_box(1, self, &node, &cut)) {
    const cop_grove *halves[2] = {grove + 1, self->body->groves + grove->other};
    const bool past = eye_is_past(self, axis, grove->cut, node.to[axis] - node.from[axis]);
    walk_grove(self, halves[past]);
    walk_grove(self, halves[!past]);
  }
}

void cop_flight_walk(cop_flight *self) {
  if (self->body->groves) {
    walk_grove(self, self->body->groves);
  }
}
