/* The chosen samples of this rank as pieces: up to COP_PIECE_SAMPLES of one leaf and block. */
#ifndef COP_SQL_PACK_H
#define COP_SQL_PACK_H

#include "Database/cop_sql.h"
#include "Grid/cop_collective.h"

typedef struct cop_sql_piece {
  int leaf;
  int block;
  int64_t first; /* in `ids` */
  int64_t count;
} cop_sql_piece;

typedef struct cop_sql_pieces {
  const cop_samples *blocks;
  const cop_database_options *options;
  int64_t *ids;
  cop_sql_piece *items;
  int64_t count;
  int64_t capacity;
  int64_t packed; /* so many have been handed out */
} cop_sql_pieces;

/* `chosen` is from cop_adr_select. Free `ids` and `items` in either case. */
void cop_sql_pieces_find(cop_context *context, const cop_array *chosen, int block_count,
                         int leaf_count, cop_sql_pieces *pieces);

/* In a letter, a piece is a head, and a blob for its positions and for each variable. */
typedef struct cop_sql_head {
  int64_t leaf;
  int64_t samples;
  int64_t type; /* of the positions */
} cop_sql_head;

/* The bytes follow it. */
typedef struct cop_sql_blob {
  int64_t size;
  int64_t crc;
} cop_sql_blob;

/* Writes the next pieces, of about `bytes` before compression, to rank 0. */
void cop_sql_pieces_pack(cop_context *context, cop_sql_pieces *pieces, int64_t bytes,
                         cop_mail *mail);

#endif
