/* Joins patches. Of the seams with one key and isovalue, the first keeps its point for all. */
#include "Contour/cop_patch.h"

#include "Grid/cop_progress.h"

#include <stdlib.h>
#include <string.h>

/* Where a patch's share of each list starts. */
typedef struct start {
  int64_t point;
  int64_t corner;
  int64_t seam;
} start;

/* One seam, in the list of those of all patches. */
typedef struct joint {
  const cop_patch *patch;
  cop_seam *seam;
  int64_t keeper; /* the joint that keeps the point */
  int64_t point;  /* for a keeper: the point's number in the mesh */
} joint;

typedef struct stitcher {
  const cop_job *job;
  cop_patch *patches;
  int64_t patch_count;
  start *starts; /* patch_count + 1 */
  joint *joints;
  int64_t *table; /* a hash table of 2^(64 - shift) keepers, each plus one */
  int shift;
} stitcher;

/* Enters a joint, unless an earlier equal one is there, and returns the earliest so far. */
static int64_t enter(const stitcher *self, int64_t number) {
  const joint *mine = &self->joints[number];
  uint64_t isovalue = 0;
  memcpy(&isovalue, &mine->patch->isovalue, sizeof isovalue);
  uint64_t at = cop_key_hash(mine->seam->key ^ isovalue) >> self->shift;
  for (;;) {
    int64_t held = __atomic_load_n(&self->table[at], __ATOMIC_RELAXED);
    const joint *other = held ? &self->joints[held - 1] : mine;
    if (other->seam->key != mine->seam->key || other->patch->isovalue != mine->patch->isovalue) {
      at = (at + 1) & UINT64_MAX >> self->shift;
    } else if (held && held - 1 <= number) {
      return held - 1;
    } else if (__atomic_compare_exchange_n(&self->table[at], &held, number + 1, false,
                                           __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
      return number;
    }
  }
}

static bool list_joints(stitcher *self) {
  cop_context *context = self->job->context;
  self->starts = cop_alloc_zeroed(context, self->patch_count + 1, sizeof *self->starts);
  if (!self->starts) {
    return false;
  }
  for (int64_t p = 0; p < self->patch_count; ++p) {
    self->starts[p + 1].seam = self->starts[p].seam + self->patches[p].seam_count;
    self->starts[p + 1].corner = self->starts[p].corner + self->patches[p].corner_count;
  }
  const int64_t count = self->starts[self->patch_count].seam;
  self->shift = __builtin_clzll(count + count / 2 + 1);
  self->joints = cop_alloc(context, count, sizeof *self->joints);
  self->table = cop_alloc_zeroed(context, (int64_t)1 << (64 - self->shift), sizeof *self->table);
  return cop_ok(context);
}

/* Sets each joint's keeper, and numbers the points that are kept. */
static void find_keepers(const stitcher *self) {
  const int64_t joint_count = self->starts[self->patch_count].seam;
#pragma omp parallel num_threads(cop_threads(self->job->context))
  {
#pragma omp for schedule(guided)
    for (int64_t p = 0; p < self->patch_count; ++p) {
      for (int64_t s = 0; s < self->patches[p].seam_count; ++s) {
        self->joints[self->starts[p].seam + s] =
            (joint){.patch = &self->patches[p], .seam = &self->patches[p].seams[s]};
      }
    }
#pragma omp for
    for (int64_t j = 0; j < joint_count; ++j) {
      (void)enter(self, j);
    }
#pragma omp for schedule(guided)
    for (int64_t p = 0; p < self->patch_count; ++p) {
      int64_t given_up = 0;
      for (int64_t j = self->starts[p].seam; j < self->starts[p + 1].seam; ++j) {
        self->joints[j].keeper = enter(self, j);
        self->joints[j].point = self->joints[j].seam->point - given_up;
        given_up += self->joints[j].keeper != j;
      }
      self->starts[p + 1].point = self->patches[p].point_count - given_up;
    }
  }
  for (int64_t p = 0; p < self->patch_count; ++p) {
    self->starts[p + 1].point += self->starts[p].point;
  }
}

/* In the order of the joints, so that the sums do not depend on the threads. */
static void sum_seam_normals(const stitcher *self) {
  const int64_t joint_count = self->starts[self->patch_count].seam;
  for (int64_t j = 0; j < joint_count; ++j) {
    const cop_seam *seam = self->joints[j].seam;
    cop_seam *keeper = self->joints[self->joints[j].keeper].seam;
    if (keeper != seam) {
      keeper->hits += seam->hits;
      for (int axis = 0; axis < 3; ++axis) {
        keeper->normal[axis] += seam->normal[axis];
      }
    }
  }
}

/* A point that is still incomplete lies on an edge of this rank's surface. */
static void share_seam_normals(const stitcher *self) {
  cop_border_point *points = NULL;
  int64_t count = 0;
  int64_t capacity = 0;
  for (int64_t j = 0; self->job->normals && j < self->starts[self->patch_count].seam; ++j) {
    const joint *at = &self->joints[j];
    if (at->keeper == j && at->seam->hits != cop_hits_needed(3) &&
        cop_reserve(self->job->context, &points, &capacity, count + 1, sizeof *points)) {
      const double *position = at->patch->positions[at->seam->point];
      const double *normal = at->seam->normal;
      points[count++] =
          (cop_border_point){{position[0], position[1], position[2], at->patch->isovalue},
                             {normal[0], normal[1], normal[2]},
                             at->seam};
    }
  }
  cop_border_share(self->job, points, count);
  free(points);
}

static const void *tuple_of(const cop_job *job, int field, int64_t cell) {
  int piece = 0;
  while (cell >= job->first_cells[piece + 1]) {
    ++piece;
  }
  return cop_field_tuple(&job->pieces[piece].fields[field], cell - job->first_cells[piece]);
}

/* Writes `count` consecutive points of a patch from `first` on, as the mesh's from `number` on. */
static void write_points(const cop_job *job, const cop_patch *patch, int64_t first, int64_t count,
                         int64_t number, cop_mesh *mesh) {
  memcpy((double *)mesh->points.data + 3 * number, patch->positions + first,
         count * sizeof *patch->positions);
  if (patch->normals) {
    memcpy((float *)mesh->normals.data + 3 * number, patch->normals + first,
           count * sizeof *patch->normals);
  }
  for (int field = 0; field < job->options->field_count; ++field) {
    for (int64_t i = 0; i < count; ++i) {
      const cop_origin *origin = &patch->origins[first + i];
      cop_array_blend(&mesh->point_arrays[1 + field], number + i,
                      tuple_of(job, field, origin->cells[0]),
                      tuple_of(job, field, origin->cells[1]), origin->t);
    }
  }
}

/* `numbers` has room for one entry per point of the patch. */
static void write_patch(const stitcher *self, int64_t p, int64_t *numbers, cop_mesh *mesh) {
  const cop_patch *patch = &self->patches[p];
  const start *from = &self->starts[p];
  for (int64_t s = 0; patch->normals && s < patch->seam_count; ++s) {
    cop_normal_from_sum(patch->seams[s].normal, patch->normals[patch->seams[s].point]);
  }
  int64_t point = 0;
  int64_t number = from[0].point;
  for (int64_t j = from[0].seam; j <= from[1].seam; ++j) {
    const joint *seam = j < from[1].seam ? &self->joints[j] : NULL;
    if (seam && seam->keeper == j) {
      continue;
    }
    const int64_t end = seam ? seam->seam->point : patch->point_count;
    write_points(self->job, patch, point, end - point, number, mesh);
    while (point < end) {
      numbers[point++] = number++;
    }
    if (seam) {
      const joint *keeper = &self->joints[seam->keeper];
      numbers[point++] = self->starts[keeper->patch - self->patches].point + keeper->point;
    }
  }
  const cop_array isovalues = mesh->point_arrays[0];
  for (int64_t i = from[0].point; i < from[1].point; ++i) {
    cop_value_set(isovalues.type, isovalues.data, i, patch->isovalue);
  }
  const cop_array connectivity = mesh->connectivity;
  for (int64_t i = 0, at = from->corner, count = patch->corner_count; i < count; ++i) {
    cop_mesh_set_index(&connectivity, at + i, numbers[patch->corners[i]]);
  }
}

static void write_patches(const stitcher *self, cop_mesh *mesh) {
  cop_context *context = self->job->context;
  cop_progress progress = cop_progress_begin(context, self->patch_count);
#pragma omp parallel num_threads(cop_threads(context))
  {
    int64_t *numbers = NULL;
    int64_t capacity = 0;
#pragma omp for schedule(guided)
    for (int64_t p = 0; p < self->patch_count; ++p) {
      const int64_t count = self->patches[p].point_count;
      if (count > 0 && cop_progress_add(&progress, 1) &&
          cop_reserve(context, &numbers, &capacity, count, sizeof *numbers)) {
        write_patch(self, p, numbers, mesh);
      }
    }
    free(numbers);
  }
}

static bool create_mesh(const cop_job *job, const start *totals, cop_mesh *mesh) {
  cop_context *context = job->context;
  const int dimension = job->geometry.dimension;
  const int field_count = job->options->field_count;
  const cop_field *scalar = &job->pieces->scalar.field;
  const cop_field normals = {.name = "Normals", .type = COP_FLOAT32, .components = 3};
  const cop_field isovalues = {.name = scalar->name,
                               .type = scalar->type == COP_FLOAT32 ? COP_FLOAT32 : COP_FLOAT64,
                               .components = 1};
  (void)cop_mesh_create(context, totals->point, totals->corner / dimension, dimension, mesh);
  if (job->normals) {
    (void)cop_array_create(context, &normals, totals->point, &mesh->normals);
  }
  mesh->point_arrays = cop_alloc_zeroed(context, 1 + field_count, sizeof *mesh->point_arrays);
  for (int a = 0; a <= field_count && cop_ok(context); ++a) {
    (void)cop_array_create(context, a == 0 ? &isovalues : &job->pieces->fields[a - 1],
                           totals->point, &mesh->point_arrays[mesh->point_array_count++]);
  }
  return cop_ok(context);
}

void cop_stitch(const cop_job *job, cop_patch *patches, int64_t patch_count, cop_mesh *mesh) {
  stitcher self = {.job = job, .patches = patches, .patch_count = patch_count};
  if (list_joints(&self)) {
    find_keepers(&self);
    if (job->normals) {
      sum_seam_normals(&self);
    }
    if (job->options->normals && job->context->comm) {
      share_seam_normals(&self);
    }
    if (create_mesh(job, &self.starts[patch_count], mesh)) {
      write_patches(&self, mesh);
    }
  }
  free(self.starts);
  free(self.joints);
  free(self.table);
}
