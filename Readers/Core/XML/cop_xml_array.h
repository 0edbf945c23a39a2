/* A DataArray element as a blob: text, or bytes that may be compressed and may be in base64. */
#ifndef COP_XML_ARRAY_H
#define COP_XML_ARRAY_H

#include "Stored/cop_blob.h"

/* How a file stores all its binary arrays. */
typedef struct cop_xml_encoding {
  cop_codec codec;
  int word; /* the bytes of a number in a header */
  bool swapped;
} cop_xml_encoding;

typedef enum cop_xml_form { COP_XML_TEXT, COP_XML_BASE64, COP_XML_RAW } cop_xml_form;

typedef struct cop_xml_array {
  cop_blob blob;
  cop_xml_encoding encoding;
  cop_xml_form form;
  bool appended;
  int64_t tuples; /* as declared, or -1 */
  /* The content lies from `start` to at most `end`: in `copy` if there is one, else in the file. */
  int64_t start;
  int64_t end;
  cop_buffer copy;
  /* Known once it is open: */
  int64_t data_start; /* of the stream that has the values, */
  int64_t data_skip;  /* and the bytes before them in it */
  int64_t data_end;
  int64_t *block_starts;
} cop_xml_array;

extern const cop_blob_methods cop_xml_array_methods;

static inline bool cop_xml_is_space(int c) {
  return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

/* Part of the content, valid until the worker reads again. NULL on failure. */
const uint8_t *cop_xml_array_view(cop_worker *worker, const cop_xml_array *array, int64_t at,
                                  int64_t size);

/* Parses all values of an array of text into its blob's memory, whatever the locale. */
void cop_xml_array_parse(cop_worker *worker, cop_xml_array *array);

#endif
