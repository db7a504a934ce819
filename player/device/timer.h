/** A thread that plays a stream by the clock, to nobody, whenever no device is playing it. */
#ifndef SMUCK_TIMER_H
#define SMUCK_TIMER_H

#include "stream.h"

typedef struct stream_timer stream_timer;

/** Null on failure. */
stream_timer *stream_timer_start(sound_stream *stream);

/** Ends the thread and frees the timer, which may be null. */
void stream_timer_stop(stream_timer *timer);

#endif
