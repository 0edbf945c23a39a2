/* The bottom-up traversal.
 *
 * It hands every visible family to a kernel once, in batches of one level, and only after all
 * families below it. Batches run on many threads, in no further order. */
#ifndef COP_SWEEP_H
#define COP_SWEEP_H

#include "Grid/cop_node.h"

COP_BEGIN_DECLS

enum { COP_BATCH_SIZE = 128 };

/* Bit i of each set stands for node first + i. */
typedef struct cop_family {
  const cop_tree *tree;
  uint32_t parent; /* unused at level 0 */
  uint32_t first;
  uint32_t masked;
  uint32_t refined; /* unmasked, with children that the sweep has visited */
  /* Unmasked, with no visible leaf. A kernel may add members; once all are masked or empty, the
   * parent becomes empty in its own family. */
  uint32_t empty;
  uint8_t parent_family; /* the parent's family in the batch above */
  uint8_t parent_member;
} cop_family;

typedef struct cop_batch {
  int level; /* of the members; at 0 each family is one root */
  int width; /* members per family */
  int count;
  cop_family families[COP_BATCH_SIZE];
} cop_batch;

typedef void (*cop_sweep_fn)(void *user, cop_batch *batch);

/* The grid must have passed cop_grid_check. */
cop_status cop_sweep(cop_context *context, const cop_grid *grid, cop_sweep_fn kernel, void *user);

COP_END_DECLS
#endif
