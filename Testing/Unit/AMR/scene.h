/* Random AMR hierarchies, and an oracle that paints them into a raster of finest cells. */
#ifndef SCENE_H
#define SCENE_H

#include "AMR/cop_amr.h"

enum { SCENE_BLOCKS = 7, SCENE_SEEDS = 168 };

typedef struct scene_block {
  int width; /* of a cell, in raster cells */
  int low[3];
  int size[3];
  bool descends[3];
  int count;
  double *values;
  uint8_t *flags;
  cop_field field;
  /* The same as unstructured cells. */
  double *points;
  int32_t *numbers; /* 0, 1, 2, ... */
  int32_t *offsets;
  uint8_t *types;
} scene_block;

typedef struct scene {
  int seed;
  bool active[3];
  int size[3]; /* of the raster */
  int cells;
  scene_block blocks[SCENE_BLOCKS];
  cop_amr_part parts[SCENE_BLOCKS];
  cop_amr_options options;
  const double **owners; /* per raster cell, the value that shows there, or NULL */
} scene;

/* Seeds run through each set of axes, ratios 2, 3 and 4, merging, flags and unstructured cells. */
scene *scene_new(int seed);
void scene_free(scene *self);

/* Checks every cell of a forest, and counts in `covers` the leaves over each raster cell. */
void scene_check_cells(const scene *self, const cop_forest *forest, int64_t *covers);

/* Checks that the leaves cover the data once, and nothing else. */
void scene_check_covers(const scene *self, const int64_t *covers);

#endif
