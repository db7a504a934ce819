#include "engine.h"

#include <player/queries.h>
#include <smuck/device.h>
#include <support/monotonic.h>
#include <support/thread.h>

#include <math.h>

struct command {
    smuck_action *action;
    void *context;
    bool awaited; /**< It is on its caller's stack. */
    bool answered;
    command *next;
};

void command_queue_open(command_queue *queue)
{
    *queue = (command_queue){0};
    /* A sender that is interrupted while it holds the lock must not hold up the music. */
    pthread_mutexattr_t inheriting;
    pthread_mutexattr_init(&inheriting);
    pthread_mutexattr_setprotocol(&inheriting, PTHREAD_PRIO_INHERIT);
    if (pthread_mutex_init(&queue->lock, &inheriting) != 0) {
        pthread_mutex_init(&queue->lock, NULL);
    }
    pthread_mutexattr_destroy(&inheriting);

    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&queue->arrived, &monotonic);
    pthread_cond_init(&queue->answered, &monotonic);
    pthread_condattr_destroy(&monotonic);
}

void command_queue_close(command_queue *queue)
{
    pthread_cond_destroy(&queue->answered);
    pthread_cond_destroy(&queue->arrived);
    pthread_mutex_destroy(&queue->lock);
}

static void enqueue(command_queue *queue, command *sent)
{
    *(queue->first ? &queue->last->next : &queue->first) = sent;
    queue->last = sent;
    queue->finished = false;
    pthread_cond_signal(&queue->arrived);
}

bool smuck_engine_post(smuck_engine *engine, smuck_action *action, void *context)
{
    command *sent = malloc(sizeof *sent);
    if (!sent) {
        return false;
    }
    *sent = (command){action, context};
    pthread_mutex_lock(&engine->commands.lock);
    enqueue(&engine->commands, sent);
    pthread_mutex_unlock(&engine->commands.lock);
    return true;
}

void smuck_engine_call(smuck_engine *engine, smuck_action *action, void *context)
{
    command_queue *queue = &engine->commands;
    command sent = {action, context, .awaited = true};
    pthread_mutex_lock(&queue->lock);
    if (queue->served && !pthread_equal(queue->conductor, pthread_self())) {
        enqueue(queue, &sent);
        while (!sent.answered) {
            pthread_cond_wait(&queue->answered, &queue->lock);
        }
    }
    pthread_mutex_unlock(&queue->lock);
    if (!sent.answered) { /* There is no conductor thread, or this is that thread. */
        while (command_queue_run_next(queue)) {
        }
        action(context);
    }
}

bool engine_on_conductor(smuck_engine *engine)
{
    command_queue *queue = &engine->commands;
    pthread_mutex_lock(&queue->lock);
    const bool here = queue->served && pthread_equal(queue->conductor, pthread_self());
    pthread_mutex_unlock(&queue->lock);
    return here;
}

bool smuck_engine_wait(smuck_engine *engine, double seconds)
{
    command_queue *queue = &engine->commands;
    const struct timespec until = monotonic_timespec(monotonic_time() + fmax(seconds, 0));
    pthread_mutex_lock(&queue->lock);
    while (queue->served && !queue->finished &&
           pthread_cond_timedwait(&queue->answered, &queue->lock, &until) == 0) {
    }
    const bool finished = queue->finished || !queue->served;
    pthread_mutex_unlock(&queue->lock);
    return finished;
}

bool command_queue_run_next(command_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    command *next = queue->first;
    if (next) {
        queue->first = next->next;
    }
    pthread_mutex_unlock(&queue->lock);
    if (!next) {
        return false;
    }
    next->action(next->context);
    if (next->awaited) {
        pthread_mutex_lock(&queue->lock);
        next->answered = true;
        pthread_cond_broadcast(&queue->answered);
        pthread_mutex_unlock(&queue->lock);
    } else {
        free(next);
    }
    return true;
}

bool command_queue_start_conductor(command_queue *queue, void *(*body)(void *), void *context)
{
    pthread_mutex_lock(&queue->lock); /* So the new thread finds itself named as the conductor. */
    const bool started = thread_start(&queue->conductor, "conductor", body, context);
    queue->served = started;
    pthread_mutex_unlock(&queue->lock);
    return started;
}

bool command_queue_leave(command_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    const bool empty = !queue->first;
    queue->served = !empty;
    pthread_cond_broadcast(&queue->answered);
    pthread_mutex_unlock(&queue->lock);
    return empty;
}

void command_queue_sleep(command_queue *queue, bool finished, double deadline)
{
    const struct timespec until = monotonic_timespec(deadline);
    pthread_mutex_lock(&queue->lock);
    if (!queue->first) {
        if (finished && !queue->finished) {
            pthread_cond_broadcast(&queue->answered);
        }
        queue->finished = finished;
        pthread_cond_timedwait(&queue->arrived, &queue->lock, &until);
    }
    pthread_mutex_unlock(&queue->lock);
}
