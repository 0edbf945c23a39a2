/* What a fuzz target defines. */
#ifndef FUZZ_H
#define FUZZ_H

#include "scratch_folder.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Tries one input, and returns 0. It aborts if it finds a fault. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Whether the reader took the last input. */
extern bool fuzz_accepted;

typedef void (*fuzz_seed_fn)(const void *data, size_t size);

/* Hands `add` valid inputs. The files in Seeds/<name>/ are seeds too. */
void fuzz_make_seeds(fuzz_seed_fn add);

#endif
