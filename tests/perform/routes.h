/** Shorthands for the tests of form. */
#ifndef SMUCK_TEST_ROUTES_H
#define SMUCK_TEST_ROUTES_H

#include <harness/sketch.h>

static inline reading play(const char *sketch)
{
    return perform_reading(read_text(sketch_xml("", sketch)), 0);
}

#define assert_route(sketch, order, warning)                                                       \
    do {                                                                                           \
        const reading played_ = play(sketch);                                                      \
        assert_string_equal(order_of(played_.score), order);                                       \
        assert_string_equal(played_.warnings, warning);                                            \
    } while (0)

#define assert_order(sketch, order) assert_route(sketch, order, "")

#define SOUND(attributes) "{<sound " attributes "/>} "
#define SIGN(name) "{<direction><direction-type><" name "/></direction-type></direction>} "

/** The order, with one warning, which holds `words`. */
#define assert_warned(sketch, order, words)                                                        \
    do {                                                                                           \
        const reading played_ = play(sketch);                                                      \
        assert_string_equal(order_of(played_.score), order);                                       \
        assert_contains(played_.warnings, words);                                                  \
        assert_string_equal(strchr(played_.warnings, '\n'), "\n");                                 \
    } while (0)

#endif
