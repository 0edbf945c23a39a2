/* Values on cells: a borrowed view (cop_field) and an owned array (cop_array). */
#ifndef COP_FIELD_H
#define COP_FIELD_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

typedef enum cop_type {
  COP_INT8,
  COP_UINT8,
  COP_INT16,
  COP_UINT16,
  COP_INT32,
  COP_UINT32,
  COP_INT64,
  COP_UINT64,
  COP_FLOAT32,
  COP_FLOAT64
} cop_type;

/* Component c of cell id is data[id * stride + c]. */
typedef struct cop_field {
  const void *data;
  cop_type type;
  int components;
  int64_t count;    /* tuples */
  int64_t stride;   /* values from one tuple to the next; 0 means `components` */
  bool categorical; /* labels, not amounts: picked from one cell and never blended */
  const char *name; /* for messages; may be NULL */
} cop_field;

enum { COP_MAGNITUDE = -1 };

/* One number per cell: a component of a field, or its magnitude. A field of one component gives
 * its signed value either way. */
typedef struct cop_scalar {
  cop_field field;
  int component;
} cop_scalar;

/* Packed tuples that the core allocated. To take `data` over, set it to NULL here and free() it
 * later. */
typedef struct cop_array {
  void *data;
  cop_type type;
  int components;
  int64_t count;
  bool categorical;
  char *name;
} cop_array;

size_t cop_type_size(cop_type type);

/* Allocates `count` uninitialised tuples with the type, components and name of `like`. */
cop_status cop_array_create(cop_context *context, const cop_field *like, int64_t count,
                            cop_array *array);
cop_field cop_array_view(const cop_array *array);
void cop_array_free(cop_array *array);

/* Frees each of `count` arrays, and then the list. */
void cop_arrays_free(cop_array *arrays, int count);

COP_END_DECLS
#endif
