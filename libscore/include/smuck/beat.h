/** Exact musical time. */
#ifndef SMUCK_BEAT_H
#define SMUCK_BEAT_H

#include <smuck/api.h>

SMUCK_BEGIN_DECLARATIONS

/**
 * A number of quarter notes, as a fraction in lowest terms with a positive denominator.
 *
 * A result that does not fit, or a division by zero, is *invalid*: its denominator is 0, and like
 * a NaN it makes every result that depends on it invalid. A zeroed struct is invalid too.
 */
typedef struct {
    int64_t numerator;
    int64_t denominator;
} smuck_beat;

/** `numerator / denominator` beats: `smuck_beats(1, 3)` is a triplet eighth. */
SMUCK_API smuck_beat smuck_beats(int64_t numerator, int64_t denominator);

SMUCK_API bool smuck_beat_is_valid(smuck_beat beat);

SMUCK_API smuck_beat smuck_beat_add(smuck_beat a, smuck_beat b);
SMUCK_API smuck_beat smuck_beat_subtract(smuck_beat a, smuck_beat b);
SMUCK_API smuck_beat smuck_beat_multiply(smuck_beat a, smuck_beat b);
SMUCK_API smuck_beat smuck_beat_divide(smuck_beat a, smuck_beat b);

/** Negative, zero or positive as `a` is before, at or after `b`. Invalid beats sort last. */
SMUCK_API int smuck_beat_compare(smuck_beat a, smuck_beat b);

/** The nearest double, or NaN for an invalid beat. */
SMUCK_API double smuck_beat_to_double(smuck_beat beat);

/** The simplest fraction within a billionth of `beats`, so that 1.0 / 3 gives exactly a third. */
SMUCK_API smuck_beat smuck_beat_from_double(double beats);

/** Reads exactly the `size` bytes of a text such as "3", "-1.75" or "2/3". Invalid on failure. */
SMUCK_API smuck_beat smuck_beat_parse(const char *text, size_t size);

SMUCK_END_DECLARATIONS

#endif
