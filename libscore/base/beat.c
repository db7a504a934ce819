#include "wide.h"

#include <score/beat_math.h>

#include <math.h>
#include <string.h>

static uint64_t gcd(uint64_t a, uint64_t b)
{
    if (a == 0 || b == 0) {
        return a | b;
    }
    const int twos = __builtin_ctzll(a | b);
    b >>= __builtin_ctzll(b);
    /* Most denominators are powers of two, and need no division at all. */
    while (b > 1) {
        const uint64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return (b == 1 ? 1 : a) << twos;
}

/* Only terms that overflow 64 bits come here, so it stays out of the usual path. */
__attribute__((cold, noinline)) static smuck_beat reduce_wide(wide numerator, wide denominator)
{
    if (wide_sign(denominator) == 0) {
        return BEAT_INVALID;
    }
    const int sign = wide_sign(numerator) * wide_sign(denominator);
    wide common = wide_magnitude(denominator);
    for (wide rest = wide_magnitude(numerator); wide_sign(rest) != 0;) {
        const wide remainder = wide_divide(common, rest).remainder;
        common = rest;
        rest = remainder;
    }
    const wide top = wide_divide(wide_magnitude(numerator), common).quotient;
    const wide bottom = wide_divide(wide_magnitude(denominator), common).quotient;
    return wide_is_narrow(top) && wide_is_narrow(bottom)
               ? (smuck_beat){sign * (int64_t)top.low, (int64_t)bottom.low}
               : BEAT_INVALID;
}

smuck_beat smuck_beats(int64_t numerator, int64_t denominator)
{
    if (denominator == 0) {
        return BEAT_INVALID;
    }
    if (numerator == INT64_MIN || denominator == INT64_MIN) {
        return reduce_wide(wide_of(numerator), wide_of(denominator));
    }
    const int64_t top = denominator < 0 ? -numerator : numerator;
    const int64_t bottom = denominator < 0 ? -denominator : denominator;
    const int64_t common = (int64_t)gcd((uint64_t)(top < 0 ? -top : top), (uint64_t)bottom);
    return common > 1 ? (smuck_beat){top / common, bottom / common} : (smuck_beat){top, bottom};
}

bool smuck_beat_is_valid(smuck_beat beat)
{
    return beat.denominator > 0;
}

/** Whether a beat is a modest count of halves, quarters and so on, as most are. */
static bool is_binary(smuck_beat beat)
{
    const uint64_t bottom = (uint64_t)beat.denominator;
    return bottom - 1 < INT32_MAX && !(bottom & (bottom - 1)) && beat.numerator >= INT32_MIN &&
           beat.numerator <= INT32_MAX;
}

/** The sum of two binary beats, with shifts in place of divisions. */
static smuck_beat add_binary(smuck_beat a, smuck_beat b)
{
    const int64_t top = a.numerator * b.denominator + b.numerator * a.denominator;
    const int64_t bottom = a.denominator * b.denominator;
    const int twos = __builtin_ctzll((uint64_t)(top | bottom));
    return (smuck_beat){top >> twos, bottom >> twos};
}

/** a + sign * b. */
__attribute__((cold, noinline)) static smuck_beat add_wide(smuck_beat a, smuck_beat b, int sign)
{
    const wide left = wide_product(a.numerator, b.denominator);
    const wide right = wide_product(b.numerator, a.denominator);
    return reduce_wide(sign < 0 ? wide_subtract(left, right) : wide_add(left, right),
                       wide_product(a.denominator, b.denominator));
}

static inline smuck_beat add(smuck_beat a, smuck_beat b, int sign)
{
    if (is_binary(a) && is_binary(b)) {
        return add_binary(a, (smuck_beat){sign * b.numerator, b.denominator});
    }
    int64_t left = 0;
    int64_t right = 0;
    int64_t top = 0;
    int64_t bottom = 0;
    const bool overflows = __builtin_mul_overflow(a.numerator, b.denominator, &left) ||
                           __builtin_mul_overflow(b.numerator, a.denominator, &right) ||
                           __builtin_mul_overflow(a.denominator, b.denominator, &bottom) ||
                           (sign < 0 ? __builtin_sub_overflow(left, right, &top)
                                     : __builtin_add_overflow(left, right, &top));
    return overflows ? add_wide(a, b, sign) : smuck_beats(top, bottom);
}

smuck_beat smuck_beat_add(smuck_beat a, smuck_beat b)
{
    return add(a, b, 1);
}

smuck_beat smuck_beat_subtract(smuck_beat a, smuck_beat b)
{
    return add(a, b, -1);
}

smuck_beat smuck_beat_multiply(smuck_beat a, smuck_beat b)
{
    int64_t top = 0;
    int64_t bottom = 0;
    if (__builtin_mul_overflow(a.numerator, b.numerator, &top) ||
        __builtin_mul_overflow(a.denominator, b.denominator, &bottom)) {
        return reduce_wide(wide_product(a.numerator, b.numerator),
                           wide_product(a.denominator, b.denominator));
    }
    return smuck_beats(top, bottom);
}

smuck_beat smuck_beat_divide(smuck_beat a, smuck_beat b)
{
    return smuck_beat_is_valid(b) ? smuck_beat_multiply(a, (smuck_beat){b.denominator, b.numerator})
                                  : BEAT_INVALID;
}

__attribute__((cold, noinline)) static int compare_wide(smuck_beat a, smuck_beat b)
{
    return wide_sign(wide_subtract(wide_product(a.numerator, b.denominator),
                                   wide_product(b.numerator, a.denominator)));
}

int smuck_beat_compare(smuck_beat a, smuck_beat b)
{
    if (!smuck_beat_is_valid(a) || !smuck_beat_is_valid(b)) {
        return smuck_beat_is_valid(b) - smuck_beat_is_valid(a);
    }
    int64_t left = 0;
    int64_t right = 0;
    if (__builtin_mul_overflow(a.numerator, b.denominator, &left) ||
        __builtin_mul_overflow(b.numerator, a.denominator, &right)) {
        return compare_wide(a, b);
    }
    return (left > right) - (left < right);
}

int64_t beat_nearest_tick(smuck_beat beat, int64_t ticks_per_beat)
{
    const wide_division exact =
        wide_divide(wide_product(beat.numerator, ticks_per_beat), wide_of(beat.denominator));
    const bool rounds_up = 2 * exact.remainder.low >= (uint64_t)beat.denominator;
    const wide nearest = wide_add(exact.quotient, wide_of(rounds_up));
    return wide_is_narrow(nearest) ? (int64_t)nearest.low : INT64_MAX;
}

double smuck_beat_to_double(smuck_beat beat)
{
    return smuck_beat_is_valid(beat) ? (double)beat.numerator / (double)beat.denominator : NAN;
}

smuck_beat smuck_beat_from_double(double beats)
{
    if (!(fabs(beats) < 0x1p62)) {
        return BEAT_INVALID;
    }
    /* Each step of the fractional part's continued fraction is the best of its size. */
    const double whole = floor(beats);
    const double target = beats - whole;
    smuck_beat before = {1, 0};
    smuck_beat best = BEAT_ZERO;
    for (double rest = target; rest > 0 && fabs(smuck_beat_to_double(best) - target) > 1e-9;) {
        const int64_t term = (int64_t)(1 / rest);
        const smuck_beat next = {term * best.numerator + before.numerator,
                                 term * best.denominator + before.denominator};
        rest = 1 / rest - (double)term;
        before = best;
        best = next;
    }
    return smuck_beat_add(smuck_beats((int64_t)whole, 1), best);
}

/** False if that would be too long a number. */
static bool append_digit(wide *number, int digit)
{
    const bool has_room = number->high >> 56 == 0;
    *number = wide_add(wide_multiply(*number, wide_of(10)), wide_of(digit));
    return has_room;
}

static smuck_beat parse_decimal(const char *text, size_t size)
{
    const bool negative = size > 0 && text[0] == '-';
    const size_t first = negative || (size > 0 && text[0] == '+');
    wide numerator = wide_of(0);
    wide denominator = wide_of(1);
    bool after_point = false;
    bool has_digit = false;
    for (size_t i = first; i < size; i++) {
        if (text[i] == '.' && !after_point) {
            after_point = true;
        } else if (text[i] >= '0' && text[i] <= '9' && append_digit(&numerator, text[i] - '0') &&
                   (!after_point || append_digit(&denominator, 0))) {
            has_digit = true;
        } else {
            return BEAT_INVALID;
        }
    }
    if (!has_digit) {
        return BEAT_INVALID;
    }
    const smuck_beat beat = wide_is_narrow(numerator) && wide_is_narrow(denominator)
                                ? smuck_beats((int64_t)numerator.low, (int64_t)denominator.low)
                                : reduce_wide(numerator, denominator);
    return (smuck_beat){negative ? -beat.numerator : beat.numerator, beat.denominator};
}

smuck_beat smuck_beat_parse(const char *text, size_t size)
{
    const char *slash = memchr(text, '/', size);
    if (!slash) {
        return parse_decimal(text, size);
    }
    const size_t before = (size_t)(slash - text);
    return smuck_beat_divide(parse_decimal(text, before),
                             parse_decimal(slash + 1, size - before - 1));
}
