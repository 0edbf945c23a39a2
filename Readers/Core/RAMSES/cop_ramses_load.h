/* One load of an output.
 *
 * An oct is the children of one cell, and lies in the file of the CPU that owns that cell's centre.
 * Trees grow a level at a time: the refined cells of one tier give each oct of the next a slot, in
 * the order of the trees and breadth-first within them, and an oct finds its slot by going down
 * from its root. Nothing is sorted. */
#ifndef COP_RAMSES_LOAD_H
#define COP_RAMSES_LOAD_H

#include "Common/cop_read.h"
#include "RAMSES/cop_ramses_arrays.h"

enum { COP_RAMSES_RUN = 4096 };

#define COP_NO_SLOT UINT32_MAX

/* The octs of one level. In the first tier each root stands for an oct of one cell. */
typedef struct cop_ramses_tier {
  int64_t count;
  uint8_t *found;
  uint8_t *refined; /* a bit for each cell whose oct is to be loaded */
  uint8_t *hidden;  /* and for each that misses the box */
  uint32_t *firsts; /* the slot, in the next tier, of the first refined cell; count + 1 of them */
  int64_t *ids;     /* of the first cell */
} cop_ramses_tier;

/* Levels are RAMSES's own. */
typedef struct cop_ramses_load {
  cop_context *context;
  const cop_ramses_info *info;
  const cop_read_options *options;
  cop_geometry geometry;
  int root_level;
  int last_level;
  cop_ramses_cpu *cpus;
  uint8_t *chosen;       /* the CPUs whose files are read */
  uint32_t *trees;       /* by root: its slot in the first tier, or COP_NO_SLOT */
  int64_t *weights;      /* by root, while cells are counted */
  int missing_level;     /* on which the chosen files lack an oct; else 0 */
  int64_t gathered_octs; /* of levelmin, into coarser leaves */
  cop_ramses_tier tiers[COP_RAMSES_MAX_LEVEL + 1];
  cop_ramses_arrays arrays; /* those with `values` are loaded */
} cop_ramses_load;

/* A thread's memory for one run. */
typedef struct cop_ramses_scratch {
  double fathers[3][COP_RAMSES_RUN];
  double values[8][COP_RAMSES_RUN];
  int32_t sons[8][COP_RAMSES_RUN];
  int64_t ids[COP_RAMSES_RUN];
} cop_ramses_scratch;

typedef void (*cop_ramses_run_fn)(cop_ramses_load *load, const cop_ramses_run *run,
                                  cop_ramses_scratch *scratch);

/* Reads the headers of the chosen CPUs, and hands all their octs of some levels to `work`: on many
 * threads, or else in order. */
bool cop_ramses_each_run(cop_ramses_load *load, int first_level, int last_level, bool in_order,
                         cop_ramses_run_fn work);

/* Fills scratch->fathers and, with `sons`, scratch->sons. */
bool cop_ramses_read_octs(cop_ramses_load *load, const cop_ramses_run *run, bool sons,
                          cop_ramses_scratch *scratch);

/* The place of the cell at `index` of a level, no coarser than the roots. */
cop_place cop_ramses_place(const cop_ramses_load *load, int level, const int64_t index[3]);

/* The id of that cell, or -1 unless it is loaded and visible. */
int64_t cop_ramses_visible_id(const cop_ramses_load *load, int level, const int64_t index[3]);

/* Adds the cells in the chosen files, below the roots, to `weights`. */
bool cop_ramses_weigh(cop_ramses_load *load);

/* Gives the forest's roots, which `trees` lists, their cells and mask, unless an oct is missing. */
bool cop_ramses_grow(cop_ramses_load *load, cop_forest *forest);
void cop_ramses_free_tiers(cop_ramses_load *load);

/* Whether RAMSES leaves a source's values stale on the levels above levelmin. */
bool cop_ramses_needs_means(const cop_ramses_info *info, cop_ramses_source source);

/* Fills the arrays, unless an oct is missing. */
bool cop_ramses_fill(cop_ramses_load *load, int64_t cell_count);

/* Sets `chosen` to the CPUs that, by the Hilbert keys, own the octs of the roots in `trees` within
 * the box, down to `deepest_level`; or to all, for another ordering. */
void cop_ramses_choose_cpus(cop_ramses_load *load, int deepest_level);

#endif
