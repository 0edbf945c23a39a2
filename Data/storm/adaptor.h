/* All that the simulation knows of Catalyst. */
#ifndef ADAPTOR_H
#define ADAPTOR_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* False if the script cannot be loaded. */
bool adaptor_begin(const char *script);

/* Extents are in points. `dbz` must stay valid until the next call. */
bool adaptor_show(int step, const int whole[6], const int extent[6], float *dbz);

void adaptor_end(void);

#ifdef __cplusplus
}
#endif
#endif
