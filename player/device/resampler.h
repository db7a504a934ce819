/** Plays a source on a device of another sample rate, through libsamplerate. */
#ifndef SMUCK_RESAMPLER_H
#define SMUCK_RESAMPLER_H

#include <smuck/error.h>

/** What a sound device plays. */
typedef struct {
    int sample_rate;

    /**
     * Writes interleaved frames. `time` is when they were asked for, on the monotonic clock. Calls
     * may come from more than one thread, but never at once.
     */
    void (*fill)(void *context, float *stereo, size_t frames, double time);
    void *context;
} sound_source;

typedef struct resampler resampler;

/** It takes at most about this many frames of its source before they are needed. */
enum { RESAMPLER_LEAD = 256 };

/** `source` must outlive it. Null on failure. */
resampler *resampler_new(const sound_source *source, smuck_error *error);
void resampler_free(resampler *self);

/** As the source's own fill(), but at `sample_rate`. It allocates nothing. */
void resampler_fill(resampler *self, int sample_rate, float *stereo, size_t frames, double time);

#endif
