/* The elements of a VTK XML file. Expat sees the tags; the arrays between them are passed over. */
#ifndef COP_XML_DOCUMENT_H
#define COP_XML_DOCUMENT_H

#include "Stored/cop_catalog.h"
#include "XML/cop_xml_array.h"

typedef struct cop_element {
  const char *name;
  const char *attributes; /* names and values, each ending in a zero, and then an empty name */
  cop_xml_array *array;   /* if it is one; the catalog has it */
  struct cop_element *parent;
  struct cop_element *child; /* the first */
  struct cop_element *next;
} cop_element;

/* The VTKFile element, allocated in `arena`, or NULL on failure. */
const cop_element *cop_xml_read_document(cop_catalog *catalog, const char *path, cop_arena *arena);

/* These return NULL if there is none, or if the element is NULL. */
const char *cop_element_text(const cop_element *element, const char *attribute);
const cop_element *cop_element_child(const cop_element *element, const char *name);
cop_xml_array *cop_element_array(const cop_element *element, const char *name);

/* Reads `count` integers from `least` to `most`. An attribute that is absent or blank leaves them
 * as they are. */
bool cop_element_integers(cop_context *context, const cop_element *element, const char *attribute,
                          int64_t least, int64_t most, int count, int64_t *values);

/* What the VTKFile element says about arrays, and an array's element about itself. */
bool cop_element_encoding(cop_context *context, const cop_element *file,
                          cop_xml_encoding *encoding);
cop_xml_array *cop_element_add_array(cop_catalog *catalog, const cop_element *element,
                                     const char *path, const cop_xml_encoding *encoding);

#endif
