#include "Grid/cop_bits.h"

#include "Grid/cop_memory.h"

#include <string.h>

uint8_t *cop_bits_new(cop_context *context, int64_t count, const uint8_t *initial) {
  uint8_t *bits = cop_alloc_zeroed(context, (count + 63) / 64, sizeof(uint64_t));
  if (bits && initial) {
    cop_copy(context, bits, initial, (size_t)cop_bits_bytes(count));
  }
  return bits;
}

void cop_bits_unpack(const uint8_t *bits, int64_t count, uint8_t *bytes) {
  for (int64_t i = 0; i < count; ++i) {
    bytes[i] = cop_bit_get(bits, i);
  }
}

void cop_bits_pack(const uint8_t *bytes, int64_t count, uint8_t *bits) {
  for (int64_t first = 0; first < count; first += 8) {
    unsigned byte = 0;
    for (int i = 0; i < 8 && first + i < count; ++i) {
      byte |= (unsigned)(bytes[first + i] != 0) << (7 - i);
    }
    bits[first / 8] = (uint8_t)byte;
  }
}

int64_t cop_bits_total(const uint8_t *bits, int64_t first, int64_t count) {
  int64_t total = 0;
  for (const int64_t end = first + count; first < end;) {
    if (first % 8 == 0 && end - first >= 64) {
      uint64_t word = 0;
      memcpy(&word, bits + first / 8, sizeof word);
      total += __builtin_popcountll(word);
      first += 64;
    } else {
      total += cop_bit_get(bits, first++);
    }
  }
  return total;
}

void cop_bits_merge(uint8_t *to, int64_t to_bit, const uint8_t *from, int64_t from_bit,
                    int64_t count) {
  for (const int64_t end = from_bit + count; from_bit < end;) {
    /* Whole bytes, for as long as the byte after each may be read too. */
    const int64_t bytes = to_bit % 8 == 0 ? (end - from_bit - 1) / 8 : 0;
    const uint8_t *source = from + from_bit / 8;
    for (int64_t i = 0; i < bytes; ++i) {
      to[to_bit / 8 + i] |= (source[i] << 8 | source[i + 1]) >> (8 - from_bit % 8);
    }
    to_bit += 8 * bytes;
    from_bit += 8 * bytes;
    to[to_bit / 8] |= cop_bit_get(from, from_bit++) << (7 - to_bit % 8);
    to_bit += 1;
  }
}

bool cop_bit_list_add(cop_context *context, cop_bit_list *list, uint32_t run, int count) {
  const int64_t used = cop_bits_bytes(list->count);
  const int64_t needed = cop_bits_bytes(list->count + count);
  if (!cop_reserve(context, &list->bits, &list->capacity, needed, 1)) {
    return false;
  }
  uint64_t word = cop_bits_reverse_in_bytes((uint64_t)run << (list->count & 7));
  for (int64_t byte = list->count >> 3; byte < needed; ++byte, word >>= 8) {
    list->bits[byte] = (uint8_t)word | (byte < used ? list->bits[byte] : 0);
  }
  list->count += count;
  return true;
}
