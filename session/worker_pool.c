#include <session/worker_pool.h>

#include <support/thread.h>

typedef struct {
    smuck_action *work;
    void *context;
} worker_job;

void worker_pool_open(worker_pool *self, size_t max_threads)
{
    *self = (worker_pool){max_threads, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

static void *run(void *context)
{
    worker_pool *self = context;
    pthread_mutex_lock(&self->lock);
    while (self->jobs.head || !self->closing) {
        worker_job *job = g_queue_pop_head(&self->jobs);
        if (!job) {
            pthread_cond_wait(&self->arrived, &self->lock);
            continue;
        }
        pthread_mutex_unlock(&self->lock);
        job->work(job->context);
        g_free(job);
        pthread_mutex_lock(&self->lock);
        self->unfinished--;
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

void worker_pool_add(worker_pool *self, smuck_action *work, void *context)
{
    pthread_mutex_lock(&self->lock);
    if (!self->closing && self->count <= self->unfinished && self->count < self->max_threads) {
        self->count += thread_start(&self->threads[self->count], "worker", run, self);
    }
    const bool is_taken = !self->closing && self->count > 0;
    if (is_taken) {
        g_queue_push_tail(&self->jobs, g_memdup2(&(worker_job){work, context}, sizeof(worker_job)));
        self->unfinished++;
    }
    pthread_mutex_unlock(&self->lock);
    if (is_taken) {
        pthread_cond_signal(&self->arrived);
    } else {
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
