#include "timer.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <math.h>

/** How often it looks whether it is needed. */
static const double nap_seconds = 0.02;

static void *keep_time(void *context)
{
    stream_timer *timer = context;
    sound_stream *stream = timer->stream;
    thread_hurry(PRIORITY_AUDIO);
    while (timer->running) {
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

bool stream_timer_start(stream_timer *timer, sound_stream *stream)
{
    timer->stream = stream;
    timer->running = true;
    if (!thread_start(&timer->thread, "audio", keep_time, timer)) {
        timer->running = false;
    }
    return timer->running;
}

void stream_timer_stop(stream_timer *timer)
{
    if (atomic_exchange(&timer->running, false)) {
        pthread_join(timer->thread, NULL);
    }
}
