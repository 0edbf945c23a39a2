/* What the stages of cop_amr_convert share. In order, they measure the parts, find the lattice, cut
 * the parts into patches, move those to their ranks, plant the trees and fill the arrays. */
#ifndef COP_AMR_JOB_H
#define COP_AMR_JOB_H

#include "AMR/cop_amr.h"
#include "Grid/cop_collective.h"
#include "Grid/cop_geometry.h"
#include "Grid/cop_values.h"

/* A block or one unstructured cell, in space. On a flat axis low is high, and size is 1. */
typedef struct cop_amr_box {
  double low[3];
  double high[3];
  int size[3];
  int part;
  int64_t number; /* in the part */
} cop_amr_box;

/* The boxes of all ranks. */
typedef struct cop_amr_survey {
  double low[3];
  double high[3];
  double narrowest[3]; /* cell */
  double widest[3];    /* 0 on a flat axis */
  bool any;
  bool listed;       /* some block has its coordinates listed */
  bool uneven;       /* and they are not evenly spaced */
  bool unstructured; /* some part is no block */
} cop_amr_survey;

/* A sample is named by its source and its number there. The other values stand for nodes that have
 * no sample. */
typedef int64_t cop_sample;
enum { COP_SAMPLE_BITS = 40, COP_MAX_SOURCES = 1 << 22, COP_HOLE = -1, COP_REFINED = -2 };

/* The cells of one part that lie in one root. */
typedef struct cop_amr_patch {
  int64_t root;
  int64_t low[3]; /* among the root's cells of this level */
  int64_t step[3];
  cop_sample first;
  int size[3];
  int level;
  int order;
} cop_amr_patch;

/* A tree's nodes in breadth-first order, a sample for each. A family of leaves that lie side by
 * side in a patch is two words: its first sample plus COP_REGULAR, and the patch's number. */
typedef struct cop_amr_script {
  cop_sample *words;
  int64_t count;
  int64_t capacity;
} cop_amr_script;

#define COP_REGULAR (INT64_C(1) << 62)

typedef struct cop_amr_job {
  cop_context *context;
  const cop_amr_part *parts;
  int part_count;
  cop_amr_options options;
  double **cell_bounds; /* per unstructured part: the low and high corner of each cell */
  cop_amr_survey survey;

  double *faces[3]; /* of the roots */
  cop_geometry geometry;
  int coarse_levels;

  cop_amr_patch *patches;
  int64_t patch_count;
  int64_t patch_capacity;

  /* The sources of samples are the parts, and after them the letters from other ranks. */
  const uint8_t **flags; /* per source; NULL if it has no ghost or hidden sample */
  const char **values;   /* per source and field */
  size_t *sizes;         /* of a tuple, per field */
  cop_mail mail;

  cop_amr_script *scripts; /* per tree */
  int64_t script_count;
  bool has_holes;
  bool conflict;
} cop_amr_job;

COP_INLINE int64_t cop_sample_number(cop_sample sample) {
  return sample & ((INT64_C(1) << COP_SAMPLE_BITS) - 1);
}

COP_INLINE const char *cop_sample_values(const cop_amr_job *job, cop_sample sample, int field) {
  return job->values[(sample >> COP_SAMPLE_BITS) * job->options.field_count + field] +
         cop_sample_number(sample) * job->sizes[field];
}

COP_INLINE int cop_amr_hidden_flag(const cop_amr_job *job) {
  return job->options.on_points ? COP_HIDDEN_POINT : COP_HIDDEN_CELL;
}

COP_INLINE double cop_amr_point(const cop_amr_axis *axis, int point) {
  return axis->coordinates ? axis->coordinates[point]
                           : axis->origin + ((double)axis->first + point) * axis->spacing;
}

COP_INLINE bool cop_amr_descends(const cop_amr_axis *axis) {
  return cop_amr_point(axis, axis->points - 1) < cop_amr_point(axis, 0);
}

COP_INLINE int cop_amr_samples_along(const cop_amr_job *job, const cop_amr_axis *axis) {
  return job->options.on_points || axis->points == 1 ? axis->points : axis->points - 1;
}

COP_INLINE int64_t cop_amr_patch_cells(const cop_amr_patch *patch) {
  return (int64_t)patch->size[0] * patch->size[1] * patch->size[2];
}

/* From the first sample of a regular family to each member's. */
COP_INLINE void cop_amr_family_steps(const cop_geometry *geometry, const cop_amr_patch *patch,
                                     int64_t steps[COP_MAX_CHILDREN]) {
  for (int child = 0; child < geometry->children; ++child) {
    const uint8_t *digit = geometry->digit[child];
    steps[child] =
        digit[0] * patch->step[0] + digit[1] * patch->step[1] + digit[2] * patch->step[2];
  }
}

/* Whether `count` coordinates are evenly spaced, up to the rounding of floats. */
bool cop_amr_is_even(const double *coordinates, int64_t count);

/* Collective. Sets cell_bounds. */
bool cop_amr_bound_cells(cop_amr_job *job);

/* Collective. Does that, and sets the survey. */
bool cop_amr_measure(cop_amr_job *job);

typedef void (*cop_amr_box_fn)(cop_amr_job *job, void *user, const cop_amr_box *box);

/* Visits each block, and each cell that is neither a ghost nor empty, until the job fails. */
void cop_amr_each_box(cop_amr_job *job, cop_amr_box_fn visit, void *user);

/* Collective. Each sets the lattice and adds the patches: the first for cells of several sizes, the
 * second for blocks that share one rectilinear grid. That one does nothing, and returns false, if
 * they do not. */
void cop_amr_place_levels(cop_amr_job *job);
bool cop_amr_place_rectilinear(cop_amr_job *job);

/* How many levels to put above a grid of `cells` coarsest cells. `nested` input, which is a tree
 * already, keeps its own roots unless they are many. */
int cop_amr_choose_levels(const cop_amr_job *job, const int64_t cells[3], int branch, bool nested);

/* Sets the geometry, with room for the faces of `roots` roots along each active axis. */
bool cop_amr_set_lattice(cop_amr_job *job, const int64_t roots[3], int branch);

/* Adds the patches of a box whose lowest cell is at `low` among all cells of its level. */
void cop_amr_add_box(cop_amr_job *job, int part, int64_t number, int level, const int64_t low[3]);

/* Orders the patches by root, and otherwise keeps their order. */
void cop_amr_sort(cop_amr_job *job);

/* Collective. Leaves each rank with the sorted patches of its roots. */
void cop_amr_move(cop_amr_job *job);

/* Creates the numbered forest and its scripts. */
void cop_amr_plant(cop_amr_job *job, cop_forest *forest);

/* Adds the mask and the arrays. */
void cop_amr_fill(const cop_amr_job *job, cop_forest *forest);

#endif
