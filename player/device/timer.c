#include "timer.h"

#include "priorities.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <math.h>
#include <stdlib.h>

/** How often it looks whether it is needed. */
static const double nap_seconds = 0.02;

struct stream_timer {
    sound_stream *stream;
    pthread_t thread;
    atomic_bool stopping;
    float scratch[2 * MAX_PERIOD];
};

static void *keep_time(void *context)
{
    stream_timer *timer = context;
    sound_stream *stream = timer->stream;
    thread_hurry(PRIORITY_AUDIO);
    while (!timer->stopping) {
        const double now = monotonic_time();
        const double due = stream->due;
        const bool is_needed = !stream_is_flowing(stream);
        if (is_needed && due > now) {
            monotonic_sleep_until(fmin(due, now + nap_seconds));
        } else if (!is_needed || !stream_skip_period(stream, timer->scratch)) {
            monotonic_sleep_until(now + nap_seconds);
        }
    }
    return NULL;
}

stream_timer *stream_timer_start(sound_stream *stream)
{
    stream_timer *timer = calloc(1, sizeof *timer);
    if (!timer) {
        return NULL;
    }
    timer->stream = stream;
    if (!thread_start(&timer->thread, "audio", keep_time, timer)) {
        free(timer);
        return NULL;
    }
    return timer;
}

void stream_timer_stop(stream_timer *timer)
{
    if (timer) {
        timer->stopping = true;
        pthread_join(timer->thread, NULL);
        free(timer);
    }
}
