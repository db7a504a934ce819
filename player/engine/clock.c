#include "scheduler.h"

#include <support/clock_time.h>

#include <math.h>

/** With the maximum, this keeps the ratio of any two tempos finite. */
static const double min_bpm = 1e-8;

double smuck_clock_bpm(const smuck_clock *clock)
{
    return clock->bpm;
}

double smuck_clock_bar(const smuck_clock *clock)
{
    return clock->bar;
}

void smuck_clock_set_bar(smuck_clock *clock, double beats)
{
    clock->bar = beats > 0 && isfinite(beats) ? beats : clock->bar;
}

double smuck_clock_beat_at(const smuck_clock *clock, double sample)
{
    return clock->anchor_beat +
           (sample - clock->anchor_sample) * clock->bpm / clock->samples_per_minute;
}

double smuck_clock_sample_at(const smuck_clock *clock, double beat)
{
    return clock->anchor_sample +
           (beat - clock->anchor_beat) * clock->samples_per_minute / clock->bpm;
}

double clock_grid_offset(const smuck_clock *clock)
{
    const double parts = 48; /* Of a beat: down to triplets of sixty-fourth notes. */
    const double now = (double)*clock->now;
    const double beat = round(smuck_clock_beat_at(clock, now) * parts) / parts;
    const double offset = smuck_clock_sample_at(clock, beat) - now;
    return fabs(offset) <= 1 - HALF_SAMPLE ? offset : 0;
}

void smuck_task_schedule_beat(smuck_task *task, double beat)
{
    smuck_clock *clock = &task->schedule->clock;
    smuck_task_schedule(task, nearest_sample(smuck_clock_sample_at(clock, beat)));
    task->beat = beat;
    list_append(&clock->tasks, &task->on_beat, NULL);
}

/** Anchors the present sample at `beat`, and moves the tasks that are due from `first` on. */
static void anchor(smuck_clock *clock, double beat, smuck_sample first)
{
    clock->anchor_sample = (double)*clock->now;
    clock->anchor_beat = beat;
    LIST_EACH (node, clock->tasks) {
        smuck_task *task = LIST_ITEM(node, smuck_task, on_beat);
        if (smuck_task_due(task) >= first) {
            task_move(task, nearest_sample(smuck_clock_sample_at(clock, task->beat)));
        }
    }
}

void smuck_clock_set_bpm(smuck_clock *clock, double bpm)
{
    if (bpm > 0) {
        const smuck_sample now = *clock->now;
        const double beat = smuck_clock_beat_at(clock, (double)now);
        clock->bpm = fmin(fmax(bpm, min_bpm), MAX_CLOCK_BPM);
        anchor(clock, beat, now + 1); /* What is due now has reached its beat. */
        list_call_each(&clock->followers);
    }
}

void smuck_clock_set_beat(smuck_clock *clock, double beat)
{
    if (isfinite(beat)) {
        anchor(clock, beat, 0);
    }
}
