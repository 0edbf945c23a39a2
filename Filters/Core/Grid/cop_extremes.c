#include "Grid/cop_extremes.h"

#include "Grid/cop_histogram.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_ranges.h"
#include "Grid/cop_vector.h"

enum { RUN = 1024 };

/* `flags` are those of the run. */
COP_VECTORISED static void widen_by_run(const cop_reader *reader, int64_t first, int count,
                                        bool finite, const uint8_t *flags, uint8_t skipped,
                                        cop_range *range) {
  double values[RUN];
  const int most = reader->scalar.component == COP_MAGNITUDE ? COP_MAX_CHILDREN : RUN;
  for (int i = 0; i < count; i += most) {
    cop_reader_load(reader, &(cop_tree){.first_id = first + i}, 0,
                    count - i < most ? count - i : most, values + i);
  }
  for (int i = 0; finite && i < count; ++i) {
    values[i] += values[i] * 0; /* NaN for an infinity */
  }
  for (int i = 0; flags && i < count; ++i) {
    values[i] = flags[i] & skipped ? NAN : values[i];
  }
  (void)cop_values_widen(values, count, range);
}

cop_range cop_scalar_extremes(const cop_context *context, const cop_scalar *scalar, bool finite,
                              const uint8_t *flags, uint8_t skipped) {
  const cop_reader reader = cop_reader_of(scalar);
  const int64_t count = scalar->field.count;
  double least = INFINITY;
  double most = -INFINITY;
#pragma omp parallel for reduction(min                                                             \
                                   : least) reduction(max                                          \
                                                      : most)                                      \
    num_threads(cop_threads(context)) if (count > 64 * RUN)
  for (int64_t first = 0; first < count; first += RUN) {
    cop_range range = {least, most};
    widen_by_run(&reader, first, count - first < RUN ? (int)(count - first) : RUN, finite,
                 flags ? flags + first : NULL, skipped, &range);
    least = range.least;
    most = range.most;
  }
  return (cop_range){least, most};
}

cop_range cop_visible_extremes(const cop_grid *grid, const cop_scalar *scalar,
                               const cop_range_index *index) {
  const cop_reader reader = cop_reader_of(scalar);
  const int children = cop_lattice_children(&grid->lattice);
  cop_range range = {INFINITY, -INFINITY};
  for (int64_t t = 0; t < grid->tree_count; ++t) {
    const cop_tree *tree = &grid->trees[t];
    if (cop_family_masked(grid, tree, 0, 1)) {
      continue;
    }
    cop_range own;
    if (cop_family_refined(grid, tree, 0, 1, 0)) {
      own = index->ranges[index->first_slot[t] + cop_family_slot(tree->elder[0], children)];
    } else {
      double values[COP_MAX_CHILDREN];
      cop_reader_load(&reader, tree, 0, 1, values);
      own = (cop_range){values[0], values[0]};
    }
    range = cop_range_widen(range, own.least, own.most);
  }
  return range;
}
