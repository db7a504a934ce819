#include "crew.h"

#include "samples.h"

#include <support/thread.h>

#include <stdlib.h>

struct crew {
    pthread_mutex_t lock;
    pthread_cond_t work_ready;
    pthread_cond_t work_done;
    crew_job *job;
    void *context;
    size_t count;
    size_t taken;
    size_t finished;
    bool dismissed;
    int member_count;
    pthread_t members[];
};

/** Called, and returns, with the lock held. */
static void take_jobs(crew *team)
{
    while (team->taken < team->count) {
        const size_t number = team->taken++;
        pthread_mutex_unlock(&team->lock);
        team->job(team->context, number);
        pthread_mutex_lock(&team->lock);
        if (++team->finished == team->count) {
            pthread_cond_signal(&team->work_done);
        }
    }
}

static void *serve(void *context)
{
    crew *team = context;
    set_float_mode(float_mode() | FLUSH_DENORMALS);
    pthread_mutex_lock(&team->lock);
    while (take_jobs(team), !team->dismissed) {
        pthread_cond_wait(&team->work_ready, &team->lock);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

crew *crew_new(int threads)
{
    crew *team = calloc(1, sizeof *team + (size_t)threads * sizeof(pthread_t));
    if (!team) {
        return NULL;
    }
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->work_ready, NULL);
    pthread_cond_init(&team->work_done, NULL);
    while (team->member_count < threads - 1 &&
           thread_start(&team->members[team->member_count], "render", serve, team)) {
        team->member_count++;
    }
    return team;
}

void crew_free(crew *team)
{
    if (!team) {
        return;
    }
    pthread_mutex_lock(&team->lock);
    team->dismissed = true;
    pthread_cond_broadcast(&team->work_ready);
    pthread_mutex_unlock(&team->lock);
    for (int i = 0; i < team->member_count; i++) {
        pthread_join(team->members[i], NULL);
    }
    pthread_cond_destroy(&team->work_done);
    pthread_cond_destroy(&team->work_ready);
    pthread_mutex_destroy(&team->lock);
    free(team);
}

void crew_run(crew *team, crew_job *job, void *context, size_t count)
{
    pthread_mutex_lock(&team->lock);
    team->job = job;
    team->context = context;
    team->count = count;
    team->taken = team->finished = 0;
    pthread_cond_broadcast(&team->work_ready);
    take_jobs(team);
    while (team->finished < team->count) {
        pthread_cond_wait(&team->work_done, &team->lock);
    }
    pthread_mutex_unlock(&team->lock);
}
