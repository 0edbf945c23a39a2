/* What a fuzz target defines, and what it may use. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* Tries one input, and returns 0. It aborts if it finds a fault. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef void (*fuzz_seed_fn)(const void *data, size_t size);

/* Hands `add` valid inputs. The files in Seeds/<name>/ are seeds too. */
void fuzz_make_seeds(fuzz_seed_fn add);

/* The path of a file in a folder that is removed at exit. It is valid until the next call. */
const char *fuzz_path(const char *name);

/* Writes a file there, and returns its fuzz_path. */
const char *fuzz_write(const char *name, const void *data, size_t size);

/* A whole file, which the caller frees; NULL if it cannot be read. */
uint8_t *fuzz_slurp(const char *path, size_t *size);

#endif
