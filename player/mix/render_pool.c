#include "render_pool.h"

#include "samples.h"

#include <support/thread.h>

#include <stdlib.h>

struct render_pool {
    pthread_mutex_t lock;
    pthread_cond_t work_ready;
    pthread_cond_t work_done;
    render_pool_job *job;
    void *context;
    size_t count;
    size_t taken;
    size_t finished;
    bool stopping;
    int worker_count;
    pthread_t workers[];
};

/** Called, and returns, with the lock held. */
static void take_jobs(render_pool *pool)
{
    while (pool->taken < pool->count) {
        const size_t number = pool->taken++;
        pthread_mutex_unlock(&pool->lock);
        pool->job(pool->context, number);
        pthread_mutex_lock(&pool->lock);
        if (++pool->finished == pool->count) {
            pthread_cond_signal(&pool->work_done);
        }
    }
}

static void *serve(void *context)
{
    render_pool *pool = context;
    set_float_mode(float_mode() | FLUSH_DENORMALS);
    pthread_mutex_lock(&pool->lock);
    while (take_jobs(pool), !pool->stopping) {
        pthread_cond_wait(&pool->work_ready, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

render_pool *render_pool_new(int threads)
{
    render_pool *pool = calloc(1, sizeof *pool + (size_t)threads * sizeof(pthread_t));
    if (!pool) {
        return NULL;
    }
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->work_ready, NULL);
    pthread_cond_init(&pool->work_done, NULL);
    while (pool->worker_count < threads - 1 &&
           thread_start(&pool->workers[pool->worker_count], "render", serve, pool)) {
        pool->worker_count++;
    }
    return pool;
}

void render_pool_free(render_pool *pool)
{
    if (!pool) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->work_ready);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->worker_count; i++) {
        pthread_join(pool->workers[i], NULL);
    }
    pthread_cond_destroy(&pool->work_done);
    pthread_cond_destroy(&pool->work_ready);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

void render_pool_run(render_pool *pool, render_pool_job *job, void *context, size_t count)
{
    pthread_mutex_lock(&pool->lock);
    pool->job = job;
    pool->context = context;
    pool->count = count;
    pool->taken = pool->finished = 0;
    pthread_cond_broadcast(&pool->work_ready);
    take_jobs(pool);
    while (pool->finished < pool->count) {
        pthread_cond_wait(&pool->work_done, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
}
