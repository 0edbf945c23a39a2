/* Reading the mesh, hydrodynamics and gravity of a RAMSES output, given its info_NNNNN.txt.
 *
 * The roots are the cells of RAMSES's level `root_level`, or of a level that depends on the output
 * alone if that is 0. It is never finer than levelmin. */
#ifndef COP_RAMSES_H
#define COP_RAMSES_H

#include "Common/cop_read.h"

COP_BEGIN_DECLS

/* Whether the file looks like the info file of an output. */
bool cop_ramses_recognize(const char *path);

/* Creates `summary`; free it in either case. With `times_only` it reads the info file alone. */
cop_status cop_ramses_summarize(cop_context *context, const char *path, int root_level,
                                bool times_only, cop_file_summary *summary);

/* Creates `dataset`; free it in either case. Collective if the context has a comm. */
cop_status cop_ramses_read(cop_context *context, const char *path, int root_level,
                           const cop_read_options *options, cop_dataset *dataset);

COP_END_DECLS
#endif
