/* A patch is the contour of one run of seeds at one isovalue, with point numbers of its own.
 *
 * A point has a key that names its dual edge, so equal points are found without comparing
 * positions. A dual edge crosses a face of its finer leaf. Once a patch has met the dual cells at
 * all corners of that face, no other patch can have the point. Other points are seams. */
#ifndef COP_PATCH_H
#define COP_PATCH_H

#include "Contour/cop_job.h"
#include "Grid/cop_memory.h"

/* A point lies the fraction t of the way between the centres of two cells. */
typedef struct cop_origin {
  int64_t cells[2];
  double t;
} cop_origin;

typedef struct cop_seam {
  uint64_t key;
  uint32_t point;
  uint32_t hits;    /* corners of the face that the patch has met */
  double normal[3]; /* the sum of the areas of the patch's triangles at the point, as vectors */
} cop_seam;

typedef struct cop_patch {
  double isovalue;
  int64_t point_count;
  int64_t corner_count;
  int64_t seam_count;
  double (*positions)[3];
  float (*normals)[3]; /* if asked for; those of seams are not final */
  cop_origin *origins; /* if there are fields */
  uint32_t *corners;   /* of the cells */
  cop_seam *seams;     /* in ascending order of point */
} cop_patch;

typedef struct cop_draft_point {
  uint64_t key;
  uint32_t hits;
  uint32_t number; /* in the finished patch */
  double position[3];
  cop_origin origin;
} cop_draft_point;

typedef struct cop_draft_slot {
  uint64_t key; /* 0 if free */
  uint32_t point;
} cop_draft_slot;

/* One thread's patch in the making. Zero-initialise it. It owns the patches that it finishes. */
typedef struct cop_draft {
  cop_draft_slot *slots; /* a hash table of 2^(64 - shift) */
  int shift;
  int64_t slots_used;
  cop_draft_point *points;
  int64_t point_count;
  uint32_t *corners;
  int64_t corner_count;
  int64_t cells_left;  /* dual cells that are sure to fit */
  bool has_idle_point; /* a point may have lost all its cells */
  bool has_centre_point;
  int64_t point_capacity;
  int64_t corner_capacity;
  double (*sums)[3];
  int64_t sum_capacity;
  cop_arena arena;
} cop_draft;

/* More hits than any face has corners: a point that starts with these stays a seam. */
enum { COP_NEVER_COMPLETE = 8 };

COP_INLINE uint32_t cop_hits_needed(int dimension) {
  return 1U << (dimension - 1);
}

COP_INLINE uint64_t cop_key_hash(uint64_t key) {
  return key * 0x9e3779b97f4a7c15ULL;
}

/* The slot that has the key, or the free one where it belongs. */
COP_INLINE cop_draft_slot *cop_draft_find(const cop_draft *draft, uint64_t key) {
  uint64_t at = cop_key_hash(key) >> draft->shift;
  while (draft->slots[at].key != key && draft->slots[at].key != 0) {
    at = (at + 1) & UINT64_MAX >> draft->shift;
  }
  return &draft->slots[at];
}

/* Makes cells_left positive. */
bool cop_draft_grow(cop_context *context, cop_draft *draft);

/* Moves the draft's content into `patch`, and leaves the draft ready for the next. */
void cop_draft_finish(const cop_job *job, cop_draft *draft, cop_patch *patch);
void cop_draft_free(cop_draft *draft);

/* Scales a sum of areas to length 1. */
void cop_normal_from_sum(const double sum[3], float normal[3]);

/* Fills the tables of entries in a new job. */
void cop_walk_prepare(cop_job *job);

/* Adds the contour of a seed's dual cells to the draft. */
void cop_walk_seed(const cop_job *job, const cop_place *seed, double isovalue, cop_draft *draft);

/* A point that another rank may have too. */
typedef struct cop_border_point {
  double name[4]; /* the position and the isovalue */
  double normal[3];
  cop_seam *seam;
} cop_border_point;

/* Collective. Adds to each seam's normal what other ranks have summed there. */
void cop_border_share(const cop_job *job, cop_border_point *points, int64_t count);

/* Collective. Joins patches into a new mesh. */
void cop_stitch(const cop_job *job, cop_patch *patches, int64_t patch_count, cop_mesh *mesh);

#endif
