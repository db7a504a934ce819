/**
 * What stands between a device's callback and the source that it plays. It keeps the source from
 * running ahead of the clock, notices a device that has died without saying so, resamples when the
 * rates differ, and lets a timer take the device's place.
 */
#ifndef SMUCK_STREAM_H
#define SMUCK_STREAM_H

#include "resampler.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MAX_PERIOD = 16384 };

/** Real-time priorities, where the system allows them. JACK's server runs at 10 by default. */
enum { PRIORITY_CONDUCTOR = 2, PRIORITY_AUDIO = 5, PRIORITY_SENDER = 6 };

typedef struct {
    /* The device's, in its own frames. They start as wishes, and may change while it plays. */
    atomic_int sample_rate;
    atomic_int period;
    atomic_int buffered; /**< Frames that may be asked for at once, and that wait to be heard. */
    atomic_uint underruns;
    atomic_bool ended; /**< The device is gone. */

    _Atomic double last_asked; /**< When the device last asked for frames; 0 before it has. */
    double taken_until;        /**< How far all that it has taken reaches, silence included. */

    /** Whoever sets this may use what follows. It stays set while there is no source. */
    atomic_bool claimed;
    sound_source source;
    resampler *resampler;
    _Atomic double due; /**< When, by the clock, the source's next frames are needed. */
} sound_stream;

/** Forgets the last device. Call it before each one starts. */
void stream_reset(sound_stream *stream);

/** Until this, and after stream_detach() has returned, the device gets silence. */
void stream_attach(sound_stream *stream, sound_source source);
void stream_detach(sound_stream *stream);

/** For the device's callback. It never blocks. */
void stream_fill(sound_stream *stream, float *stereo, size_t frames);

/** Whether the device has asked for frames lately. */
bool stream_is_flowing(const sound_stream *stream);

/** The device's period and what waits to be heard, in frames of a source at `sample_rate`. */
int stream_period(const sound_stream *stream, int sample_rate);
int stream_buffered(const sound_stream *stream, int sample_rate);

/** A thread that plays a stream by the clock, to nobody, whenever no device is playing it. */
typedef struct {
    sound_stream *stream;
    pthread_t thread;
    atomic_bool running;
    float scratch[2 * MAX_PERIOD];
} stream_timer;

/** A zeroed timer is stopped. */
bool stream_timer_start(stream_timer *timer, sound_stream *stream);
void stream_timer_stop(stream_timer *timer);

#endif
