#include "Writer/cop_write_formats.h"

#include "Grid/cop_memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The bytes of the UTF-8 character at `text`; 0 unless XML allows it. */
static int character_size(const uint8_t *text) {
  static const uint32_t lowest[] = {0, 0x20, 0x80, 0x800, 0x10000};
  const int size = *text < 0x80 ? 1 : *text < 0xc0 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
  uint32_t code = size == 1 ? *text : *text & 0xffU >> size;
  for (int i = 1; i < size; ++i) {
    if ((text[i] & 0xc0) != 0x80) {
      return 0;
    }
    code = code << 6 | (text[i] & 0x3f);
  }
  const bool allowed = code >= lowest[size] && code <= 0x10ffff &&
                       (code < 0xd800 || code > 0xdfff) && code != 0xfffe && code != 0xffff;
  return allowed || (size == 1 && strchr("\t\n\r", *text)) ? size : 0;
}

static void mend_characters(char *name, bool for_hdf) {
  for (char *at = name; at && *at;) {
    const int size = for_hdf ? *at != '/' && strcmp(name, ".") != 0 : character_size((uint8_t *)at);
    if (size == 0) {
      *at = '_';
    }
    at += size > 0 ? size : 1;
  }
}

static void follow(cop_context *context, char **reference, const char *old, const char *name) {
  if (*reference && strcmp(*reference, old) == 0) {
    free(*reference);
    *reference = cop_text_copy(context, name);
  }
}

static void mend_column(cop_context *context, cop_dataset *about, const cop_columns *columns,
                        cop_column *column, bool for_hdf) {
  for (int c = 0; column->component_names && c < column->components; ++c) {
    mend_characters(column->component_names[c], false);
  }
  size_t length = strlen(column->name);
  char *name = cop_alloc_zeroed(context, (int64_t)length + columns->count + 2, 1);
  if (!name) {
    return;
  }
  mend_characters(memcpy(name, column->name, length), for_hdf);
  for (const cop_column *found; (found = cop_columns_find(columns, name)) != column || !*name;) {
    if (*name && !found) {
      break;
    }
    name[length++] = '_';
  }
  if (strcmp(name, column->name) != 0) {
    cop_dataset_warn(context, about,
                     "An array is written as '%s': the format cannot hold its name.", name);
  }
  if (columns == &about->cells) {
    follow(context, &about->interface_normals, column->name, name);
    follow(context, &about->interface_intercepts, column->name, name);
    for (int a = 0; a < COP_ATTRIBUTES; ++a) {
      follow(context, &about->attributes[a], column->name, name);
    }
  }
  free(column->name);
  column->name = name;
}

void cop_write_mend_names(cop_context *context, cop_dataset *about, bool for_hdf) {
  for (int64_t c = 0; c < about->cells.count; ++c) {
    mend_column(context, about, &about->cells, &about->cells.items[c], for_hdf);
  }
  for (int64_t c = 0; c < about->fields.count; ++c) {
    mend_column(context, about, &about->fields, &about->fields.items[c], for_hdf);
  }
}
