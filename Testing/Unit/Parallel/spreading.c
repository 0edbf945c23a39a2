#include "spreading.h"

#include <math.h>
#include <mpi.h>

int rank_of_tree(const fixture *self, dealing how, int tree, int ranks) {
  uint64_t state = self->spec.seed + 77 * (uint64_t)tree;
  return how == DEAL_RUNS        ? (int)((int64_t)tree * ranks / self->grid.tree_count)
         : how == DEAL_SCATTERED ? (int)(fixture_random(&state) * ranks)
         : how == DEAL_TO_LAST   ? ranks - 1
                                 : 0;
}

void share_create(const fixture *self, dealing how, int rank, int ranks, share *part) {
  cop_tree *trees = fixture_alloc(self->grid.tree_count, sizeof *trees);
  *part =
      (share){.grid = self->grid, .fields = {self->value, self->vector, self->typed[COP_INT64]}};
  part->piece = (cop_piece){&part->grid, part->fields, 3};
  part->grid.trees = trees;
  part->grid.tree_count = 0;
  for (int t = 0; t < self->grid.tree_count; ++t) {
    /* Nobody owns a ghost tree, so each rank keeps its copy. */
    if (how == DEAL_COPIES || rank_of_tree(self, how, t, ranks) == rank ||
        self->nodes[self->tree_starts[t]].ghost) {
      trees[part->grid.tree_count++] = self->grid.trees[t];
    }
  }
}

void share_free(share *part) {
  free((void *)part->grid.trees);
}

void share_of_forest(const cop_forest *forest, share *part) {
  *part = (share){.grid = forest->grid};
  part->piece = (cop_piece){&part->grid, part->fields, forest->array_count};
  for (int a = 0; a < forest->array_count; ++a) {
    part->fields[a] = cop_array_view(&forest->arrays[a]);
  }
}

double *rows_add(rows *list) {
  if ((list->count & (list->count - 1)) == 0) {
    list->items = realloc(list->items, (2 * list->count + 1) * sizeof *list->items);
  }
  check_that(list->items, "out of memory");
  return memset(list->items[list->count++], 0, sizeof *list->items);
}

rows rows_of_mesh(const cop_mesh *mesh) {
  rows list = {0};
  for (int64_t cell = 0; cell < mesh->offsets.count - 1; ++cell) {
    double *row = rows_add(&list);
    for (int c = 0; c < mesh->cell_size; ++c) {
      const int64_t point = cop_mesh_index(&mesh->connectivity, cell * mesh->cell_size + c);
      row[9 + c] = ((const float *)mesh->point_arrays[1].data)[3 * point + 2];
      for (int axis = 0; axis < 3; ++axis) {
        const float *normals = mesh->normals.data;
        row[3 * c + axis] = ((const double *)mesh->points.data)[3 * point + axis];
        row[12 + 3 * c + axis] = normals ? normals[3 * point + axis] : 0;
      }
    }
  }
  return list;
}

static double key_of(const double *row) {
  double key = 0;
  for (int i = 0; i < 9; ++i) {
    key += row[i] * (1 + 0.137 * i * i);
  }
  return key;
}

static int by_key(const void *a, const void *b) {
  return (key_of(a) > key_of(b)) - (key_of(a) < key_of(b));
}

static rows gather(rows mine) {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  int *counts = fixture_alloc(ranks, sizeof *counts);
  int *starts = fixture_alloc(ranks + 1, sizeof *starts);
  const int count = mine.count * ROW;
  MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, MPI_COMM_WORLD);
  for (int rank = 0; rank < ranks; ++rank) {
    starts[rank + 1] = starts[rank] + counts[rank];
  }
  const rows all = {fixture_alloc(starts[ranks], sizeof(double)), starts[ranks] / ROW};
  MPI_Gatherv(mine.items, count, MPI_DOUBLE, all.items, counts, starts, MPI_DOUBLE, 0,
              MPI_COMM_WORLD);
  free(counts);
  free(starts);
  return all;
}

static bool alike(const double *a, const double *b, double tolerance) {
  for (int i = 0; i < ROW; ++i) {
    /* Only the first nine numbers were never floats. */
    if (!(a[i] == b[i] || (isnan(a[i]) && isnan(b[i])) ||
          fabs(a[i] - b[i]) <= (i < 9 ? tolerance : 1e-5))) {
      return false;
    }
  }
  return true;
}

void assert_rows_add_up(const fixture *self, rows mine, rows whole, double tolerance) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const rows all = gather(mine);
  fixture_assert(self, all.count == whole.count);
  if (rank == 0 && all.count > 0) {
    qsort(all.items, all.count, sizeof *all.items, by_key);
    qsort(whole.items, whole.count, sizeof *whole.items, by_key);
  }
  for (int r = 0; rank == 0 && r < all.count; ++r) {
    /* Rounding may have put the match a little further on. */
    int match = r;
    while (match < all.count && !alike(all.items[match], whole.items[r], tolerance)) {
      ++match;
    }
    fixture_assert(self, match < all.count);
    memmove(all.items[match], all.items[r], sizeof *all.items);
  }
  free(all.items);
  free(mine.items);
  free(whole.items);
}
