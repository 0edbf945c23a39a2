/* A folder for a test's files. It is removed at exit. */
#ifndef SCRATCH_FOLDER_H
#define SCRATCH_FOLDER_H

#include <stddef.h>

/* Removes the last one, and makes a new one the working directory. */
void scratch_enter(void);

/* The path of a file in it, from anywhere. It is valid until the next call. */
const char *scratch_path(const char *name);

/* Both return `name`. */
const char *scratch_write(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);

/* A whole file and a zero byte after it; the caller frees them. */
char *scratch_read(const char *name, size_t *size);

int scratch_count_files(void);

#endif
