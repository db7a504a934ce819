/** A few threads that do jobs in the order given, so that the conductor need not. */
#ifndef SMUCK_WORKER_POOL_H
#define SMUCK_WORKER_POOL_H

#include <smuck/engine.h>

#include <glib.h>

#include <pthread.h>

enum { MAX_WORKERS = 4 };

typedef struct {
    size_t max_threads;
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    GQueue jobs;
    size_t unfinished;
    bool closing;
    size_t count;
    pthread_t threads[MAX_WORKERS];
} worker_pool;

/** Threads are started as they are needed, up to `max_threads`. */
void worker_pool_open(worker_pool *self, size_t max_threads);

/** Has `work` done on another thread; or at once, if the system will not give one. */
void worker_pool_add(worker_pool *self, smuck_action *work, void *context);

/** Waits for all the jobs. Any that is added later is done at once. */
void worker_pool_finish(worker_pool *self);

/** Finishes it, and frees what it holds. */
void worker_pool_close(worker_pool *self);

#endif
