/** The clock as the rest of the player sees it. */
#ifndef SMUCK_CLOCK_PRIVATE_H
#define SMUCK_CLOCK_PRIVATE_H

#include "scheduler.h"

#include <smuck/clock.h>

#define MAX_CLOCK_BPM 1e8

struct smuck_clock {
    scheduler *schedule;
    double samples_per_minute;
    double bpm;
    double bar;
    double anchor_sample; /**< Where the tempo or the beat was last set. */
    double anchor_beat;
    list_node tasks;     /**< Those that wait on beats, in the order in which they were set. */
    list_node followers; /**< Each is called after the tempo is set. */
};

void clock_open(smuck_clock *clock, scheduler *schedule, int sample_rate);

/**
 * How far after the present sample a beat, or a simple part of one, truly falls if it is rounded to
 * this sample; else 0. What starts from there stays on the clock's own samples.
 */
double clock_grid_offset(const smuck_clock *clock);

#endif
