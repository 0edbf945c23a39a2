/* Runs a fuzz target without libFuzzer: on each seed, and on the same mutations of it every time.
 *
 *   fuzz_<name>                     that pass
 *   fuzz_<name> FILE...             those inputs alone
 *   fuzz_<name> --write-seeds DIR   a starting corpus for libFuzzer */
#include "fuzz.h"

#include "fixture.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MUTATIONS_PER_SEED = 150 };

static const char *corpus;
static int seed_count;

static size_t below(uint64_t *random, size_t limit) {
  return (size_t)(fixture_random(random) * (double)limit);
}

/* Returns the new size. Headers come first, so early bytes change most often. */
static size_t mutate(uint64_t *random, uint8_t *data, size_t size) {
  static const uint8_t extremes[] = {0, 1, 0x7f, 0x80, 0xff, '0', '9', '-', ' ', '"'};
  const size_t at = below(random, below(random, 2) ? size : below(random, size) + 1);
  const size_t length = 1 + below(random, size - at < 8 ? size - at : 8);
  switch (below(random, 8)) {
  case 0:
    return at;
  case 1:
    memmove(data + at, data + at + length, size - at - length);
    return size - length;
  case 2:
    memmove(data + at, data + below(random, size - length + 1), length);
    return size;
  case 3:
  case 4:
    memset(data + at, extremes[below(random, sizeof extremes)], length);
    return size;
  default:
    data[at] ^= 1 << below(random, 8);
    return size;
  }
}

static void try_seed(const void *seed, size_t size) {
  uint64_t random = size;
  uint8_t *data = fixture_alloc((int64_t)size + 1, 1);
  LLVMFuzzerTestOneInput(seed, size);
  if (!fuzz_accepted) {
    (void)fprintf(stderr, "Seed %d is refused, so its mutations would try little.\n", seed_count);
    exit(EXIT_FAILURE);
  }
  for (int run = 0; run < MUTATIONS_PER_SEED; ++run) {
    memcpy(data, seed, size);
    size_t left = size;
    for (int change = 0; change <= run % 3 && left > 0; ++change) {
      left = mutate(&random, data, left);
    }
    LLVMFuzzerTestOneInput(data, left);
  }
  free(data);
  ++seed_count;
}

static void write_seed(const void *seed, size_t size) {
  char path[PATH_MAX];
  (void)snprintf(path, sizeof path, "%s/seed-%d", corpus, seed_count++);
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(seed, 1, size, file) != size || fclose(file) != 0) {
    perror(path);
    exit(EXIT_FAILURE);
  }
}

static void try_once(const void *data, size_t size) {
  LLVMFuzzerTestOneInput(data, size);
  ++seed_count;
}

static void add_file(const char *path, fuzz_seed_fn add) {
  size_t size = 0;
  char *data = scratch_read(path, &size);
  add(data, size);
  free(data);
}

static void add_seeds(fuzz_seed_fn add) {
  fuzz_make_seeds(add);
  DIR *listing = opendir(SEED_FOLDER);
  for (const struct dirent *entry; listing && (entry = readdir(listing));) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", SEED_FOLDER, entry->d_name);
    if (entry->d_name[0] != '.') {
      add_file(path, add);
    }
  }
  if (listing) {
    closedir(listing);
  }
}

int main(int count, char **arguments) {
  if (count == 1) {
    add_seeds(try_seed);
  } else if (count == 3 && strcmp(arguments[1], "--write-seeds") == 0) {
    corpus = arguments[2];
    add_seeds(write_seed);
  } else {
    for (int a = 1; a < count; ++a) {
      add_file(arguments[a], try_once);
    }
  }
  printf("%d inputs\n", seed_count);
  return seed_count > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
