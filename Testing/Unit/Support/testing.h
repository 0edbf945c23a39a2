/* CMocka, with what it needs before it, and assertions for the core's conventions. */
#ifndef TESTING_H
#define TESTING_H

#include <math.h>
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

/* CMocka's assert_float_equal lets NaN pass. */
#define assert_near(ACTUAL, EXPECTED, TOLERANCE)                                                   \
  check_that(fabs((double)(ACTUAL) - (EXPECTED)) <= (TOLERANCE), "%s is %g, not %g", #ACTUAL,      \
             (double)(ACTUAL), (double)(EXPECTED))

static inline bool same_array(const cop_array *a, const cop_array *b) {
  return a->count == b->count && a->type == b->type && a->components == b->components &&
         memcmp(a->data, b->data, a->count * a->components * cop_type_size(a->type)) == 0;
}

/* A progress callback that allows *user reports and refuses the next, leaving that int negative. */
static inline bool cancel_after(void *user, __attribute__((unused)) double fraction) {
  return (*(int *)user)-- != 0;
}

static inline bool bit_at(const uint8_t *bits, int64_t at) {
  return bits && (bits[at / 8] & 128 >> at % 8);
}

#endif
