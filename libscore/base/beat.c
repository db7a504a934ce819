#include <score/beat_math.h>

#include <math.h>
#include <string.h>

/* Wide enough for any product of two terms, and for the sum of two such products. */
__extension__ typedef __int128 wide;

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

static bool fits(wide value)
{
    return value >= -INT64_MAX && value <= INT64_MAX;
}

static smuck_beat reduce(wide numerator, wide denominator)
{
    if (denominator == 0) {
        return BEAT_INVALID;
    }
    if (denominator < 0) {
        numerator = -numerator;
        denominator = -denominator;
    }
    if (fits(numerator) && fits(denominator)) {
        const int64_t top = (int64_t)numerator;
        const int64_t bottom = (int64_t)denominator;
        const int64_t common = (int64_t)gcd((uint64_t)(top < 0 ? -top : top), (uint64_t)bottom);
        return common > 1 ? (smuck_beat){top / common, bottom / common} : (smuck_beat){top, bottom};
    }
    wide common = denominator;
    for (wide rest = numerator < 0 ? -numerator : numerator; rest != 0;) {
        const wide remainder = common % rest;
        common = rest;
        rest = remainder;
    }
    numerator /= common;
    denominator /= common;
    if (!fits(numerator) || !fits(denominator)) {
        return BEAT_INVALID;
    }
    return (smuck_beat){(int64_t)numerator, (int64_t)denominator};
}

smuck_beat smuck_beats(int64_t numerator, int64_t denominator)
{
    return reduce(numerator, denominator);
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

smuck_beat smuck_beat_add(smuck_beat a, smuck_beat b)
{
    if (is_binary(a) && is_binary(b)) {
        return add_binary(a, b);
    }
    return reduce((wide)a.numerator * b.denominator + (wide)b.numerator * a.denominator,
                  (wide)a.denominator * b.denominator);
}

smuck_beat smuck_beat_subtract(smuck_beat a, smuck_beat b)
{
    if (is_binary(a) && is_binary(b)) {
        return add_binary(a, (smuck_beat){-b.numerator, b.denominator});
    }
    return reduce((wide)a.numerator * b.denominator - (wide)b.numerator * a.denominator,
                  (wide)a.denominator * b.denominator);
}

smuck_beat smuck_beat_multiply(smuck_beat a, smuck_beat b)
{
    return reduce((wide)a.numerator * b.numerator, (wide)a.denominator * b.denominator);
}

smuck_beat smuck_beat_divide(smuck_beat a, smuck_beat b)
{
    if (!smuck_beat_is_valid(b)) {
        return BEAT_INVALID;
    }
    return reduce((wide)a.numerator * b.denominator, (wide)a.denominator * b.numerator);
}

int smuck_beat_compare(smuck_beat a, smuck_beat b)
{
    if (!smuck_beat_is_valid(a) || !smuck_beat_is_valid(b)) {
        return smuck_beat_is_valid(b) - smuck_beat_is_valid(a);
    }
    const wide left = (wide)a.numerator * b.denominator;
    const wide right = (wide)b.numerator * a.denominator;
    return (left > right) - (left < right);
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

static smuck_beat parse_decimal(const char *text, size_t size)
{
    const bool negative = size > 0 && text[0] == '-';
    const size_t first = negative || (size > 0 && text[0] == '+');
    const wide most = (wide)1 << 120;
    wide numerator = 0;
    wide denominator = 1;
    bool after_point = false;
    bool has_digit = false;
    for (size_t i = first; i < size; i++) {
        if (text[i] == '.' && !after_point) {
            after_point = true;
        } else if (text[i] >= '0' && text[i] <= '9' && numerator < most && denominator < most) {
            numerator = numerator * 10 + (text[i] - '0');
            denominator *= after_point ? 10 : 1;
            has_digit = true;
        } else {
            return BEAT_INVALID;
        }
    }
    return has_digit ? reduce(negative ? -numerator : numerator, denominator) : BEAT_INVALID;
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
