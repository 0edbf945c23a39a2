/* The contour in one dual cell. It is inlined into the walk, once for regular cells, whose corners
 * are distinct leaves of one level, and once for all others. */
#ifndef COP_CELL_H
#define COP_CELL_H

#include "Contour/cop_window.h"

#include <float.h>

typedef struct cop_cell {
  const cop_block *block;
  const cop_block_source *entries; /* by corner */
  const uint8_t *digits;           /* the position of its first corner in the block */
  int level;
  int64_t vertex[3];
  /* Axes along which the lower, or the upper, corners are outside the lattice. Those repeat the
   * corners inside, moved onto the lattice's face. */
  unsigned lower_outside;
  unsigned upper_outside;
} cop_cell;

/* A key is a cell's number, two bits per axis for a move onto a face of the lattice, and either the
 * face of the cell that the edge crosses or COP_KEY_CENTRE. It is never 0. */
enum { COP_KEY_CELL_SHIFT = 9, COP_KEY_MOVE_SHIFT = 3, COP_KEY_CENTRE = 7 };

/* A point this near the end of its edge is moved there and shared by all edges of that leaf, so
 * that a value on the isovalue gives no triangle without area. */
#define COP_SNAP 0x1p-30

COP_INLINE int cop_cell_inner(const cop_cell *cell, int corner) {
  return (int)((corner | cell->lower_outside) & ~cell->upper_outside);
}

COP_INLINE cop_block_source cop_cell_entry(bool regular, const cop_cell *cell, int corner) {
  return cell->entries[regular ? corner : cop_cell_inner(cell, corner)];
}

COP_INLINE int cop_cell_level(bool regular, const cop_cell *cell, int corner) {
  return regular ? cell->level : cell->block->levels[cop_cell_entry(false, cell, corner).corner];
}

COP_INLINE uint32_t cop_cell_node(bool regular, const cop_cell *cell, cop_block_source entry) {
  return regular ? cell->block->first[entry.corner] + entry.child
                 : cop_block_node(cell->block, entry);
}

COP_INLINE int64_t cop_cell_number(bool regular, const cop_cell *cell, int corner) {
  const cop_block_source entry = cop_cell_entry(regular, cell, corner);
  const cop_lender *lender = cell->block->lenders[entry.corner];
  return lender->first_cell + cop_tree_id(&lender->tree, cop_cell_node(regular, cell, entry));
}

/* Equal for the corners that are one leaf. */
COP_INLINE int64_t cop_cell_leaf(bool regular, const cop_cell *cell, int corner) {
  const cop_lender *lender = cell->block->lenders[cop_cell_entry(regular, cell, corner).corner];
  return !regular && lender->split ? lender->split_leaf : cop_cell_number(regular, cell, corner);
}

COP_INLINE double cop_cell_value(bool regular, const cop_cell *cell, int corner) {
  const cop_block_source entry = cop_cell_entry(regular, cell, corner);
  const cop_lender *lender = cell->block->lenders[entry.corner];
  double value = 0;
  cop_reader_load(lender->reader, &lender->tree, cop_cell_node(regular, cell, entry), 1, &value);
  return value;
}

COP_INLINE uint64_t cop_cell_key(bool regular, const cop_cell *cell, int corner, int face) {
  const unsigned moves =
      regular ? 0 : (~corner & cell->lower_outside) | (corner & cell->upper_outside) << 3;
  return (uint64_t)cop_cell_leaf(regular, cell, corner) << COP_KEY_CELL_SHIFT |
         moves << COP_KEY_MOVE_SHIFT | (unsigned)face;
}

COP_INLINE double cop_cell_coordinate(bool regular, const cop_walk *walk, const cop_cell *cell,
                                      int corner, int axis) {
  const cop_geometry *geometry = &walk->job->geometry;
  const int root = walk->root[axis];
  if (regular) {
    return cell->block->centres[axis][cell->digits[axis] + (corner >> axis & 1)];
  }
  if ((corner ^ cop_cell_inner(cell, corner)) >> axis & 1) {
    return geometry->lattice.coordinates[geometry->axes[axis]][root];
  }
  const int level = cop_cell_level(regular, cell, corner);
  int64_t index = cell->vertex[axis] - 1 + (corner >> axis & 1);
  const bool before = index < 0;
  if (level < 0) {
    const int64_t roots = geometry->span[-level];
    const double *ends =
        geometry->lattice.coordinates[geometry->axes[axis]] + (root - before) / roots * roots;
    return ends[0] + (ends[roots] - ends[0]) * 0.5;
  }
  index = before ? geometry->span[cell->level] - 1 : index;
  if (level < cell->level) {
    index /= geometry->span[cell->level - level];
  }
  return cop_coordinate(geometry, geometry->axes[axis], root - before, level, (double)index + 0.5);
}

/* Where between two values the isovalue lies. An infinite value pushes it to the other end. */
COP_INLINE double cop_crossing(double from, double to, double isovalue) {
  if (fabs(to - from) <= DBL_MAX) {
    return (isovalue - from) / (to - from);
  }
  if (isinf(from) || isinf(to)) {
    return !isinf(from) ? 0 : !isinf(to) ? 1 : 0.5;
  }
  return (isovalue / 2 - from / 2) / (to / 2 - from / 2);
}

COP_INLINE uint32_t cop_cell_add_point(int dimension, bool regular, cop_walk *walk,
                                       const cop_cell *cell, int from, int to, double t,
                                       uint64_t key) {
  const cop_geometry *geometry = &walk->job->geometry;
  cop_draft *draft = walk->draft;
  cop_draft_point *point = &draft->points[draft->point_count];
  point->key = key;
  point->hits = from == to ? COP_NEVER_COMPLETE : 0;
  point->number = 0;
  if (walk->job->options->field_count > 0) {
    point->origin =
        (cop_origin){{cop_cell_number(regular, cell, from), cop_cell_number(regular, cell, to)}, t};
  }
  for (int axis = 0; axis < 3; ++axis) {
    double position = geometry->lattice.coordinates[geometry->axes[axis]][0];
    if (axis < dimension) {
      position = cop_cell_coordinate(regular, walk, cell, from, axis);
      position += t * (cop_cell_coordinate(regular, walk, cell, to, axis) - position);
    }
    point->position[geometry->axes[axis]] = position;
  }
  return (uint32_t)draft->point_count++;
}

COP_INLINE void cop_draft_claim(cop_draft *draft, cop_draft_slot *slot, uint64_t key) {
  slot->key = key;
  draft->slots_used += 1;
}

static uint32_t cop_cell_centre_point(cop_walk *walk, const cop_cell *cell, int corner) {
  const uint64_t key = cop_cell_key(false, cell, corner, COP_KEY_CENTRE);
  cop_draft_slot *slot = cop_draft_find(walk->draft, key);
  if (!slot->key) {
    cop_draft_claim(walk->draft, slot, key);
    walk->draft->has_centre_point = true;
    slot->point = cop_cell_add_point(walk->job->geometry.dimension, false, walk, cell, corner,
                                     corner, 0, key);
  }
  return slot->point;
}

/* Whether the cell's vertex is a corner of the face that the edge crosses, not a point on its rim:
 * only then does no parallel edge join the same two leaves. */
COP_INLINE bool cop_cell_is_at_face_corner(int dimension, const cop_cell *cell, int from, int to) {
  bool alone = true;
  for (int axis = 0; axis < dimension; ++axis) {
    const int side = 1 << axis;
    alone &= side == (from ^ to) ||
             cop_cell_leaf(false, cell, from) != cop_cell_leaf(false, cell, from ^ side) ||
             cop_cell_leaf(false, cell, to) != cop_cell_leaf(false, cell, to ^ side);
  }
  return alone;
}

COP_INLINE uint32_t cop_cell_edge_point(int dimension, bool regular, cop_walk *walk,
                                        const cop_cell *cell, int edge) {
  cop_draft *draft = walk->draft;
  const int axis = cop_edge_axis(edge);
  const int from = cop_edge_start(edge);
  const int to = from | 1 << axis;
  const bool to_is_finer = cop_cell_level(regular, cell, to) > cop_cell_level(regular, cell, from);
  const int finer = to_is_finer ? to : from;
  const uint64_t key = cop_cell_key(regular, cell, finer, 1 + 2 * axis + to_is_finer);
  cop_draft_slot *slot = cop_draft_find(draft, key);
  if (!slot->key) {
    const double t = cop_crossing(cop_cell_value(regular, cell, from),
                                  cop_cell_value(regular, cell, to), walk->isovalue.value);
    cop_draft_claim(draft, slot, key);
    slot->point = t > COP_SNAP && t < 1 - COP_SNAP
                      ? cop_cell_add_point(dimension, regular, walk, cell, from, to, t, key)
                      : cop_cell_centre_point(walk, cell, t < 0.5 ? from : to);
  }
  /* The rim of a face larger than the seed may reach into other seeds. */
  draft->points[slot->point].hits +=
      regular || (cop_cell_level(false, cell, finer) >= walk->seed_level &&
                  cop_cell_is_at_face_corner(dimension, cell, from, to));
  return slot->point;
}

COP_INLINE void cop_cell_add_simplices(int dimension, cop_draft *draft, const cop_case *shape,
                                       const uint32_t *points) {
  uint32_t *corners = draft->corners + draft->corner_count;
  for (int first = 0; first < shape->corner_count; first += dimension) {
    for (int i = 0; i < dimension; ++i) {
      corners[i] = points[shape->corners[first + i]];
    }
    if ((dimension > 1 && corners[0] == corners[1]) ||
        (dimension > 2 && (corners[1] == corners[2] || corners[0] == corners[2]))) {
      draft->has_idle_point = true;
    } else {
      corners += dimension;
    }
  }
  draft->corner_count = corners - draft->corners;
}

/* For a cell in which edges may share a point, or three points lie on a line. */
static void cop_cell_add_degenerate(cop_draft *draft, const cop_case *shape,
                                    const uint32_t *points) {
  const double *positions[COP_MAX_EDGES] = {0};
  for (int i = 0; i < shape->edge_count; ++i) {
    positions[i] = draft->points[points[i]].position;
  }
  bool suits = !shape->ambiguous;
  for (const uint8_t *c = shape->corners; suits && c < shape->corners + shape->corner_count;
       c += 3) {
    const double *p[3] = {positions[c[0]], positions[c[1]], positions[c[2]]};
    suits = p[0] == p[1] || p[1] == p[2] || p[0] == p[2] || !cop_triangle_is_flat(p[0], p[1], p[2]);
  }
  if (suits) {
    cop_cell_add_simplices(3, draft, shape, points);
  } else {
    const cop_case merged = cop_case_merge(shape, positions);
    draft->has_idle_point = true;
    cop_cell_add_simplices(3, draft, &merged, points);
  }
}

/* Bit c of `signs` tells whether corner c is high. */
COP_INLINE void cop_cell_contour(int dimension, bool regular, cop_walk *walk, const cop_cell *cell,
                                 unsigned signs) {
  cop_draft *draft = walk->draft;
  if (draft->cells_left == 0 && !cop_draft_grow(walk->job->context, draft)) {
    return;
  }
  draft->cells_left -= 1;
  const cop_case *shape = &walk->job->cases[signs];
  uint32_t points[COP_MAX_EDGES];
  for (int i = 0; i < shape->edge_count; ++i) {
    points[i] = cop_cell_edge_point(dimension, regular, walk, cell, shape->edges[i]);
  }
  if (dimension == 3 && (!regular || draft->has_centre_point)) {
    cop_cell_add_degenerate(draft, shape, points);
  } else {
    cop_cell_add_simplices(dimension, draft, shape, points);
  }
}

#endif
