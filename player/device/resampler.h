/** Plays a source on a device of another sample rate, through libsamplerate. */
#ifndef SMUCK_RESAMPLER_H
#define SMUCK_RESAMPLER_H

#include "source.h"

#include <smuck/error.h>

typedef struct resampler resampler;

/** It takes at most about this many frames of its source before they are needed. */
enum { RESAMPLER_LEAD = 256 };

/** `source` must outlive it. Null on failure. */
resampler *resampler_new(const sound_source *source, smuck_error *error);
void resampler_free(resampler *self);

/** As the source's own fill(), but at `sample_rate`. It allocates nothing. */
void resampler_fill(resampler *self, int sample_rate, float *stereo, size_t frames, double time);

#endif
