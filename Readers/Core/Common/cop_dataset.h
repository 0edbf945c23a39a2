/* What a file holds: a grid, its arrays and what VTK knows about them. Zero-initialise these. */
#ifndef COP_DATASET_H
#define COP_DATASET_H

#include "Grid/cop_forest.h"

COP_BEGIN_DECLS

typedef enum cop_kind {
  COP_NUMBERS,
  COP_IDS,    /* COP_INT64, and vtkIdType in VTK */
  COP_BITS,   /* COP_UINT8: a byte of 0 or 1 for each value */
  COP_STRINGS /* COP_UINT8: the values one after the other, each ending in a zero byte */
} cop_kind;

/* A named array of any kind. All that it points to comes from malloc and belongs to it. */
typedef struct cop_column {
  char *name;
  cop_kind kind;
  cop_type type;
  int components;
  int64_t count; /* tuples */
  void *data;
  int64_t size;           /* of `data`, in bytes */
  char **component_names; /* NULL, or `components` names of which any may be NULL */
} cop_column;

typedef struct cop_columns {
  cop_column *items;
  int64_t count;
  int64_t capacity;
} cop_columns;

/* A copy that the caller frees, or NULL if `text` is NULL or on failure. */
char *cop_text_copy(cop_context *context, const char *text);

/* Adds a column without values. It is valid until the next one is added. NULL on failure. */
cop_column *cop_columns_add(cop_context *context, cop_columns *columns, const char *name,
                            cop_kind kind, cop_type type, int components);

/* Adds one tuple of doubles, or one string. */
bool cop_columns_add_reals(cop_context *context, cop_columns *columns, const char *name,
                           const double *values, int components);
bool cop_columns_add_text(cop_context *context, cop_columns *columns, const char *name,
                          const char *text);

/* NULL if there is none of that name. */
cop_column *cop_columns_find(const cop_columns *columns, const char *name);
void cop_columns_free(cop_columns *columns);

/* Gives a column that is not of strings `count` uninitialised tuples, and returns them. */
void *cop_column_allocate(cop_context *context, cop_column *column, int64_t count);
bool cop_column_name_component(cop_context *context, cop_column *column, int component,
                               const char *name);

enum { COP_SCALARS, COP_VECTORS, COP_ATTRIBUTES = 8 };

/* The name that VTK's files give an attribute, such as "Scalars". */
const char *cop_attribute_name(int attribute);

typedef struct cop_dataset {
  cop_forest forest;  /* the trees and the mask; it has no arrays of its own */
  cop_columns cells;  /* each has forest.grid.id_count tuples; ghost flags are one of them */
  cop_columns fields; /* the field data */
  /* Names of cell arrays, or NULL. A name that is not among `cells` is ignored. */
  char *interface_normals;
  char *interface_intercepts;
  char *attributes[COP_ATTRIBUTES];
  char *warning;      /* for the user, or NULL */
  int64_t bytes_read; /* by this rank */
} cop_dataset;

/* Adds a line to the warning. */
void cop_dataset_warn(cop_context *context, cop_dataset *dataset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Leaves the dataset zeroed. A zeroed dataset may be freed again. */
void cop_dataset_free(cop_dataset *dataset);

COP_END_DECLS
#endif
