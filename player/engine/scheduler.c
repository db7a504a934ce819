#include "engine.h"

#define UNSCHEDULED SIZE_MAX
#define ORDER_LAST ((uint64_t)1 << 63)

void scheduler_open(scheduler *schedule, int sample_rate)
{
    *schedule = (scheduler){.clock = {&schedule->now, 60.0 * sample_rate, .bpm = 120, .bar = 4}};
    list_open(&schedule->tasks);
    list_open(&schedule->clock.tasks);
    list_open(&schedule->clock.followers);
}

void scheduler_close(scheduler *schedule)
{
    list_call_each(&schedule->tasks);
    ARRAY_FREE(schedule->heap);
}

static bool is_before(const heap_entry *a, const heap_entry *b)
{
    return a->when < b->when || (a->when == b->when && a->order < b->order);
}

static void put(scheduler *schedule, size_t index, heap_entry entry)
{
    schedule->heap.items[index] = entry;
    entry.task->index = index;
}

/** Fills the hole at `index` with `entry`, moving others up or down to keep the heap in order. */
static void settle(scheduler *schedule, size_t index, heap_entry entry)
{
    const heap_entry *heap = schedule->heap.items;
    const size_t count = schedule->heap.count;
    while (index > 0 && is_before(&entry, &heap[(index - 1) / 2])) {
        put(schedule, index, heap[(index - 1) / 2]);
        index = (index - 1) / 2;
    }
    for (size_t child = 2 * index + 1; child < count; child = 2 * index + 1) {
        child += child + 1 < count && is_before(&heap[child + 1], &heap[child]);
        if (!is_before(&heap[child], &entry)) {
            break;
        }
        put(schedule, index, heap[child]);
        index = child;
    }
    put(schedule, index, entry);
}

static void enqueue(smuck_task *task, smuck_sample when, uint64_t rank)
{
    scheduler *schedule = task->schedule;
    const size_t index = task->index == UNSCHEDULED ? schedule->heap.count++ : task->index;
    settle(schedule, index, (heap_entry){when, rank | schedule->next_order++, task});
}

void task_move(smuck_task *task, smuck_sample when)
{
    enqueue(task, when > task->schedule->now ? when : task->schedule->now, 0);
}

void smuck_task_schedule(smuck_task *task, smuck_sample when)
{
    list_remove(&task->on_beat);
    task_move(task, when);
}

void task_schedule_last(smuck_task *task)
{
    enqueue(task, task->schedule->now, ORDER_LAST);
}

void smuck_task_cancel(smuck_task *task)
{
    scheduler *schedule = task->schedule;
    if (task->index != UNSCHEDULED && task->index < --schedule->heap.count) {
        settle(schedule, task->index, schedule->heap.items[schedule->heap.count]);
    }
    task->index = UNSCHEDULED;
    list_remove(&task->on_beat);
}

smuck_sample smuck_task_due(const smuck_task *task)
{
    return task->index == UNSCHEDULED ? -1 : task->schedule->heap.items[task->index].when;
}

static void free_owned(list_node *task)
{
    smuck_task_free((smuck_task *)task);
}

smuck_task *smuck_task_new(smuck_engine *engine, smuck_action *action, void *context)
{
    scheduler *schedule = &engine->schedule;
    smuck_task *task =
        ARRAY_RESERVE(schedule->heap, schedule->task_count + 1) ? malloc(sizeof *task) : NULL;
    if (task) {
        *task = (smuck_task){{0}, schedule, action, context, UNSCHEDULED};
        list_append(&schedule->tasks, &task->owned, free_owned);
        schedule->task_count++;
    }
    return task;
}

void smuck_task_free(smuck_task *task)
{
    if (task) {
        smuck_task_cancel(task);
        list_remove(&task->owned);
        task->schedule->task_count--;
        free(task);
    }
}

bool scheduler_run_next(scheduler *schedule, smuck_sample end)
{
    if (schedule->heap.count == 0 || schedule->heap.items[0].when >= end) {
        return false;
    }
    smuck_task *task = schedule->heap.items[0].task;
    schedule->now = schedule->heap.items[0].when;
    smuck_task_cancel(task);
    task->action(task->context);
    return true;
}
