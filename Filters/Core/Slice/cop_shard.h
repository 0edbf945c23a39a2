/* The slice of one subtree, and how such shards join into a section. */
#ifndef COP_SHARD_H
#define COP_SHARD_H

#include "Grid/cop_section.h"

typedef struct cop_shard {
  const cop_field *fields;
  int64_t cell_count;
  int64_t corner_count;
  int64_t point_count;
  const int64_t *ids;        /* by cell */
  const uint8_t *sizes;      /* by cell: its number of corners */
  const uint32_t *corners;   /* numbers of this shard's points */
  const double (*points)[3]; /* merged within the shard, if at all */
  const uint32_t *rim;       /* ascending numbers of the points that other shards may have too */
  int64_t rim_count;
} cop_shard;

/* Fills a section whose mesh has only its cell size. Equal points of the rims become one. */
void cop_shards_join(cop_context *context, const cop_shard *shards, int64_t count,
                     const cop_field *like, int field_count, cop_section *section);

#endif
