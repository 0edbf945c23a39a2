/* The lines and numbers of RAMSES's text files, however an editor has saved them. */
#ifndef COP_RAMSES_TEXT_H
#define COP_RAMSES_TEXT_H

#include "Grid/cop_context.h"

typedef struct cop_lines {
  char *text; /* UTF-8; the caller frees it */
  char *next;
  int number; /* of the last line given */
} cop_lines;

/* Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. */
bool cop_lines_load(cop_context *context, const char *path, int64_t *bytes_read, cop_lines *lines);

/* The next line that is neither blank nor a comment, trimmed; NULL at the end. */
char *cop_lines_next(cop_lines *lines);

/* Cuts blanks off both ends, in place. */
char *cop_trim(char *text);

/* Parses a number as Fortran prints it, in any locale, and moves `*text` past it. */
bool cop_fortran_number(char **text, double *value);

#endif
