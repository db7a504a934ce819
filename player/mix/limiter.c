#include "limiter.h"

#include "samples.h"

#include <math.h>

enum { CHUNK_FRAMES = 2048 };

static const float ceiling = 0.97F;

/* The gain is held for longer than a bass note's cycle, or it would bend the wave. */
static const double hold_seconds = 0.05;
static const double attack_seconds = 0.004;
static const double release_seconds = 0.6;

limiter limiter_make(int sample_rate)
{
    return (limiter){
        .gain = 1,
        .attack = (float)exp(1 / (attack_seconds * sample_rate)),
        .release = (float)exp(1 / (release_seconds * sample_rate)),
        .hold_frames = (int)(hold_seconds * sample_rate),
    };
}

/** Looks ahead as far as the chunk goes, so that the gain is already down when a peak comes. */
static void limit_chunk(limiter *state, float *stereo, size_t frames)
{
    float allowed[CHUNK_FRAMES];
    float later = 1;
    for (size_t i = frames; i-- > 0;) {
        const float peak = fmaxf(fabsf(stereo[2 * i]), fabsf(stereo[2 * i + 1]));
        later = fminf(later * state->attack, peak > ceiling ? ceiling / peak : 1);
        allowed[i] = later;
    }
    for (size_t i = 0; i < frames; i++) {
        if (allowed[i] < 1 && allowed[i] < state->gain * 1.02F) {
            state->holding = state->hold_frames;
        }
        if (state->holding > 0) {
            state->holding--;
        } else {
            state->gain *= state->release;
        }
        state->gain = fminf(state->gain, allowed[i]);
        stereo[2 * i] *= state->gain;
        stereo[2 * i + 1] *= state->gain;
    }
}

void limiter_apply(limiter *state, float *stereo, size_t frames)
{
    while (frames > 0) {
        const size_t count = frames < CHUNK_FRAMES ? frames : CHUNK_FRAMES;
        if (state->gain < 1 || samples_peak(stereo, 2 * count) > ceiling) {
            limit_chunk(state, stereo, count);
        }
        stereo += 2 * count;
        frames -= count;
    }
}
