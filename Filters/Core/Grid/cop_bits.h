/* Bit arrays in VTK's order: the most significant bit of a byte comes first. A run of bits held in
 * an integer has its first bit at the least significant end. */
#ifndef COP_BITS_H
#define COP_BITS_H

#include "Grid/cop_context.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

COP_BEGIN_DECLS

/* For hot loops that are specialised by inlining them with constant arguments. Instrumented
 * copies would take minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define COP_INLINE static inline
#else
#define COP_INLINE static inline __attribute__((always_inline))
#endif

COP_INLINE int64_t cop_bits_bytes(int64_t count) {
  return (count + 7) / 8;
}

/* A run of `count` ones, up to 31. */
COP_INLINE uint32_t cop_bits_ones(int count) {
  return (1U << count) - 1;
}

COP_INLINE int cop_bits_lowest(uint32_t run) {
  return __builtin_ctz(run);
}

/* Most runs are empty, and without a popcount instruction the count is a call. */
COP_INLINE int cop_bits_count(uint32_t run) {
  return run ? __builtin_popcount(run) : 0;
}

COP_INLINE bool cop_bit_get(const uint8_t *bits, int64_t at) {
  return (bits[at >> 3] >> (7 - (at & 7))) & 1;
}

COP_INLINE void cop_bit_set(uint8_t *bits, int64_t at) {
  bits[at >> 3] |= 0x80 >> (at & 7);
}

/* For an array that other threads write too. */
COP_INLINE void cop_bit_set_shared(uint8_t *bits, int64_t at) {
  __atomic_fetch_or(&bits[at >> 3], 0x80 >> (at & 7), __ATOMIC_RELAXED);
}

COP_INLINE uint64_t cop_bits_reverse_in_bytes(uint64_t word) {
  word = (word & 0x0f0f0f0f0f0f0f0fULL) << 4 | (word >> 4 & 0x0f0f0f0f0f0f0f0fULL);
  word = (word & 0x3333333333333333ULL) << 2 | (word >> 2 & 0x3333333333333333ULL);
  return (word & 0x5555555555555555ULL) << 1 | (word >> 1 & 0x5555555555555555ULL);
}

/* The `count` bits from `at`, up to 31. */
COP_INLINE uint32_t cop_bits_get_run(const uint8_t *bits, int64_t at, int count) {
  const uint8_t *bytes = bits + (at >> 3);
  const int shift = (int)(at & 7);
  uint64_t word = 0;
  for (int i = 0; 8 * i < shift + count; ++i) {
    word |= (uint64_t)bytes[i] << (8 * i);
  }
  return word ? (uint32_t)(cop_bits_reverse_in_bytes(word) >> shift) & cop_bits_ones(count) : 0;
}

/* A bit array that starts as a copy of `initial`, or as zeros if that is NULL. It is padded to
 * whole 64-bit words, as cop_bit_writer needs. */
uint8_t *cop_bits_new(cop_context *context, int64_t count, const uint8_t *initial);

/* One byte of 0 or 1 for each bit, and back. */
void cop_bits_unpack(const uint8_t *bits, int64_t count, uint8_t *bytes);
void cop_bits_pack(const uint8_t *bytes, int64_t count, uint8_t *bits);

/* How many of `count` bits from `first` are set. */
int64_t cop_bits_total(const uint8_t *bits, int64_t first, int64_t count);

/* Sets the bits from `to_bit` that are set among `count` from `from_bit`. */
void cop_bits_merge(uint8_t *to, int64_t to_bit, const uint8_t *from, int64_t from_bit,
                    int64_t count);

/* Sets bits in an array from cop_bits_new that other threads write too. It gathers neighbouring
 * runs so that a whole word costs one atomic operation. Flush it at the end. */
typedef struct cop_bit_writer {
  uint8_t *bits;
  int64_t word;
  uint64_t pending;
} cop_bit_writer;

COP_INLINE void cop_bit_writer_flush(cop_bit_writer *writer) {
  if (writer->pending) {
    uint64_t word = cop_bits_reverse_in_bytes(writer->pending);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    __atomic_fetch_or((uint64_t *)writer->bits + writer->word, word, __ATOMIC_RELAXED);
    writer->pending = 0;
  }
}

COP_INLINE void cop_bit_writer_set(cop_bit_writer *writer, int64_t at, uint32_t run) {
  if (at >> 6 != writer->word) {
    cop_bit_writer_flush(writer);
    writer->word = at >> 6;
  }
  writer->pending |= (uint64_t)run << (at & 63);
  const uint64_t spill = (uint64_t)run >> 1 >> (63 - (at & 63));
  if (spill) {
    cop_bit_writer_flush(writer);
    writer->word += 1;
    writer->pending = spill;
  }
}

/* A bit array that grows. Zero-initialise it, and free `bits`. */
typedef struct cop_bit_list {
  uint8_t *bits;
  int64_t count;
  int64_t capacity; /* in bytes */
} cop_bit_list;

/* Appends a run of up to 31 bits. */
bool cop_bit_list_add(cop_context *context, cop_bit_list *list, uint32_t run, int count);

COP_END_DECLS
#endif
