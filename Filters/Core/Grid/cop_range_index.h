/* The least and greatest value among the visible leaves under each refined node.
 *
 * An index describes one grid and one scalar, and is valid while neither changes. It takes 20 bytes
 * per refined node. NaN leaves are left out. */
#ifndef COP_RANGE_INDEX_H
#define COP_RANGE_INDEX_H

#include "Grid/cop_field.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

typedef struct cop_range_index cop_range_index;

/* Sets `*index` to a new index, or to NULL on failure. It keeps no pointer to its inputs. */
cop_status cop_range_index_create(cop_context *context, const cop_grid *grid,
                                  const cop_scalar *scalar, cop_range_index **index);
void cop_range_index_free(cop_range_index *index);

int64_t cop_range_index_bytes(const cop_range_index *index);

COP_END_DECLS
#endif
