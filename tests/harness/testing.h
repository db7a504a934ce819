/** cmocka, and the assertions that many tests share. */
#ifndef SMUCK_TESTING_H
#define SMUCK_TESTING_H

#include <smuck/beat.h>
#include <smuck/error.h>

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/** Starts a test, whose name states the behaviour. Tests run in order, from the harness's main. */
#define TEST(name)                                                                                 \
    static void name(void **state);                                                                \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        testing_register(#name, name);                                                             \
    }                                                                                              \
    static void name(void **state __attribute__((unused)))

void testing_register(const char *name, CMUnitTestFunction test);

/** Fails with a message unless `condition` holds, in a way that analysers see does not return. */
#define require(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define assert_ok(call) assert_int_equal((call), SMUCK_OK)

#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        const double actual_ = (double)(actual), expected_ = (double)(expected);                   \
        require(fabs(actual_ - expected_) <= (tolerance), "%s is %.12g, not %.12g", #actual,       \
                actual_, expected_);                                                               \
    } while (0)

#define assert_beats(actual, top, bottom)                                                          \
    do {                                                                                           \
        const smuck_beat beat_ = (actual);                                                         \
        require(smuck_beat_compare(beat_, smuck_beats((top), (bottom))) == 0,                      \
                "%s is %lld/%lld, not %s/%s", #actual, (long long)beat_.numerator,                 \
                (long long)beat_.denominator, #top, #bottom);                                      \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *text_ = (text), *part_ = (part);                                               \
        require(strstr(text_, part_), "'%s' is not in:\n%s", part_, text_);                        \
    } while (0)

#endif
