/*
 * Waves without aliasing: the plain shape, corrected near each of its steps or corners. The
 * correction depends only on the phase and the frequency, so both may move freely.
 */
#include "band_limited.h"

#include <math.h>
#include <stdlib.h>

enum { FREQ };
typedef enum { WAVE_SAW, WAVE_SQUARE, WAVE_TRIANGLE } wave;

static const uint64_t half_turn = (uint64_t)1 << 63;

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
    enum { POINTS = STEP_REACH * STEP_DETAIL };
    double rest[POINTS + 1] = {0}; /* The filter's response, summed from here outwards. */
    double area[POINTS + 1] = {0}; /* The same of that. */
    for (int i = POINTS; i-- > 0;) {
        rest[i] = rest[i + 1] + windowed_sinc((i + 0.5) / STEP_DETAIL);
        area[i] = area[i + 1] + (rest[i] + rest[i + 1]) / (2 * STEP_DETAIL);
    }
    for (int row = 0; row <= STEP_DETAIL; row++) {
        for (int frame = 0; frame < 2 * STEP_REACH; frame++) {
            const int point = abs((frame - STEP_REACH) * STEP_DETAIL + row);
            const double side = frame < STEP_REACH ? 1 : -1;
            tables->step.rows[row][frame] = (float)(side * rest[point] / (2 * rest[0]));
            tables->corner.rows[row][frame] = (float)(area[point] / (2 * rest[0]));
        }
    }
}

/** What an edge `late` of a sample before `frame` adds to the frames around it. */
static inline void correct_edge(float *restrict out, int frames, const correction *table, int frame,
                                double late, float size)
{
    const int row = (int)clamped(late * STEP_DETAIL, 0, STEP_DETAIL - 1);
    const float along = (float)(late * STEP_DETAIL - row);
    const int first = frame - STEP_REACH;
    const int end = frames - first < 2 * STEP_REACH ? frames - first : 2 * STEP_REACH;
    for (int i = first < 0 ? -first : 0; i < end; i++) {
        const float near = table->rows[row][i];
        out[first + i] += size * (near + (table->rows[row + 1][i] - near) * along);
    }
}

/** Corrects for every time that a steady phase passes 0 within reach of the frames. */
static inline void correct_edges(float *out, int frames, const correction *table, uint64_t phase,
                                 uint64_t step, float size)
{
    int frame = -STEP_REACH;
    phase -= STEP_REACH * step;
    if (step == 0 || phase_turns(phase) + phase_turns(step) * (frames + 2 * STEP_REACH) < 1) {
        return; /* The usual case, which needs no division. */
    }
    for (uint64_t wait = ~phase / step + 1; wait < (uint64_t)(frames + STEP_REACH - frame);
         wait = ~phase / step + 1) {
        frame += (int)wait;
        phase += wait * step;
        correct_edge(out, frames, table, frame, phase_turns(phase) / phase_turns(step), size);
    }
}

/** Writes frames at one frequency, of which `step` is above 0 and below half a turn. */
static inline void write_wave(float *out, int frames, const step_tables *tables, wave shape,
                              uint64_t phase, uint64_t step)
{
    phase += shape == WAVE_SAW ? half_turn : shape == WAVE_TRIANGLE ? -(half_turn / 2) : 0;
    for (int i = 0; i < frames; i++) {
        const float turns = coarse_turns(phase + step * (uint64_t)i);
        out[i] = shape == WAVE_SAW      ? 0.5F - turns
                 : shape == WAVE_SQUARE ? (turns < 0.5F ? 0.5F : -0.5F)
                                        : fabsf(turns - 0.5F) - 0.25F;
    }
    const correction *table = shape == WAVE_TRIANGLE ? &tables->corner : &tables->step;
    const float size = shape == WAVE_TRIANGLE ? (float)(-2 * phase_turns(step)) : 1;
    correct_edges(out, frames, table, phase, step, size);
    if (shape != WAVE_SAW) {
        correct_edges(out, frames, table, phase + half_turn, step, -size);
    }
}

/**
 * All three waves are odd, so one that runs backwards is its own negative at the opposite phase.
 */
static inline void run_stretch(const ugen_block *block, int first, int frames)
{
    uint64_t *phase = block->state;
    float *out = block->out + first;
    const double turns = feed_at(block->in[FREQ], first) * (1 / block->sample_rate);
    const bool is_heard = fabs(turns) < 0.499;
    const uint64_t step = fixed_phase(fabs(turns) + 1e-15); /* Even at rest, an edge has a side. */
    if (is_heard) {
        write_wave(out, frames, block->steps, (wave)block->setup->variant,
                   turns < 0 ? -*phase : *phase, step);
    }
    for (int i = 0; i < frames && (turns < 0 || !is_heard); i++) {
        out[i] = is_heard ? -out[i] : 0;
    }
    *phase += (turns < 0 ? -step : step) * (uint64_t)frames;
}

/** Flattening gives the one frame of a moving frequency its own code, free of loops. */
__attribute__((flatten)) static void run(ugen_block *block)
{
    if (!block->in[FREQ].samples) {
        run_stretch(block, 0, block->frames);
        return;
    }
    for (int i = 0; i < block->frames; i++) {
        run_stretch(block, i, 1);
    }
}

/* Flocking's waves leak from an integrator. These have none, so `leakRate` changes nothing. */
#define WAVE(shape) run, sizeof(uint64_t), {{"freq", 440}, {"leakRate", 0.01}}, 0, shape

const ugen ugens_band_limited[] = {
    {"saw", "band-limited falling sawtooth, from 0.5 to -0.5", WAVE(WAVE_SAW)},
    {"square", "band-limited square, from 0.5 to -0.5", WAVE(WAVE_SQUARE)},
    {"tri", "band-limited triangle, from 0.25 to -0.25", WAVE(WAVE_TRIANGLE)},
    {0},
};
