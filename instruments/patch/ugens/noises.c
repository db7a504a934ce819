/* Noise is a scrambled count, so a seed gives the same sound on every run and every thread. */
#include "ugen.h"

enum { FREQ, DENSITY = 0 };

typedef struct {
    random_generator random;
    uint64_t phase;
    double levels[3];
} noise;

static noise *noise_of(const ugen_block *block)
{
    noise *self = block->state;
    self->random.state = block->fresh ? block->seed : self->random.state;
    return self;
}

static void run_white(ugen_block *block)
{
    noise *self = noise_of(block);
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = (float)(2 * random_fraction(&self->random) - 1);
    }
}

/** Paul Kellet's three poles, which keep within a decibel of 3 dB an octave. */
static void run_pink(ugen_block *block)
{
    static const double poles[] = {0.99765, 0.963, 0.57};
    static const double gains[] = {0.099046, 0.2965164, 1.0526913};
    const double flocking_level = 0.035;
    noise *self = noise_of(block);
    for (int i = 0; i < block->frames; i++) {
        const double white = 2 * random_fraction(&self->random) - 1;
        double sum = 0.1848 * white;
        for (int pole = 0; pole < 3; pole++) {
            self->levels[pole] = poles[pole] * self->levels[pole] + gains[pole] * white;
            sum += self->levels[pole];
        }
        block->out[i] = (float)(sum * flocking_level);
    }
}

static void run_slow(ugen_block *block)
{
    noise *self = noise_of(block);
    double *ends = self->levels;
    if (block->fresh) {
        ends[0] = random_fraction(&self->random);
        ends[1] = random_fraction(&self->random);
    }
    for (int i = 0; i < block->frames; i++) {
        const double along = block->setup->option ? phase_turns(self->phase) : 0;
        const double turns = clamped(feed_at(block->in[FREQ], i) / block->sample_rate, 0, 1);
        const uint64_t before = self->phase;
        block->out[i] = (float)(ends[0] + (ends[1] - ends[0]) * along);
        self->phase += fixed_phase(turns);
        if (self->phase < before || turns == 1) {
            ends[0] = ends[1];
            ends[1] = random_fraction(&self->random);
        }
    }
}

static void run_dust(ugen_block *block)
{
    noise *self = noise_of(block);
    for (int i = 0; i < block->frames; i++) {
        const double chance = feed_at(block->in[DENSITY], i) / block->sample_rate;
        const double drawn = random_fraction(&self->random);
        block->out[i] = drawn < chance ? (float)(drawn / chance) : 0;
    }
}

/* clang-format off */
const ugen ugens_noises[] = {
    {"whiteNoise", "even noise from -1 to 1", run_white, sizeof(noise)},
    {"pinkNoise", "noise that falls by 3 dB an octave", run_pink, sizeof(noise)},
    {"lfNoise", "a new level from 0 to 1, freq times a second", run_slow, sizeof(noise),
     {{"freq", 440}}, .option = {"interpolation", ugen_interpolations}},
    {"dust", "impulses from 0 to 1 at random, density a second", run_dust, sizeof(noise),
     {{"density", 1}}},
    {0},
};
/* clang-format on */
