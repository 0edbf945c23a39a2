/* The samples that this rank has in a node. Rectilinear blocks are read in place, as boxes of
 * indices. All others are sorted into records, as for cop_bins. */
#ifndef COP_PORTION_H
#define COP_PORTION_H

#include "ADR/cop_gauge.h"
#include "Binning/cop_bin.h"

/* A portion of at most this many samples fits the cache. */
enum { COP_BRICK = 1 << 15 };

typedef struct cop_lattice_block {
  const cop_samples *block;
  int size[3];        /* in samples */
  uint32_t *cells[3]; /* by active axis of the frame: each index's cell of the finest level */
  cop_word *states;   /* if set, each index has a state and not a sample: see cop_tally.h */
  int64_t weight;     /* the most samples of one index */
} cop_lattice_block;

typedef struct cop_sample_box {
  const cop_lattice_block *of;
  int from[3];
  int to[3];
  const double *values; /* if loaded: that at `from` */
  int strides[2];
} cop_sample_box;

typedef struct cop_portion {
  cop_sample_box *boxes;
  int box_count;
  cop_records records;
  int64_t size; /* no fewer than the samples */
} cop_portion;

/* A node as the cells of the finest level that it spans, along each active axis. */
typedef struct cop_span {
  uint32_t first[3];
  uint32_t last[3];
} cop_span;

typedef struct cop_stock {
  const cop_bins *bins;
  cop_lattice_block *lattices;
  cop_portion all;
  cop_span span; /* around all; empty if first[0] is above last[0] */
} cop_stock;

/* Inserts what is not rectilinear into prepared bins. Free the stock in either case. */
bool cop_stock_create(cop_context *context, cop_bins *bins, const cop_samples *blocks,
                      int block_count, cop_stock *stock);
void cop_stock_free(cop_stock *stock);

cop_span cop_span_of(const cop_frame *frame, uint64_t code);

/* The part of `whole` in a node. `room` takes as many boxes as `whole` has. */
cop_portion cop_portion_clip(const cop_frame *frame, const cop_portion *whole, uint64_t code,
                             const cop_span *span, cop_sample_box *room);

/* Copies the values of a portion of up to COP_BRICK samples, so that its parts are read from the
 * cache. */
void cop_portion_load(const cop_stock *stock, cop_portion *portion, double *brick);

/* Adds all its samples to a state. `room` takes COP_BRICK values. */
void cop_portion_add(const cop_stock *stock, const cop_portion *portion, const cop_gauge *gauge,
                     cop_word *state, double *room);

#endif
