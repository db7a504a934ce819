/** Threads that share out numbered jobs, for offline rendering. */
#ifndef SMUCK_RENDER_POOL_H
#define SMUCK_RENDER_POOL_H

#include <stddef.h>

typedef struct render_pool render_pool;
typedef void render_pool_job(void *context, size_t number);

/** The caller counts as one of `threads`. Null if memory ran out. */
render_pool *render_pool_new(int threads);
void render_pool_free(render_pool *pool);

/** Runs jobs 0 to `count` - 1, and returns when all are done. */
void render_pool_run(render_pool *pool, render_pool_job *job, void *context, size_t count);

#endif
