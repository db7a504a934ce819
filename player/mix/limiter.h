/** Keeps a mix from clipping. It adds no delay, and leaves a mix that would not clip untouched. */
#ifndef SMUCK_LIMITER_H
#define SMUCK_LIMITER_H

#include <stddef.h>

typedef struct {
    float gain;
    float attack; /**< Factors by which the gain may fall and rise each frame. */
    float release;
    int hold_frames;
    int holding;
} limiter;

limiter limiter_make(int sample_rate);

/** Limits interleaved stereo in place. */
void limiter_apply(limiter *state, float *stereo, size_t frames);

#endif
