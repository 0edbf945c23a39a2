/* One grid from the parts of a file. Parts usually share a lattice, and may then hold each other's
 * trees as ghosts or under a mask. They may also lie side by side, each on a lattice of its own. */
#include "Stored/cop_catalog.h"

#include "Grid/cop_order.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { OWNED, MASKED, GHOST };

static int compare(int64_t a, int64_t b) {
  return (a > b) - (a < b);
}

static int by_place(const void *a, const void *b) {
  const cop_catalog_entry *first = a;
  const cop_catalog_entry *second = b;
  return first->part != second->part ? compare(first->part, second->part)
                                     : compare(first->first_cell, second->first_cell);
}

static int by_root(const void *a, const void *b) {
  const cop_catalog_entry *first = a;
  const cop_catalog_entry *second = b;
  return first->root != second->root     ? compare(first->root, second->root)
         : first->claim != second->claim ? compare(first->claim, second->claim)
                                         : by_place(a, b);
}

/* The next part that has trees on another lattice than `after`, which may be NULL. */
static const cop_part *next_lattice(const cop_catalog *catalog, const cop_part *after) {
  for (int64_t p = after ? after - catalog->parts : 0; p < catalog->part_count; ++p) {
    const cop_part *part = &catalog->parts[p];
    if (part->cells > 0 && (!after || (part->lattice != after->lattice &&
                                       !cop_lattice_equal(part->lattice, after->lattice)))) {
      return part;
    }
  }
  return NULL;
}

/* Gives `whole` all parts' faces along an axis, ascending. */
static void merge_faces(cop_catalog *catalog, int axis, cop_lattice *whole) {
  double *faces = NULL;
  int64_t count = 0;
  int64_t capacity = 0;
  for (const cop_part *part = NULL; (part = next_lattice(catalog, part));) {
    const int points = part->lattice->points[axis];
    if (cop_reserve(catalog->worker.context, &faces, &capacity, count + points, sizeof *faces)) {
      memcpy(faces + count, part->lattice->coordinates[axis], points * sizeof *faces);
      count += points;
    }
  }
  int kept = 0;
  if (faces) {
    qsort(faces, count, sizeof *faces, cop_order_double);
    for (int64_t f = 0; f < count && kept < INT_MAX; ++f) {
      if (kept == 0 || faces[f] != faces[kept - 1]) {
        faces[kept++] = faces[f];
      }
    }
    whole->coordinates[axis] = cop_catalog_keep(catalog, faces, kept * sizeof *faces);
  }
  whole->points[axis] = kept;
  free(faces);
}

/* Whether a lattice is a box of roots of `whole`; `shift` is then its first. */
static bool fits(const cop_lattice *whole, const cop_lattice *lattice, int shift[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    const double *faces = lattice->coordinates[axis];
    const double *all = whole->coordinates[axis];
    const double *first = bsearch(faces, all, whole->points[axis], sizeof *all, cop_order_double);
    shift[axis] = first ? (int)(first - all) : 0;
    if (lattice->points[axis] > whole->points[axis] - shift[axis] ||
        (lattice->points[axis] == 1) != (whole->points[axis] == 1)) {
      return false;
    }
    for (int f = 0; f < lattice->points[axis]; ++f) {
      if (faces[f] != all[shift[axis] + f]) {
        return false;
      }
    }
  }
  return lattice->branch == whole->branch;
}

static void merge_lattices(cop_catalog *catalog) {
  cop_context *context = catalog->worker.context;
  cop_lattice whole = *catalog->lattice;
  for (int axis = 0; axis < 3; ++axis) {
    merge_faces(catalog, axis, &whole);
  }
  if (!cop_ok(context) || !cop_lattice_check(context, &whole)) {
    return;
  }
  const cop_geometry merged = cop_geometry_of(&whole);
  cop_geometry own = {0};
  const cop_lattice *last = NULL;
  int shift[3] = {0};
  for (int64_t t = 0; t < catalog->tree_count; ++t) {
    cop_catalog_entry *tree = &catalog->trees[t];
    const cop_lattice *lattice = catalog->parts[tree->part].lattice;
    if (lattice != last && !fits(&whole, lattice, shift)) {
      cop_fail(context, COP_BAD_INPUT,
               "Its pieces have different branch factors, or root cells that do not line up, so "
               "they are not one grid.");
      return;
    }
    own = lattice != last ? cop_geometry_of(lattice) : own;
    last = lattice;
    cop_place place = cop_place_of_root(&own, tree->root);
    for (int axis = 0; axis < 3; ++axis) {
      place.root[axis] += shift[axis];
    }
    tree->root = cop_root_number(&merged, place.root);
  }
  catalog->lattice = cop_catalog_keep(catalog, &whole, sizeof whole);
}

static bool root_is_set(cop_worker *worker, const cop_slice *flags, const cop_catalog_entry *tree) {
  if (!flags || !flags->blob || flags->blob->type != COP_UINT8 || flags->blob->components != 1 ||
      !cop_blob_open(worker, flags->blob) ||
      flags->first + tree->first_cell >= flags->blob->count) {
    return false;
  }
  uint8_t *flag =
      cop_slice_values(worker, (cop_slice){flags->blob, flags->first + tree->first_cell}, 1);
  const bool set = flag && (*flag & COP_GHOST);
  free(flag);
  return set;
}

/* In the order of the file, and one array at a time, so that each block is expanded once. */
static void weigh_claims(cop_catalog *catalog) {
  qsort(catalog->trees, catalog->tree_count, sizeof(cop_catalog_entry), by_place);
  for (int claim = MASKED; claim <= GHOST; ++claim) {
    for (cop_catalog_entry *tree = catalog->trees; tree < catalog->trees + catalog->tree_count;
         ++tree) {
      const cop_part *part = &catalog->parts[tree->part];
      const cop_slice *flags =
          claim == MASKED ? &part->mask : cop_part_find(part, "vtkGhostType", 0);
      tree->claim = root_is_set(&catalog->worker, flags, tree) ? claim : tree->claim;
    }
  }
  qsort(catalog->trees, catalog->tree_count, sizeof(cop_catalog_entry), by_root);
}

static void drop_copies(cop_catalog *catalog) {
  cop_context *context = catalog->worker.context;
  int64_t kept = 0;
  int64_t rivals = 0;
  for (int64_t t = 0; t < catalog->tree_count; ++t) {
    const cop_catalog_entry *tree = &catalog->trees[t];
    const cop_catalog_entry *winner = kept > 0 ? &catalog->trees[kept - 1] : NULL;
    if (!winner || tree->root != winner->root) {
      catalog->trees[kept++] = *tree;
    } else if (tree->part == winner->part ||
               (catalog->parts[tree->part].trimmed &&
                catalog->parts[tree->part].path == catalog->parts[winner->part].path)) {
      cop_file_refuse(context, catalog->parts[tree->part].path, "It has tree %" PRId64 " twice.",
                      tree->root);
    } else {
      rivals += tree->claim == OWNED;
    }
  }
  catalog->tree_count = kept;
  if (rivals > 0) {
    cop_dataset_warn(context, catalog->about,
                     "%" PRId64 " trees repeat those of an earlier piece, and are left out.",
                     rivals);
  }
}

static bool ascends(const cop_catalog *catalog) {
  int64_t t = 1;
  while (t < catalog->tree_count && catalog->trees[t - 1].root < catalog->trees[t].root) {
    ++t;
  }
  return t >= catalog->tree_count;
}

bool cop_catalog_join(cop_catalog *catalog) {
  const cop_part *first = next_lattice(catalog, NULL);
  if (first && cop_ok(catalog->worker.context)) {
    catalog->lattice = first->lattice;
    if (next_lattice(catalog, first)) {
      merge_lattices(catalog);
    }
    if (!ascends(catalog)) {
      qsort(catalog->trees, catalog->tree_count, sizeof(cop_catalog_entry), by_root);
    }
    if (!ascends(catalog)) {
      weigh_claims(catalog);
      drop_copies(catalog);
    }
  }
  return cop_ok(catalog->worker.context);
}
