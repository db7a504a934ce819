/** What a live engine has beyond an offline one, grouped by the thread that owns it. */
#ifndef SMUCK_LIVE_H
#define SMUCK_LIVE_H

#include "device/device.h"
#include "mix/limiter.h"
#include "recorder.h"
#include "sender.h"

struct live_state {
    /* Set before the start. */
    sound_device *device; /**< Null once stopped. */
    double send_delay;
    recorder *recorder;
    bool reconnects;
    bool started;

    /* The conductor's. */
    sender *sender; /**< Null until an external instrument plays. */
    bool stopping;

    /* Shared. */
    device_clock clock;
    _Atomic double lookahead;
    _Atomic smuck_sample fade_start; /**< Where the last fade begins; the far future until then. */
    _Atomic double audio_load;
    _Atomic double conductor_load;
    atomic_uint underruns;
    atomic_uint_least64_t late_events;
    atomic_bool lost;
    message_ring ring;

    /* The audio thread's. */
    limiter limiter;
};

/** How long the last fade takes. */
#define LAST_FADE_SECONDS 0.03

/** Whether the device is lost for good. */
static inline bool live_has_failed(const live_state *live)
{
    return live->lost && !live->reconnects;
}

/** Moves a smoothed load towards `busy` seconds in `elapsed`. */
static inline double smooth_load(double load, double busy, double elapsed)
{
    const double memory_seconds = 0.5;
    return load + (busy - load * elapsed) / fmax(memory_seconds, elapsed);
}

/** The audio thread's work: the fill() of a sound_source whose context is the engine. */
void audio_fill(void *context, float *stereo, size_t frames, double time);

/** The conductor thread's body, whose context is the engine. */
void *conductor_run(void *context);

/** See SMUCK_GAUGE_MARGIN. */
double conductor_margin(const smuck_engine *engine);

#endif
