/** Short forms of the beat operations that inner loops need. */
#ifndef SMUCK_BEAT_MATH_H
#define SMUCK_BEAT_MATH_H

#include <smuck/beat.h>

#define BEAT_ZERO ((smuck_beat){0, 1})
#define BEAT_INVALID ((smuck_beat){0, 0})

static inline bool beat_less(smuck_beat a, smuck_beat b)
{
    int64_t left = 0;
    int64_t right = 0;
    if (a.denominator <= 0 || b.denominator <= 0 ||
        __builtin_mul_overflow(a.numerator, b.denominator, &left) ||
        __builtin_mul_overflow(b.numerator, a.denominator, &right)) {
        return smuck_beat_compare(a, b) < 0;
    }
    return left < right;
}

static inline bool beat_equal(smuck_beat a, smuck_beat b)
{
    return a.numerator == b.numerator && a.denominator == b.denominator;
}

static inline smuck_beat beat_min(smuck_beat a, smuck_beat b)
{
    return beat_less(b, a) ? b : a;
}

/** Invalid if either is. */
static inline smuck_beat beat_max(smuck_beat a, smuck_beat b)
{
    return beat_less(a, b) ? b : a;
}

/** Whether `beat` can be an onset or a length. */
static inline bool beat_is_span(smuck_beat beat)
{
    return beat.denominator > 0 && beat.numerator >= 0;
}

/** Makes `*ticks_per_beat` a multiple in which `beat` is whole, or 0 if that passes `finest`. */
static inline void beat_refine_ticks(int64_t *ticks_per_beat, smuck_beat beat, int64_t finest)
{
    if (*ticks_per_beat > 0 && beat.denominator > 1 && *ticks_per_beat % beat.denominator != 0) {
        const int64_t factor = smuck_beats(*ticks_per_beat, beat.denominator).denominator;
        *ticks_per_beat = factor <= finest / *ticks_per_beat ? *ticks_per_beat * factor : 0;
    }
}

/** A span in ticks, with a half rounded up. INT64_MAX if it is more. */
int64_t beat_nearest_tick(smuck_beat beat, int64_t ticks_per_beat);

#endif
