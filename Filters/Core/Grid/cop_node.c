#include "Grid/cop_node.h"

#include <inttypes.h>

void cop_family_refuse(cop_context *context, const cop_geometry *geometry, int64_t root,
                       int level) {
  if (level >= geometry->max_levels) {
    cop_fail(context, COP_BAD_INPUT,
             "Tree %" PRId64 " has more than %d levels, the most for branch factor %d. "
             "Limit its depth first.",
             root, geometry->max_levels, geometry->lattice.branch);
  } else {
    cop_fail(context, COP_BAD_INPUT,
             "Tree %" PRId64 " is damaged: a node at level %d is outside it or has no cell id.",
             root, level);
  }
}
