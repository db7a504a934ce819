#include <session/worker_pool.h>

#include <support/thread.h>

#include <stdlib.h>

struct worker_job {
    smuck_action *work;
    void *context;
    worker_job *next;
};

void worker_pool_open(worker_pool *self, size_t max_threads)
{
    *self = (worker_pool){max_threads, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

static void *run(void *context)
{
    worker_pool *self = context;
    pthread_mutex_lock(&self->lock);
    while (self->first || !self->closing) {
        worker_job *job = self->first;
        if (!job) {
            pthread_cond_wait(&self->arrived, &self->lock);
            continue;
        }
        self->first = job->next;
        pthread_mutex_unlock(&self->lock);
        job->work(job->context);
        free(job);
        pthread_mutex_lock(&self->lock);
        self->unfinished--;
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

void worker_pool_add(worker_pool *self, smuck_action *work, void *context)
{
    worker_job *job = malloc(sizeof *job);
    pthread_mutex_lock(&self->lock);
    if (!self->closing && self->count <= self->unfinished && self->count < self->max_threads) {
        self->count += thread_start(&self->threads[self->count], "worker", run, self);
    }
    const bool is_taken = job && !self->closing && self->count > 0;
    if (is_taken) {
        *job = (worker_job){work, context};
        *(self->first ? &self->last->next : &self->first) = job;
        self->last = job;
        self->unfinished++;
    }
    pthread_mutex_unlock(&self->lock);
    if (is_taken) {
        pthread_cond_signal(&self->arrived);
    } else {
        free(job);
        work(context);
    }
}

void worker_pool_finish(worker_pool *self)
{
    pthread_mutex_lock(&self->lock);
    self->closing = true;
    pthread_cond_broadcast(&self->arrived);
    pthread_mutex_unlock(&self->lock);
    for (size_t i = 0; i < self->count; i++) {
        pthread_join(self->threads[i], NULL);
    }
    self->count = 0;
}

void worker_pool_close(worker_pool *self)
{
    worker_pool_finish(self);
    pthread_cond_destroy(&self->arrived);
    pthread_mutex_destroy(&self->lock);
}
