#include "resampler.h"

#include <support/lazy_library.h>

#include <samplerate.h>
#include <stdlib.h>

#define SAMPLERATE_FUNCTIONS(X) X(src_callback_new) X(src_callback_read) X(src_reset) X(src_delete)

enum { BLOCK_FRAMES = 64 };

struct resampler {
    struct {
        SAMPLERATE_FUNCTIONS(LAZY_POINTER)
    } library;
    SRC_STATE *converter;
    const sound_source *source;
    int sample_rate;
    double time; /**< When the source's next block is asked for. */
    float block[2 * BLOCK_FRAMES];
};

static long read_block(void *context, float **stereo)
{
    resampler *self = context;
    self->source->fill(self->source->context, self->block, BLOCK_FRAMES, self->time);
    self->time += (double)BLOCK_FRAMES / self->source->sample_rate;
    *stereo = self->block;
    return BLOCK_FRAMES;
}

resampler *resampler_new(const sound_source *source, smuck_error *error)
{
    resampler *self = calloc(1, sizeof *self);
    if (self && LAZY_LOAD(&self->library, SAMPLERATE_FUNCTIONS, SMUCK_SAMPLERATE_SONAME, error)) {
        free(self);
        return NULL;
    }
    if (self) {
        self->source = source;
        self->converter =
            self->library.src_callback_new(read_block, SRC_SINC_MEDIUM_QUALITY, 2, &(int){0}, self);
    }
    if (!self || !self->converter) {
        free(self);
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    return self;
}

void resampler_free(resampler *self)
{
    if (self) {
        self->library.src_delete(self->converter);
        free(self);
    }
}

void resampler_fill(resampler *self, int sample_rate, float *stereo, size_t frames, double time)
{
    if (sample_rate != self->sample_rate) {
        self->library.src_reset(self->converter); /* Or it would glide to the new rate. */
        self->sample_rate = sample_rate;
    }
    self->time = time;
    self->library.src_callback_read(
        self->converter, (double)sample_rate / self->source->sample_rate, (long)frames, stereo);
}
