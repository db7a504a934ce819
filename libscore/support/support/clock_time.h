/** Times as a clock shows them. */
#ifndef SMUCK_CLOCK_TIME_H
#define SMUCK_CLOCK_TIME_H

#include <stdbool.h>

typedef struct {
    char text[32];
} clock_time;

/** "1:05", or "1:02:05" from an hour on. */
clock_time clock_time_of(double seconds);

/** Reads "1:30", "0:01.5" or "1:02:05". */
bool clock_time_parse(const char *text, double *seconds);

#endif
