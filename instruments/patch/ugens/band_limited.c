/*
 * Waves without aliasing: the plain shape, mended near each of its steps or corners. The mending
 * depends only on the phase and the frequency, so both may move freely.
 */
#include "band_limited.h"

#include <math.h>

enum { FREQ };
typedef enum { WAVE_SAW, WAVE_SQUARE, WAVE_TRIANGLE } wave;

/** The window spreads the filter's edge from here to just under half the sample rate. */
static const double cutoff = 0.415;

static double windowed_sinc(double distance)
{
    const double angle = M_PI * distance / STEP_REACH;
    const double blackman = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle);
    return blackman * sin(2 * M_PI * cutoff * distance) / distance;
}

void step_tables_fill(step_tables *tables)
{
    double rest[STEP_POINTS + 1] = {0};
    for (int i = STEP_POINTS; i-- > 0;) {
        rest[i] = rest[i + 1] + windowed_sinc((i + 0.5) / STEP_DETAIL);
    }
    *tables = (step_tables){0};
    double area = 0;
    for (int i = STEP_POINTS; i-- > 0;) {
        area += (rest[i] + rest[i + 1]) / (4 * rest[0] * STEP_DETAIL);
        tables->step[i] = (float)(-rest[i] / (2 * rest[0]));
        tables->corner[i] = (float)area;
    }
}

/** Sums a table over marks that lie `first` samples away and every `period` beyond. */
static double sum_marks(const float *table, double first, double period)
{
    double sum = 0;
    for (int mark = 0; first + mark * period < STEP_REACH; mark++) {
        const double place = (first + mark * period) * STEP_DETAIL;
        const int below = (int)place;
        sum += table[below] + (table[below + 1] - table[below]) * (place - below);
    }
    return sum;
}

/** The mending for a mark at phase 0. `side` is -1 for a table that is odd. */
static inline double mend(const float *table, double side, double turns, double period)
{
    return sum_marks(table, turns * period, period) +
           side * sum_marks(table, (1 - turns) * period, period);
}

static inline double wave_at(const step_tables *tables, wave shape, uint64_t phase, double period)
{
    const uint64_t half = (uint64_t)1 << 63;
    if (shape == WAVE_SAW) {
        const double turns = phase_turns(phase + half);
        return 0.5 - turns + mend(tables->step, -1, turns, period);
    }
    phase -= shape == WAVE_TRIANGLE ? half / 2 : 0;
    const double turns = phase_turns(phase);
    const double opposite = phase_turns(phase + half);
    if (shape == WAVE_SQUARE) {
        return (turns < 0.5 ? 0.5 : -0.5) + mend(tables->step, -1, turns, period) -
               mend(tables->step, -1, opposite, period);
    }
    const double corners =
        mend(tables->corner, 1, opposite, period) - mend(tables->corner, 1, turns, period);
    return fabs(turns - 0.5) - 0.25 + corners * 2 / period;
}

static void run(ugen_block *block)
{
    uint64_t *kept = block->state;
    uint64_t phase = *kept;
    uint64_t step = 0;
    double period = 0;
    for (int i = 0; i < block->frames; i++) {
        if (i == 0 || block->in[FREQ].samples) {
            const double turns = feed_at(block->in[FREQ], i) * (1 / block->sample_rate);
            step = fixed_phase(turns);
            period = 1 / clamped(fabs(turns), 1e-9, 1);
        }
        block->out[i] =
            period > 2 ? (float)wave_at(block->steps, (wave)block->setup->variant, phase, period)
                       : 0;
        phase += step;
    }
    *kept = phase;
}

/* Flocking's waves leak from an integrator. These have none, so `leakRate` changes nothing. */
#define WAVE(shape) run, sizeof(uint64_t), {{"freq", 440}, {"leakRate", 0.01}}, 0, shape

const ugen ugens_band_limited[] = {
    {"saw", "band-limited falling sawtooth, from 0.5 to -0.5", WAVE(WAVE_SAW)},
    {"square", "band-limited square, from 0.5 to -0.5", WAVE(WAVE_SQUARE)},
    {"tri", "band-limited triangle, from 0.25 to -0.25", WAVE(WAVE_TRIANGLE)},
    {0},
};
