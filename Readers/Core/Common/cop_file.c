#include "Common/cop_file.h"

#include "Common/cop_dataset.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREFIX "Cannot read '"

/* A longer path loses its start, so that the message has room for the cause. */
enum { LONGEST_PATH = COP_MESSAGE_SIZE / 2 };

static bool fail_for(cop_context *context, cop_status status, const char *path, const char *cause) {
  const size_t length = strlen(path);
  const char *shown = length > LONGEST_PATH ? path + length - LONGEST_PATH : path;
  while ((*shown & 0xc0) == 0x80) {
    ++shown;
  }
  cop_fail(context, status, PREFIX "%s%s': %s", shown == path ? "" : "...", shown, cause);
  return false;
}

static bool fail_with_errno(cop_context *context, const char *path) {
  char cause[128] = "";
  (void)strerror_r(errno, cause, sizeof cause);
  return fail_for(context, COP_IO_ERROR, path, cause);
}

bool cop_file_open(cop_context *context, const char *path, int64_t *bytes_read, cop_file *file) {
  *file = (cop_file){0};
  if (!cop_ok(context)) {
    return false;
  }
  /* Opening a pipe must not wait for a writer. */
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) {
    return fail_with_errno(context, path);
  }
  struct stat facts;
  if (fstat(descriptor, &facts) != 0) {
    fail_with_errno(context, path);
  } else if (!S_ISREG(facts.st_mode)) {
    cop_file_refuse(context, path, "It is %s.",
                    S_ISDIR(facts.st_mode) ? "a folder" : "not a regular file");
  } else {
    *file = (cop_file){cop_text_copy(context, path), descriptor, facts.st_size, bytes_read};
  }
  if (!file->path) {
    close(descriptor);
  }
  return file->path != NULL;
}

void cop_file_close(cop_file *file) {
  if (file->path) {
    close(file->descriptor);
    free(file->path);
  }
  *file = (cop_file){0};
}

bool cop_file_has(cop_context *context, const cop_file *file, int64_t offset, int64_t size) {
  if (offset < 0 || size < 0 || offset > file->size || size > file->size - offset) {
    cop_file_refuse(context, file->path ? file->path : "",
                    "It is truncated or damaged: it has %" PRId64 " bytes, but %" PRId64
                    " are expected at byte %" PRId64 ".",
                    file->size, size, offset);
  }
  return cop_ok(context);
}

bool cop_file_read(cop_context *context, const cop_file *file, int64_t offset, int64_t size,
                   void *into) {
  if (!cop_file_has(context, file, offset, size)) {
    return false;
  }
  for (int64_t done = 0; done < size;) {
    const ssize_t got = pread(file->descriptor, (char *)into + done, size - done, offset + done);
    if (got == 0) {
      return cop_file_refuse(context, file->path, "It was truncated while it was being read.");
    }
    if (got < 0 && errno != EINTR) {
      return fail_with_errno(context, file->path);
    }
    done += got > 0 ? got : 0;
  }
  if (file->bytes_read) {
    __atomic_fetch_add(file->bytes_read, size, __ATOMIC_RELAXED);
  }
  return true;
}

bool cop_file_refuse(cop_context *context, const char *path, const char *format, ...) {
  char cause[COP_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  return fail_for(context, COP_BAD_INPUT, path, cause);
}

cop_status cop_file_blame(cop_context *context, const char *path) {
  const cop_status status = context->status;
  if (status != COP_OK && status != COP_CANCELLED &&
      strncmp(context->message, PREFIX, strlen(PREFIX)) != 0) {
    char cause[COP_MESSAGE_SIZE];
    memcpy(cause, context->message, sizeof cause);
    context->status = COP_OK;
    fail_for(context, status, path, cause);
  }
  return status;
}

void cop_swap_bytes(void *values, int64_t size, size_t width) {
  uint8_t *bytes = values;
  for (int64_t at = 0; at + (int64_t)width <= size; at += (int64_t)width) {
    for (size_t low = 0, high = width - 1; low < high; ++low, --high) {
      const uint8_t kept = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = kept;
    }
  }
}
