/* Arrays in the format "ascii". A string is the numbers of its bytes, and then a 0. */
#include "XML/cop_xml_array.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"
#include "Grid/cop_values.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { PIECE = 256 << 10, LONGEST_NUMBER = 512, MOST_DIGITS = 19, EXACT_POWERS = 23 };

static bool is_digit(int c) {
  return c >= '0' && c <= '9';
}

/* Digits with at most one point, such that one division gives the nearest double (Clinger 1990). */
static bool parse_short_real(const char *at, const char *end, double *value) {
  static const double powers[EXACT_POWERS] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const bool negative = *at == '-';
  const char *point = NULL;
  uint64_t mantissa = 0;
  int digits = 0;
  for (at += negative; at < end && digits < MOST_DIGITS; ++at) {
    if (is_digit(*at)) {
      mantissa = 10 * mantissa + (*at - '0');
      ++digits;
    } else if (*at == '.' && !point) {
      point = at;
    } else {
      return false;
    }
  }
  if (at < end || digits == 0 || mantissa >> 53) {
    return false;
  }
  *value = (negative ? -(double)mantissa : (double)mantissa) / powers[point ? end - point - 1 : 0];
  return true;
}

/* Such a double would be rounded twice on its way to a float. */
static bool is_between_floats(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return (bits & 0x1fffffff) == 0x10000000;
}

static bool parse_real(const char *at, const char *end, cop_type type, void *values, int64_t i) {
  double value = 0;
  if (!parse_short_real(at, end, &value) || (type == COP_FLOAT32 && is_between_floats(value))) {
    char word[LONGEST_NUMBER + 1];
    char *stop = NULL;
    memcpy(word, at, end - at);
    word[end - at] = '\0';
    value = type == COP_FLOAT32 ? strtof(word, &stop) : strtod(word, &stop);
    if (stop != word + (end - at)) {
      return false;
    }
  }
  cop_value_set(type, values, i, value);
  return true;
}

static bool parse_integer(const char *at, const char *end, cop_wide *value) {
  const bool negative = *at == '-';
  at += negative || *at == '+';
  const bool has_digits = at < end;
  for (*value = 0; at < end && is_digit(*at) && *value <= UINT64_MAX; ++at) {
    *value = 10 * *value + (*at - '0');
  }
  *value = negative ? -*value : *value;
  return has_digits && at == end;
}

/* The blob has room for the value. */
static bool add_value(cop_blob *blob, const char *at, const char *end) {
  const int64_t i = blob->count++;
  if (cop_type_is_real(blob->type)) {
    return parse_real(at, end, blob->type, blob->memory, i);
  }
  cop_wide value = 0;
  if (!parse_integer(at, end, &value)) {
    return false;
  }
  if (blob->kind == COP_BITS) {
    blob->memory[i / 8] = (i % 8 ? blob->memory[i / 8] : 0) | (value == 1) << (7 - i % 8);
    return value == 0 || value == 1;
  }
  /* Whether a char is signed depends on the machine that wrote it. */
  value += blob->kind == COP_STRINGS && value < 0 ? 256 : 0;
  return cop_integer_set(blob->type, blob->memory, i, value);
}

/* Returns the bytes used. Unless the text is the last, its last word may go on, and is left. */
static int64_t add_values(cop_context *context, cop_blob *blob, const char *text, int64_t size,
                          bool is_last) {
  const char *end = text + size;
  for (const char *at = text; at < end; ++at) {
    const char *word = at;
    while (at < end && !cop_xml_is_space(*at)) {
      ++at;
    }
    if (at == end && !is_last && at - word <= LONGEST_NUMBER) {
      return word - text;
    }
    if (at > word && (at - word > LONGEST_NUMBER || !add_value(blob, word, at))) {
      cop_blob_refuse(context, blob, "has \"%.*s\", which is not a value of its type%s.",
                      at - word < 40 ? (int)(at - word) : 40, word,
                      memchr(word, ',', at - word)
                          ? "; values need spaces between them, and a decimal point"
                          : "");
      break;
    }
    if (at == end) {
      break;
    }
  }
  return size;
}

void cop_xml_array_parse(cop_worker *worker, cop_xml_array *array) {
  cop_context *context = worker->context;
  cop_blob *blob = &array->blob;
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) {
    cop_fail(context, COP_NO_MEMORY, "Out of memory.");
    return;
  }
  const locale_t users = uselocale(plain);
  const size_t width = cop_type_size(blob->type);
  int64_t capacity = 0;
  blob->count = 0;
  cop_poller poller = {.context = context};
  for (int64_t at = array->start; at < array->end && cop_ok(context);) {
    const int64_t size = array->end - at < PIECE ? array->end - at : PIECE;
    const uint8_t *text = cop_xml_array_view(worker, array, at, size);
    const int64_t most = blob->count + size / 2 + 1;
    if (text && cop_poll(&poller, size) &&
        cop_reserve(context, &blob->memory, &capacity,
                    blob->kind == COP_BITS ? cop_bits_bytes(most) : most, width)) {
      at += add_values(context, blob, (const char *)text, size, at + size == array->end);
    }
  }
  blob->size = blob->kind == COP_BITS ? cop_bits_bytes(blob->count) : blob->count * (int64_t)width;
  (void)uselocale(users);
  freelocale(plain);
}
