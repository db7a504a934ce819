/** How other threads hand work to the conductor. */
#ifndef SMUCK_COMMAND_QUEUE_H
#define SMUCK_COMMAND_QUEUE_H

#include <smuck/engine.h>

#include <pthread.h>

typedef struct command command;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    pthread_cond_t answered;
    command *first;
    command *last;
    bool served; /**< A conductor thread is running the commands. */
    pthread_t conductor;
    bool finished; /**< The conductor has nothing left to play. */
} command_queue;

void command_queue_open(command_queue *queue);
void command_queue_close(command_queue *queue);

bool command_queue_post(command_queue *queue, smuck_action *action, void *context);

/** Has the conductor thread run `action`. False if there is none, or if this is that thread. */
bool command_queue_call(command_queue *queue, smuck_action *action, void *context);

/** Whether the calling thread is the one that runs the commands. */
bool command_queue_is_served_here(command_queue *queue);

/** Waits until the conductor has finished, or until `deadline` on the monotonic clock. */
bool command_queue_await_finish(command_queue *queue, double deadline);

/* The rest is for the conductor. */

/** Runs the oldest command. False if there is none. */
bool command_queue_run_next(command_queue *queue);

/** Makes this the thread that runs the commands, and wakes command_queue_await_server(). */
void command_queue_serve(command_queue *queue);
void command_queue_await_server(command_queue *queue);

/** Gives up running the commands. False if one still waits. */
bool command_queue_leave(command_queue *queue);

/** Says whether the music has finished, and sleeps until a command comes or until `deadline`. */
void command_queue_sleep(command_queue *queue, bool finished, double deadline);

#endif
