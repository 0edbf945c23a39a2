#include "Grid/cop_mesh.h"

cop_status cop_mesh_create(cop_context *context, int64_t point_count, int64_t cell_count,
                           int cell_size, cop_mesh *mesh) {
  enum { WORTH_THREADS = 1 << 16 };
  const int64_t corner_count = cell_count * cell_size;
  const bool narrow = corner_count < INT32_MAX && point_count < INT32_MAX;
  const cop_field points = {.name = "Points", .type = COP_FLOAT64, .components = 3};
  const cop_field indices = {.type = narrow ? COP_INT32 : COP_INT64, .components = 1};
  *mesh = (cop_mesh){.cell_size = cell_size};
  if (cop_array_create(context, &points, point_count, &mesh->points) ||
      cop_array_create(context, &indices, corner_count, &mesh->connectivity) ||
      cop_array_create(context, &indices, cell_count + 1, &mesh->offsets)) {
    cop_mesh_free(mesh);
    return context->status;
  }
  const cop_array offsets = mesh->offsets;
#pragma omp parallel for firstprivate(offsets)                                                     \
    num_threads(cop_threads(context)) if (cell_count > WORTH_THREADS)
  for (int64_t cell = 0; cell <= cell_count; ++cell) {
    cop_mesh_set_index(&offsets, cell, cell * cell_size);
  }
  return COP_OK;
}

void cop_mesh_free(cop_mesh *mesh) {
  cop_array_free(&mesh->points);
  cop_array_free(&mesh->normals);
  cop_array_free(&mesh->connectivity);
  cop_array_free(&mesh->offsets);
  cop_arrays_free(mesh->point_arrays, mesh->point_array_count);
  *mesh = (cop_mesh){0};
}
