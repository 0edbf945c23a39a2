#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for nftw */
#include "scratch_folder.h"

#include "fixture.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[PATH_MAX / 2];

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
  (void)facts, (void)kind, (void)place;
  return remove(path);
}

static void leave(void) {
  if (chdir("/") != 0 || nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0) {
    perror(folder);
  }
}

static void renew(void) {
  if (*folder) {
    leave();
  } else if (atexit(leave) != 0) {
    abort();
  }
  const char *parent = getenv("TMPDIR");
  (void)snprintf(folder, sizeof folder, "%s/coppice é XXXXXX", parent ? parent : "/tmp");
  if (!mkdtemp(folder)) {
    abort();
  }
}

void scratch_enter(void) {
  renew();
  if (chdir(folder) != 0) {
    abort();
  }
}

const char *scratch_path(const char *name) {
  static char path[PATH_MAX];
  if (!*folder) {
    renew();
  }
  (void)snprintf(path, sizeof path, "%s/%s", folder, name);
  return path;
}

const char *scratch_write(const char *name, const void *bytes, size_t size) {
  (void)unlink(name); /* some file systems flush a file that is truncated and written again */
  FILE *file = fopen(name, "wb");
  if (!file || (size > 0 && fwrite(bytes, 1, size, file) != size) || fclose(file) != 0) {
    abort();
  }
  return name;
}

const char *scratch_text(const char *name, const char *text) {
  return scratch_write(name, text, strlen(text));
}

char *scratch_read(const char *name, size_t *size) {
  struct stat facts;
  FILE *file = fopen(name, "rb");
  if (!file || stat(name, &facts) != 0) {
    perror(name);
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
