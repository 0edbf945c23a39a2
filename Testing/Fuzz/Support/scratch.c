#include "fuzz.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[PATH_MAX / 2];

static void remove_folder(void) {
  DIR *listing = opendir(folder);
  for (const struct dirent *entry; listing && (entry = readdir(listing));) {
    (void)unlink(fuzz_path(entry->d_name));
  }
  if (listing) {
    closedir(listing);
  }
  (void)rmdir(folder);
}

const char *fuzz_path(const char *name) {
  static char path[PATH_MAX];
  if (!*folder) {
    const char *parent = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/coppice-fuzz-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(folder) || atexit(remove_folder) != 0) {
      abort();
    }
  }
  (void)snprintf(path, sizeof path, "%s/%s", folder, name);
  return path;
}

const char *fuzz_write(const char *name, const void *data, size_t size) {
  const char *path = fuzz_path(name);
  (void)unlink(path); /* some file systems flush a file that is truncated and written again */
  FILE *file = fopen(path, "wb");
  if (!file || (size > 0 && fwrite(data, 1, size, file) != size) || fclose(file) != 0) {
    abort();
  }
  return path;
}

uint8_t *fuzz_slurp(const char *path, size_t *size) {
  struct stat facts;
  FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
  if (!file) {
    return NULL;
  }
  uint8_t *data = malloc(facts.st_size + 1);
  *size = data ? fread(data, 1, facts.st_size, file) : 0;
  (void)fclose(file);
  return data;
}
