/* Points with vertices, lines or polygons, laid out so that VTK can take the arrays over. */
#ifndef COP_MESH_H
#define COP_MESH_H

#include "Grid/cop_field.h"

COP_BEGIN_DECLS

typedef struct cop_mesh {
  int cell_size;          /* points per cell: 1 for vertices, 2 for lines, more for polygons */
  cop_array points;       /* three doubles each */
  cop_array normals;      /* three floats for each point; no data if there are none */
  cop_array connectivity; /* cell_size point numbers per cell: 32-bit if they fit, else 64-bit */
  cop_array offsets;      /* of the same type: where each cell starts, and the last one ends */
  cop_array *point_arrays;
  int point_array_count;
} cop_mesh;

/* Allocates a mesh's points, connectivity and offsets, and fills the offsets. */
cop_status cop_mesh_create(cop_context *context, int64_t point_count, int64_t cell_count,
                           int cell_size, cop_mesh *mesh);

/* Leaves the mesh zeroed. A zeroed mesh may be freed again. */
void cop_mesh_free(cop_mesh *mesh);

/* Entry `at` of `connectivity` or `offsets`. */
static inline int64_t cop_mesh_index(const cop_array *indices, int64_t at) {
  return indices->type == COP_INT32 ? ((const int32_t *)indices->data)[at]
                                    : ((const int64_t *)indices->data)[at];
}

static inline void cop_mesh_set_index(const cop_array *indices, int64_t at, int64_t value) {
  if (indices->type == COP_INT32) {
    ((int32_t *)indices->data)[at] = (int32_t)value;
  } else {
    ((int64_t *)indices->data)[at] = value;
  }
}

COP_END_DECLS
#endif
