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
