#include "Slice/cop_shard.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_progress.h"
#include "Slice/cop_point_set.h"

#include <stdlib.h>

/* Where a shard starts in the section. All rim points come first, in order of first use. */
typedef struct start {
  int64_t cell;
  int64_t corner;
  int64_t inner_point;
  int64_t rim;
} start;

typedef struct joiner {
  const cop_shard *shards;
  start *starts; /* one more than shards */
  cop_point_set rims;
  uint32_t *rim_numbers;
  int64_t most_points; /* in one shard */
  cop_section *section;
} joiner;

static void measure(joiner *self, int64_t count) {
  self->starts[0] = (start){0};
  for (int64_t s = 0; s < count; ++s) {
    const cop_shard *shard = &self->shards[s];
    const start at = self->starts[s];
    self->starts[s + 1] =
        (start){at.cell + shard->cell_count, at.corner + shard->corner_count,
                at.inner_point + shard->point_count - shard->rim_count, at.rim + shard->rim_count};
    self->most_points =
        shard->point_count > self->most_points ? shard->point_count : self->most_points;
  }
}

static void merge_rims(cop_context *context, joiner *self, int64_t count) {
  const int64_t total = self->starts[count].rim;
  uint32_t *number = self->rim_numbers = cop_alloc(context, total, sizeof *number);
  if (number && cop_point_set_reserve(context, &self->rims, total)) {
    for (const cop_shard *shard = self->shards; shard != self->shards + count; ++shard) {
      for (int64_t r = 0; r < shard->rim_count; ++r) {
        *number++ = cop_point_set_merge(&self->rims, shard->points[shard->rim[r]]);
      }
    }
  }
}

static void copy_shard(const joiner *self, int64_t s, int64_t *numbers) {
  const cop_shard shard = self->shards[s];
  const start at = self->starts[s];
  const cop_mesh mesh = self->section->mesh;
  double(*points)[3] = mesh.points.data;
  int64_t next = self->rims.count + at.inner_point;
  for (int64_t p = 0, r = 0; p < shard.point_count; ++p) {
    if (r < shard.rim_count && shard.rim[r] == p) {
      numbers[p] = self->rim_numbers[at.rim + r++];
    } else {
      numbers[p] = next;
      memcpy(points[next++], shard.points[p], sizeof *points);
    }
  }
  for (int64_t k = 0; k < shard.corner_count; ++k) {
    cop_mesh_set_index(&mesh.connectivity, at.corner + k, numbers[shard.corners[k]]);
  }
  for (int64_t c = 0, corner = at.corner; c < shard.cell_count; corner += shard.sizes[c++]) {
    cop_mesh_set_index(&mesh.offsets, at.cell + c, corner);
  }
  if (shard.cell_count > 0) {
    cop_section_gather(self->section, shard.fields, shard.ids, shard.cell_count, at.cell);
  }
}

static void create_mesh(cop_context *context, const joiner *self, start end, cop_mesh *mesh) {
  const cop_field points = {.name = "Points", .type = COP_FLOAT64, .components = 3};
  const cop_field indices = {.type = end.corner < INT32_MAX ? COP_INT32 : COP_INT64,
                             .components = 1};
  if (!cop_array_create(context, &points, self->rims.count + end.inner_point, &mesh->points) &&
      !cop_array_create(context, &indices, end.corner, &mesh->connectivity) &&
      !cop_array_create(context, &indices, end.cell + 1, &mesh->offsets)) {
    cop_mesh_set_index(&mesh->offsets, end.cell, end.corner);
    cop_copy(context, mesh->points.data, self->rims.points, self->rims.count * sizeof(double[3]));
  }
}

void cop_shards_join(cop_context *context, const cop_shard *shards, int64_t count,
                     const cop_field *like, int field_count, cop_section *section) {
  joiner self = {shards, cop_alloc(context, count + 1, sizeof(start)), .section = section};
  if (!self.starts) {
    return;
  }
  measure(&self, count);
  merge_rims(context, &self, count);
  create_mesh(context, &self, self.starts[count], &section->mesh);
  if (!cop_section_add_arrays(context, like, field_count, self.starts[count].cell, section)) {
    cop_progress progress = cop_progress_begin(context, self.starts[count].cell);
#pragma omp parallel num_threads(cop_threads(context))
    {
      int64_t *numbers = cop_alloc(context, self.most_points, sizeof *numbers);
#pragma omp for schedule(guided)
      for (int64_t s = 0; s < count; ++s) {
        if (numbers && cop_progress_add(&progress, shards[s].cell_count)) {
          copy_shard(&self, s, numbers);
        }
      }
      free(numbers);
    }
  }
  cop_point_set_free(&self.rims);
  free(self.rim_numbers);
  free(self.starts);
}
