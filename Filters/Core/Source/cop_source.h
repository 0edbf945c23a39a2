/* Generated grids, for trying things out and for benchmarks. */
#ifndef COP_SOURCE_H
#define COP_SOURCE_H

#include "Grid/cop_forest.h"

COP_BEGIN_DECLS

typedef enum cop_model {
  COP_SHELL,      /* 3D: `value` is about the signed distance to a wavy sphere */
  COP_MANDELBROT, /* 2D: `value` is the number of iterations before escape */
  COP_BLAST       /* 3D, times 0 to 1: `value` (density), `pressure` and `velocity` */
} cop_model;

typedef struct cop_source_options {
  cop_model model;
  int levels;
  int branch;
  int roots[3]; /* a 2D model ignores the third */
  double time;
  int piece;  /* of `pieces` equal stretches of roots along a space-filling curve */
  int pieces; /* 0 means 1 */
} cop_source_options;

/* Creates `forest`. Every cell, coarse or leaf, holds the model's floats at its centre. */
cop_status cop_source_generate(cop_context *context, const cop_source_options *options,
                               cop_forest *forest);

COP_END_DECLS
#endif
