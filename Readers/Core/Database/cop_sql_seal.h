/* Checksums of rows, which show damage that leaves a file valid to SQLite. The catalog seals the
 * steps and variables, a step its partitions, and a partition its pieces. Format 1 has no seals. */
#ifndef COP_SQL_SEAL_H
#define COP_SQL_SEAL_H

#include "Database/cop_sql.h"

/* The queries whose rows are sealed, and their columns. A piece's positions have a checksum of
 * their own; they come only for those whose id is ?3 modulo ?2. */
extern const char COP_PARTITIONS_OF_STEP[];
extern const char COP_PIECES_OF_PARTITION[];
enum { COP_PARTITION_ID, COP_PARTITION_DEPTH = 2, COP_PARTITION_BOUNDS, COP_PARTITION_SEAL = 10 };
enum { COP_PIECE_ID, COP_PIECE_COUNT = 2, COP_PIECE_TYPE, COP_PIECE_CRC, COP_PIECE_POSITIONS };

/* Continues a seal, which starts as 0, with the first columns of a row that has not been read yet.
 */
int64_t cop_sql_seal_row(int64_t seal, sqlite3_stmt *row, int columns);

/* Refuses the file unless the seals are equal, or it has none. */
bool cop_sql_match(const cop_sql *sql, int64_t found, int64_t stored);

/* cop_sql_open, which also checks the catalog. For writing, it raises format 1 to the present one.
 */
bool cop_sql_open_sealed(cop_context *context, const char *path, bool writes, cop_sql *sql);

/* Seals a step and its partitions. Returns the number of its samples. */
int64_t cop_sql_seal_step(const cop_sql *sql, int64_t step);

/* After any change to the steps or variables. */
void cop_sql_seal_catalog(const cop_sql *sql);

#endif
