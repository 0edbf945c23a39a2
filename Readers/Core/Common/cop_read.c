#include "Common/cop_read.h"

#include "Grid/cop_box.h"
#include "Grid/cop_curve.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int piece_count(const cop_read_options *options) {
  return options->pieces ? options->pieces : 1;
}

bool cop_read_options_check(cop_context *context, const cop_read_options *options) {
  if (options->levels < 0) {
    cop_fail(context, COP_BAD_INPUT, "The depth is %d; it must be -1, for all levels, or more.",
             options->levels - 1);
  }
  if (options->piece < 0 || options->piece >= piece_count(options)) {
    cop_fail(context, COP_BAD_INPUT, "There is no piece %d of %d.", options->piece,
             piece_count(options));
  }
  return options->box ? cop_box_check(context, options->box) : cop_ok(context);
}

bool cop_read_wants_array(const cop_read_options *options, const char *name) {
  bool wanted = !options->arrays || strcmp(name, "vtkGhostType") == 0;
  for (int a = 0; !wanted && a < options->array_count; ++a) {
    wanted = strcmp(options->arrays[a], name) == 0;
  }
  return wanted;
}

bool cop_read_wants_place(const cop_read_options *options, const cop_geometry *geometry,
                          const cop_place *place) {
  return !options->box || cop_box_overlap(options->box, geometry, place) != COP_OUTSIDE;
}

typedef struct stop {
  int64_t position;
  int64_t tree;
} stop;

bool cop_read_choose_trees(cop_context *context, const cop_read_options *options,
                           const cop_geometry *geometry, const int64_t *roots, const int64_t *cells,
                           int64_t count, uint8_t *mine) {
  double total = 0;
  for (int64_t t = 0; t < count; ++t) {
    const cop_place place = cop_place_of_root(geometry, roots[t]);
    mine[t] = cells[t] > 0 && cop_read_wants_place(options, geometry, &place);
    total += mine[t] ? (double)cells[t] : 0;
  }
  const int pieces = piece_count(options);
  stop *stops = pieces > 1 ? cop_alloc(context, count, sizeof *stops) : NULL;
  if (!stops) {
    return cop_ok(context);
  }
  int64_t stop_count = 0;
  for (int64_t t = 0; t < count; ++t) {
    if (mine[t]) {
      stops[stop_count++] = (stop){cop_curve_position(geometry, roots[t]), t};
    }
  }
  qsort(stops, (size_t)stop_count, sizeof *stops, cop_order_int64);
  /* A tree goes to the piece in whose share its middle lies. */
  double before = 0;
  for (int64_t s = 0; s < stop_count; ++s) {
    const double weight = (double)cells[stops[s].tree];
    const int piece = (int)fmin((before + weight / 2) * pieces / total, pieces - 1);
    mine[stops[s].tree] = piece == options->piece;
    before += weight;
  }
  free(stops);
  return true;
}

void cop_file_summary_set_bounds(cop_file_summary *summary, const cop_lattice *lattice) {
  for (int axis = 0; axis < 3; ++axis) {
    const double first = lattice->coordinates[axis][0];
    const double last = lattice->coordinates[axis][lattice->points[axis] - 1];
    summary->bounds[2 * axis] = fmin(first, last);
    summary->bounds[2 * axis + 1] = fmax(first, last);
  }
}

void cop_file_summary_free(cop_file_summary *summary) {
  cop_columns_free(&summary->cells);
  cop_columns_free(&summary->fields);
  free(summary->times);
  *summary = (cop_file_summary){0};
}
