/* A grid that owns its memory: what sources, readers and exchanges between ranks produce. */
#ifndef COP_FOREST_H
#define COP_FOREST_H

#include "Grid/cop_field.h"
#include "Grid/cop_grid.h"

COP_BEGIN_DECLS

/* Every block that `grid` points to comes from malloc and belongs to the forest. To take one over,
 * set its pointer to NULL. Trees are breadth-first, and ids run through them without gaps. */
typedef struct cop_forest {
  cop_grid grid;
  cop_array *arrays; /* each has grid.id_count tuples */
  int array_count;
} cop_forest;

/* Leaves the forest zeroed. A zeroed forest may be freed again. */
void cop_forest_free(cop_forest *forest);

COP_END_DECLS
#endif
