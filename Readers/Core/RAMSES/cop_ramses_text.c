#include "RAMSES/cop_ramses_text.h"

#include "Common/cop_file.h"
#include "Grid/cop_memory.h"

#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\f\v\x1a"
#define DIGITS "0123456789"

enum { LARGEST_TEXT = 64 << 20, LONGEST_NUMBER = 80 };

/* These files start with an ASCII character, so its zero bytes tell as much as a mark does. */
static const char *encoding_of(const uint8_t *bytes, int64_t size) {
  if (size < 4) {
    return "UTF-8";
  }
  if (bytes[0] == 0 && bytes[1] == 0) {
    return "UTF-32BE";
  }
  if (bytes[1] == 0 || (bytes[0] == 0xff && bytes[1] == 0xfe)) {
    return bytes[2] == 0 && bytes[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  }
  return bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff) ? "UTF-16BE" : "UTF-8";
}

static char *decode(cop_context *context, const char *path, char *bytes, size_t size) {
  size_t room = 2 * size;
  char *text = cop_alloc(context, (int64_t)room + 1, 1);
  if (!text) {
    return NULL;
  }
  char *end = text;
  iconv_t converter = iconv_open("UTF-8", encoding_of((const uint8_t *)bytes, (int64_t)size));
  const bool opened = (intptr_t)converter != -1;
  const bool converted = opened && iconv(converter, &bytes, &size, &end, &room) != (size_t)-1;
  if (opened) {
    iconv_close(converter);
  }
  *end = '\0';
  if (!converted || text + strlen(text) != end) {
    int line = 1;
    for (const char *at = text; (at = strchr(at, '\n')); ++at) {
      ++line;
    }
    cop_file_refuse(context, path, "Line %d is not text in UTF-8 or UTF-16.", line);
  }
  return text;
}

bool cop_lines_load(cop_context *context, const char *path, int64_t *bytes_read, cop_lines *lines) {
  *lines = (cop_lines){0};
  cop_file file;
  if (cop_file_open(context, path, bytes_read, &file) && file.size > LARGEST_TEXT) {
    cop_file_refuse(context, path, "It is too large to be a text file of RAMSES.");
  }
  char *bytes = cop_alloc(context, file.size, 1);
  if (bytes && cop_file_read(context, &file, 0, file.size, bytes)) {
    lines->text = lines->next = decode(context, path, bytes, file.size);
  }
  while (lines->next && strncmp(lines->next, "\xef\xbb\xbf", 3) == 0) {
    lines->next += 3;
  }
  for (char *at = lines->next; at && (at = strstr(at, "\xc2\xa0"));) {
    at[0] = at[1] = ' '; /* a no-break space */
  }
  free(bytes);
  cop_file_close(&file);
  return cop_ok(context);
}

char *cop_trim(char *text) {
  text += strspn(text, BLANKS);
  for (size_t end = strlen(text); end > 0 && strchr(BLANKS, text[end - 1]); --end) {
    text[end - 1] = '\0';
  }
  return text;
}

char *cop_lines_next(cop_lines *lines) {
  while (lines->next && *lines->next) {
    char *line = lines->next;
    char *end = line + strcspn(line, "\r\n");
    lines->next = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    lines->number += 1;
    *end = '\0';
    line = cop_trim(line);
    if (*line && *line != '#' && *line != '!') {
      return line;
    }
  }
  return NULL;
}

bool cop_fortran_number(char **text, double *value) {
  char *start = *text + strspn(*text, BLANKS);
  const size_t sign = *start == '+' || *start == '-';
  const size_t whole = strspn(start + sign, DIGITS);
  char *fraction = start + sign + whole + (start[sign + whole] == '.');
  const size_t decimals = strspn(fraction, DIGITS);
  char *end = fraction + decimals;
  long exponent = 0;
  /* An exponent of three digits takes the place of its letter. */
  if (*end && strchr("EeDd+-", *end)) {
    char *digits = end + (*end != '+' && *end != '-');
    exponent = strtol(digits, &end, 10);
    if (end == digits || exponent < -9999 || exponent > 9999) {
      return false;
    }
  }
  if (whole + decimals == 0 || whole + decimals > LONGEST_NUMBER) {
    return false;
  }
  /* Without a decimal point, strtod reads the same in every locale. */
  char plain[LONGEST_NUMBER + 32];
  (void)snprintf(plain, sizeof plain, "%.*s%.*se%ld", (int)(sign + whole), start, (int)decimals,
                 fraction, exponent - (long)decimals);
  *value = strtod(plain, NULL);
  *text = end;
  return isfinite(*value);
}
