/* VTKHDF files of a HyperTreeGrid, with any number of partitions and time steps. */
#ifndef COP_HDF_H
#define COP_HDF_H

#include "Stored/cop_catalog.h"

typedef enum cop_hdf_content { COP_HDF_UNREADABLE, COP_HDF_OTHER, COP_HDF_GRID } cop_hdf_content;

cop_hdf_content cop_hdf_peek(const char *path);

/* A file without steps has step 0. */
void cop_hdf_catalog(cop_catalog *catalog, const char *path, int64_t step);

#endif
