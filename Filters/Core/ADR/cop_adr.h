/* The priority tree of Analysis-Driven Refinement (Nouanesengsy et al. 2014, "ADR Visualization: A
 * Generalized Framework for Ranking Large-Scale Scientific Data using Analysis-Driven Refinement").
 *
 * A node is refined while the measure of its samples passes a threshold, so a leaf's depth tells
 * how important its samples are. Samples stay on their ranks. The tree is the same, bit for bit,
 * with either strategy and any number of ranks and threads. Every rank holds all of it meanwhile.
 */
#ifndef COP_ADR_H
#define COP_ADR_H

#include "Binning/cop_bins.h"
#include "Grid/cop_forest.h"

COP_BEGIN_DECLS

typedef enum cop_adr_measure {
  COP_ADR_MAX,
  COP_ADR_MIN,
  COP_ADR_RANGE,
  COP_ADR_STANDARD_DEVIATION, /* of the population, resolved to 2^-44 of the whole range */
  COP_ADR_ENTROPY,            /* in bits */
  COP_ADR_CLOSENESS,          /* the least distance of a value from one of `values` */
  COP_ADR_FEATURES,           /* connected regions within `feature_range`; cannot be merged */
  COP_ADR_DISTANCE            /* from `viewpoint` to the node's box */
} cop_adr_measure;

/* A measure of the caller's. Many threads call it, each with its own states. */
typedef struct cop_adr_callback {
  size_t state_size; /* a state starts as zeros, and is sent between ranks as bytes */
  void (*add)(void *user, void *state, const double *values, int64_t count);
  /* For one tree from both strategies, the order of adding and merging must not matter. If NULL,
   * the tree grows top down, and rank 0 adds all samples, in a fixed order. */
  void (*merge)(void *user, void *state, const void *other);
  double (*measure)(void *user, const void *state, const double bounds[6], int depth);
  void *user;
} cop_adr_callback;

/* The same on all ranks. */
typedef struct cop_adr_options {
  cop_bins_options samples; /* its fields are ignored, and 0 roots means 1 */
  cop_adr_measure measure;
  const cop_adr_callback *callback; /* if set, it replaces the measure */
  double threshold;
  bool below; /* refine where the measure is below the threshold, not above it */
  /* The threshold is in percent of the measure of all samples. For closeness that is their range,
   * and for distance that to the farthest corner. 90% of a negative maximum, or of a positive
   * minimum, is taken as 110%, so that it passes. */
  bool percentage;
  bool top_down; /* read the samples at each level, not once */
  int max_depth; /* 0 is the roots; -1 is what keys resolve, as in cop_resample.h */
  /* A node with fewer is not refined. If it passes, it has the priority of the deepest leaves. */
  int64_t min_samples;
  /* If above 0, the visible leaves stay within it. Nodes are refined in order of their measure,
   * each counting no higher than its ancestors, up to the first that does not fit. */
  int64_t max_leaves;
  int bins;        /* for entropy; 0 means 256 */
  double range[2]; /* of the bins; that of all samples, at one more reading, unless ascending */
  const double *values;
  int value_count;
  double feature_range[2]; /* inclusive */
  /* Cells are connected if their boxes touch, and the points of a mesh if they share a cell or a
   * position. Those of a cloud, or of cells with one point each, are if they lie within this along
   * each axis; 0 means 1.5 times their mean spacing. */
  double link_length;
  double viewpoint[3];
} cop_adr_options;

typedef struct cop_adr_report {
  int64_t samples;
  int64_t leaves;         /* visible, on all ranks */
  int64_t starved_leaves; /* that pass, but that max_leaves keeps whole */
  double threshold;       /* as an absolute value */
  int depth;              /* of the deepest leaf */
  bool top_down;          /* as asked, or because the measure cannot be merged */
  bool no_root_passes;    /* although there are samples */
  double root_measure;    /* of the most important root */
} cop_adr_report;

/* The arrays of the result: 32-bit integers, doubles, and 64-bit integers. */
enum { COP_ADR_PRIORITY, COP_ADR_MEASURE, COP_ADR_COUNT };

/* Collective. Creates `forest`, this rank's share of the roots; its branch factor is 0 if there are
 * no positions. Nodes without samples are masked. */
cop_status cop_adr_tree(cop_context *context, const cop_samples *blocks, int block_count,
                        const cop_adr_options *options, cop_forest *forest, cop_adr_report *report);

COP_END_DECLS
#endif
