/* The audio thread. Nothing that is called from here may allocate, free, lock, log or do I/O. */
#include "live.h"

#include <support/monotonic.h>

static void render(smuck_engine *engine, smuck_sample start, int frames, float *stereo)
{
    live_state *live = engine->live;
    uint64_t count = 0;
    for (message *due = ring_peek(&live->ring, 0); due && due->sample < start + frames;
         due = ring_peek(&live->ring, ++count)) {
        if (due->sample < start) {
            live->late_events++;
            due->instrument->late_events++;
        }
        mixer_deliver(&engine->mixer, due);
    }
    mixer_render(&engine->mixer, start, frames, stereo);
    ring_finish(&live->ring, count);
}

static void fade_out(const smuck_engine *engine, smuck_sample start, float *stereo, size_t frames)
{
    const smuck_sample fade_start = engine->live->fade_start;
    const double length = LAST_FADE_SECONDS * engine->sample_rate;
    for (size_t i = 0; start + (smuck_sample)frames > fade_start && i < 2 * frames; i++) {
        const smuck_sample into_fade = start + (smuck_sample)(i / 2) - fade_start;
        stereo[i] *= (float)fmin(fmax(1 - (double)into_fade / length, 0), 1);
    }
}

void audio_fill(void *context, float *stereo, size_t frames, double time)
{
    smuck_engine *engine = context;
    live_state *live = engine->live;
    const double began = monotonic_time();
    const smuck_sample first = live->clock.played;
    const smuck_sample end = first + (smuck_sample)frames;
    device_clock_set(&live->clock, first, time);

    /* Time starts below zero, to let the device and its clock settle before the first note. */
    memset(stereo, 0, frames * sizeof(float[2]));
    for (smuck_sample start = first > 0 ? first : 0; start < end; start += MIXER_MAX_FRAMES) {
        const size_t count =
            end - start < MIXER_MAX_FRAMES ? (size_t)(end - start) : MIXER_MAX_FRAMES;
        float *block = stereo + 2 * (start - first);
        render(engine, start, (int)count, block);
        limiter_apply(&live->limiter, block, count);
        fade_out(engine, start, block, count);
        if (live->recorder) {
            recorder_take(live->recorder, block, count);
        }
    }
    live->clock.played = end;
    live->audio_load = smooth_load(live->audio_load, monotonic_time() - began,
                                   (double)frames / engine->sample_rate);
}
