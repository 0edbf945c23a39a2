#include "Contour/cop_patch.h"

#include <stdlib.h>
#include <string.h>

/* An edge takes a slot, and so may the leaf that its point is moved onto. */
enum { SLOTS_PER_CELL = 2 * COP_MAX_EDGES, FIRST_SHIFT = 64 - 12 };

static int64_t slot_count(const cop_draft *draft) {
  return draft->slots ? (int64_t)1 << (64 - draft->shift) : 0;
}

static bool double_slots(cop_context *context, cop_draft *draft) {
  cop_draft_slot *old = draft->slots;
  const int64_t old_count = slot_count(draft);
  const int shift = old ? draft->shift - 1 : FIRST_SHIFT;
  cop_draft_slot *slots = cop_alloc_zeroed(context, (int64_t)1 << (64 - shift), sizeof *slots);
  if (!slots) {
    return false;
  }
  draft->slots = slots;
  draft->shift = shift;
  for (int64_t i = 0; old && i < old_count; ++i) {
    if (old[i].key) {
      *cop_draft_find(draft, old[i].key) = old[i];
    }
  }
  free(old);
  return true;
}

bool cop_draft_grow(cop_context *context, cop_draft *draft) {
  if (draft->corner_count > INT32_MAX) {
    cop_fail(context, COP_NO_MEMORY, "A patch of the contour has too many cells.");
    return false;
  }
  /* Cells rarely take all that they may, so the table is mostly under a quarter full. */
  if (4 * draft->slots_used >= slot_count(draft) && !double_slots(context, draft)) {
    return false;
  }
  enum { CELLS = 64 };
  _Static_assert(CELLS * SLOTS_PER_CELL < (1 << (64 - FIRST_SHIFT)) / 2, "the table may fill up");
  if (!cop_reserve(context, &draft->points, &draft->point_capacity,
                   draft->point_count + (int64_t)CELLS * COP_MAX_EDGES, sizeof *draft->points) ||
      !cop_reserve(context, &draft->corners, &draft->corner_capacity,
                   draft->corner_count + (int64_t)CELLS * COP_MAX_CASE_CORNERS,
                   sizeof *draft->corners)) {
    return false;
  }
  draft->cells_left = CELLS;
  return true;
}

static void drop_idle_points(cop_draft *draft) {
  cop_draft_point *points = draft->points;
  for (int64_t i = 0; i < draft->corner_count; ++i) {
    points[draft->corners[i]].number = 1;
  }
  uint32_t count = 0;
  for (int64_t p = 0; p < draft->point_count; ++p) {
    points[p].number = points[p].number ? count++ : UINT32_MAX;
  }
  if (count == draft->point_count) {
    return;
  }
  for (int64_t i = 0; i < draft->corner_count; ++i) {
    draft->corners[i] = points[draft->corners[i]].number;
  }
  for (int64_t p = 0; p < draft->point_count; ++p) {
    if (points[p].number != UINT32_MAX) {
      points[points[p].number] = points[p];
    }
  }
  draft->point_count = count;
}

static void sum_areas(const cop_patch *patch, double (*sums)[3]) {
  memset(sums, 0, patch->point_count * sizeof *sums);
  for (const uint32_t *p = patch->corners; p < patch->corners + patch->corner_count; p += 3) {
    double area[3];
    cop_triangle_area(patch->positions[p[0]], patch->positions[p[1]], patch->positions[p[2]], area);
    for (int corner = 0; corner < 3; ++corner) {
      for (int axis = 0; axis < 3; ++axis) {
        sums[p[corner]][axis] += area[axis];
      }
    }
  }
}

void cop_normal_from_sum(const double sum[3], float normal[3]) {
  const double length = sqrt(sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2]);
  const double scale = 1 / length;
  /* The two sides of a sheet that lies exactly on the isovalue cancel. */
  const bool defined = length > 0 && length < INFINITY;
  for (int axis = 0; axis < 3; ++axis) {
    normal[axis] = defined ? (float)(sum[axis] * scale) : (float)(axis == 2);
  }
}

static bool allocate_patch(const cop_job *job, cop_draft *draft, cop_patch *patch) {
  cop_context *context = job->context;
  cop_arena *arena = &draft->arena;
  const size_t points = draft->point_count;
  const uint32_t needed = cop_hits_needed(job->geometry.dimension);
  size_t seams = 0;
  for (size_t p = 0; p < points; ++p) {
    seams += draft->points[p].hits != needed;
  }
  patch->positions = cop_arena_alloc(context, arena, points * sizeof *patch->positions);
  patch->corners = cop_arena_alloc(context, arena, draft->corner_count * sizeof *patch->corners);
  patch->seams = cop_arena_alloc(context, arena, seams * sizeof *patch->seams);
  if (job->options->field_count > 0) {
    patch->origins = cop_arena_alloc(context, arena, points * sizeof *patch->origins);
  }
  if (job->normals) {
    patch->normals = cop_arena_alloc(context, arena, points * sizeof *patch->normals);
    (void)cop_reserve(context, &draft->sums, &draft->sum_capacity, draft->point_count,
                      sizeof *draft->sums);
  }
  return cop_ok(context);
}

static void fill_patch(const cop_job *job, cop_draft *draft, cop_patch *patch) {
  const uint32_t needed = cop_hits_needed(job->geometry.dimension);
  patch->point_count = draft->point_count;
  patch->corner_count = draft->corner_count;
  memcpy(patch->corners, draft->corners, draft->corner_count * sizeof *draft->corners);
  for (uint32_t p = 0; p < draft->point_count; ++p) {
    const cop_draft_point *point = &draft->points[p];
    memcpy(patch->positions[p], point->position, sizeof point->position);
    if (patch->origins) {
      patch->origins[p] = point->origin;
    }
    if (point->hits != needed) {
      patch->seams[patch->seam_count++] =
          (cop_seam){.key = point->key, .point = p, .hits = point->hits};
    }
  }
  if (patch->normals) {
    sum_areas(patch, draft->sums);
    for (int64_t p = 0; p < patch->point_count; ++p) {
      cop_normal_from_sum(draft->sums[p], patch->normals[p]);
    }
    for (cop_seam *seam = patch->seams; seam < patch->seams + patch->seam_count; ++seam) {
      memcpy(seam->normal, draft->sums[seam->point], sizeof seam->normal);
    }
  }
}

void cop_draft_finish(const cop_job *job, cop_draft *draft, cop_patch *patch) {
  if (draft->has_idle_point) {
    drop_idle_points(draft);
  }
  if (draft->corner_count > 0 && allocate_patch(job, draft, patch)) {
    fill_patch(job, draft, patch);
  }
  if (draft->slots_used > 0) {
    memset(draft->slots, 0, slot_count(draft) * sizeof *draft->slots);
  }
  draft->slots_used = draft->point_count = draft->corner_count = 0;
  draft->has_idle_point = draft->has_centre_point = false;
}

void cop_draft_free(cop_draft *draft) {
  free(draft->slots);
  free(draft->points);
  free(draft->corners);
  free(draft->sums);
  cop_arena_free(&draft->arena);
}
