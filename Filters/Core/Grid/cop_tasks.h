/* When a traversal hands a subtree to another thread, so that one deep tree keeps all busy. */
#ifndef COP_TASKS_H
#define COP_TASKS_H

#include "Grid/cop_bits.h"
#include "Grid/cop_grid.h"

typedef struct cop_tasks {
  int waiting; /* OpenMP tasks made and not yet started */
  int wanted;
} cop_tasks;

COP_INLINE cop_tasks cop_tasks_for(int threads) {
  return (cop_tasks){.wanted = threads > 1 ? threads : 0};
}

/* Whether to make a task of nodes at `level`, which is worth it only if `levels_below` more may
 * follow. The task must call cop_tasks_start. */
COP_INLINE bool cop_tasks_claim(cop_tasks *tasks, const cop_tree *tree, int level,
                                int levels_below) {
  if ((tree->levels > 0 && level + levels_below >= tree->levels) ||
      __atomic_load_n(&tasks->waiting, __ATOMIC_RELAXED) >= tasks->wanted) {
    return false;
  }
  __atomic_add_fetch(&tasks->waiting, 1, __ATOMIC_RELAXED);
  return true;
}

COP_INLINE void cop_tasks_start(cop_tasks *tasks) {
  __atomic_sub_fetch(&tasks->waiting, 1, __ATOMIC_RELAXED);
}

/* Trees per share of a parallel loop: small enough to balance, and at most `most`. */
COP_INLINE int cop_tasks_share(int64_t tree_count, int threads, int most) {
  const int64_t share = tree_count / (16 * (int64_t)threads);
  return share < 1 ? 1 : share > most ? most : (int)share;
}

#endif
