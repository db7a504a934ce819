/** What a sound device plays. */
#ifndef SMUCK_SOURCE_H
#define SMUCK_SOURCE_H

#include <stddef.h>

typedef struct {
    int sample_rate;

    /**
     * Writes interleaved frames. `time` is when they were asked for, on the monotonic clock. Calls
     * may come from more than one thread, but never at once.
     */
    void (*fill)(void *context, float *stereo, size_t frames, double time);
    void *context;
} sound_source;

#endif
