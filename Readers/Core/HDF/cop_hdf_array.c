/* HDF5 serves one thread at a time. Deflated chunks are therefore fetched as they are, and expanded
 * on all threads. Any other layout goes through H5Dread. */
#include "HDF/cop_hdf_array.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_SLOTS = 1009, CACHE_SIZE = 32 << 20, LONGEST_PATH = 4096 };

typedef struct hdf_array {
  cop_blob blob;
  cop_hdf_file *file;
  hid_t dataset;
  hid_t type; /* in memory; a string's own */
  int rank;
  int64_t rows;
  int64_t row_size;
  bool counted; /* in the budget */
} hdf_array;

double cop_hdf_budget(int64_t file_size) {
  return (double)file_size * (double)cop_codec_max_ratio(COP_CODEC_ZLIB);
}

static herr_t note_cause(unsigned depth, const H5E_error2_t *error, void *buffer) {
  (void)depth;
  (void)snprintf(buffer, COP_MESSAGE_SIZE, "%.300s", error->desc ? error->desc : "");
  return 1;
}

const char *cop_hdf_cause(char *buffer) {
  *buffer = '\0';
  (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_cause, buffer);
  return buffer;
}

static void refuse(cop_context *context, const cop_blob *blob) {
  char cause[COP_MESSAGE_SIZE];
  cop_blob_refuse(context, blob, "is damaged, or needs an HDF5 filter that is missing (%s).",
                  cop_hdf_cause(cause));
}

bool cop_hdf_has(const cop_hdf_file *file, const char *path) {
  return H5Lexists(file->root, path, H5P_DEFAULT) > 0;
}

static hid_t native_type(cop_type type) {
  const hid_t types[] = {H5T_NATIVE_INT8,  H5T_NATIVE_UINT8,  H5T_NATIVE_INT16, H5T_NATIVE_UINT16,
                         H5T_NATIVE_INT32, H5T_NATIVE_UINT32, H5T_NATIVE_INT64, H5T_NATIVE_UINT64,
                         H5T_NATIVE_FLOAT, H5T_NATIVE_DOUBLE};
  return types[type];
}

static void read_rows(cop_worker *worker, const hdf_array *array, int64_t at, int64_t size,
                      void *to) {
  const int64_t first = at / array->row_size;
  const int64_t rows = (at + size + array->row_size - 1) / array->row_size - first;
  const bool whole = rows * array->row_size == size;
  uint8_t *values =
      whole ? to : cop_buffer_room(worker->context, &worker->packed, rows * array->row_size);
  const hsize_t start[2] = {first, 0};
  const hsize_t count[2] = {rows, array->blob.components};
  const hid_t stored = H5Dget_space(array->dataset);
  const hid_t wanted = H5Screate_simple(array->rank, count, NULL);
  if (!values || H5Sselect_hyperslab(stored, H5S_SELECT_SET, start, NULL, count, NULL) < 0 ||
      H5Dread(array->dataset, array->type, wanted, stored, H5P_DEFAULT, values) < 0) {
    refuse(worker->context, &array->blob);
  } else if (!whole) {
    memcpy(to, values + at % array->row_size, size);
  }
  __atomic_fetch_add(worker->bytes_read, size, __ATOMIC_RELAXED);
  (void)H5Sclose(wanted);
  (void)H5Sclose(stored);
}

/* Fetches a chunk into the worker's `packed`, with room after it for its values. Returns its size,
 * or 0 if it is not stored deflated. */
static int64_t fetch_chunk(cop_worker *worker, const hdf_array *array, int64_t at) {
  const hsize_t start[2] = {at / array->row_size, 0};
  const int64_t block_size = array->blob.block_size;
  hsize_t size = 0;
  uint32_t skipped_filters = 0;
  if (H5Dget_chunk_storage_size(array->dataset, start, &size) < 0 || size == 0 ||
      size > (hsize_t)cop_codec_bound(COP_CODEC_ZLIB, block_size) ||
      !cop_buffer_room(worker->context, &worker->packed, (int64_t)size + block_size)) {
    return 0;
  }
#if H5_VERSION_GE(2, 0, 0)
  const herr_t status = H5Dread_chunk2(array->dataset, H5P_DEFAULT, start, &skipped_filters,
                                       worker->packed.bytes, &(size_t){size});
#else
  const herr_t status =
      H5Dread_chunk(array->dataset, H5P_DEFAULT, start, &skipped_filters, worker->packed.bytes);
#endif
  __atomic_fetch_add(worker->bytes_read, size, __ATOMIC_RELAXED);
  return status < 0 || skipped_filters ? 0 : (int64_t)size;
}

static void read_array(cop_worker *worker, const cop_blob *blob, int64_t at, int64_t size,
                       void *to) {
  const hdf_array *array = (const hdf_array *)blob;
  int64_t packed_size = 0;
#pragma omp critical(cop_hdf)
  {
    H5E_BEGIN_TRY {
      packed_size = blob->block_size > 0 ? fetch_chunk(worker, array, at) : 0;
      if (packed_size == 0) {
        read_rows(worker, array, at, size, to);
      }
    }
    H5E_END_TRY;
  }
  if (packed_size > 0) {
    /* The last chunk is stored whole too. */
    void *values = size == blob->block_size ? to : worker->packed.bytes + packed_size;
    if (cop_worker_unpack(worker, blob, COP_CODEC_ZLIB, worker->packed.bytes, packed_size, values,
                          blob->block_size) &&
        values != to) {
      memcpy(to, values, size);
    }
  }
}

/* Joins `count` strings that HDF5 has read as `type`, each ending in a zero. */
static char *join_strings(cop_context *context, hid_t type, const void *read, int64_t count,
                          int64_t *size) {
  const bool variable = H5Tis_variable_str(type) > 0;
  const size_t width = H5Tget_size(type);
  const bool spaced = !variable && H5Tget_strpad(type) == H5T_STR_SPACEPAD;
  cop_buffer joined = {0};
  *size = 0;
  for (int64_t i = 0; i < count; ++i) {
    const char *text = variable ? ((char *const *)read)[i] : (const char *)read + i * width;
    size_t length = !text ? 0 : variable ? strlen(text) : strnlen(text, width);
    while (spaced && length > 0 && text[length - 1] == ' ') {
      --length;
    }
    if (cop_buffer_room(context, &joined, *size + (int64_t)length + 1)) {
      memcpy(joined.bytes + *size, text ? text : "", length);
      *size += (int64_t)length;
      joined.bytes[(*size)++] = '\0';
    }
    if (variable) {
      (void)H5free_memory((void *)text);
    }
  }
  return (char *)joined.bytes;
}

char *cop_hdf_text(cop_context *context, hid_t root, const char *object, const char *name) {
  const hid_t attribute = H5Aopen_by_name(root, object, name, H5P_DEFAULT, H5P_DEFAULT);
  if (attribute < 0) {
    return NULL;
  }
  const hid_t type = H5Aget_type(attribute);
  const hid_t space = H5Aget_space(attribute);
  const bool is_text = H5Tget_class(type) == H5T_STRING && H5Tget_size(type) <= UINT16_MAX &&
                       H5Sget_simple_extent_npoints(space) == 1;
  void *read = is_text ? cop_alloc_zeroed(context, 1, H5Tget_size(type)) : NULL;
  char *text = read && H5Aread(attribute, type, read) >= 0
                   ? join_strings(context, type, read, 1, &(int64_t){0})
                   : NULL;
  free(read);
  (void)H5Sclose(space);
  (void)H5Tclose(type);
  (void)H5Aclose(attribute);
  return text;
}

static void read_strings(cop_worker *worker, hdf_array *array) {
  cop_blob *blob = &array->blob;
  const int64_t count = array->rows * blob->components;
  void *read = cop_alloc_zeroed(worker->context, array->rows, array->row_size);
  if (read && count > 0) {
    read_rows(worker, array, 0, array->rows * array->row_size, read);
    blob->memory = (uint8_t *)join_strings(worker->context, array->type, read, count, &blob->size);
    blob->count = blob->size;
  }
  free(read);
}

/* A virtual dataset reads as zeros where a source is missing, so each is looked for here. */
static void count_sources(cop_context *context, hdf_array *array, hid_t creation) {
  const char *path = array->file->path;
  const char *slash = strrchr(path, '/');
  size_t count = 0;
  (void)H5Pget_virtual_count(creation, &count);
  for (size_t s = 0; s < count && cop_ok(context); ++s) {
    char name[LONGEST_PATH] = "";
    char beside[2 * LONGEST_PATH];
    (void)H5Pget_virtual_filename(creation, s, name, sizeof name - 1);
    const char *base = *name == '/' ? strrchr(name, '/') + 1 : name;
    (void)snprintf(beside, sizeof beside, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path,
                   base);
    cop_file source = {0};
    if (strcmp(name, ".") != 0 && (cop_file_open(&(cop_context){0}, name, NULL, &source) ||
                                   cop_file_open(context, beside, NULL, &source))) {
      array->file->budget += cop_hdf_budget(source.size);
    }
    cop_file_close(&source);
  }
}

/* Returns the bytes of a chunk, or 0. */
static double inspect_layout(cop_context *context, hdf_array *array) {
  const hid_t creation = H5Dget_create_plist(array->dataset);
  const hid_t stored = H5Dget_type(array->dataset);
  const H5D_layout_t layout = H5Pget_layout(creation);
  hsize_t chunk[2] = {0, 1};
  if (layout == H5D_VIRTUAL) {
    count_sources(context, array, creation);
  } else if (layout == H5D_CHUNKED) {
    (void)H5Pget_chunk(creation, 2, chunk);
  }
  const double size = (double)chunk[0] * (double)chunk[1] * (double)H5Tget_size(stored);
  if (size > 0 && size < INT32_MAX && chunk[1] == (hsize_t)array->blob.components &&
      array->blob.kind != COP_STRINGS && H5Tequal(stored, array->type) > 0 &&
      H5Pget_nfilters(creation) == 1 &&
      H5Pget_filter2(creation, 0, NULL, NULL, NULL, 0, NULL, NULL) == H5Z_FILTER_DEFLATE) {
    array->blob.block_size = (int64_t)size;
  }
  const bool filtered = H5Pget_nfilters(creation) > 0;
  (void)H5Tclose(stored);
  (void)H5Pclose(creation);
  return filtered ? size : 0;
}

static void open_locked(cop_worker *worker, hdf_array *array) {
  cop_blob *blob = &array->blob;
  if (!array->counted) {
    const double chunk = inspect_layout(worker->context, array);
    array->file->budget -= (double)array->rows * (double)array->row_size;
    array->counted = true;
    if (array->file->budget < 0 || (array->rows > 0 && chunk > array->file->budget)) {
      cop_blob_refuse(worker->context, blob, "declares more data than the file can hold.");
      return;
    }
  }
  if (blob->kind == COP_STRINGS) {
    read_strings(worker, array);
  } else {
    blob->size = array->rows * array->row_size;
    blob->count = blob->kind == COP_BITS ? 8 * blob->size : array->rows * blob->components;
  }
}

static void open_array(cop_worker *worker, cop_blob *blob) {
#pragma omp critical(cop_hdf)
  {
    H5E_BEGIN_TRY {
      open_locked(worker, (hdf_array *)blob);
    }
    H5E_END_TRY;
  }
}

static void free_array(cop_blob *blob) {
  const hdf_array *array = (const hdf_array *)blob;
  if (array->type >= 0) {
    (void)H5Tclose(array->type);
  }
  (void)H5Dclose(array->dataset);
}

static bool find_type(hdf_array *array, bool bits) {
  cop_blob *blob = &array->blob;
  const hid_t stored = H5Dget_type(array->dataset);
  const H5T_class_t kind = H5Tget_class(stored);
  const size_t width = H5Tget_size(stored);
  if (kind == H5T_STRING && !bits) {
    blob->kind = COP_STRINGS;
    blob->type = COP_UINT8;
    array->type = H5Tcopy(stored);
  } else if (kind == H5T_FLOAT && !bits) {
    blob->type = width <= 4 ? COP_FLOAT32 : COP_FLOAT64;
    array->type = H5Tcopy(native_type(blob->type));
  } else if (kind == H5T_INTEGER && (!bits || (width == 1 && blob->components == 1))) {
    blob->type = width == 1   ? COP_INT8
                 : width == 2 ? COP_INT16
                 : width <= 4 ? COP_INT32
                              : COP_INT64;
    blob->type += H5Tget_sign(stored) == H5T_SGN_NONE;
    array->type = H5Tcopy(native_type(blob->type));
    blob->type = bits ? COP_UINT8 : blob->type;
  }
  (void)H5Tclose(stored);
  array->row_size = array->type < 0 ? 0 : (int64_t)H5Tget_size(array->type) * blob->components;
  return array->row_size > 0;
}

static bool find_shape(hdf_array *array) {
  const hid_t space = H5Dget_space(array->dataset);
  hsize_t shape[2] = {1, 1};
  array->rank = H5Sget_simple_extent_ndims(space);
  const bool valid = (array->rank == 1 || array->rank == 2) &&
                     H5Sget_simple_extent_dims(space, shape, NULL) >= 0 && shape[0] <= INT64_MAX &&
                     shape[1] >= 1 && shape[1] <= COP_MAX_COMPONENTS;
  (void)H5Sclose(space);
  array->rows = (int64_t)shape[0];
  array->blob.components = (int)shape[1];
  return valid;
}

/* With a cache, HDF5 reads a whole chunk for any part of it, which only a filter calls for. */
static hid_t open_dataset(hid_t group, const char *name) {
  const hid_t access = H5Pcreate(H5P_DATASET_ACCESS);
  (void)H5Pset_chunk_cache(access, CACHE_SLOTS, 0, 1);
  hid_t dataset = H5Dopen2(group, name, access);
  const hid_t creation = dataset < 0 ? -1 : H5Dget_create_plist(dataset);
  if (creation >= 0 && (H5Pget_nfilters(creation) > 0 || H5Pget_layout(creation) == H5D_VIRTUAL)) {
    (void)H5Dclose(dataset);
    (void)H5Pset_chunk_cache(access, CACHE_SLOTS, CACHE_SIZE, 1);
    dataset = H5Dopen2(group, name, access);
  }
  if (creation >= 0) {
    (void)H5Pclose(creation);
  }
  (void)H5Pclose(access);
  return dataset;
}

cop_blob *cop_hdf_array(cop_hdf_file *file, const char *group, const char *name, bool bits) {
  static const cop_blob_methods methods = {open_array, read_array, free_array};
  cop_context *context = file->catalog->worker.context;
  const hid_t parent = cop_ok(context) ? H5Gopen2(file->root, group, H5P_DEFAULT) : -1;
  if (parent < 0) {
    return NULL;
  }
  const bool exists = H5Lexists(parent, name, H5P_DEFAULT) > 0;
  hdf_array array = {.blob = {.methods = &methods,
                              .path = file->path,
                              .name = cop_catalog_keep_text(file->catalog, name),
                              .kind = bits ? COP_BITS : COP_NUMBERS},
                     .file = file,
                     .dataset = exists ? open_dataset(parent, name) : -1,
                     .type = -1};
  (void)H5Gclose(parent);
  if (array.dataset < 0) {
    if (exists) {
      cop_fail(context, COP_BAD_INPUT, "'%.200s' is damaged, or is not a dataset.", name);
    }
    return NULL;
  }
  if (!find_shape(&array) || !find_type(&array, bits)) {
    cop_fail(context, COP_BAD_INPUT, "Array '%.200s' is not a list or table of %s.", name,
             bits ? "bytes" : "numbers or strings");
  }
  cop_blob *blob =
      cop_ok(context) ? cop_catalog_add_blob(file->catalog, &array.blob, sizeof array) : NULL;
  if (!blob) {
    free_array(&array.blob);
  }
  return blob;
}
