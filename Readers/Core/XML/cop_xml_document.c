/* Expat gets the file a tag at a time. When it has just opened an array, the content is left out:
 * base64 by the length in its header, and text up to the next tag. Content that is not as VTK
 * writes it (in UTF-16, wrapped, or with comments) goes through expat instead, into a copy. */
#include "XML/cop_xml_document.h"

#include "Grid/cop_poll.h"
#include "Grid/cop_progress.h"

#include <expat.h>
#include <iconv.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Reads start small after a jump, and grow while they follow each other. */
enum { FIRST_READ = 1024, LONGEST_READ = 256 << 10, TAIL = 4096, DEEPEST = 64 };

typedef struct scanner {
  cop_catalog *catalog;
  cop_context *context;
  const char *path;
  int64_t size;
  cop_arena *arena;
  XML_Parser parser;
  cop_xml_encoding encoding;
  bool is_wide; /* UTF-16 */
  int64_t at;   /* in the file */
  int64_t skipped;
  int64_t ahead;
  cop_element *root;
  cop_element *open; /* the innermost; its children are in reverse order until it ends */
  int depth;
  int64_t tag_end; /* in the file, of the last start tag */
  bool at_appended;
  const cop_blob *older_blobs; /* of other files */
} scanner;

static void *keep(scanner *self, size_t size) {
  return cop_arena_alloc(self->context, self->arena, size);
}

static cop_element *new_element(scanner *self, const char *name, const char **attributes) {
  size_t size = sizeof(cop_element) + strlen(name) + 2;
  for (const char **text = attributes; *text; ++text) {
    size += strlen(*text) + 1;
  }
  cop_element *element = keep(self, size);
  if (element) {
    char *to = stpcpy((char *)(element + 1), name) + 1;
    *element = (cop_element){.name = (char *)(element + 1), .attributes = to, .parent = self->open};
    for (const char **text = attributes; *text; ++text) {
      to = stpcpy(to, *text) + 1;
    }
    *to = '\0';
  }
  return element;
}

static void check_root(scanner *self) {
  const char *type = cop_element_text(self->root, "type");
  if (strcmp(self->root->name, "VTKFile") != 0 || !type) {
    cop_fail(self->context, COP_BAD_INPUT, "It is XML, but not a VTK file: it starts with <%.80s>.",
             self->root->name);
  } else if (strcmp(type, "HyperTreeGrid") != 0 && strcmp(type, "PHyperTreeGrid") != 0) {
    cop_fail(self->context, COP_BAD_INPUT, "It holds VTK's %.80s, not a HyperTreeGrid.", type);
  }
  (void)cop_element_encoding(self->context, self->root, &self->encoding);
}

static void XMLCALL start_element(void *user, const char *name, const char **attributes) {
  scanner *self = user;
  if (++self->depth > DEEPEST) {
    cop_fail(self->context, COP_BAD_INPUT, "Its elements nest more than %d deep.", DEEPEST);
  }
  cop_element *element = new_element(self, name, attributes);
  if (element && cop_ok(self->context)) {
    if (self->open) {
      element->next = self->open->child;
      self->open->child = element;
    } else {
      self->root = element;
      check_root(self);
    }
    self->open = element;
    self->tag_end = self->skipped + XML_GetCurrentByteIndex(self->parser) +
                    XML_GetCurrentByteCount(self->parser);
    self->at_appended = self->depth == 2 && strcmp(name, "AppendedData") == 0;
    if (strcmp(name, "DataArray") == 0 || strcmp(name, "Array") == 0) {
      element->array = cop_element_add_array(self->catalog, element, self->path, &self->encoding);
    }
  }
  if (self->at_appended || !cop_ok(self->context)) {
    (void)XML_StopParser(self->parser, XML_FALSE);
  }
}

static void put_in_order(cop_element *element) {
  cop_element *rest = element->child;
  element->child = NULL;
  while (rest) {
    cop_element *child = rest;
    rest = rest->next;
    child->next = element->child;
    element->child = child;
  }
}

static void XMLCALL end_element(void *user, const char *name) {
  (void)name;
  scanner *self = user;
  if (cop_ok(self->context) && !self->at_appended) {
    put_in_order(self->open);
    self->open = self->open->parent;
    --self->depth;
  }
}

static void XMLCALL add_text(void *user, const char *text, int size) {
  scanner *self = user;
  cop_xml_array *array = self->open ? self->open->array : NULL;
  if (!array || array->appended || !cop_ok(self->context)) {
    return;
  }
  for (int i = 0; i < size; ++i) {
    if (cop_xml_is_space(text[i]) && (!array->copy.bytes || array->form != COP_XML_TEXT)) {
      continue;
    }
    if (array->start > 0) {
      cop_blob_refuse(self->context, &array->blob, "has more data after its end.");
      return;
    }
    if (!cop_buffer_room(self->context, &array->copy, array->end + size - i)) {
      return;
    }
    array->copy.bytes[array->end++] = text[i];
  }
}

static void XMLCALL refuse_entity(void *user, const char *name, int is_parameter, const char *value,
                                  int size, const char *base, const char *system,
                                  const char *public, const char *notation) {
  (void)is_parameter, (void)value, (void)size, (void)base, (void)system, (void)public;
  (void)notation;
  scanner *self = user;
  cop_fail(self->context, COP_BAD_INPUT,
           "It declares the entity '%.80s', which VTK files never do.", name);
  (void)XML_StopParser(self->parser, XML_FALSE);
}

/* Expat leaves code pages such as windows-1252 to its caller. */
static int XMLCALL map_code_page(void *user, const char *name, XML_Encoding *encoding) {
  iconv_t converter = iconv_open("UTF-16LE", name);
  if ((intptr_t)converter == -1) {
    cop_fail(user, COP_BAD_INPUT, "It has the unknown encoding \"%.80s\".", name);
    return XML_STATUS_ERROR;
  }
  for (int byte = 0; byte < 256; ++byte) {
    uint8_t wide[2] = {0};
    const bool maps = iconv(converter, &(char *){&(char){(char)byte}}, &(size_t){1},
                            &(char *){(char *)wide}, &(size_t){sizeof wide}) == 0;
    encoding->map[byte] = maps ? wide[0] | wide[1] << 8 : -1;
  }
  (void)iconv_close(converter);
  return XML_STATUS_OK;
}

/* The bytes from `at` that are at hand, at least one. NULL at the end or on failure. */
static const char *bytes_at(scanner *self, int64_t at, int64_t *size) {
  cop_worker *worker = &self->catalog->worker;
  if (at >= self->size) {
    return NULL;
  }
  const bool follows = at == worker->window_at + worker->window_size;
  if (follows || at > worker->window_at + worker->window_size) {
    self->ahead = !follows                     ? FIRST_READ
                  : self->ahead < LONGEST_READ ? 2 * self->ahead
                                               : self->ahead;
  }
  const uint8_t *bytes = cop_worker_view(worker, self->path, at, 1, self->ahead);
  *size = worker->window_at + worker->window_size - at;
  return (const char *)bytes;
}

/* Moves `*at` past white space, and returns the byte there, or -1. */
static int skip_space(scanner *self, int64_t *at) {
  int64_t size = 0;
  for (const char *bytes; (bytes = bytes_at(self, *at, &size));) {
    for (const char *end = bytes + size; bytes < end; ++bytes, ++*at) {
      if (!cop_xml_is_space(*bytes)) {
        return (uint8_t)*bytes;
      }
    }
  }
  return -1;
}

/* Whether an element's tag comes next, and not a comment or more content. */
static bool tag_follows(scanner *self, int64_t at) {
  if (skip_space(self, &at) != '<') {
    return false;
  }
  ++at;
  const int next = skip_space(self, &at);
  return next != '!' && next != '?';
}

/* Where plain text ends, or -1. */
static int64_t end_of_text(scanner *self, int64_t at) {
  int64_t size = 0;
  cop_poller poller = {.context = self->context};
  for (const char *bytes; cop_poll(&poller, size) && (bytes = bytes_at(self, at, &size));
       at += size) {
    const char *tag = memchr(bytes, '<', size);
    if (memchr(bytes, '&', tag ? tag - bytes : size)) {
      break;
    }
    if (tag) {
      return at + (tag - bytes);
    }
  }
  return -1;
}

/* Where unbroken base64 ends, or -1. What is wrong with it shows when its copy is read. */
static int64_t end_of_base64(scanner *self, cop_xml_array *array, int64_t start) {
  cop_worker *worker = &self->catalog->worker;
  cop_context trial = {0};
  array->start = start;
  array->end = self->size;
  worker->context = &trial;
  const bool opened = cop_blob_open(worker, &array->blob);
  worker->context = self->context;
  return opened ? array->data_end : -1;
}

static void pass_content(scanner *self, cop_xml_array *array) {
  int64_t start = self->at;
  if (skip_space(self, &start) == '<') {
    return;
  }
  const int64_t end =
      array->form == COP_XML_TEXT ? end_of_text(self, start) : end_of_base64(self, array, start);
  if (end >= 0 && tag_follows(self, end)) {
    array->start = start;
    array->end = end;
    self->skipped += end - self->at;
    self->at = end;
  } else {
    array->start = array->end = 0;
    array->blob.is_open = false;
    free(array->block_starts);
    array->block_starts = NULL;
  }
}

static void refuse_markup(scanner *self, bool at_end) {
  const char *cause = XML_ErrorString(XML_GetErrorCode(self->parser));
  const int64_t at = self->skipped + XML_GetCurrentByteIndex(self->parser);
  if (self->size == 0) {
    cop_fail(self->context, COP_BAD_INPUT, "It is empty.");
  } else if (!self->root) {
    cop_fail(self->context, COP_BAD_INPUT,
             "It is neither VTK's XML nor VTKHDF (as XML: %s at byte %" PRId64 ").", cause, at);
  } else if (at_end && self->open) {
    cop_fail(self->context, COP_BAD_INPUT, "It is truncated: it ends inside <%.80s>.",
             self->open->name);
  } else {
    cop_fail(self->context, COP_BAD_INPUT, "Its XML is damaged at byte %" PRId64 ": %s.", at,
             cause);
  }
}

static void read_markup(scanner *self) {
  cop_progress progress = cop_progress_begin(self->context, self->size);
  for (bool at_end = false; !at_end && !self->at_appended && cop_ok(self->context);) {
    const int64_t before = self->at;
    int64_t size = 0;
    const char *bytes = bytes_at(self, self->at, &size);
    const char *close = bytes && !self->is_wide ? memchr(bytes, '>', size) : NULL;
    size = close ? close + 1 - bytes : bytes ? size : 0;
    self->at += size;
    at_end = !bytes;
    if (XML_Parse(self->parser, bytes, (int)size, at_end) != XML_STATUS_OK && !self->at_appended) {
      refuse_markup(self, at_end);
    } else if (close && self->tag_end == self->at && self->open && self->open->array &&
               !self->open->child && !self->open->array->appended) {
      pass_content(self, self->open->array);
    }
    (void)cop_progress_add(&progress, self->at - before);
  }
}

/* A limited load might never reach the place where the file was cut. */
static void check_tail(scanner *self, int64_t start) {
  static const char tag[] = "</AppendedData";
  const int64_t size = self->size - start < TAIL ? self->size - start : TAIL;
  const uint8_t *tail =
      cop_worker_view(&self->catalog->worker, self->path, self->size - size, size, 0);
  for (int64_t at = size - (int64_t)strlen(tag); tail && at >= 0; --at) {
    if (memcmp(tail + at, tag, strlen(tag)) == 0) {
      return;
    }
  }
  cop_fail(self->context, COP_BAD_INPUT, "It is truncated: it ends inside <AppendedData>.");
}

static int by_start(const void *a, const void *b) {
  const int64_t first = (*(cop_xml_array *const *)a)->start;
  const int64_t second = (*(cop_xml_array *const *)b)->start;
  return (first > second) - (first < second);
}

/* Each array ends where the next starts, so that no byte is counted twice. */
static void place_appended(scanner *self, int64_t start, cop_xml_form form) {
  cop_xml_array **arrays = NULL;
  int64_t count = 0;
  int64_t capacity = 0;
  for (cop_blob *blob = self->catalog->blobs; blob != self->older_blobs; blob = blob->next) {
    cop_xml_array *array = (cop_xml_array *)blob;
    if (array->appended && array->start >= 0) {
      array->start = start < 0 ? -1 : start + array->start;
      array->form = form;
      if (cop_reserve(self->context, &arrays, &capacity, count + 1, sizeof(void *))) {
        arrays[count++] = array;
      }
    }
  }
  if (arrays) {
    qsort(arrays, count, sizeof(void *), by_start);
  }
  for (int64_t a = 0; arrays && a < count; ++a) {
    const bool next = a + 1 < count && arrays[a + 1]->start < self->size;
    arrays[a]->end = next ? arrays[a + 1]->start : self->size;
  }
  free(arrays);
}

static void find_appended(scanner *self) {
  const char *encoding = cop_element_text(self->open, "encoding");
  const bool raw = encoding && strcmp(encoding, "raw") == 0;
  int64_t start = self->tag_end;
  put_in_order(self->root);
  if (self->is_wide) {
    cop_fail(self->context, COP_BAD_INPUT, "It has appended data, so it cannot be in UTF-16.");
  } else if (!raw && encoding && strcmp(encoding, "base64") != 0) {
    cop_fail(self->context, COP_BAD_INPUT, "<AppendedData> has the unknown encoding \"%.80s\".",
             encoding);
  }
  const bool marked = skip_space(self, &start) == '_';
  check_tail(self, start);
  place_appended(self, marked ? start + 1 : -1, raw ? COP_XML_RAW : COP_XML_BASE64);
}

/* An editor that changes the encoding leaves the declaration as it was, so a mark overrules it. */
static const char *marked_encoding(scanner *self) {
  int64_t size = 0;
  const char *start = bytes_at(self, 0, &size);
  if (!start || size < 3) {
    return NULL;
  }
  self->is_wide = !start[0] || !start[1] || memcmp(start, "\xff\xfe", 2) == 0 ||
                  memcmp(start, "\xfe\xff", 2) == 0;
  return self->is_wide ? "UTF-16" : memcmp(start, "\xef\xbb\xbf", 3) == 0 ? "UTF-8" : NULL;
}

const cop_element *cop_xml_read_document(cop_catalog *catalog, const char *path, cop_arena *arena) {
  const cop_file *file = cop_worker_open(&catalog->worker, path);
  if (!file) {
    return NULL;
  }
  scanner self = {.catalog = catalog,
                  .context = catalog->worker.context,
                  .path = path,
                  .size = file->size,
                  .arena = arena,
                  .ahead = FIRST_READ,
                  .older_blobs = catalog->blobs};
  self.parser = XML_ParserCreate(marked_encoding(&self));
  if (!self.parser) {
    cop_fail(self.context, COP_NO_MEMORY, "Out of memory.");
    return NULL;
  }
  XML_SetUserData(self.parser, &self);
  XML_SetElementHandler(self.parser, start_element, end_element);
  XML_SetCharacterDataHandler(self.parser, add_text);
  XML_SetEntityDeclHandler(self.parser, refuse_entity);
  XML_SetUnknownEncodingHandler(self.parser, map_code_page, self.context);
  read_markup(&self);
  XML_ParserFree(self.parser);
  if (self.at_appended && cop_ok(self.context)) {
    find_appended(&self);
  } else {
    place_appended(&self, -1, COP_XML_RAW);
  }
  return cop_ok(self.context) ? self.root : NULL;
}
