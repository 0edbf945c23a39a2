/* An HDF5 dataset of one or two dimensions as a blob. */
#ifndef COP_HDF_ARRAY_H
#define COP_HDF_ARRAY_H

#include "Stored/cop_catalog.h"

#include <hdf5.h>

typedef struct cop_hdf_file {
  cop_catalog *catalog;
  const char *path;
  hid_t file;
  hid_t root;    /* the group VTKHDF */
  double budget; /* the bytes of arrays that the file's size can still justify */
} cop_hdf_file;

/* Nothing that HDF5 offers by default expands more than deflate. */
double cop_hdf_budget(int64_t file_size);

/* Why HDF5's last call failed, in a buffer of COP_MESSAGE_SIZE. */
const char *cop_hdf_cause(char *buffer);

/* Whether the root has something at this path. */
bool cop_hdf_has(const cop_hdf_file *file, const char *path);

/* The dataset `name` of a group, which may be ".". NULL, without a failure, if there is none.
 * With `bits`, its bytes are packed bits. */
cop_blob *cop_hdf_array(cop_hdf_file *file, const char *group, const char *name, bool bits);

/* An attribute's text, which the caller frees. NULL, without a failure, if there is none. */
char *cop_hdf_text(cop_context *context, hid_t root, const char *object, const char *name);

#endif
