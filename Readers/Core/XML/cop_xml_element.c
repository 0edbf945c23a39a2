#include "XML/cop_xml_document.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *cop_element_text(const cop_element *element, const char *attribute) {
  for (const char *name = element ? element->attributes : ""; *name;) {
    const char *value = name + strlen(name) + 1;
    if (strcmp(name, attribute) == 0) {
      return value;
    }
    name = value + strlen(value) + 1;
  }
  return NULL;
}

const cop_element *cop_element_child(const cop_element *element, const char *name) {
  const cop_element *child = element ? element->child : NULL;
  while (child && strcmp(child->name, name) != 0) {
    child = child->next;
  }
  return child;
}

cop_xml_array *cop_element_array(const cop_element *element, const char *name) {
  for (const cop_element *child = element ? element->child : NULL; child; child = child->next) {
    if (child->array && strcmp(child->array->blob.name, name) == 0) {
      return child->array;
    }
  }
  return NULL;
}

static bool is_blank(const char *text) {
  return text[strspn(text, " \t\r\n")] == '\0';
}

bool cop_element_integers(cop_context *context, const cop_element *element, const char *attribute,
                          int64_t least, int64_t most, int count, int64_t *values) {
  const char *text = cop_element_text(element, attribute);
  if (!text || is_blank(text)) {
    return cop_ok(context);
  }
  const char *at = text;
  bool valid = true;
  for (int i = 0; valid && i < count; ++i) {
    char *end = NULL;
    errno = 0;
    values[i] = strtoll(at, &end, 10);
    valid = end > at && errno == 0 && values[i] >= least && values[i] <= most;
    at = end;
  }
  if (!valid || !is_blank(at)) {
    cop_fail(context, COP_BAD_INPUT,
             "<%s> has %s=\"%.80s\"; it must be %d integer%s from %" PRId64 " to %" PRId64 ".",
             element->name, attribute, text, count, count == 1 ? "" : "s", least, most);
  }
  return cop_ok(context);
}

/* The position of an attribute's value among words that end in NULL; `absent` if it has none and
 * that is not negative. */
static int choose(cop_context *context, const cop_element *element, const char *attribute,
                  const char *const *words, int absent) {
  const char *text = cop_element_text(element, attribute);
  for (int w = 0; text && words[w]; ++w) {
    if (strcmp(text, words[w]) == 0) {
      return w;
    }
  }
  if (text) {
    cop_fail(context, COP_BAD_INPUT, "<%s> has the unknown %s \"%.80s\".", element->name, attribute,
             text);
  } else if (absent < 0) {
    cop_fail(context, COP_BAD_INPUT, "<%s> has no %s.", element->name, attribute);
  }
  return absent < 0 ? 0 : absent;
}

bool cop_element_encoding(cop_context *context, const cop_element *file,
                          cop_xml_encoding *encoding) {
  static const char *const orders[] = {"LittleEndian", "BigEndian", NULL};
  static const char *const words[] = {"UInt32", "UInt64", NULL};
  const int own = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
  *encoding =
      (cop_xml_encoding){.word = choose(context, file, "header_type", words, 0) ? 8 : 4,
                         .swapped = choose(context, file, "byte_order", orders, own) != own};
  const char *compressor = cop_element_text(file, "compressor");
  if (compressor && *compressor && !cop_codec_find(compressor, &encoding->codec)) {
    cop_fail(context, COP_BAD_INPUT, "It has the unknown compressor \"%.80s\".", compressor);
  }
  return cop_ok(context);
}

cop_xml_array *cop_element_add_array(cop_catalog *catalog, const cop_element *element,
                                     const char *path, const cop_xml_encoding *encoding) {
  enum { BIT = COP_FLOAT64 + 1, STRING, ASCII = 0, APPENDED = 2 };
  static const char *const types[] = {"Int8",   "UInt8",  "Int16",  "UInt16",  "Int32",
                                      "UInt32", "Int64",  "UInt64", "Float32", "Float64",
                                      "Bit",    "String", NULL};
  static const char *const formats[] = {"ascii", "binary", "appended", NULL};
  cop_context *context = catalog->worker.context;
  const int type = choose(context, element, "type", types, -1);
  const int format = choose(context, element, "format", formats, -1);
  const char *name = cop_element_text(element, "Name");
  int64_t components = 1;
  int64_t is_id = 0;
  cop_xml_array array = {.encoding = *encoding,
                         .form = format == ASCII ? COP_XML_TEXT : COP_XML_BASE64,
                         .appended = format == APPENDED,
                         .tuples = -1,
                         .start = format == APPENDED ? -1 : 0};
  (void)cop_element_integers(context, element, "NumberOfComponents", 1, COP_MAX_COMPONENTS, 1,
                             &components);
  (void)cop_element_integers(context, element, "NumberOfTuples", 0, INT64_MAX, 1, &array.tuples);
  (void)cop_element_integers(context, element, "IdType", 0, 1, 1, &is_id);
  if (array.appended) {
    (void)cop_element_integers(context, element, "offset", 0, INT64_MAX / 2, 1, &array.start);
  }
  array.blob = (cop_blob){.methods = &cop_xml_array_methods,
                          .path = path,
                          .name = cop_catalog_keep_text(catalog, name && *name ? name : "Unnamed"),
                          .kind = type == BIT                  ? COP_BITS
                                  : type == STRING             ? COP_STRINGS
                                  : is_id && type == COP_INT64 ? COP_IDS
                                                               : COP_NUMBERS,
                          .type = type >= BIT ? COP_UINT8 : (cop_type)type,
                          .components = (int)components};
  return cop_ok(context) ? (cop_xml_array *)cop_catalog_add_blob(catalog, &array.blob, sizeof array)
                         : NULL;
}
