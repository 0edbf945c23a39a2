/* Where the trees and arrays of a stored grid are, whatever the format.
 *
 * A format fills a catalog without reading any descriptor, mask or cell value that it can do
 * without. The loader then reads the ranges that it needs. */
#ifndef COP_CATALOG_H
#define COP_CATALOG_H

#include "Common/cop_read.h"
#include "Grid/cop_memory.h"
#include "Stored/cop_blob.h"

enum { COP_MAX_ARRAYS = 10000 };

/* Trees that share their arrays, one after the other and each breadth-first. */
typedef struct cop_part {
  const char *path;
  const cop_lattice *lattice;
  cop_slice descriptors; /* a bit for each cell, but for each tree's last level */
  cop_slice mask;
  const cop_slice *arrays;
  int64_t array_count;
  bool trimmed;     /* descriptors and mask may lack their last zeros */
  bool depth_first; /* the arrays have the families in depth-first order instead */
  int64_t cells;    /* counted by cop_catalog_add_tree, like the next two */
  int64_t bits;
  int64_t families;
} cop_part;

typedef struct cop_catalog_entry {
  int64_t root;
  int64_t part;
  int64_t first_bit; /* in the part */
  int64_t first_cell;
  int64_t first_level; /* in the catalog's level_cells */
  int levels;
  int claim; /* among copies of one tree, the lowest wins */
} cop_catalog_entry;

/* Set `worker`, and leave the rest zero. */
typedef struct cop_catalog {
  cop_worker worker;
  cop_arena arena;
  cop_blob *blobs;
  cop_part *parts;
  int64_t part_count, part_capacity;
  cop_catalog_entry *trees;
  int64_t tree_count, tree_capacity;
  int64_t *level_cells;
  int64_t level_count, level_capacity;
  const cop_lattice *lattice; /* NULL if the file has none */
  cop_dataset *about;         /* gets the names of the cell arrays, the field data and warnings */
  double *times;              /* of a file with steps */
  int64_t time_count;
  bool times_only;           /* the field data and `times` are all that is wanted */
  void (*close)(void *file); /* optional, for the end */
  void *file;
} cop_catalog;

/* Memory that lasts as long as the catalog. NULL on failure, or for NULL text. */
void *cop_catalog_keep(cop_catalog *catalog, const void *bytes, size_t size);
const char *cop_catalog_keep_text(cop_catalog *catalog, const char *text);

/* Keeps a format's struct of `size` bytes that starts with `blob`, and frees it in the end. */
cop_blob *cop_catalog_add_blob(cop_catalog *catalog, const cop_blob *blob, size_t size);

/* Keeps a lattice whose coordinates come from these arrays. One without cells gives NULL and no
 * failure: VTK writes it for a grid that was never set up. */
const cop_lattice *cop_catalog_add_lattice(cop_catalog *catalog, cop_lattice lattice,
                                           const cop_slice coordinates[3]);

/* The arrays are copied. Those of a new name are added to `about`. */
bool cop_catalog_add_part(cop_catalog *catalog, const cop_part *part);

/* Adds a tree to the last part. */
bool cop_catalog_add_tree(cop_catalog *catalog, int64_t root, const int64_t *level_cells,
                          int64_t levels);

/* Adds trees to the last part from VTK's three tables. */
bool cop_catalog_add_trees(cop_catalog *catalog, cop_slice roots, cop_slice levels,
                           int64_t tree_count, cop_slice level_cells, int64_t level_count);

/* Reads `tuples` tuples into the field data, or all if that is negative. Returns NULL on failure,
 * or if there is an array of that name already. */
cop_column *cop_catalog_add_field(cop_catalog *catalog, cop_slice slice, int64_t tuples);

/* The array of a part that has this name, or NULL. It looks at `guess` first. */
const cop_slice *cop_part_find(const cop_part *part, const char *name, int64_t guess);

/* Makes one grid of all parts: sets `lattice`, and leaves each tree once, in order of roots. */
bool cop_catalog_join(cop_catalog *catalog);

void cop_catalog_free(cop_catalog *catalog);

#endif
