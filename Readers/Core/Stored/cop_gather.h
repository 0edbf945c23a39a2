/* Reading chosen stretches of a catalog's parts into one array. */
#ifndef COP_GATHER_H
#define COP_GATHER_H

#include "Stored/cop_catalog.h"

/* `count` cells of a part, from `first`, go to the place `to`. */
typedef struct cop_stretch {
  int64_t part;
  int64_t first;
  int64_t count;
  int64_t to;
} cop_stretch;

/* Zero-initialise it, and free `items`. */
typedef struct cop_stretches {
  cop_stretch *items;
  int64_t count;
  int64_t capacity;
  int64_t total; /* of cells */
} cop_stretches;

/* These cells come next in the result. */
bool cop_stretches_add(cop_context *context, cop_stretches *list, int64_t part, int64_t first,
                       int64_t count);

/* Puts them in the order of the file, as the functions below want them. */
void cop_stretches_sort(cop_stretches *list);

/* These give list->total bits from cop_bits_new, or NULL on failure. The mask is also NULL if no
 * part has one. */
uint8_t *cop_gather_descriptors(cop_catalog *catalog, const cop_stretches *list);
uint8_t *cop_gather_mask(cop_catalog *catalog, const cop_stretches *list);

/* Gives a column its values. `guess` is its likely position among a part's arrays. */
bool cop_gather_column(cop_catalog *catalog, const cop_stretches *list, int64_t guess,
                       cop_column *column);

#endif
