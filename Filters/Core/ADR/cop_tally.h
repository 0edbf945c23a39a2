/* Boxes of samples as boxes of states, one for each node of the last level.
 *
 * Memory gives long rows two or three times as fast as the short ones of a depth-first walk. So a
 * large box is read row by row into a table, and the walk goes on in that. */
#ifndef COP_TALLY_H
#define COP_TALLY_H

#include "ADR/cop_portion.h"
#include "Grid/cop_progress.h"

/* Whether the tables would be small, for a portion that lies `levels` above the last. */
bool cop_tally_pays(const cop_gauge *gauge, const cop_portion *portion, int levels);

/* Replaces the portion's boxes. With `tasks`, other threads help. Returns the tables, for
 * cop_tally_free. */
cop_lattice_block *cop_tally_create(cop_progress *progress, const cop_stock *stock,
                                    const cop_gauge *gauge, int last_level, bool tasks,
                                    cop_portion *portion);
void cop_tally_free(cop_lattice_block *tables, int count);

#endif
