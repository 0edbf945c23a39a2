/* Windows (see cop_block.h) whose nodes are links, and those at the vertices of the roots. */
#ifndef COP_LEAF_WINDOWS_H
#define COP_LEAF_WINDOWS_H

#include "Grid/cop_block.h"
#include "Grid/cop_memory.h"
#include "Leaves/cop_numbering.h"

/* Axes are the active ones. */
typedef struct cop_leaf_window {
  cop_link links[COP_CORNERS]; /* 0 beyond the corners that the dimension has */
  int64_t vertex[3];           /* within the root */
  int root[3]; /* may be one past the last, for the vertices on the lattice's upper faces */
  uint8_t level;
  uint8_t cornered; /* a bit for each node that has the vertex as a corner */
} cop_leaf_window;

typedef struct cop_leaf_windows {
  cop_leaf_window *items;
  int64_t count;
  int64_t capacity;
} cop_leaf_windows;

static inline void cop_leaf_windows_add(cop_context *context, cop_leaf_windows *list,
                                        const cop_leaf_window *item) {
  if (cop_reserve(context, &list->items, &list->capacity, list->count + 1, sizeof *item)) {
    list->items[list->count++] = *item;
  }
}

static inline bool cop_leaf_window_is_refined(const cop_leaf_window *item) {
  cop_link any = 0;
  for (int corner = 0; corner < COP_CORNERS; ++corner) {
    any |= item->links[corner];
  }
  return any < 0;
}

/* A window for each corner of a root, in the order of the roots. With `dual`, only those that may
 * give a dual cell, and a window of split leaves has the `root` that it had before the split.
 * Free `items`. */
cop_leaf_windows cop_root_windows(cop_context *context, const cop_numbering *numbering, bool dual);

#endif
