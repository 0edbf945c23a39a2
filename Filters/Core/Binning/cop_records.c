/* A radix sort from the most significant bit that differs, with about one record per bucket. */
#include "Binning/cop_records.h"

#include "Grid/cop_memory.h"
#include "Grid/cop_poll.h"

#include <stdlib.h>
#include <string.h>

enum { FEW = 24, MOST_BITS = 12, WORTH_A_TASK = 1 << 15 };

COP_INLINE void copy(int width, cop_word *restrict to, const cop_word *restrict from) {
  for (int w = 0; w < width; ++w) {
    to[w] = from[w];
  }
}

COP_INLINE bool precedes(int width, const cop_word *a, const cop_word *b) {
  int w = 0;
  while (w + 1 < width && a[w].bits == b[w].bits) {
    ++w;
  }
  return a[w].bits < b[w].bits;
}

/* By insertion. `from` and `to` do not overlap. */
COP_INLINE void insert_all(int width, const cop_word *from, int64_t count, cop_word *to) {
  for (int64_t i = 0; i < count; ++i) {
    const cop_word *record = from + i * width;
    cop_word *place = to + i * width;
    for (; place > to && precedes(width, record, place - width); place -= width) {
      copy(width, place, place - width);
    }
    copy(width, place, record);
  }
}

/* The bits that differ in the first word that has any. */
COP_INLINE uint64_t find_difference(int width, const cop_word *words, int64_t count, int *word) {
  for (*word = 0; *word < width; ++*word) {
    uint64_t differing = 0;
    for (int64_t i = 1; i < count; ++i) {
      differing |= words[i * width + *word].bits ^ words[*word].bits;
    }
    if (differing) {
      return differing;
    }
  }
  return 0;
}

static void sort_bucket(cop_context *context, cop_records bucket, cop_word *spare) {
  if (bucket.count < WORTH_A_TASK) {
    cop_records_sort_with(context, bucket, spare);
    return;
  }
#pragma omp task
  cop_records_sort_with(context, bucket, spare);
}

COP_INLINE void sort(cop_context *context, int width, cop_word *words, int64_t count,
                     cop_word *spare) {
  int word = 0;
  const uint64_t differing = find_difference(width, words, count, &word);
  if (!differing || (count >= WORTH_A_TASK && !cop_poll_now(context))) {
    return;
  }
  const int wanted = 64 - __builtin_clzll((uint64_t)count);
  const int bits = wanted < MOST_BITS ? wanted : MOST_BITS;
  const int highest = 64 - __builtin_clzll(differing);
  const int shift = highest > bits ? highest - bits : 0;
  const uint32_t last = cop_bits_ones(bits);
  int64_t ends[last + 1];
  memset(ends, 0, sizeof ends);
  for (int64_t i = 0; i < count; ++i) {
    ++ends[words[i * width + word].bits >> shift & last];
  }
  int64_t largest = 0;
  for (int64_t b = 0, start = 0; b <= last; ++b) {
    const int64_t size = ends[b];
    largest = size > largest ? size : largest;
    ends[b] = start;
    start += size;
  }
  for (int64_t i = 0; i < count; ++i) {
    const cop_word *record = words + i * width;
    copy(width, spare + width * ends[record[word].bits >> shift & last]++, record);
    if (!cop_poll_at(context, i)) {
      return;
    }
  }
  for (int64_t b = 0, start = 0; largest > FEW && b <= last; start = ends[b++]) {
    if (ends[b] - start > FEW) {
      sort_bucket(context, (cop_records){spare + start * width, ends[b] - start, width},
                  words + start * width);
    }
  }
  if (largest >= WORTH_A_TASK) {
#pragma omp taskwait
  }
  if (cop_ok(context)) { /* or the buckets may be unsorted, and this would take for ever */
    insert_all(width, spare, count, words);
  }
}

void cop_records_sort_with(cop_context *context, cop_records records, cop_word *spare) {
  if (records.width == 2) {
    sort(context, 2, records.words, records.count, spare);
  } else {
    sort(context, records.width, records.words, records.count, spare);
  }
}

bool cop_records_sort(cop_context *context, cop_records records) {
  cop_word *spare = cop_alloc(context, records.count, records.width * sizeof *spare);
  if (spare) {
#pragma omp parallel num_threads(cop_threads(context)) if (records.count > WORTH_A_TASK)
#pragma omp master
    cop_records_sort_with(context, records, spare);
  }
  free(spare);
  return cop_ok(context);
}

cop_records cop_records_receive(cop_context *context, cop_mail *mail, int width) {
  cop_letter all = {0};
  (void)cop_exchange(context, mail);
  for (int64_t l = 0; l < mail->count; ++l) {
    if (l == 0) {
      all = mail->letters[0];
    } else {
      (void)cop_letter_write(context, &all, mail->letters[l].data, mail->letters[l].size);
      free(mail->letters[l].data);
    }
    mail->letters[l].data = NULL;
  }
  cop_mail_free(mail);
  cop_records records = {(cop_word *)all.data, all.size / (width * (int64_t)sizeof(cop_word)),
                         width};
  records.count = cop_records_sort(context, records) ? records.count : 0;
  return records;
}
