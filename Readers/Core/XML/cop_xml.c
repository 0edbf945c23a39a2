/* Version 2 has tables of all trees, and one array for all their cells. In versions 0 and 1 each
 * Tree element has its own arrays; version 0 does not list the cells per level. */
#include "XML/cop_xml.h"

#include "XML/cop_xml_document.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct reader {
  cop_catalog *catalog;
  cop_context *context;
  const char *path;
  const cop_lattice *lattice;
} reader;

static cop_slice slice_of(const cop_element *element, const char *name) {
  cop_xml_array *array = cop_element_array(element, name);
  return (cop_slice){array ? &array->blob : NULL, 0};
}

/* The values of an array that must exist, or 0 after a failure. */
static int64_t count_of(const reader *self, const cop_element *element, const char *name) {
  cop_xml_array *array = cop_element_array(element, name);
  if (!array) {
    cop_fail(self->context, COP_BAD_INPUT, "<%s> has no array '%s'.", element->name, name);
    return 0;
  }
  const bool whole =
      cop_blob_has(&self->catalog->worker, &array->blob, 0, array->tuples > 0 ? array->tuples : 0);
  return whole ? array->blob.count : 0;
}

static void keep_name(const reader *self, const cop_element *element, const char *attribute,
                      char **name) {
  if (!*name) {
    *name = cop_text_copy(self->context, cop_element_text(element, attribute));
  }
}

static void name_components(const reader *self, const cop_element *array, cop_column *column) {
  static const char prefix[] = "ComponentName";
  for (const char *name = array->attributes; column && *name;) {
    const char *value = name + strlen(name) + 1;
    if (strncmp(name, prefix, strlen(prefix)) == 0) {
      char *end = NULL;
      const long component = strtol(name + strlen(prefix), &end, 10);
      if (!*end && component >= 0 && component < column->components) {
        (void)cop_column_name_component(self->context, column, (int)component, value);
      }
    }
    name = value + strlen(value) + 1;
  }
}

static void read_fields(const reader *self, const cop_element *grid) {
  const cop_element *fields = cop_element_child(grid, "FieldData");
  for (const cop_element *field = fields ? fields->child : NULL; field; field = field->next) {
    if (field->array) {
      const cop_slice slice = {&field->array->blob, 0};
      name_components(self, field,
                      cop_catalog_add_field(self->catalog, slice, field->array->tuples));
    }
  }
}

static void read_lattice(reader *self, const cop_element *grid) {
  static const char *const names[] = {"XCoordinates", "YCoordinates", "ZCoordinates"};
  int64_t branch = 2;
  int64_t transposed = 0;
  int64_t points[3] = {-1};
  (void)cop_element_integers(self->context, grid, "BranchFactor", 0, INT_MAX, 1, &branch);
  (void)cop_element_integers(self->context, grid, "TransposedRootIndexing", 0, 1, 1, &transposed);
  if (cop_element_integers(self->context, grid, "Dimensions", 0, INT_MAX, 3, points) &&
      points[0] < 0) {
    cop_fail(self->context, COP_BAD_INPUT, "<HyperTreeGrid> has no Dimensions.");
  }
  cop_lattice lattice = {.branch = (int)branch, .transposed = transposed};
  cop_slice coordinates[3];
  for (int axis = 0; axis < 3; ++axis) {
    lattice.points[axis] = (int)points[axis];
    cop_blob *faces =
        (coordinates[axis] = slice_of(cop_element_child(grid, "Grid"), names[axis])).blob;
    if (faces && points[axis] > 1 && cop_blob_open(&self->catalog->worker, faces) &&
        faces->count != points[axis]) {
      cop_blob_refuse(self->context, faces, "has %" PRId64 " values, but Dimensions says %d.",
                      faces->count, lattice.points[axis]);
    }
  }
  self->lattice = cop_catalog_add_lattice(self->catalog, lattice, coordinates);
  if (!self->catalog->lattice) {
    self->catalog->lattice = self->lattice;
  }
}

/* Adds a part with the cell arrays of `owner`. The oldest files call them point data. */
static bool add_part(const reader *self, const cop_element *owner, cop_part part) {
  cop_dataset *about = self->catalog->about;
  const cop_element *cells = cop_element_child(owner, "CellData");
  cells = cells ? cells : cop_element_child(owner, "PointData");
  const cop_element *first = cells ? cells->child : NULL;
  cop_slice *arrays = NULL;
  int64_t capacity = 0;
  for (const cop_element *child = first; child; child = child->next) {
    if (child->array &&
        cop_reserve(self->context, &arrays, &capacity, part.array_count + 1, sizeof *arrays)) {
      arrays[part.array_count++] = (cop_slice){&child->array->blob, 0};
    }
  }
  part.path = self->path;
  part.lattice = self->lattice;
  part.arrays = arrays;
  const int64_t known = about->cells.count;
  if (cop_catalog_add_part(self->catalog, &part) && about->cells.count > known) {
    for (const cop_element *child = first; child; child = child->next) {
      if (child->array) {
        name_components(self, child, cop_columns_find(&about->cells, child->array->blob.name));
      }
    }
    for (int a = 0; a < COP_ATTRIBUTES; ++a) {
      keep_name(self, cells, cop_attribute_name(a), &about->attributes[a]);
    }
  }
  free(arrays);
  return cop_ok(self->context);
}

static void add_tree_from_descriptor(const reader *self, const cop_element *tree, int64_t root) {
  const int64_t count = count_of(self, tree, "Descriptor");
  uint8_t *refined = cop_ok(self->context) ? cop_slice_values(&self->catalog->worker,
                                                              slice_of(tree, "Descriptor"), count)
                                           : NULL;
  const int children = self->lattice ? cop_lattice_children(self->lattice) : 0;
  int64_t level_cells[COP_MAX_LEVELS + 1] = {1};
  int levels = 1;
  for (int64_t at = 0; refined && levels <= COP_MAX_LEVELS; ++levels) {
    for (const int64_t end = at + level_cells[levels - 1]; at < end && at < count; ++at) {
      level_cells[levels] += refined[at] ? children : 0;
    }
    if (level_cells[levels] == 0) {
      break;
    }
  }
  (void)cop_catalog_add_tree(self->catalog, root, level_cells, levels);
  free(refined);
}

static void add_tree_from_levels(const reader *self, const cop_element *tree, int64_t root) {
  const int64_t levels = count_of(self, tree, "NbVerticesByLevel");
  int64_t *level_cells =
      cop_ok(self->context)
          ? cop_slice_integers(&self->catalog->worker, slice_of(tree, "NbVerticesByLevel"), levels)
          : NULL;
  if (level_cells) {
    (void)cop_catalog_add_tree(self->catalog, root, level_cells, levels);
  }
  free(level_cells);
}

static void read_tree(const reader *self, const cop_element *tree, int version) {
  int64_t root = -1;
  if (cop_element_integers(self->context, tree, "Index", 0, INT64_MAX, 1, &root) && root < 0) {
    cop_fail(self->context, COP_BAD_INPUT, "A <Tree> has no Index.");
  }
  const cop_part part = {.descriptors = slice_of(tree, "Descriptor"),
                         .mask = slice_of(tree, "Mask"),
                         .trimmed = true,
                         .depth_first = version == 0};
  /* A mask that is shorter than it says would pass for a trimmed one. */
  const cop_xml_array *mask = (const cop_xml_array *)part.mask.blob;
  if (mask && (mask->blob.is_open || mask->form == COP_XML_TEXT)) {
    (void)count_of(self, tree, "Mask");
  }
  if (add_part(self, tree, part)) {
    (version == 0 ? add_tree_from_descriptor : add_tree_from_levels)(self, tree, root);
  }
}

static void read_tables(const reader *self, const cop_element *grid, const cop_element *trees) {
  const cop_part part = {.descriptors = slice_of(trees, "Descriptors"),
                         .mask = slice_of(trees, "Mask")};
  if (!add_part(self, grid, part) || !trees->child) {
    return;
  }
  const int64_t tree_count = count_of(self, trees, "TreeIds");
  const int64_t level_count = count_of(self, trees, "NumberOfVerticesPerDepth");
  if (count_of(self, trees, "DepthPerTree") != tree_count) {
    cop_fail(self->context, COP_BAD_INPUT, "Arrays 'TreeIds' and 'DepthPerTree' differ in length.");
  }
  if (cop_ok(self->context)) {
    (void)cop_catalog_add_trees(self->catalog, slice_of(trees, "TreeIds"),
                                slice_of(trees, "DepthPerTree"), tree_count,
                                slice_of(trees, "NumberOfVerticesPerDepth"), level_count);
  }
}

static void read_grid(reader *self, const cop_element *file, const cop_element *grid) {
  const char *text = cop_element_text(file, "version");
  const cop_element *trees = cop_element_child(grid, "Trees");
  char *end = NULL;
  const long version = text ? strtol(text, &end, 10) : 0;
  if (version < 0 || version > 2 || (text && end == text)) {
    cop_fail(self->context, COP_BAD_INPUT, "It has version %.20s; versions 0 to 2 can be read.",
             text);
  } else if (!trees) {
    cop_fail(self->context, COP_BAD_INPUT, "It has no <Trees>.");
  }
  read_lattice(self, grid);
  cop_dataset *about = self->catalog->about;
  keep_name(self, grid, "InterfaceNormalsName", &about->interface_normals);
  keep_name(self, grid, "InterfaceInterceptsName", &about->interface_intercepts);
  if (!trees || !cop_ok(self->context)) {
    return;
  }
  if (version == 2) {
    read_tables(self, grid, trees);
    return;
  }
  for (const cop_element *tree = trees->child; tree && cop_ok(self->context); tree = tree->next) {
    if (strcmp(tree->name, "Tree") == 0) {
      read_tree(self, tree, (int)version);
    } else if (tree->array) {
      cop_fail(self->context, COP_BAD_INPUT, "It says version %ld, but is laid out as version 2.",
               version);
    }
  }
}

static void read_file(cop_catalog *catalog, const char *path, bool is_piece);

/* A piece's name is relative to the list's folder. */
static void read_piece(const reader *self, const char *source) {
  const char *slash = strrchr(self->path, '/');
  const size_t folder = slash && *source != '/' ? (size_t)(slash + 1 - self->path) : 0;
  char *path = cop_arena_alloc(self->context, &self->catalog->arena, folder + strlen(source) + 1);
  if (path) {
    memcpy(path, self->path, folder);
    memcpy(path + folder, source, strlen(source) + 1);
    read_file(self->catalog, path, true);
  }
}

static void read_pieces(const reader *self, const cop_element *list) {
  for (const cop_element *piece = list->child; piece && cop_ok(self->context);
       piece = piece->next) {
    const char *source = cop_element_text(piece, "Source");
    if (source && strcmp(piece->name, "Piece") == 0) {
      read_piece(self, source);
      if (self->catalog->times_only) {
        break;
      }
    }
  }
}

static void read_file(cop_catalog *catalog, const char *path, bool is_piece) {
  reader self = {.catalog = catalog, .context = catalog->worker.context, .path = path};
  cop_arena arena = {0};
  const cop_element *file = cop_xml_read_document(catalog, path, &arena);
  const char *type = cop_element_text(file, "type");
  const cop_element *top = type ? cop_element_child(file, type) : NULL;
  if (top) {
    read_fields(&self, top);
    if (*type == 'P' && is_piece) {
      cop_fail(self.context, COP_BAD_INPUT, "A piece cannot be a list of pieces itself.");
    } else if (*type == 'P') {
      read_pieces(&self, top);
    } else if (!catalog->times_only) {
      read_grid(&self, file, top);
    }
  } else if (type) {
    cop_fail(self.context, COP_BAD_INPUT, "It has no <%s>.", type);
  }
  cop_arena_free(&arena);
  (void)cop_file_blame(self.context, path);
}

void cop_xml_catalog(cop_catalog *catalog, const char *path) {
  read_file(catalog, path, false);
}
