/** A thread that plays a stream by the clock, to nobody, whenever no device is playing it. */
#ifndef SMUCK_TIMER_H
#define SMUCK_TIMER_H

#include "stream.h"

#include <pthread.h>

/** A zeroed one is stopped. */
typedef struct {
    sound_stream *stream;
    pthread_t thread;
    atomic_bool running;
    float scratch[2 * MAX_PERIOD];
} stream_timer;

bool stream_timer_start(stream_timer *timer, sound_stream *stream);
void stream_timer_stop(stream_timer *timer);

#endif
