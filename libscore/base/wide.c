#include "wide.h"

static int bit_count(wide value)
{
    return value.high ? 128 - __builtin_clzll(value.high) : 64 - __builtin_clzll(value.low | 1);
}

static wide shift_left(wide value, int bits)
{
    return bits >= 64
               ? (wide){value.low << (bits - 64), 0}
               : (wide){value.high << bits | value.low >> 1 >> (63 - bits), value.low << bits};
}

wide_division wide_divide(wide dividend, wide divisor)
{
    if (dividend.high == 0 && divisor.high == 0) {
        return (wide_division){{0, dividend.low / divisor.low}, {0, dividend.low % divisor.low}};
    }
    wide quotient = {0};
    for (int place = bit_count(dividend) - bit_count(divisor); place >= 0; place--) {
        const wide rest = wide_subtract(dividend, shift_left(divisor, place));
        const bool goes_in = wide_sign(rest) >= 0;
        quotient = shift_left(quotient, 1);
        quotient.low |= goes_in;
        dividend = goes_in ? rest : dividend;
    }
    return (wide_division){quotient, dividend};
}
