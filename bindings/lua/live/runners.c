#include "runners.h"

#include <support/thread.h>

#include <stdlib.h>

struct runner_job {
    smuck_action *work;
    void *context;
    runner_job *next;
};

void runners_open(runners *self, size_t most)
{
    *self = (runners){most, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

static void *run(void *context)
{
    runners *self = context;
    pthread_mutex_lock(&self->lock);
    while (self->first || !self->closing) {
        runner_job *job = self->first;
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

void runners_give(runners *self, smuck_action *work, void *context)
{
    runner_job *job = malloc(sizeof *job);
    pthread_mutex_lock(&self->lock);
    if (self->count <= self->unfinished && self->count < self->most) {
        self->count += thread_start(&self->threads[self->count], "errands", run, self);
    }
    const bool is_taken = job && self->count > 0;
    if (is_taken) {
        *job = (runner_job){work, context};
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

void runners_close(runners *self)
{
    pthread_mutex_lock(&self->lock);
    self->closing = true;
    pthread_cond_broadcast(&self->arrived);
    pthread_mutex_unlock(&self->lock);
    for (size_t i = 0; i < self->count; i++) {
        pthread_join(self->threads[i], NULL);
    }
    pthread_cond_destroy(&self->arrived);
    pthread_mutex_destroy(&self->lock);
}
