/* CMocka, with what it needs before it, and assertions for the core's conventions. */
#ifndef TESTING_H
#define TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "fixture.h"

/* Declares a test. */
#define TEST(NAME) static void NAME(__attribute__((unused)) void **state)

/* The abort is never reached; it tells the linter that a failure does not return. */
#define check_that(CONDITION, ...)                                                                 \
  do {                                                                                             \
    if (!(CONDITION)) {                                                                            \
      fail_msg(__VA_ARGS__);                                                                       \
      abort();                                                                                     \
    }                                                                                              \
  } while (0)

#define fixture_assert(FIXTURE, CONDITION)                                                         \
  check_that(CONDITION, "%s: %s", (FIXTURE)->name, #CONDITION)

#define assert_ok(CONTEXT) check_that((CONTEXT)->status == COP_OK, "%s", (CONTEXT)->message)

/* The context has failed with this status, and its message has these words. */
#define assert_failed(CONTEXT, STATUS, WORDS)                                                      \
  check_that((CONTEXT)->status == (STATUS) && strstr((CONTEXT)->message, WORDS),                   \
             "status %d: \"%s\" should say \"%s\"", (int)(CONTEXT)->status, (CONTEXT)->message,    \
             WORDS)

static inline bool bit_at(const uint8_t *bits, int64_t at) {
  return bits && (bits[at / 8] & 128 >> at % 8);
}

#endif
