/* Generators with delay lines. */
#include "ugen.h"

#include <math.h>
#include <string.h>

enum { SOURCE, TIME, MAX_TIME };

typedef struct {
    int64_t written; /**< What lies further back is silence, so a new note need clear nothing. */
    int64_t place;
    float line[];
} delay;

static size_t delay_floats(const double *inputs, double sample_rate)
{
    return (size_t)ceil(inputs[MAX_TIME] * sample_rate) + 2;
}

static double delayed(const delay *self, int64_t length, int64_t frames)
{
    const int64_t place = self->place - frames;
    return frames > self->written ? 0 : self->line[place < 0 ? place + length : place];
}

/** A steady time is a whole number of samples; one that moves is interpolated, as for a chorus. */
static void run_delay(ugen_block *block)
{
    delay *self = block->state;
    const int64_t length = (int64_t)block->setup->memory_floats;
    for (int i = 0; i < block->frames; i++) {
        const double frames =
            clamped(feed_at(block->in[TIME], i) * block->sample_rate, 0, (double)length - 2);
        self->line[self->place] = (float)feed_at(block->in[SOURCE], i);
        if (block->in[TIME].samples) {
            const int64_t whole = (int64_t)frames;
            const double near = delayed(self, length, whole);
            const double far = delayed(self, length, whole + 1);
            block->out[i] = (float)(near + (far - near) * (frames - (double)whole));
        } else {
            block->out[i] = (float)delayed(self, length, (int64_t)(frames + 0.5));
        }
        self->place = self->place + 1 < length ? self->place + 1 : 0;
        self->written++;
    }
}

enum { COMBS = 8, REVERB_LINES = 12 };

/** Jezar's Freeverb: the combs, then the all-passes, in samples at 44100 Hz. */
static const int tunings[REVERB_LINES] = {1116, 1188, 1277, 1356, 1422, 1491,
                                          1557, 1617, 556,  441,  341,  225};

typedef struct {
    int starts[REVERB_LINES + 1];
    int places[REVERB_LINES];
    float damped[COMBS];
    float lines[];
} reverb;

static int line_length(int line, double sample_rate)
{
    return (int)lround(clamped(tunings[line] * sample_rate / 44100, 1, 1e6));
}

static size_t reverb_floats(const double *inputs, double sample_rate)
{
    (void)inputs;
    size_t total = 0;
    for (int line = 0; line < REVERB_LINES; line++) {
        total += (size_t)line_length(line, sample_rate);
    }
    return total;
}

static float *next_cell(reverb *self, int line)
{
    const int place = self->places[line];
    self->places[line] = place + 1 < self->starts[line + 1] ? place + 1 : self->starts[line];
    return &self->lines[place];
}

static void run_reverb(ugen_block *block)
{
    enum { MIX = 1, ROOM, DAMP };
    reverb *self = block->state;
    if (block->fresh) {
        for (int line = 0; line < REVERB_LINES; line++) {
            self->places[line] = self->starts[line];
            self->starts[line + 1] = self->starts[line] + line_length(line, block->sample_rate);
        }
        memset(self->lines, 0, block->setup->memory_floats * sizeof *self->lines);
    }
    for (int i = 0; i < block->frames; i++) {
        const float dry = (float)feed_at(block->in[SOURCE], i);
        const float feedback = (float)(0.7 + 0.28 * clamped(feed_at(block->in[ROOM], i), 0, 1));
        const float damping = (float)(0.4 * clamped(feed_at(block->in[DAMP], i), 0, 1));
        float wet = 0;
        for (int line = 0; line < COMBS; line++) {
            float *cell = next_cell(self, line);
            wet += *cell;
            self->damped[line] = *cell + (self->damped[line] - *cell) * damping;
            *cell = 0.015F * dry + feedback * self->damped[line];
        }
        for (int line = COMBS; line < REVERB_LINES; line++) {
            float *cell = next_cell(self, line);
            const float echo = *cell;
            *cell = wet + 0.5F * echo;
            wet = echo - wet;
        }
        block->out[i] = dry + (wet - dry) * (float)feed_at(block->in[MIX], i);
    }
}

/* clang-format off */
const ugen ugens_delays[] = {
    {"delay", "the source, time seconds later", run_delay, sizeof(delay),
     {{"source", 0, INPUT_SOURCE}, {"time", 1}, {"maxTime", 1, INPUT_FIXED, 60}}, UGEN_RINGS,
     .memory_floats = delay_floats},
    {"freeverb", "reverberation; each input is 0 to 1", run_reverb, sizeof(reverb),
     {{"source", 0, INPUT_SOURCE}, {"mix", 0.33}, {"room", 0.5}, {"damp", 0.5}}, UGEN_RINGS,
     .memory_floats = reverb_floats},
    {0},
};
/* clang-format on */
