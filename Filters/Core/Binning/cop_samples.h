/* A borrowed view of values at positions: a point cloud, or the points or cells of any mesh.
 *
 * Zero-initialise it and set what you need. The sample of a cell lies at the mean of its points. */
#ifndef COP_SAMPLES_H
#define COP_SAMPLES_H

#include "Grid/cop_field.h"

COP_BEGIN_DECLS

/* The bits of VTK's ghost arrays, besides COP_GHOST. Each leaves a sample out. */
enum { COP_HIDDEN_POINT = 2, COP_REFINED_CELL = 8, COP_HIDDEN_CELL = 32 };

typedef enum cop_shape {
  COP_CLOUD,        /* `points`, and no cells */
  COP_RECTILINEAR,  /* `dimensions` and `axes` */
  COP_CURVILINEAR,  /* `dimensions` and `points` */
  COP_UNSTRUCTURED, /* `points`, `offsets` and `connectivity` */
  COP_BOXES         /* points 2 i and 2 i + 1 are opposite corners of cell i */
} cop_shape;

typedef struct cop_samples {
  cop_shape shape;
  cop_field points;           /* 3 components */
  int dimensions[3];          /* points per axis; x runs fastest */
  const double *axes[3];      /* ascending or descending */
  cop_field offsets;          /* integers: where each cell starts, and the last one ends */
  cop_field connectivity;     /* integers: point numbers */
  const uint8_t *point_flags; /* optional: a byte for each point */
  const uint8_t *cell_flags;  /* optional: a byte for each cell */
  bool on_cells;              /* the values belong to the cells, not to the points */
  cop_scalar scalar;
  /* Further values to average, as many as cop_bins_options says. One with no components is missing
   * from this block. */
  const cop_field *fields;
} cop_samples;

COP_END_DECLS
#endif
