#include "Surface/cop_cull.h"

typedef struct culler {
  const cop_cull *cull;
  cop_camera widened;
} culler;

static bool sees(const void *user, const double bounds[6]) {
  const culler *self = user;
  const double *box = self->cull->box;
  for (int i = 0; box && i < 6; i += 2) {
    if (bounds[i] >= box[i + 1] || bounds[i + 1] < box[i]) {
      return false;
    }
  }
  return self->cull->all_around || cop_camera_sees(&self->widened, bounds) != COP_OUTSIDE;
}

static bool is_small(const void *user, const double bounds[6]) {
  const cop_cull *cull = ((const culler *)user)->cull;
  return cop_camera_pixels(&cull->camera, bounds) < cull->threshold;
}

static bool is_beyond_near_plane(const cop_camera *camera, const cop_lattice *lattice) {
  double least = camera->clip[2][3] + camera->clip[3][3];
  for (int axis = 0; axis < 3; ++axis) {
    const double slope = camera->clip[2][axis] + camera->clip[3][axis];
    const double *coordinates = lattice->coordinates[axis];
    least += fmin(slope * coordinates[0], slope * coordinates[lattice->points[axis] - 1]);
  }
  return least >= 0;
}

/* The near plane may cut the grid, and ghosts leave holes: back faces show through either. */
static bool may_be_open(const cop_cull *cull, const cop_face_piece *piece) {
  const cop_grid *grid = piece->grid;
  return grid->tree_count > 0 &&
         (grid->ghosts || !is_beyond_near_plane(&cull->camera, &grid->lattice));
}

static void cut_run(void *user, const cop_face_run *run) {
  const double *box = user;
  for (int64_t f = 0; f < run->count; ++f) {
    double *bounds = run->faces[f].bounds;
    for (int i = 0; i < 6; i += 2) {
      bounds[i] = fmax(bounds[i], box[i]);
      bounds[i + 1] = fmin(bounds[i + 1], box[i + 1]);
    }
  }
}

cop_status cop_cull_faces(cop_context *context, const cop_face_piece *pieces, int piece_count,
                          const cop_cull *cull, cop_faces *faces) {
  cop_camera_check(context, &cull->camera);
  culler self = {cull, cull->camera};
  for (int row = 0; row < 2; ++row) {
    for (int k = 0; k < 4; ++k) {
      self.widened.clip[row][k] /= 1 + 2 * cull->margin / cull->camera.size[row];
    }
  }
  bool closed = cull->opaque && !cull->all_around;
  for (int p = 0; p < piece_count; ++p) {
    closed = closed && !may_be_open(cull, &pieces[p]);
  }
  double eye[4];
  cop_camera_eye(&cull->camera, eye);
  const cop_face_view view = {sees, is_small, &self, closed ? eye : NULL};
  const cop_face_options options = {cull->merge, &view};
  if (!cop_faces_find(context, pieces, piece_count, &options, faces) && cull->box) {
    cop_faces_visit(context, faces, cut_run, (void *)cull->box);
  }
  return context->status;
}
