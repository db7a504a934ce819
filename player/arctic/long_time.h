/** Times that are sums of many durations, with the digits to keep them from drifting. */
#ifndef SMUCK_ARCTIC_LONG_TIME_H
#define SMUCK_ARCTIC_LONG_TIME_H

#include <math.h>
#include <stdbool.h>

/** `long double` would not do: on 32-bit ARM it is no longer than a double. */
typedef struct {
    double seconds; /**< The nearest double. */
    double rest;    /**< What that leaves out. */
} long_time;

/** Knuth's sum of two doubles, which loses nothing. */
static inline long_time long_time_sum(double a, double b)
{
    const double sum = a + b;
    const double b_taken = sum - a;
    return (long_time){sum, isfinite(sum) ? (a - (sum - b_taken)) + (b - b_taken) : 0};
}

static inline long_time long_time_after(long_time time, double seconds)
{
    const long_time sum = long_time_sum(time.seconds, seconds);
    return long_time_sum(sum.seconds, sum.rest + time.rest);
}

static inline bool long_time_is_later(long_time a, long_time b)
{
    return a.seconds > b.seconds || (a.seconds == b.seconds && a.rest > b.rest);
}

#endif
