/* Each dataset has the partitions of all steps one after the other. The group Steps tells where a
 * step starts in each, and the datasets NumberOf... how long its partitions are. */
#include "HDF/cop_hdf.h"

#include "HDF/cop_hdf_array.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DESCRIPTORS, MASK, ROOTS, LEVELS, LEVEL_CELLS, X, Y, Z, TABLES };
enum { TREE_COUNT, LEVEL_COUNT, CELL_COUNT, BIT_COUNT, SIZES };

static const char *const table_names[TABLES] = {
    "Descriptors",  "Mask",         "TreeIds",     "DepthPerTree", "NumberOfCellsPerTreeDepth",
    "XCoordinates", "YCoordinates", "ZCoordinates"};
static const char *const size_names[SIZES] = {"NumberOfTrees", "NumberOfDepths", "NumberOfCells",
                                              "DescriptorsSize"};

/* No offset or size is larger, so their sums and products stay in range. */
static const int64_t largest = INT64_C(1) << 44;

typedef struct reader {
  cop_hdf_file *file;
  cop_catalog *catalog;
  cop_context *context;
  int64_t step;
  bool has_steps;
  cop_lattice lattice;      /* without coordinates */
  cop_slice tables[TABLES]; /* at the next partition, like the arrays */
  cop_slice *arrays;
  int64_t array_count;
  int64_t array_capacity;
} reader;

static void close_file(void *user) {
  const cop_hdf_file *file = user;
  if (file->root >= 0) {
    (void)H5Gclose(file->root);
  }
  if (file->file >= 0) {
    (void)H5Fclose(file->file);
  }
}

static cop_hdf_content open_file(cop_context *context, cop_hdf_file *file) {
  file->file = H5Fopen(file->path, H5F_ACC_RDONLY, H5P_DEFAULT);
  file->root = -1;
  if (file->file < 0) {
    char cause[COP_MESSAGE_SIZE];
    cop_fail(context, COP_BAD_INPUT, "HDF5 cannot open it: %s.", cop_hdf_cause(cause));
    return COP_HDF_UNREADABLE;
  }
  file->root = H5Gopen2(file->file, "VTKHDF", H5P_DEFAULT);
  char *type = file->root < 0 ? NULL : cop_hdf_text(context, file->root, ".", "Type");
  if (!type) {
    cop_fail(context, COP_BAD_INPUT, "It is HDF5, but has no group VTKHDF with a Type.");
  } else if (strcmp(type, "HyperTreeGrid") != 0) {
    cop_fail(context, COP_BAD_INPUT, "It holds VTK's %.80s, not a HyperTreeGrid.", type);
  }
  free(type);
  return cop_ok(context) ? COP_HDF_GRID : COP_HDF_OTHER;
}

cop_hdf_content cop_hdf_peek(const char *path) {
  cop_hdf_file file = {.path = path};
  cop_hdf_content content = COP_HDF_UNREADABLE;
  H5E_BEGIN_TRY {
    content = open_file(&(cop_context){0}, &file);
    close_file(&file);
  }
  H5E_END_TRY;
  return content;
}

/* An attribute that is absent leaves the values as they are, unless it is required. */
static void read_integers(const reader *self, const char *object, const char *name, int count,
                          bool required, int *values) {
  const hid_t attribute = H5Aopen_by_name(self->file->root, object, name, H5P_DEFAULT, H5P_DEFAULT);
  if (attribute < 0) {
    if (required) {
      cop_fail(self->context, COP_BAD_INPUT, "It has no attribute '%s'.", name);
    }
    return;
  }
  const hid_t space = H5Aget_space(attribute);
  if (H5Sget_simple_extent_npoints(space) != count ||
      H5Aread(attribute, H5T_NATIVE_INT, values) < 0) {
    cop_fail(self->context, COP_BAD_INPUT, "The attribute '%s' must be %d integer%s.", name, count,
             count == 1 ? "" : "s");
  }
  (void)H5Sclose(space);
  (void)H5Aclose(attribute);
}

static cop_blob *require(const reader *self, const char *group, const char *name) {
  cop_blob *blob = cop_hdf_array(self->file, group, name, false);
  if (!blob) {
    cop_fail(self->context, COP_BAD_INPUT, "It has no dataset '%s'.", name);
  }
  return blob;
}

/* Offsets or sizes, which the caller frees. NULL on failure. */
static int64_t *read_sizes(const reader *self, cop_blob *blob, int64_t first, int64_t count) {
  int64_t *sizes =
      blob ? cop_slice_integers(&self->catalog->worker, (cop_slice){blob, first}, count) : NULL;
  for (int64_t i = 0; sizes && i < count; ++i) {
    if (sizes[i] < 0 || sizes[i] > largest) {
      cop_blob_refuse(self->context, blob, "has the impossible size or offset %" PRId64 ".",
                      sizes[i]);
      free(sizes);
      return NULL;
    }
  }
  return sizes;
}

/* This step's value in a dataset of a group under Steps, or `absent`. */
static int64_t of_step(const reader *self, const char *group, const char *name, int64_t absent) {
  cop_blob *blob = self->has_steps ? cop_hdf_array(self->file, group, name, false) : NULL;
  int64_t *values = read_sizes(self, blob, blob ? self->step * blob->components : 0, 1);
  const int64_t value = values ? *values : absent;
  free(values);
  return value;
}

static void read_times(reader *self) {
  cop_catalog *catalog = self->catalog;
  cop_blob *values = cop_hdf_has(self->file, "Steps") ? require(self, "Steps", "Values") : NULL;
  if (values && cop_blob_open(&catalog->worker, values)) {
    int steps = values->count < INT_MAX ? (int)values->count : INT_MAX;
    read_integers(self, "Steps", "NSteps", 1, false, &steps);
    if (steps != 0) {
      catalog->times = cop_slice_reals(&catalog->worker, (cop_slice){values, 0}, steps);
      catalog->time_count = steps;
      self->has_steps = true;
    }
  }
  if (self->step < 0 || self->step >= (self->has_steps ? catalog->time_count : 1)) {
    cop_fail(self->context, COP_BAD_INPUT, "It has no time step %" PRId64 ".", self->step);
  }
}

/* The rows are as wide as the widest step's tuples. */
static void narrow(cop_column *field, int64_t components) {
  if (field && field->kind != COP_STRINGS && components > 0 && components < field->components) {
    const size_t width = cop_type_size(field->type);
    for (int64_t row = 0; row < field->count; ++row) {
      memmove((char *)field->data + row * components * width,
              (char *)field->data + row * field->components * width, components * width);
    }
    field->components = (int)components;
    field->size = field->count * components * (int64_t)width;
  }
}

static herr_t add_field(hid_t group, const char *name, const H5L_info_t *link, void *user) {
  (void)group, (void)link;
  const reader *self = user;
  cop_blob *blob = cop_hdf_array(self->file, "FieldData", name, false);
  int64_t size[2] = {-1, -1}; /* components and tuples */
  int64_t first = 0;
  if (blob && self->has_steps) {
    first = of_step(self, "Steps/FieldDataOffsets", name, -1);
    size[1] = first < 0 ? -1 : 1;
    cop_blob *sizes = cop_hdf_array(self->file, "Steps/FieldDataSizes", name, false);
    int64_t *pair = read_sizes(self, sizes, 2 * self->step, 2);
    if (pair) {
      memcpy(size, pair, sizeof size);
    }
    free(pair);
  }
  if (blob && (size[0] != 0 || size[1] != 0)) {
    const cop_slice slice = {blob, first < 0 ? 0 : first * blob->components};
    narrow(cop_catalog_add_field(self->catalog, slice, size[1]), size[0]);
  }
  return !cop_ok(self->context);
}

static void note_attribute(const reader *self, hid_t group, const char *name) {
  char **attributes = self->catalog->about->attributes;
  char *role = cop_hdf_text(self->context, group, name, "Attribute");
  for (int a = 0; role && a < COP_ATTRIBUTES; ++a) {
    if (!attributes[a] && strcasecmp(role, cop_attribute_name(a)) == 0) {
      attributes[a] = cop_text_copy(self->context, name);
    }
  }
  free(role);
}

static herr_t add_array(hid_t group, const char *name, const H5L_info_t *link, void *user) {
  (void)link;
  reader *self = user;
  cop_blob *blob = cop_hdf_array(self->file, "CellData", name, false);
  if (blob && cop_reserve(self->context, &self->arrays, &self->array_capacity,
                          self->array_count + 1, sizeof *self->arrays)) {
    const int64_t first = of_step(self, "Steps/CellDataOffsets", name, 0);
    self->arrays[self->array_count++] = (cop_slice){blob, first * blob->components};
    note_attribute(self, group, name);
  }
  return !cop_ok(self->context);
}

static void for_each_in(reader *self, const char *group, H5L_iterate_t visit) {
  if (cop_ok(self->context) && cop_hdf_has(self->file, group) &&
      H5Literate_by_name(self->file->root, group, H5_INDEX_NAME, H5_ITER_INC, NULL, visit, self,
                         H5P_DEFAULT) < 0) {
    cop_fail(self->context, COP_BAD_INPUT, "'%s' is damaged, or is not a group.", group);
  }
}

static void read_header(reader *self) {
  cop_dataset *about = self->catalog->about;
  int transposed = 0;
  read_integers(self, ".", "BranchFactor", 1, true, &self->lattice.branch);
  read_integers(self, ".", "Dimensions", 3, true, self->lattice.points);
  read_integers(self, ".", "TransposedRootIndexing", 1, false, &transposed);
  self->lattice.transposed = transposed != 0;
  const hid_t root = self->file->root;
  about->interface_normals = cop_hdf_text(self->context, root, ".", "InterfaceNormalsName");
  about->interface_intercepts = cop_hdf_text(self->context, root, ".", "InterfaceInterceptsName");
  for (int a = 0; a < COP_ATTRIBUTES; ++a) {
    about->attributes[a] = cop_hdf_text(self->context, root, "CellData", cop_attribute_name(a));
  }
}

static void offsets_name(int table, char name[64]) {
  (void)snprintf(name, 64, "%sOffsets", table_names[table]);
}

static void find_tables(reader *self) {
  for (int table = 0; table < TABLES; ++table) {
    const bool bits = table == DESCRIPTORS || table == MASK;
    cop_blob *blob = cop_hdf_array(self->file, ".", table_names[table], bits);
    char name[64];
    offsets_name(table, name);
    int64_t first = blob ? of_step(self, "Steps", name, -1) : 0;
    if (first < 0 && table == LEVELS) {
      first = self->tables[ROOTS].first;
    } else if (first < 0 && self->step > 0 && table < X) {
      cop_fail(self->context, COP_BAD_INPUT, "It has no dataset 'Steps/%s'.", name);
    }
    self->tables[table] = (cop_slice){blob, first < 0 ? 0 : bits ? 8 * first : first};
  }
}

/* Whether each partition has coordinates of its own. Older files have one set for each step. */
static bool has_own_faces(const reader *self, int64_t parts) {
  const cop_slice faces = self->tables[X];
  if (parts < 2 || !faces.blob || !cop_blob_open(&self->catalog->worker, faces.blob)) {
    return false;
  }
  char name[64];
  offsets_name(X, name);
  const int64_t steps = self->catalog->time_count;
  int64_t *offsets = read_sizes(self, cop_hdf_array(self->file, "Steps", name, false), 0, steps);
  int64_t end = faces.blob->count;
  for (int64_t s = 0; offsets && s < steps; ++s) {
    end = offsets[s] > faces.first && offsets[s] < end ? offsets[s] : end;
  }
  free(offsets);
  return (end - faces.first) / parts >= self->lattice.points[0];
}

static void advance(const reader *self, cop_slice *slice, int64_t values) {
  slice->first += values;
  if (slice->blob && slice->first / slice->blob->components > largest) {
    cop_blob_refuse(self->context, slice->blob, "cannot be as long as its partitions say.");
  }
}

static void read_part(reader *self, const cop_lattice *lattice, const int64_t size[SIZES]) {
  cop_slice *tables = self->tables;
  const cop_part part = {.path = self->file->path,
                         .lattice = lattice,
                         .descriptors = tables[DESCRIPTORS],
                         .mask = tables[MASK],
                         .arrays = self->arrays,
                         .array_count = self->array_count};
  for (int table = ROOTS; size[TREE_COUNT] > 0 && table <= LEVEL_CELLS; ++table) {
    if (!tables[table].blob) {
      cop_fail(self->context, COP_BAD_INPUT, "It has no dataset '%s'.", table_names[table]);
    }
  }
  if (!cop_catalog_add_part(self->catalog, &part) ||
      (size[TREE_COUNT] > 0 &&
       !cop_catalog_add_trees(self->catalog, tables[ROOTS], tables[LEVELS], size[TREE_COUNT],
                              tables[LEVEL_CELLS], size[LEVEL_COUNT]))) {
    return;
  }
  const cop_part *added = &self->catalog->parts[self->catalog->part_count - 1];
  if (added->cells != size[CELL_COUNT] || added->bits > size[BIT_COUNT]) {
    cop_fail(self->context, COP_BAD_INPUT,
             "A partition declares %" PRId64 " cells and %" PRId64 " descriptor bits, but its "
             "trees have %" PRId64 " and %" PRId64 ".",
             size[CELL_COUNT], size[BIT_COUNT], added->cells, added->bits);
  }
  /* Each partition's bits start on a new byte. */
  advance(self, &tables[DESCRIPTORS], 8 * cop_bits_bytes(size[BIT_COUNT]));
  advance(self, &tables[MASK], 8 * cop_bits_bytes(size[CELL_COUNT]));
  tables[ROOTS].first += size[TREE_COUNT];
  tables[LEVELS].first += size[TREE_COUNT];
  advance(self, &tables[LEVEL_CELLS], size[LEVEL_COUNT]);
  for (int64_t a = 0; a < self->array_count; ++a) {
    advance(self, &self->arrays[a], size[CELL_COUNT] * self->arrays[a].blob->components);
  }
}

static void read_parts(reader *self) {
  cop_blob *blobs[SIZES];
  for (int s = 0; s < SIZES; ++s) {
    blobs[s] = require(self, ".", size_names[s]);
  }
  if (!blobs[0] || !cop_blob_open(&self->catalog->worker, blobs[0])) {
    return;
  }
  const int64_t usual = blobs[0]->count / (self->has_steps ? self->catalog->time_count : 1);
  const int64_t parts = of_step(self, "Steps", "NumberOfParts", usual);
  const int64_t first = of_step(self, "Steps", "PartOffsets", self->step * usual);
  int64_t *sizes[SIZES];
  for (int s = 0; s < SIZES; ++s) {
    sizes[s] = read_sizes(self, blobs[s], first, parts);
  }
  const bool own_faces = has_own_faces(self, parts);
  const bool sized = sizes[0] && sizes[1] && sizes[2] && sizes[3];
  for (int64_t p = 0; sized && p < parts && cop_ok(self->context); ++p) {
    const int64_t size[SIZES] = {sizes[0][p], sizes[1][p], sizes[2][p], sizes[3][p]};
    if (p == 0 || (own_faces && size[TREE_COUNT] > 0)) {
      self->catalog->lattice =
          cop_catalog_add_lattice(self->catalog, self->lattice, &self->tables[X]);
    }
    if (p == 0 || size[TREE_COUNT] > 0 || size[CELL_COUNT] > 0) {
      read_part(self, self->catalog->lattice, size);
    }
    for (int axis = 0; own_faces && axis < 3; ++axis) {
      advance(self, &self->tables[X + axis], self->lattice.points[axis]);
    }
  }
  for (int s = 0; s < SIZES; ++s) {
    free(sizes[s]);
  }
}

static void read_file(reader *self) {
  int version[2] = {2, 0};
  read_integers(self, ".", "Version", 2, false, version);
  if (version[0] > 2) {
    cop_fail(self->context, COP_BAD_INPUT, "It has VTKHDF version %d; up to 2 can be read.",
             version[0]);
  }
  read_times(self);
  for_each_in(self, "FieldData", add_field);
  if (!self->catalog->times_only && cop_ok(self->context)) {
    read_header(self);
    for_each_in(self, "CellData", add_array);
    find_tables(self);
    read_parts(self);
  }
  free(self->arrays);
}

void cop_hdf_catalog(cop_catalog *catalog, const char *path, int64_t step) {
  cop_context *context = catalog->worker.context;
  const cop_file *plain = cop_worker_open(&catalog->worker, path);
  const cop_hdf_file closed = {catalog, path, -1, -1, plain ? cop_hdf_budget(plain->size) : 0};
  cop_hdf_file *file = plain ? cop_catalog_keep(catalog, &closed, sizeof closed) : NULL;
  if (!file) {
    return;
  }
  catalog->close = close_file;
  catalog->file = file;
  H5E_BEGIN_TRY {
    if (open_file(context, file) == COP_HDF_GRID) {
      read_file(&(reader){.file = file, .catalog = catalog, .context = context, .step = step});
    }
  }
  H5E_END_TRY;
}
