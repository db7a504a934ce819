/** A few threads that do jobs in the order given, so that the conductor need not. */
#ifndef SMUCK_RUNNERS_H
#define SMUCK_RUNNERS_H

#include <smuck/engine.h>

#include <pthread.h>

enum { MAX_RUNNERS = 4 };

typedef struct runner_job runner_job;

typedef struct {
    size_t most;
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    runner_job *first;
    runner_job *last;
    size_t unfinished;
    bool closing;
    size_t count;
    pthread_t threads[MAX_RUNNERS];
} runners;

/** Threads are started as they are needed, up to `most`. */
void runners_open(runners *self, size_t most);

/** Has `work` done on another thread; or at once, if the system will not give one. */
void runners_give(runners *self, smuck_action *work, void *context);

/** Waits for all the jobs. */
void runners_close(runners *self);

#endif
