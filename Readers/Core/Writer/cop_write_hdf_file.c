#include "Writer/cop_write_hdf_file.h"

#include "Grid/cop_memory.h"
#include "Writer/cop_write_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Room for what HDF5 adds by itself; and the most that VTK reads of a string of fixed length. */
enum { SLACK = 64 << 10, LONGEST_FIXED_TEXT = 32, SMALL_CHUNK = 64, HEAP_BYTES_PER_TEXT = 64 };

cop_h5_hush cop_h5_hush_begin(void) {
  cop_h5_hush hush = {0};
  (void)H5Eget_auto2(H5E_DEFAULT, &hush.printer, &hush.data);
  (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  return hush;
}

void cop_h5_hush_end(cop_h5_hush hush) {
  (void)H5Eset_auto2(H5E_DEFAULT, hush.printer, hush.data);
}

static herr_t note_error(unsigned depth, const H5E_error2_t *error, void *context) {
  (void)depth;
  cop_fail(context, COP_IO_ERROR, "HDF5 failed: %s.", error->desc);
  return 1;
}

/* Passes on the result of an HDF5 call, and fails if it is negative. */
static hid_t checked(cop_h5_file *file, hid_t result) {
  if (result < 0) {
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_error, file->context);
    cop_fail(file->context, COP_IO_ERROR, "HDF5 failed.");
  }
  return result;
}

bool cop_h5_reserve(cop_h5_file *file, int64_t bytes) {
  hsize_t used = 0;
  if (cop_ok(file->context) && file->file >= 0) {
    (void)checked(file, H5Fget_filesize(file->file, &used));
  }
  const int64_t needed = (int64_t)used + bytes + SLACK;
  if (cop_ok(file->context) && needed > file->reserved) {
    const int error =
        posix_fallocate(file->temp->descriptor, file->reserved, needed - file->reserved);
    /* A file system that cannot reserve leaves it to HDF5. */
    if (error != 0 && error != EINVAL && error != EOPNOTSUPP) {
      return cop_temp_refuse(file->context, error);
    }
    file->reserved = needed;
  }
  return cop_ok(file->context);
}

void cop_h5_create(cop_h5_file *file) {
  file->file = file->root = -1;
  if (!cop_h5_reserve(file, 0)) {
    return;
  }
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  /* Nobody else knows the temporary file, and cluster file systems often have no locks. */
  (void)H5Pset_file_locking(access, false, true);
#endif
  file->file = checked(file, H5Fcreate(file->temp->path, H5F_ACC_TRUNC, H5P_DEFAULT, access));
  (void)H5Pclose(access);
  file->reserved = 0;
  if (cop_h5_reserve(file, 0)) {
    file->root =
        checked(file, H5Gcreate2(file->file, "VTKHDF", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  }
}

void cop_h5_close(cop_h5_file *file) {
  if (file->root >= 0) {
    (void)checked(file, H5Gclose(file->root));
  }
  if (file->file >= 0) {
    hsize_t used = 0;
    (void)checked(file, H5Fflush(file->file, H5F_SCOPE_LOCAL));
    (void)checked(file, H5Fget_filesize(file->file, &used));
    (void)checked(file, H5Fclose(file->file));
    if (cop_ok(file->context) && ftruncate(file->temp->descriptor, (off_t)used) != 0) {
      cop_temp_refuse(file->context, errno);
    }
  }
  file->file = file->root = -1;
}

static void set_attribute(cop_h5_file *file, const char *path, const char *name, hid_t type,
                          int count, const void *value) {
  if (!cop_ok(file->context)) {
    return;
  }
  const hid_t object = checked(file, H5Oopen(file->root, path, H5P_DEFAULT));
  const hid_t space =
      count > 0 ? H5Screate_simple(1, &(hsize_t){count}, NULL) : H5Screate(H5S_SCALAR);
  const hid_t attribute = H5Aexists(object, name) > 0
                              ? H5Aopen(object, name, H5P_DEFAULT)
                              : H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
  (void)checked(file, H5Awrite(checked(file, attribute), type, value));
  (void)H5Aclose(attribute);
  (void)H5Sclose(space);
  (void)H5Oclose(object);
}

void cop_h5_set_integers(cop_h5_file *file, const char *path, const char *name, const int *values,
                         int count) {
  set_attribute(file, path, name, H5T_NATIVE_INT, count, values);
}

static hid_t text_type(size_t size) {
  const hid_t type = H5Tcopy(H5T_C_S1);
  (void)H5Tset_size(type, size);
  return type;
}

void cop_h5_set_text(cop_h5_file *file, const char *path, const char *name, const char *text) {
  const bool fixed = strlen(text) <= LONGEST_FIXED_TEXT;
  const hid_t type = text_type(fixed ? strlen(text) : H5T_VARIABLE);
  (void)H5Tset_strpad(type, fixed ? H5T_STR_NULLPAD : H5T_STR_NULLTERM);
  set_attribute(file, path, name, type, 0, fixed ? (const void *)text : &text);
  (void)H5Tclose(type);
}

/* The caller closes it. */
static hid_t type_of(const cop_column *column) {
  const hid_t types[] = {H5T_NATIVE_INT8,  H5T_NATIVE_UINT8,  H5T_NATIVE_INT16, H5T_NATIVE_UINT16,
                         H5T_NATIVE_INT32, H5T_NATIVE_UINT32, H5T_NATIVE_INT64, H5T_NATIVE_UINT64,
                         H5T_NATIVE_FLOAT, H5T_NATIVE_DOUBLE};
  return column->kind == COP_STRINGS ? text_type(H5T_VARIABLE) : H5Tcopy(types[column->type]);
}

int64_t cop_h5_chunk_rows(const cop_column *like) {
  const int64_t rows = COP_BLOCK_SIZE / ((int64_t)cop_type_size(like->type) * like->components);
  return rows > 0 ? rows : 1;
}

static hid_t open_group(cop_h5_file *file, const char *path) {
  hid_t group = H5Gopen2(file->root, path, H5P_DEFAULT);
  if (group < 0) {
    const hid_t links = H5Pcreate(H5P_LINK_CREATE);
    (void)H5Pset_create_intermediate_group(links, 1);
    group = checked(file, H5Gcreate2(file->root, path, links, H5P_DEFAULT, H5P_DEFAULT));
    (void)H5Pclose(links);
  }
  return group;
}

static hid_t create_dataset(cop_h5_file *file, hid_t group, const cop_column *like, hid_t type,
                            int64_t chunk_rows, int level) {
  const int rank = like->components > 1 ? 2 : 1;
  const hsize_t width = like->components;
  const hid_t space =
      H5Screate_simple(rank, (hsize_t[]){0, width}, (hsize_t[]){H5S_UNLIMITED, width});
  const hid_t layout = H5Pcreate(H5P_DATASET_CREATE);
  (void)H5Pset_chunk(layout, rank, (hsize_t[]){chunk_rows, width});
  if (level > 0) {
    (void)checked(file, H5Pset_deflate(layout, level));
  }
  const hid_t dataset =
      checked(file, H5Dcreate2(group, like->name, type, space, H5P_DEFAULT, layout, H5P_DEFAULT));
  (void)H5Pclose(layout);
  (void)H5Sclose(space);
  return dataset;
}

static void shape_of(hid_t dataset, hsize_t shape[2]) {
  shape[0] = 0;
  shape[1] = 1;
  const hid_t space = H5Dget_space(dataset);
  (void)H5Sget_simple_extent_dims(space, shape, NULL);
  (void)H5Sclose(space);
}

static bool is_like(hid_t dataset, const cop_column *like, hid_t type) {
  hsize_t shape[2];
  shape_of(dataset, shape);
  const hid_t stored = H5Dget_type(dataset);
  const bool alike =
      like->kind == COP_STRINGS ? H5Tget_class(stored) == H5T_STRING : H5Tequal(stored, type) > 0;
  (void)H5Tclose(stored);
  return alike && shape[1] == (hsize_t)like->components;
}

hid_t cop_h5_dataset(cop_h5_file *file, const char *group, const cop_column *like,
                     int64_t chunk_rows, int level) {
  if (!cop_h5_reserve(file, (int64_t)strlen(like->name))) {
    return -1;
  }
  const hid_t parent = open_group(file, group);
  const hid_t type = type_of(like);
  hid_t dataset = H5Lexists(parent, like->name, H5P_DEFAULT) > 0
                      ? checked(file, H5Dopen2(parent, like->name, H5P_DEFAULT))
                      : create_dataset(file, parent, like, type, chunk_rows, level);
  if (dataset >= 0 && !is_like(dataset, like, type)) {
    cop_fail(file->context, COP_BAD_INPUT,
             "Array '%s' changes its type over time, which VTKHDF cannot hold; write .htg files.",
             like->name);
    (void)H5Dclose(dataset);
    dataset = -1;
  }
  (void)H5Tclose(type);
  (void)H5Gclose(parent);
  return dataset;
}

int64_t cop_h5_rows(hid_t dataset) {
  hsize_t shape[2];
  shape_of(dataset, shape);
  return (int64_t)shape[0];
}

void cop_h5_resize(cop_h5_file *file, hid_t dataset, int64_t rows) {
  hsize_t shape[2];
  shape_of(dataset, shape);
  shape[0] = rows;
  if (cop_ok(file->context)) {
    (void)checked(file, H5Dset_extent(dataset, shape));
  }
}

void cop_h5_put_chunk(cop_h5_file *file, hid_t dataset, int64_t row, const void *bytes,
                      size_t size) {
  if (cop_ok(file->context)) {
    (void)checked(file, H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, (hsize_t[]){row, 0}, size, bytes));
  }
}

static void write_rows(cop_h5_file *file, hid_t dataset, const cop_column *column, int64_t row) {
  const int64_t values = column->count * column->components;
  const char **texts = NULL;
  if (column->kind == COP_STRINGS && (texts = cop_alloc(file->context, values, sizeof *texts))) {
    for (int64_t i = 0; i < values; ++i) {
      texts[i] = i > 0 ? strchr(texts[i - 1], '\0') + 1 : column->data;
    }
  }
  const hsize_t shape[2] = {column->count, column->components};
  const hid_t space = H5Dget_space(dataset);
  const hid_t memory = H5Screate_simple(column->components > 1 ? 2 : 1, shape, NULL);
  const hid_t type = type_of(column);
  (void)H5Sselect_hyperslab(space, H5S_SELECT_SET, (hsize_t[]){row, 0}, NULL, shape, NULL);
  if (cop_h5_reserve(file, 2 * column->size + (texts ? values * HEAP_BYTES_PER_TEXT : 0))) {
    (void)checked(file, H5Dwrite(dataset, type, memory, space, H5P_DEFAULT,
                                 texts ? (const void *)texts : column->data));
  }
  (void)H5Tclose(type);
  (void)H5Sclose(memory);
  (void)H5Sclose(space);
  free(texts);
}

int64_t cop_h5_put(cop_h5_file *file, const char *group, const cop_column *column, int64_t row) {
  const int64_t most = cop_h5_chunk_rows(column);
  const int64_t wanted = column->count > SMALL_CHUNK ? column->count : SMALL_CHUNK;
  const hid_t dataset = cop_h5_dataset(file, group, column, wanted < most ? wanted : most, 0);
  if (dataset < 0) {
    return 0;
  }
  row = row < 0 ? cop_h5_rows(dataset) : row;
  cop_h5_resize(file, dataset, row + column->count);
  if (column->count > 0) {
    write_rows(file, dataset, column, row);
  }
  (void)checked(file, H5Dclose(dataset));
  return row;
}
