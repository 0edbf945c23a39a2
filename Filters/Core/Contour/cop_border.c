/* Normals at the points that the contours of several ranks have in common.
 *
 * Both compute the same bits for such a point, so its position names it. */
#include "Contour/cop_patch.h"

#include "Grid/cop_collective.h"

#include <stdlib.h>
#include <string.h>

static int by_name(const void *a, const void *b) {
  const double *first = ((const cop_border_point *)a)->name;
  const double *second = ((const cop_border_point *)b)->name;
  int i = 0;
  while (i < 3 && first[i] == second[i]) {
    ++i;
  }
  return (first[i] > second[i]) - (first[i] < second[i]);
}

static int root_holding(const cop_geometry *geometry, int axis, double position) {
  const double *faces = geometry->lattice.coordinates[axis];
  const bool ascending = faces[0] < faces[geometry->roots[axis]];
  int low = 0;
  for (int high = geometry->roots[axis] - 1; low < high;) {
    const int middle = (low + high + 1) / 2;
    if ((faces[middle] <= position) == ascending) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

static int foreign_owner(const cop_job *job, int64_t root) {
  for (int p = 0; root >= 0 && p < job->piece_count; ++p) {
    const cop_contour_piece *piece = &job->pieces[p];
    const cop_tree *tree = piece->ranks ? cop_grid_find(piece->grid, root) : NULL;
    if (tree) {
      return piece->ranks[tree - piece->grid->trees];
    }
  }
  return -1;
}

/* Lists the other ranks with a root at or beside `root`, and returns how many there are. */
static int ranks_around(const cop_job *job, const int root[3], int ranks[COP_DIRECTIONS]) {
  int count = 0;
  for (int direction = 0; direction < COP_DIRECTIONS; ++direction) {
    const int rank = foreign_owner(job, cop_root_beside(&job->geometry, root, direction));
    bool listed = rank < 0;
    for (int i = 0; i < count; ++i) {
      listed = listed || ranks[i] == rank;
    }
    if (!listed) {
      ranks[count++] = rank;
    }
  }
  return count;
}

static void write_letters(const cop_job *job, const cop_border_point *points, int64_t count,
                          cop_mail *mail) {
  int last_root[3] = {-1, -1, -1};
  int ranks[COP_DIRECTIONS];
  int rank_count = 0;
  for (int64_t p = 0; p < count; ++p) {
    int root[3];
    for (int axis = 0; axis < 3; ++axis) {
      root[axis] = root_holding(&job->geometry, axis, points[p].name[axis]);
    }
    if (memcmp(root, last_root, sizeof root) != 0) {
      memcpy(last_root, root, sizeof root);
      rank_count = ranks_around(job, root, ranks);
    }
    for (int i = 0; i < rank_count; ++i) {
      (void)cop_mail_write(job->context, mail, ranks[i], &points[p],
                           offsetof(cop_border_point, seam));
    }
  }
}

void cop_border_share(const cop_job *job, cop_border_point *points, int64_t count) {
  cop_mail mail = {0};
  write_letters(job, points, count, &mail);
  if (cop_exchange(job->context, &mail) && count > 0) {
    qsort(points, count, sizeof *points, by_name);
    for (int64_t i = 0; i < mail.count; ++i) {
      for (int64_t at = 0; at < mail.letters[i].size;) {
        cop_border_point theirs = {0};
        const int64_t size = offsetof(cop_border_point, seam);
        memcpy(&theirs, cop_letter_read(&mail.letters[i], &at, size), size);
        const cop_border_point *mine = bsearch(&theirs, points, count, sizeof *points, by_name);
        for (int axis = 0; mine && axis < 3; ++axis) {
          mine->seam->normal[axis] += theirs.normal[axis];
        }
      }
    }
  }
  cop_mail_free(&mail);
}
