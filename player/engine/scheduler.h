/** Logical time in samples and in beats (clock.c), and a heap of the tasks that wait on it. */
#ifndef SMUCK_SCHEDULER_H
#define SMUCK_SCHEDULER_H

#include "list.h"

#include <smuck/clock.h>
#include <support/array.h>

typedef struct {
    smuck_sample when;
    uint64_t order;
    smuck_task *task;
} heap_entry;

#define MAX_CLOCK_BPM 1e8

struct smuck_clock {
    const smuck_sample *now;
    double samples_per_minute;
    double bpm;
    double bar;
    double anchor_sample; /**< Where the tempo or the beat was last set. */
    double anchor_beat;
    list_node tasks;     /**< Those that wait on beats, in the order in which they were set. */
    list_node followers; /**< Each is called after the tempo is set. */
};

typedef struct {
    smuck_sample now;
    uint64_t next_order;
    ARRAY(heap_entry) heap; /**< With room for every task, so that scheduling cannot fail. */
    size_t task_count;
    list_node tasks;
    smuck_clock clock;
} scheduler;

struct smuck_task {
    list_node owned; /**< In the scheduler's list, so that it is freed with the engine. */
    scheduler *schedule;
    smuck_action *action;
    void *context;
    size_t index;      /**< In the heap. */
    list_node on_beat; /**< In the clock's list while it waits for `beat`. */
    double beat;
};

void scheduler_open(scheduler *schedule, int sample_rate);

/** Frees the tasks too. */
void scheduler_close(scheduler *schedule);

/** smuck_task_schedule(), except that a task that waits on a beat goes on doing so. */
void task_move(smuck_task *task, smuck_sample when);

/** Schedules a task for the present sample, after all others, those yet to be scheduled too. */
void task_schedule_last(smuck_task *task);

/** Moves time to the next task and runs it, if it is due before `end`. */
bool scheduler_run_next(scheduler *schedule, smuck_sample end);

/**
 * How far after the present sample a beat, or a simple part of one, truly falls if it is rounded to
 * this sample; else 0. What starts from there stays on the clock's own samples.
 */
double clock_grid_offset(const smuck_clock *clock);

#endif
