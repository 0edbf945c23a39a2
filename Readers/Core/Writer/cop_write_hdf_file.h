/* An HDF5 file of datasets that grow by rows, which one rank writes. Paths are below /VTKHDF.
 * After a failure each function does nothing. */
#ifndef COP_WRITE_HDF_FILE_H
#define COP_WRITE_HDF_FILE_H

#include "Common/cop_dataset.h"
#include "Writer/cop_write_temp.h"

#include <hdf5.h>

typedef struct cop_h5_file {
  cop_context *context;
  const cop_temp *temp;
  hid_t file; /* negative unless it is open */
  hid_t root;
  int64_t reserved;
} cop_h5_file;

/* HDF5 prints its errors, unless it is told not to for the time between these two. */
typedef struct cop_h5_hush {
  H5E_auto2_t printer;
  void *data;
} cop_h5_hush;

cop_h5_hush cop_h5_hush_begin(void);
void cop_h5_hush_end(cop_h5_hush hush);

void cop_h5_create(cop_h5_file *file);
void cop_h5_close(cop_h5_file *file);

/* Makes sure that the disk holds this many more bytes. HDF5 cannot close a file once a write has
 * failed, and then crashes at exit. */
bool cop_h5_reserve(cop_h5_file *file, int64_t bytes);

/* Sets an attribute of the object at `path`. A count of 0 makes a scalar. */
void cop_h5_set_integers(cop_h5_file *file, const char *path, const char *name, const int *values,
                         int count);
void cop_h5_set_text(cop_h5_file *file, const char *path, const char *name, const char *text);

/* The rows in a chunk of such a dataset. */
int64_t cop_h5_chunk_rows(const cop_column *like);

/* Opens the dataset `like->name` of a group, which may be ".", or creates both; deflated if `level`
 * is positive. Fails if it has another type. Negative on failure; else close it with H5Dclose. */
hid_t cop_h5_dataset(cop_h5_file *file, const char *group, const cop_column *like,
                     int64_t chunk_rows, int level);

int64_t cop_h5_rows(hid_t dataset);
void cop_h5_resize(cop_h5_file *file, hid_t dataset, int64_t rows);
void cop_h5_put_chunk(cop_h5_file *file, hid_t dataset, int64_t row, const void *bytes,
                      size_t size);

/* Writes a column's tuples at `row`, or at the end if that is negative. Returns where they start.
 */
int64_t cop_h5_put(cop_h5_file *file, const char *group, const cop_column *column, int64_t row);

#endif
