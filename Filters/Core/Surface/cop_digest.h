/* What lies under each refined node, so that a surface can skip it or draw it as one cell. */
#ifndef COP_DIGEST_H
#define COP_DIGEST_H

#include "Grid/cop_ranges.h"

COP_BEGIN_DECLS

enum {
  COP_PRESENT = 1, /* it has a visible leaf */
  COP_OWNED = 2,   /* it has one that is no ghost */
  COP_SOLID = 4,   /* nothing under it is masked */
  COP_UNIFORM = 8  /* solid, free of ghosts, and with the same bytes in all leaves of each field */
};

/* Slots are those of a cop_range_index: one for each family. */
typedef struct cop_digest {
  int children;
  int64_t *first_slot; /* tree_count + 1 */
  uint8_t *traits;     /* NULL if nothing is masked, ghost or compared */
  int64_t *samples;    /* the id of the first owned leaf; only if fields were compared */
} cop_digest;

/* With `compare`, it finds uniform nodes and samples, even for no fields. Free `digest` in either
 * case. It keeps no pointer to its inputs. */
cop_status cop_digest_create(cop_context *context, const cop_grid *grid, bool compare,
                             const cop_field *fields, int field_count, cop_digest *digest);
void cop_digest_free(cop_digest *digest);

/* The slot of the children of a refined node. */
COP_INLINE int64_t cop_digest_slot(const cop_digest *digest, const cop_grid *grid,
                                   const cop_tree *tree, uint32_t node) {
  return digest->first_slot[tree - grid->trees] +
         cop_family_slot(tree->elder[node], digest->children);
}

COP_INLINE int cop_digest_traits(const cop_digest *digest, int64_t slot) {
  return digest->traits ? digest->traits[slot] : COP_PRESENT | COP_OWNED | COP_SOLID;
}

/* Widens `bounds` to hold the grid's owned leaves. */
cop_status cop_digest_bounds(cop_context *context, const cop_grid *grid, const cop_digest *digest,
                             double bounds[6]);

COP_END_DECLS
#endif
