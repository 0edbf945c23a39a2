/* Faces as a mesh and its arrays. */
#include "Surface/cop_faces.h"

#include "Grid/cop_progress.h"

void cop_faces_visit(cop_context *context, const cop_faces *faces,
                     void (*visit)(void *user, const cop_face_run *run), void *user) {
  cop_progress progress = cop_progress_begin(context, faces->count);
#pragma omp parallel for schedule(dynamic, 4) num_threads(cop_threads(context))
  for (int64_t r = 0; r < faces->run_count; ++r) {
    if (cop_progress_add(&progress, faces->runs[r].count)) {
      visit(user, &faces->runs[r]);
    }
  }
}

static void mesh_run(void *user, const cop_face_run *run) {
  const cop_mesh mesh = *(const cop_mesh *)user;
  const int corners = mesh.cell_size;
  double(*points)[3] = mesh.points.data;
  for (int64_t f = 0; f < run->count; ++f) {
    const cop_face *face = &run->faces[f];
    cop_face_corners(face->bounds, face->axis, face->upwards, corners,
                     points + (run->start + f) * corners);
  }
  for (int64_t p = run->start * corners; p < (run->start + run->count) * corners; ++p) {
    cop_mesh_set_index(&mesh.connectivity, p, p);
  }
}

cop_status cop_faces_mesh(cop_context *context, const cop_faces *faces, cop_mesh *mesh) {
  if (!cop_mesh_create(context, faces->count * faces->corners, faces->count, faces->corners,
                       mesh)) {
    cop_faces_visit(context, faces, mesh_run, mesh);
  }
  return context->status;
}

typedef struct gathering {
  const cop_field *fields;
  char *packed;
} gathering;

static void gather_run(void *user, const cop_face_run *run) {
  enum { BATCH = 256 };
  const gathering *self = user;
  const int64_t size = (int64_t)cop_field_tuple_size(&self->fields[0]);
  for (int64_t from = 0, count = 0; from < run->count; from += count) {
    const cop_face *faces = run->faces + from;
    int64_t ids[BATCH];
    for (count = 0;
         count < BATCH && from + count < run->count && faces[count].piece == faces->piece;
         ++count) {
      ids[count] = faces[count].id;
    }
    cop_field_gather(&self->fields[faces->piece], ids, count,
                     self->packed + (run->start + from) * size);
  }
}

cop_status cop_faces_gather(cop_context *context, const cop_faces *faces, const cop_field *fields,
                            cop_array *array) {
  if (!cop_array_create(context, &fields[0], faces->count, array)) {
    cop_faces_visit(context, faces, gather_run, &(gathering){fields, array->data});
  }
  return context->status;
}

static void number_run(void *user, const cop_face_run *run) {
  int64_t *ids = user;
  for (int64_t f = 0; f < run->count; ++f) {
    ids[run->start + f] = run->faces[f].id;
  }
}

cop_status cop_faces_ids(cop_context *context, const cop_faces *faces, cop_array *array) {
  const cop_field like = {.type = COP_INT64, .components = 1};
  if (!cop_array_create(context, &like, faces->count, array)) {
    cop_faces_visit(context, faces, number_run, array->data);
  }
  return context->status;
}
