/** How other threads hand work to the conductor. Their side of it is in <smuck/device.h>. */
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
    command *last; /**< Valid while there is a first. */
    bool served;   /**< A conductor thread is running the commands. */
    pthread_t conductor;
    bool finished; /**< The conductor has nothing left to play. */
} command_queue;

void command_queue_open(command_queue *queue);
void command_queue_close(command_queue *queue);

/** Runs the oldest command. False if there is none. */
bool command_queue_run_next(command_queue *queue);

/** Starts the thread that runs the commands. False if the system refused. */
bool command_queue_start_conductor(command_queue *queue, void *(*body)(void *), void *context);

/** Gives up running the commands. False if one still waits. */
bool command_queue_leave(command_queue *queue);

/** Says whether the music has finished, and sleeps until a command comes or until `deadline`. */
void command_queue_sleep(command_queue *queue, bool finished, double deadline);

#endif
