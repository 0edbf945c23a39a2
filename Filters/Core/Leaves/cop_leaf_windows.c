#include "Leaves/cop_leaf_windows.h"

#include "Grid/cop_poll.h"

/* `guess` is the root's position in the list if no root between is missing. */
COP_INLINE cop_linked_root find_root(const cop_numbering *numbering, int64_t root, int64_t guess) {
  const cop_linked_root *roots = numbering->roots;
  if (guess >= 0 && guess < numbering->root_count && roots[guess].root == root) {
    return roots[guess];
  }
  int64_t low = 0;
  for (int64_t high = numbering->root_count - 1; low < high;) {
    const int64_t middle = low + (high - low) / 2;
    if (roots[middle].root < root) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return roots[low].root == root ? roots[low] : (cop_linked_root){0};
}

/* A dual cell needs leaves all around. It is flat if its vertex is no corner of a split leaf. */
static bool gives_cell(int dimension, const cop_leaf_window *item) {
  const int last = (1 << dimension) - 1;
  int thick = 0;
  for (int corner = 0; corner <= last; ++corner) {
    if (item->links[corner] == 0) {
      return false;
    }
    for (int axis = 0; axis < dimension; ++axis) {
      const cop_link across = item->links[corner ^ 1 << axis];
      thick |= (cop_link_leaf(item->links[corner]) != cop_link_leaf(across)) << axis;
    }
  }
  return thick == last && !cop_link_is_ghost(item->links[last]);
}

/* Lists the windows at a root's corners in which no later corner has a root. `offsets` has the
 * number of the root in each corner of a window, less that of the first. */
static void list_windows_of_root(cop_context *context, const cop_numbering *numbering, bool dual,
                                 int64_t r, const int64_t offsets[COP_CORNERS],
                                 cop_leaf_windows *list) {
  const cop_geometry *geometry = &numbering->geometry;
  const int last = (1 << geometry->dimension) - 1;
  const int64_t number = numbering->roots[r].root;
  const cop_place place = cop_place_of_root(geometry, number);
  int at_start = 0;
  int at_end = 0;
  for (int i = 0; i < geometry->dimension; ++i) {
    const int axis = geometry->axes[i];
    at_start |= (place.root[axis] == 0) << i;
    at_end |= (place.root[axis] == geometry->roots[axis] - 1) << i;
  }
  cop_leaf_window item = {.cornered = (uint8_t)cop_bits_ones(last + 1)};
  for (int own = last; own >= (dual ? last : 0); --own) {
    int corner = last;
    int split = COP_MAX_LEVELS;
    for (; corner >= 0; --corner) {
      const int64_t offset = offsets[corner] - offsets[own];
      const bool outside = (corner & ~own & at_end) | (own & ~corner & at_start);
      const cop_linked_root found =
          outside ? (cop_linked_root){0} : find_root(numbering, number + offset, r + offset);
      item.links[corner] = found.link;
      split = found.split < split ? found.split : split;
      if (corner > own && item.links[corner] != 0) {
        break;
      }
    }
    if (corner < 0 &&
        (!dual || cop_leaf_window_is_refined(&item) || gives_cell(geometry->dimension, &item))) {
      for (int i = 0; i < geometry->dimension; ++i) {
        item.root[i] = place.root[geometry->axes[i]] + !(own >> i & 1);
        if (split > 0) { /* the parity that the vertex had before its leaves were split */
          item.root[i] /= (int)geometry->span[split];
        }
      }
      cop_leaf_windows_add(context, list, &item);
    }
  }
}

cop_leaf_windows cop_root_windows(cop_context *context, const cop_numbering *numbering, bool dual) {
  const cop_geometry *geometry = &numbering->geometry;
  /* Only the roots on upper faces have more than one window. */
  cop_leaf_windows list = {.capacity = numbering->root_count + numbering->root_count / 4};
  list.items = cop_alloc(context, list.capacity, sizeof *list.items);
  int64_t offsets[COP_CORNERS] = {0};
  for (int i = 0; i < geometry->dimension; ++i) {
    int root[3] = {0};
    root[geometry->axes[i]] = 1;
    const int64_t stride = cop_root_number(geometry, root); /* unused if there is no such root */
    for (int corner = 0; corner < 1 << i; ++corner) {
      offsets[corner | 1 << i] = offsets[corner] + stride;
    }
  }
  const cop_linked_root *roots = numbering->roots;
  for (int64_t r = 0; r < numbering->root_count && cop_poll_at(context, r); ++r) {
    /* Several pieces may have a ghost of one tree. */
    if (roots[r].link != 0 && (r == 0 || roots[r].root != roots[r - 1].root)) {
      list_windows_of_root(context, numbering, dual, r, offsets, &list);
    }
  }
  return list;
}
