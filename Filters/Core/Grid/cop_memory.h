/* Allocation that records its failure in the context. Release every block with free(). */
#ifndef COP_MEMORY_H
#define COP_MEMORY_H

#include "Grid/cop_context.h"

COP_BEGIN_DECLS

/* Room for `count` items, which may be none. NULL means that the context has failed. */
void *cop_alloc(cop_context *context, int64_t count, size_t item_size);
void *cop_alloc_zeroed(cop_context *context, int64_t count, size_t item_size);

/* A copy of `count` items. */
void *cop_duplicate(cop_context *context, const void *items, int64_t count, size_t item_size);

/* Makes room for `needed` items in a growing array; `items` is the address of its pointer. On
 * failure the array stays as it was. */
bool cop_reserve(cop_context *context, void *items, int64_t *capacity, int64_t needed,
                 size_t item_size);

/* Fails if `bytes` exceed the machine's memory. With overcommit, malloc would agree and the
 * kernel would then kill the process. */
bool cop_memory_fits(cop_context *context, double bytes);

/* memcpy on all threads. A cancel leaves it unfinished. */
void cop_copy(cop_context *context, void *to, const void *from, size_t bytes);

/* Many blocks that are released together. Zero-initialise it; one thread uses it at a time. */
typedef struct cop_arena {
  void *chunk;
  size_t used;
  size_t size;
} cop_arena;

/* A block aligned for any of the core's types. */
void *cop_arena_alloc(cop_context *context, cop_arena *arena, size_t bytes);
void cop_arena_free(cop_arena *arena);

COP_END_DECLS
#endif
