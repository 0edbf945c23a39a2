#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for nftw */
#include "scratch_folder.h"

#include "fixture.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[PATH_MAX];

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
  (void)facts, (void)kind, (void)place;
  return remove(path);
}

static void leave(void) {
  if (chdir("/") != 0 || nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0) {
    perror(folder);
  }
}

void scratch_enter(void) {
  if (*folder) {
    leave();
  } else if (atexit(leave) != 0) {
    abort();
  }
  const char *parent = getenv("TMPDIR");
  (void)snprintf(folder, sizeof folder, "%s/coppice é XXXXXX", parent ? parent : "/tmp");
  if (!mkdtemp(folder) || chdir(folder) != 0) {
    abort();
  }
}

void scratch_write(const char *name, const void *bytes, size_t size) {
  (void)unlink(name);
  FILE *file = fopen(name, "wb");
  if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
    abort();
  }
}

char *scratch_read(const char *name, size_t *size) {
  struct stat facts;
  FILE *file = fopen(name, "rb");
  if (!file || stat(name, &facts) != 0) {
    abort();
  }
  char *bytes = fixture_alloc(facts.st_size + 1, 1);
  *size = fread(bytes, 1, facts.st_size, file);
  (void)fclose(file);
  return bytes;
}

int scratch_count_files(void) {
  int count = -2;
  DIR *listing = opendir(".");
  while (listing && readdir(listing)) {
    ++count;
  }
  if (listing) {
    closedir(listing);
  }
  return count;
}
