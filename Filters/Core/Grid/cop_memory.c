#include "Grid/cop_memory.h"

#include "Grid/cop_poll.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, ALIGNMENT = 16, FIRST_CHUNK = 64 << 10 };

static void *refuse(cop_context *context, double bytes) {
  cop_fail(context, COP_NO_MEMORY, "Out of memory: %.0f MiB more are needed.", bytes / (1 << 20));
  return NULL;
}

bool cop_memory_fits(cop_context *context, double bytes) {
  if (bytes >= HUGE_PAGE &&
      bytes > (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE)) {
    refuse(context, bytes);
  }
  return cop_ok(context);
}

/* The size of a block, or 0 after a failure. */
static size_t block_size(cop_context *context, int64_t count, size_t item_size) {
  if (count < 0) {
    cop_fail(context, COP_BAD_INPUT, "A size is negative.");
  }
  if ((double)count * (double)item_size > 8 * HUGE_PAGE) {
    (void)cop_poll_now(context); /* a long stage is about to begin */
  }
  if (!cop_memory_fits(context, (double)count * (double)item_size)) {
    return 0;
  }
  return count > 0 && item_size > 0 ? (size_t)count * item_size : 1;
}

/* Filling fresh memory is mostly page faults, and huge pages take 512 times fewer. The advice
 * covers the block's whole mapping, since realloc would have to copy one that it had split. */
static void prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes >= HUGE_PAGE) {
    const size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - before, before + bytes, MADV_HUGEPAGE);
  }
#else
  (void)block;
  (void)bytes;
#endif
}

void *cop_alloc(cop_context *context, int64_t count, size_t item_size) {
  const size_t bytes = block_size(context, count, item_size);
  void *block = NULL;
  if (bytes == 0) {
    return NULL;
  }
  if (posix_memalign(&block, bytes >= HUGE_PAGE ? HUGE_PAGE : ALIGNMENT, bytes) != 0) {
    return refuse(context, (double)bytes);
  }
  prefer_huge_pages(block, bytes);
  return block;
}

void *cop_alloc_zeroed(cop_context *context, int64_t count, size_t item_size) {
  const size_t bytes = block_size(context, count, item_size);
  if (bytes == 0) {
    return NULL;
  }
  void *block = calloc(bytes, 1);
  if (!block) {
    return refuse(context, (double)bytes);
  }
  prefer_huge_pages(block, bytes);
  return block;
}

void *cop_duplicate(cop_context *context, const void *items, int64_t count, size_t item_size) {
  void *copy = cop_alloc(context, count, item_size);
  if (copy && count > 0) {
    memcpy(copy, items, (size_t)count * item_size);
  }
  return copy;
}

bool cop_reserve(cop_context *context, void *items, int64_t *capacity, int64_t needed,
                 size_t item_size) {
  if (needed <= *capacity) {
    return true;
  }
  const int64_t roomy = *capacity + *capacity / 2 + 16;
  const int64_t count = needed > roomy ? needed : roomy;
  const size_t bytes = block_size(context, count, item_size);
  if (bytes == 0) {
    return false;
  }
  void *block = NULL;
  memcpy(&block, items, sizeof block);
  block = realloc(block, bytes);
  if (!block) {
    refuse(context, (double)bytes);
    return false;
  }
  prefer_huge_pages(block, bytes);
  memcpy(items, &block, sizeof block);
  *capacity = count;
  return true;
}

void cop_copy(cop_context *context, void *to, const void *from, size_t bytes) {
#pragma omp parallel for schedule(dynamic) num_threads(cop_threads(context)) if (bytes > HUGE_PAGE)
  for (size_t at = 0; at < bytes; at += HUGE_PAGE) {
    if (bytes > 8 * (size_t)HUGE_PAGE && !cop_poll_now(context)) {
      continue;
    }
    memcpy((char *)to + at, (const char *)from + at,
           bytes - at < HUGE_PAGE ? bytes - at : HUGE_PAGE);
  }
}

/* Each chunk starts with a pointer to the one before it. */
void *cop_arena_alloc(cop_context *context, cop_arena *arena, size_t bytes) {
  bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (!arena->chunk || bytes > arena->size - arena->used) {
    const size_t usual = arena->chunk ? 2 * (size_t)HUGE_PAGE : FIRST_CHUNK;
    const size_t size = bytes + ALIGNMENT > usual ? bytes + ALIGNMENT : usual;
    void **chunk = cop_alloc(context, 1, size);
    if (!chunk) {
      return NULL;
    }
    *chunk = arena->chunk;
    *arena = (cop_arena){.chunk = chunk, .used = ALIGNMENT, .size = size};
  }
  arena->used += bytes;
  return (char *)arena->chunk + arena->used - bytes;
}

void cop_arena_free(cop_arena *arena) {
  while (arena->chunk) {
    void **chunk = arena->chunk;
    arena->chunk = *chunk;
    free(chunk);
  }
}
