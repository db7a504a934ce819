/** The clock that never jumps, in seconds. */
#ifndef SMUCK_MONOTONIC_H
#define SMUCK_MONOTONIC_H

#include <errno.h>
#include <stdint.h>
#include <time.h>

static inline double clock_seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static inline double monotonic_time(void)
{
    return clock_seconds(CLOCK_MONOTONIC);
}

/** `time` is not negative. It is cut to 68 years, which any `time_t` holds. */
static inline struct timespec monotonic_timespec(double time)
{
    time = time < INT32_MAX ? time : INT32_MAX;
    const time_t whole = (time_t)time;
    return (struct timespec){whole, (long)((time - (double)whole) * 999999999.0)};
}

static inline void monotonic_sleep_until(double time)
{
    const struct timespec until = monotonic_timespec(time);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR) {
    }
}

#endif
