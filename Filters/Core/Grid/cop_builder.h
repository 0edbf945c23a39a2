/* The one tree builder. Create a forest, describe each tree, number the cells, add arrays. */
#ifndef COP_BUILDER_H
#define COP_BUILDER_H

#include "Grid/cop_forest.h"
#include "Grid/cop_geometry.h"

COP_BEGIN_DECLS

/* Starts a forest on a copy of the lattice. Returns its trees, each an unrefined root whose `root`
 * the caller sets in ascending order, or NULL on failure. Free the forest in either case. */
cop_tree *cop_forest_create(cop_context *context, const cop_lattice *lattice, int64_t tree_count,
                            cop_forest *forest);

/* Gives a new tree its nodes from `count` bits at `first_bit`: one per node in breadth-first order,
 * 1 if it is refined. Nodes past the last bit are leaves. Threads may describe different trees. */
bool cop_tree_describe(cop_context *context, const cop_geometry *geometry, cop_tree *tree,
                       const uint8_t *bits, int64_t first_bit, int64_t count);

/* Gives the cells their ids, once all trees are described. */
void cop_forest_number(cop_forest *forest);

/* Adds an uninitialised array shaped like `like` to a numbered forest. Returns its values. */
void *cop_forest_add_array(cop_context *context, cop_forest *forest, const cop_field *like);

/* Tells whether a node is to be refined. Many threads call it. */
typedef bool (*cop_refine_fn)(void *user, const cop_geometry *geometry, const cop_place *place);

/* Describes and numbers all trees of a new forest by asking `refine`, down to `levels` levels.
 * It fails early if the cells, at `cell_bytes` each, outgrow the machine's memory. */
cop_status cop_forest_grow(cop_context *context, cop_forest *forest, int levels, size_t cell_bytes,
                           cop_refine_fn refine, void *user);

COP_END_DECLS
#endif
