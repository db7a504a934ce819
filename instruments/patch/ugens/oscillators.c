/* Oscillators. A phase is a 64-bit fraction of a turn, so it wraps by itself and never drifts. */
#include "ugen.h"

#include <math.h>
#include <string.h>

enum { FREQ, PHASE, WIDTH };

/** Variants of the oscillators that sum harmonics: the distance from one to the next. */
enum { EVERY_HARMONIC = 1, ODD_HARMONICS = 2, LAST_HARMONIC = 10 };

static uint64_t step_at(const ugen_block *block, int frame)
{
    return fixed_phase(feed_at(block->in[FREQ], frame) * (1 / block->sample_rate));
}

/** fixed_phase() to 2^-40 of a turn, with no branch: adding a large number lines up the bits. */
static uint64_t quick_phase(double turns)
{
    const double aligned = turns + 0x1.8p12;
    uint64_t bits = 0;
    memcpy(&bits, &aligned, sizeof bits);
    return bits << 24;
}

/** A steady phase input in radians. One that moves is left to the kernel. */
static uint64_t steady_shift(const ugen_block *block)
{
    const feed shift = block->in[PHASE];
    return shift.samples || shift.value == 0 ? 0 : fixed_phase(fmod(shift.value / (2 * M_PI), 1));
}

/** Moves the phase through the block. `each` is filled only if the frequency moves. */
static phase_run advance(const ugen_block *block, uint32_t each[BLOCK_FRAMES])
{
    uint64_t *kept = block->state;
    const uint64_t shift = steady_shift(block);
    uint64_t phase = *kept;
    const float *freqs = block->in[FREQ].samples;
    if (freqs) {
        const double period = 1 / block->sample_rate;
        for (int i = 0; i < block->frames; i++) {
            each[i] = (uint32_t)((phase + shift) >> 32);
            phase += quick_phase(freqs[i] * period);
        }
        for (int i = block->frames; i % MAX_LANES != 0; i++) {
            each[i] = 0;
        }
        *kept = phase;
        return (phase_run){each};
    }
    /* The kernel's 32 bits are counted from the voice's grid, so a split does not move them. */
    const uint64_t step = step_at(block, 0);
    const uint64_t at_grid = phase + shift - step * (uint64_t)block->offset;
    const uint32_t short_step = (uint32_t)((step + 0x80000000U) >> 32);
    *kept += step * (uint64_t)block->frames;
    return (phase_run){NULL, (uint32_t)(at_grid >> 32) + short_step * (uint32_t)block->offset,
                       short_step};
}

static void run_sine(ugen_block *block)
{
    uint32_t each[BLOCK_FRAMES];
    const phase_run phases = advance(block, each);
    block->kernels->sine(block->out, block->frames, &phases, block->in[PHASE].samples, &block->mul,
                         &block->add);
}

/** Sums sin(k x) / k, finding each harmonic from the two before it. */
static void run_harmonics(ugen_block *block)
{
    static const float peaks[] = {[EVERY_HARMONIC] = 1.70697F, [ODD_HARMONICS] = 0.928598F};
    const uint32_t quarter_turn = 1U << 30;
    const int spacing = block->setup->variant;
    uint32_t each[BLOCK_FRAMES] = {0};
    float sines[BLOCK_FRAMES];
    float cosines[BLOCK_FRAMES];
    float before[BLOCK_FRAMES] = {0};
    phase_run phases = advance(block, each);
    const float *shift = block->in[PHASE].samples;
    block->kernels->sine(sines, block->frames, &phases, shift, &(feed){NULL, 1}, &(feed){0});
    phases.start += quarter_turn;
    for (int i = 0; phases.each && i < block->frames; i++) {
        each[i] += quarter_turn;
    }
    block->kernels->sine(cosines, block->frames, &phases, shift, &(feed){NULL, 2}, &(feed){0});
    memset(block->out, 0, (size_t)block->frames * sizeof *block->out);
    for (int harmonic = 1; harmonic <= LAST_HARMONIC; harmonic++) {
        const float level = (harmonic - 1) % spacing ? 0 : 1 / (peaks[spacing] * (float)harmonic);
        for (int i = 0; i < block->frames; i++) {
            const float next = cosines[i] * sines[i] - before[i];
            block->out[i] += sines[i] * level;
            before[i] = sines[i];
            sines[i] = next;
        }
    }
}

/** Writes each frame's part of a turn, moved by the phase input, of which `turn` makes one. */
static void write_turns(const ugen_block *block, double turn)
{
    uint64_t *kept = block->state;
    const feed shift = block->in[PHASE];
    const uint64_t first_step = step_at(block, 0);
    const uint64_t first_shift = fixed_phase(feed_at(shift, 0) / turn);
    uint64_t phase = *kept;
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = coarse_turns(
            phase + (shift.samples ? quick_phase(shift.samples[i] * (1 / turn)) : first_shift));
        phase += block->in[FREQ].samples
                     ? quick_phase(block->in[FREQ].samples[i] * (1 / block->sample_rate))
                     : first_step;
    }
    *kept = phase;
}

static void run_triangle(ugen_block *block)
{
    write_turns(block, 2 * M_PI);
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = fabsf(4 * block->out[i] - 2) - 1;
    }
}

static void run_ramp(ugen_block *block)
{
    write_turns(block, 2);
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = 2 * (block->out[i] - (float)(int)(2 * block->out[i]));
    }
}

static void run_pulse(ugen_block *block)
{
    write_turns(block, 1);
    for (int i = 0; i < block->frames; i++) {
        block->out[i] = block->out[i] < (float)feed_at(block->in[WIDTH], i) ? 1 : -1;
    }
}

typedef struct {
    uint64_t phase;
    bool due;
} impulse_train;

static void run_impulse(ugen_block *block)
{
    impulse_train *self = block->state;
    self->due |= block->fresh && feed_at(block->in[PHASE], 0) >= 1;
    for (int i = 0; i < block->frames; i++) {
        const double freq = feed_at(block->in[FREQ], i);
        const uint64_t step = freq > 0 ? step_at(block, i) : 0;
        const uint64_t phase = self->phase + fixed_phase(feed_at(block->in[PHASE], i));
        block->out[i] = self->due;
        self->due = phase + step < phase || freq >= block->sample_rate;
        self->phase += step;
    }
}

/* clang-format off */
#define TUNED {"freq", 440}, {"phase", 0}
#define OSCILLATOR(run) run, sizeof(uint64_t), {TUNED}

const ugen ugens_oscillators[] = {
    {"sinOsc", "sine; phase is in radians", OSCILLATOR(run_sine), UGEN_SCALES},
    {"sin", "the same as sinOsc", OSCILLATOR(run_sine), UGEN_SCALES},
    {"triOsc", "triangle that starts at its peak", OSCILLATOR(run_triangle)},
    {"sawOsc", "falling sawtooth of ten harmonics", OSCILLATOR(run_harmonics), 0, EVERY_HARMONIC},
    {"squareOsc", "square of five odd harmonics", OSCILLATOR(run_harmonics), 0, ODD_HARMONICS},
    {"lfSaw", "rising ramp from -1 to 1 that starts at 0", OSCILLATOR(run_ramp)},
    {"lfPulse", "1 for width of each period, then -1", run_pulse, sizeof(uint64_t),
     {TUNED, {"width", 0.5}}},
    {"impulse", "one sample of 1 each period; phase 1 starts with one", run_impulse,
     sizeof(impulse_train), {TUNED}},
    {0},
};
/* clang-format on */
