/* Records of a few words that start with a key, and sorting them. */
#ifndef COP_RECORDS_H
#define COP_RECORDS_H

#include "Grid/cop_bits.h"
#include "Grid/cop_collective.h"

COP_BEGIN_DECLS

typedef union cop_word {
  uint64_t bits;
  double value;
} cop_word;

typedef struct cop_records {
  cop_word *words;
  int64_t count;
  int width; /* words per record */
} cop_records;

/* Sorts by the bits of all words, so that the result does not depend on the order before. `spare`
 * has room for the records. Within a parallel region it hands large parts to idle threads. */
void cop_records_sort_with(cop_context *context, cop_records records, cop_word *spare);

bool cop_records_sort(cop_context *context, cop_records records);

/* Collective. Exchanges letters of records, and returns those received, sorted; none on failure.
 * The mail is left empty, and the caller frees the words. */
cop_records cop_records_receive(cop_context *context, cop_mail *mail, int width);

/* Bits that sort as the number does. */
COP_INLINE uint64_t cop_sort_key(double value) {
  const cop_word word = {.value = value + 0.0};
  return word.bits >> 63 ? ~word.bits : word.bits | UINT64_C(1) << 63;
}

/* How many of the sorted records have a key below `key`. */
COP_INLINE int64_t cop_records_before(cop_records records, uint64_t key) {
  int64_t low = 0;
  for (int64_t count = records.count; count > 0;) {
    const int64_t half = count / 2;
    const bool below = records.words[(low + half) * records.width].bits < key;
    low += below ? count - half : 0;
    count = half;
  }
  return low;
}

COP_INLINE cop_records cop_records_part(cop_records records, int64_t first, int64_t end) {
  return (cop_records){records.words + first * records.width, end - first, records.width};
}

COP_END_DECLS
#endif
