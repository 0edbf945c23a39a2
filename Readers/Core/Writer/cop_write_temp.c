#include "Writer/cop_write_temp.h"

#include "Common/cop_dataset.h"
#include "Grid/cop_collective.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_ATTEMPTS = 10000 };

bool cop_temp_refuse(cop_context *context, int error) {
  char cause[128] = "";
  (void)strerror_r(error, cause, sizeof cause);
  cop_fail(context, COP_IO_ERROR, "%s.", cause);
  return false;
}

/* A rename would replace anything, so refuse what an ordinary write would not overwrite. */
static bool may_replace(cop_context *context, const char *path, const struct stat *facts) {
  if (!S_ISREG(facts->st_mode)) {
    cop_fail(context, COP_IO_ERROR, "It is %s.",
             S_ISDIR(facts->st_mode) ? "a folder" : "not a regular file");
  } else if (access(path, W_OK) != 0) {
    cop_temp_refuse(context, errno);
  }
  return cop_ok(context);
}

static void adopt(cop_context *context, const char *path, int descriptor, cop_temp *temp) {
  temp->descriptor = descriptor;
  temp->path = cop_text_copy(context, path);
  if (!temp->path) {
    close(descriptor);
  }
}

static void create(cop_context *context, const char *destination, cop_temp *temp) {
  char target[PATH_MAX];
  destination = realpath(destination, target) ? target : destination;
  struct stat old;
  const bool exists = stat(destination, &old) == 0;
  if ((exists && !may_replace(context, destination, &old)) ||
      !(temp->destination = cop_text_copy(context, destination))) {
    return;
  }
  const char *slash = strrchr(destination, '/');
  char path[PATH_MAX + 64];
  int descriptor = -1;
  errno = EEXIST;
  for (int attempt = 0; descriptor < 0 && errno == EEXIST && attempt < MOST_ATTEMPTS; ++attempt) {
    (void)snprintf(path, sizeof path, "%.*s.coppice-%d-%d.tmp",
                   slash ? (int)(slash + 1 - destination) : 0, destination, (int)getpid(), attempt);
    descriptor = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  }
  if (descriptor < 0) {
    cop_temp_refuse(context, errno);
    return;
  }
  if (exists) {
    (void)fchmod(descriptor, old.st_mode & 0777);
  }
  adopt(context, realpath(path, target) ? target : path, descriptor, temp);
}

bool cop_temp_open(cop_context *context, const char *destination, bool all_ranks, cop_temp *temp) {
  *temp = (cop_temp){0};
  if (cop_rank(context) == 0 && cop_ok(context)) {
    create(context, destination, temp);
  }
  cop_letter name = {0};
  if (all_ranks && temp->path) {
    (void)cop_letter_write(context, &name, temp->path, (int64_t)strlen(temp->path) + 1);
  }
  if (all_ranks && cop_share_first(context, &name) && cop_rank(context) != 0) {
    const int descriptor = open(name.data, O_WRONLY | O_CLOEXEC);
    if (descriptor >= 0) {
      adopt(context, name.data, descriptor, temp);
    } else if (errno == ENOENT) {
      cop_fail(context, COP_IO_ERROR, "Its folder is not on a file system that all ranks share.");
    } else {
      cop_temp_refuse(context, errno);
    }
  }
  free(name.data);
  return cop_ok(context);
}

bool cop_temp_write(cop_context *context, const cop_temp *temp, int64_t offset, const void *data,
                    int64_t size) {
  for (int64_t done = 0; done < size && cop_ok(context);) {
    const ssize_t put =
        pwrite(temp->descriptor, (const char *)data + done, size - done, offset + done);
    if (put == 0 || (put < 0 && errno != EINTR)) {
      cop_temp_refuse(context, put == 0 ? ENOSPC : errno);
    }
    done += put > 0 ? put : 0;
  }
  return cop_ok(context);
}

bool cop_temp_finish(cop_context *context, cop_temp *temp) {
  /* A network file system tells of a full disk only when the file is closed. */
  if (temp->path && close(temp->descriptor) != 0) {
    cop_temp_refuse(context, errno);
  }
  const bool whole = cop_agree(context);
  if (temp->path && temp->destination) {
    if (whole && rename(temp->path, temp->destination) != 0) {
      cop_temp_refuse(context, errno);
    }
    if (!cop_ok(context)) {
      (void)unlink(temp->path);
    }
  }
  free(temp->path);
  free(temp->destination);
  *temp = (cop_temp){0};
  return cop_agree(context);
}
