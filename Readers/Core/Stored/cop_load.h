/* Loading a grid from a .htg, .phtg or VTKHDF file: only the levels, the box, the arrays and the
 * trees that are asked for (Dubois and Lekien 2019, section 4.2).
 *
 * The content tells the format. No call communicates: each rank reads the tables of trees, and then
 * its own share. Free the summary or the dataset whether or not the call fails. */
#ifndef COP_LOAD_H
#define COP_LOAD_H

#include "Common/cop_read.h"

COP_BEGIN_DECLS

/* Whether a file is for this reader. One with its extensions is even if it is damaged, so that the
 * user learns the cause; an HDF5 file of something else is not. */
bool cop_load_recognize(const char *path);

/* With `times_only`, the cells are left out. */
cop_status cop_load_summarize(cop_context *context, const char *path, int64_t step, bool times_only,
                              cop_file_summary *summary);

cop_status cop_load(cop_context *context, const char *path, const cop_read_options *options,
                    cop_dataset *dataset);

COP_END_DECLS
#endif
