/** Logical time, and a heap of the tasks that wait on it. */
#ifndef SMUCK_SCHEDULER_H
#define SMUCK_SCHEDULER_H

#include "possession.h"

#include <smuck/engine.h>
#include <support/array.h>

typedef struct {
    smuck_sample when;
    uint64_t order;
    smuck_task *task;
} appointment;

typedef struct {
    smuck_sample now;
    uint64_t appointments_made;
    ARRAY(appointment) heap; /**< With room for every task, so that scheduling cannot fail. */
    size_t task_count;
    possession tasks;
} scheduler;

void scheduler_open(scheduler *schedule);

/** Frees the tasks too. */
void scheduler_close(scheduler *schedule);

smuck_task *scheduler_new_task(scheduler *schedule, smuck_action *action, void *context);

/** Schedules a task for the present sample, after all others, those yet to be scheduled too. */
void task_schedule_last(smuck_task *task);

/** Moves time to the next task and runs it, if it is due before `end`. */
bool scheduler_run_next(scheduler *schedule, smuck_sample end);

#endif
