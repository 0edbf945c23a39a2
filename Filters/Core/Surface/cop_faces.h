/* The outer faces of a grid's visible cells; in 1D and 2D, the cells themselves.
 *
 * Pairs of nodes that share a face go down the trees together, a leaf standing in for its children,
 * so no neighbour is searched for. A pair of solid nodes, and the inside of one, are skipped: the
 * cost follows the surface. Where a leaf borders finer masked cells, each of those gets a face.
 * Faces come in the same order at every thread count. */
#ifndef COP_FACES_H
#define COP_FACES_H

#include "Grid/cop_mesh.h"
#include "Surface/cop_digest.h"

COP_BEGIN_DECLS

/* Pieces have the same lattice and no tree in common. */
typedef struct cop_face_piece {
  const cop_grid *grid;
  const cop_digest *digest;
  bool foreign; /* it hides the faces that it touches, and has none itself: a halo */
} cop_face_piece;

/* What a viewer needs. The functions are called on many threads. */
typedef struct cop_face_view {
  bool (*sees)(const void *user, const double bounds[6]);
  bool (*is_small)(const void *user, const double bounds[6]); /* then a node acts as a leaf */
  const void *user;
  const double *eye; /* homogeneous; if set, faces that are turned away from it are left out */
} cop_face_view;

typedef struct cop_face_options {
  bool merge;                /* a uniform node acts as a leaf */
  const cop_face_view *view; /* NULL for all faces */
} cop_face_options;

enum { COP_NO_SLOT = -1 };

typedef struct cop_face {
  double bounds[6];
  int64_t id;   /* the leaf; the first leaf of a uniform node; or a small refined node itself */
  int64_t slot; /* that of a small refined node, else COP_NO_SLOT */
  int32_t piece;
  int8_t axis;  /* of the normal; for a line, of the line */
  bool upwards; /* the normal points up that axis */
} cop_face;

typedef struct cop_face_run {
  cop_face *faces;
  int64_t count;
  int64_t capacity;
  int64_t start; /* the faces in the runs before it */
} cop_face_run;

typedef struct cop_faces {
  cop_face_run *runs;
  int64_t run_count;
  int64_t count;
  int corners; /* 2 for lines, else 4 */
} cop_faces;

/* Creates `faces`. Free it in either case. */
cop_status cop_faces_find(cop_context *context, const cop_face_piece *pieces, int piece_count,
                          const cop_face_options *options, cop_faces *faces);
void cop_faces_free(cop_faces *faces);

/* Calls `visit` for each run, on all threads, until the job fails. */
void cop_faces_visit(cop_context *context, const cop_faces *faces,
                     void (*visit)(void *user, const cop_face_run *run), void *user);

/* A face's 2 or 4 corners. `axis` and `upwards` are as in cop_face. */
COP_INLINE void cop_face_corners(const double bounds[6], int axis, bool upwards, int corners,
                                 double (*points)[3]) {
  const int u = corners == 2 ? axis : (axis + (upwards ? 1 : 2)) % 3;
  const int v = (axis + (upwards ? 2 : 1)) % 3;
  for (int corner = 0; corner < corners; ++corner) {
    for (int a = 0; a < 3; ++a) {
      const bool high = a == u ? corner == 1 || corner == 2 : a == v && corner >= 2;
      points[corner][a] = bounds[2 * a + high];
    }
  }
}

/* Creates `mesh`, in which each face has its own points, counterclockwise from outside. */
cop_status cop_faces_mesh(cop_context *context, const cop_faces *faces, cop_mesh *mesh);

/* Creates `array` like `fields[0]`, with each face's tuple from `fields[face.piece]`. */
cop_status cop_faces_gather(cop_context *context, const cop_faces *faces, const cop_field *fields,
                            cop_array *array);

/* Creates `array` with each face's id. */
cop_status cop_faces_ids(cop_context *context, const cop_faces *faces, cop_array *array);

COP_END_DECLS
#endif
