/* A folder for a test's files, which is the working directory while it exists. */
#ifndef SCRATCH_FOLDER_H
#define SCRATCH_FOLDER_H

#include <stddef.h>

/* Leaves and removes the last one, and enters a new one. The last is removed at exit. */
void scratch_enter(void);

void scratch_write(const char *name, const void *bytes, size_t size);

/* A whole file and a zero byte after it; the caller frees them. */
char *scratch_read(const char *name, size_t *size);

int scratch_count_files(void);

#endif
