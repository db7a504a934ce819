/** Times as a clock shows them. */
#ifndef SMUCK_CLOCK_TIME_H
#define SMUCK_CLOCK_TIME_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char text[32];
} clock_time;

/** "1:05", or "1:02:05" from an hour on. */
clock_time clock_time_of(double seconds);

/** Reads "1:30", "0:01.5" or "1:02:05". */
bool clock_time_parse(const char *text, double *seconds);

/** A time halfway between two samples goes to the later, whatever rounding has done to it. */
#define HALF_SAMPLE (0.5 - 1e-6)

/** The sample nearest to `time`, or one that never comes if there is none. */
static inline int64_t nearest_sample(double time)
{
    const double never = 0x1p60;
    return (int64_t)((time < 0 ? 0 : time < never ? time : never) + (1 - HALF_SAMPLE));
}

#endif
