#include "stream.h"

#include <support/monotonic.h>
#include <support/thread.h>

#include <math.h>
#include <string.h>

/** How far a device may get ahead of the clock, beyond its buffer, and how fast it may run. */
static const double jitter_seconds = 0.03;
static const double max_drift = 1.02;

/** A device that kept us waiting may make up for this much in one burst. */
static const double max_burst_seconds = 0.5;

/** No device has a buffer of this length, or plays at this speed. */
static const double impossible_seconds = 4;
static const double impossible_speed = 1.5;

/** A device that is this late has stalled. */
static const double stall_seconds = 0.25;

/** After a longer wait, such as a suspended process, a timer goes on from there without hurrying.
 */
static const double max_catch_up_seconds = 0.1;

/** How often a timer looks whether it is needed. */
static const double nap_seconds = 0.02;

static double seconds_of(const sound_stream *stream, int frames)
{
    return (double)frames / stream->sample_rate;
}

static bool claim(sound_stream *stream)
{
    return !atomic_exchange(&stream->claimed, true);
}

void stream_reset(sound_stream *stream)
{
    stream->last_asked = 0;
    stream->taken_until = monotonic_time();
    stream->ended = false;
}

void stream_attach(sound_stream *stream, sound_source source)
{
    stream->source = source;
    stream->due = monotonic_time();
    stream->underruns = 0;
    stream->claimed = false;
}

void stream_detach(sound_stream *stream)
{
    while (!claim(stream)) {
        monotonic_sleep_until(monotonic_time() + 0.0002);
    }
}

/**
 * Moves a time that has fallen behind up to the device's `last` call. It gains no more than the
 * time that passes, so the calls of one burst can still make up for the wait before it.
 */
static double forget_lateness(double time, double last, double now)
{
    return time < last ? fmin(time + (now - last), last) : time;
}

static void play_source(sound_stream *stream, float *stereo, size_t frames, double now)
{
    const int sample_rate = stream->sample_rate;
    if (sample_rate == stream->source.sample_rate) {
        stream->source.fill(stream->source.context, stereo, frames, now);
    } else {
        resampler_fill(stream->resampler, sample_rate, stereo, frames, now);
    }
}

/*
 * After a failed write RtAudio calls back at once, for ever, and reports nothing. So a device that
 * is ahead of the clock gets silence. A living one soon has a full buffer and waits, and only a
 * dead one takes seconds of it.
 */
void stream_fill(sound_stream *stream, float *stereo, size_t frames)
{
    const double now = monotonic_time();
    const double last = atomic_exchange(&stream->last_asked, now);
    const double seconds = seconds_of(stream, (int)frames);
    const double max_lead = seconds_of(stream, stream->buffered) + seconds + jitter_seconds;
    stream->taken_until =
        forget_lateness(stream->taken_until, last, now) + seconds / impossible_speed;
    if (stream->taken_until > now + max_lead + impossible_seconds) {
        stream->ended = true;
    }
    memset(stereo, 0, frames * sizeof(float[2]));
    if (!stream->ended && claim(stream)) {
        const double due = fmax(forget_lateness(stream->due, last, now), now - max_burst_seconds);
        if (due <= now + max_lead) {
            play_source(stream, stereo, frames, now);
            stream->due = due + seconds / max_drift;
        }
        stream->claimed = false;
    }
}

bool stream_is_flowing(const sound_stream *stream)
{
    const double default_wait = seconds_of(stream, stream->period + stream->buffered);
    return !stream->ended && monotonic_time() < stream->last_asked + default_wait + stall_seconds;
}

int stream_period(const sound_stream *stream, int sample_rate)
{
    return (int)lround(seconds_of(stream, stream->period) * sample_rate);
}

int stream_buffered(const sound_stream *stream, int sample_rate)
{
    const int lead = stream->sample_rate == sample_rate ? 0 : RESAMPLER_LEAD;
    return (int)lround(seconds_of(stream, stream->buffered) * sample_rate) + lead;
}

/** Once `due` has come, plays a period of the source to nobody. False if it is in use. */
static bool skip_period(sound_stream *stream, float scratch[static 2 * MAX_PERIOD])
{
    if (!claim(stream)) {
        return false;
    }
    const double now = monotonic_time();
    const bool stalled = now - stream->due > max_catch_up_seconds;
    const double time = stalled ? now : stream->due;
    const int period = stream_period(stream, stream->source.sample_rate);
    const int frames = period < MAX_PERIOD ? period : MAX_PERIOD;
    stream->underruns += stalled;
    stream->source.fill(stream->source.context, scratch, (size_t)frames, time);
    stream->due = time + (double)frames / stream->source.sample_rate;
    stream->claimed = false;
    return true;
}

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
        } else if (!is_needed || !skip_period(stream, timer->scratch)) {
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
