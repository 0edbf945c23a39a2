/* A transfer function, as a table. */
#ifndef COP_TRANSFER_H
#define COP_TRANSFER_H

#include "Grid/cop_values.h"

#include <string.h>

COP_BEGIN_DECLS

/* The first entry is for values below the range, and the last for those above. */
enum { COP_ENTRIES = 4096 };

typedef struct cop_entry {
  float colour[3];
  float opacity;    /* of one unit distance */
  float extinction; /* the optical depth of one unit distance */
} cop_entry;

typedef struct cop_transfer {
  bool logarithmic;
  double least;
  double most;
  double start; /* cop_transfer_warp of `least` */
  double scale;
  double unit_distance;
  cop_entry entries[COP_ENTRIES];
  uint16_t shown_before[COP_ENTRIES + 1]; /* how many lower entries have any opacity */
} cop_transfer;

/* Gives red, green, blue and opacity, each from 0 to 1. */
typedef void (*cop_transfer_fn)(void *user, double value, double colour[4]);

/* Samples `function` from `least` to `most`: evenly, or about evenly in the logarithm. */
bool cop_transfer_fill(cop_context *context, cop_range range, bool logarithmic,
                       double unit_distance, cop_transfer_fn function, void *user,
                       cop_transfer *transfer);

/* A double's bits rise with its logarithm, and cost nothing. */
COP_INLINE double cop_transfer_warp(const cop_transfer *transfer, double value) {
  if (!transfer->logarithmic) {
    return value;
  }
  int64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits < 0 ? -(double)(bits & INT64_MAX) : (double)bits;
}

/* The entry nearest to a value; -1 for NaN. */
COP_INLINE int cop_transfer_find(const cop_transfer *transfer, double value) {
  if (value >= transfer->least && value <= transfer->most) {
    return (int)((cop_transfer_warp(transfer, value) - transfer->start) * transfer->scale + 1.5);
  }
  return value < transfer->least ? 0 : value > transfer->most ? COP_ENTRIES - 1 : -1;
}

/* How many of the entries `first` to `last` have opacity. */
COP_INLINE int cop_transfer_count_shown(const cop_transfer *transfer, int first, int last) {
  return transfer->shown_before[last + 1] - transfer->shown_before[first];
}

COP_INLINE bool cop_transfer_shows(const cop_transfer *transfer, int first, int last) {
  return cop_transfer_count_shown(transfer, first, last) > 0;
}

COP_END_DECLS
#endif
