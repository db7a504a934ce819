/**
 * Integers of 128 bits, which compilers for 32-bit processors lack. They hold any product of two
 * 64-bit terms, and the sum of two such products.
 */
#ifndef SMUCK_WIDE_H
#define SMUCK_WIDE_H

#include <stdbool.h>
#include <stdint.h>

/** In two's complement. */
typedef struct {
    uint64_t high;
    uint64_t low;
} wide;

static inline wide wide_of(int64_t value)
{
    return (wide){value < 0 ? UINT64_MAX : 0, (uint64_t)value};
}

static inline int wide_sign(wide value)
{
    return value.high >> 63 ? -1 : value.high || value.low;
}

static inline wide wide_add(wide a, wide b)
{
    const uint64_t low = a.low + b.low;
    return (wide){a.high + b.high + (low < a.low), low};
}

static inline wide wide_subtract(wide a, wide b)
{
    return (wide){a.high - b.high - (a.low < b.low), a.low - b.low};
}

static inline wide wide_magnitude(wide value)
{
    return wide_sign(value) < 0 ? wide_subtract(wide_of(0), value) : value;
}

/** Whether it is from 0 to INT64_MAX. */
static inline bool wide_is_narrow(wide value)
{
    return value.high == 0 && value.low <= INT64_MAX;
}

static inline wide wide_multiply(wide a, wide b)
{
    /* Long multiplication of the low words, in digits of 32 bits. */
    const uint64_t a0 = (uint32_t)a.low, a1 = a.low >> 32;
    const uint64_t b0 = (uint32_t)b.low, b1 = b.low >> 32;
    const uint64_t first = a1 * b0 + (a0 * b0 >> 32);
    const uint64_t second = a0 * b1 + (uint32_t)first;
    const uint64_t carried = a1 * b1 + (first >> 32) + (second >> 32);
    return (wide){carried + a.high * b.low + a.low * b.high, a.low * b.low};
}

static inline wide wide_product(int64_t a, int64_t b)
{
    return wide_multiply(wide_of(a), wide_of(b));
}

typedef struct {
    wide quotient;
    wide remainder;
} wide_division;

static inline int wide_bit_count(wide value)
{
    return value.high ? 128 - __builtin_clzll(value.high) : 64 - __builtin_clzll(value.low | 1);
}

static inline wide wide_shift_left(wide value, int bits)
{
    return bits >= 64
               ? (wide){value.low << (bits - 64), 0}
               : (wide){value.high << bits | value.low >> 1 >> (63 - bits), value.low << bits};
}

/** `dividend` is not negative, and `divisor` is positive. */
static inline wide_division wide_divide(wide dividend, wide divisor)
{
    if (dividend.high == 0 && divisor.high == 0) {
        return (wide_division){{0, dividend.low / divisor.low}, {0, dividend.low % divisor.low}};
    }
    wide quotient = {0};
    for (int place = wide_bit_count(dividend) - wide_bit_count(divisor); place >= 0; place--) {
        const wide rest = wide_subtract(dividend, wide_shift_left(divisor, place));
        const bool goes_in = wide_sign(rest) >= 0;
        quotient = wide_shift_left(quotient, 1);
        quotient.low |= goes_in;
        dividend = goes_in ? rest : dividend;
    }
    return (wide_division){quotient, dividend};
}

#endif
