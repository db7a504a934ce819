/**
 * The vector kernels, written once in the compiler's own vectors. A file that includes this first
 * defines LANES, and TARGET as the attribute that picks its instructions.
 */
#ifndef SMUCK_PATCH_VECTOR_LOOPS_H
#define SMUCK_PATCH_VECTOR_LOOPS_H

#include "kernels.h"

#include <math.h>
#include <string.h>

#define INLINE TARGET static inline __attribute__((always_inline))

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef int32_t integers __attribute__((vector_size(4 * LANES)));
typedef uint32_t angles __attribute__((vector_size(4 * LANES)));

INLINE floats load(const float *from)
{
    floats loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

INLINE void store(float *to, floats stored)
{
    memcpy(to, &stored, sizeof stored);
}

INLINE floats spread(float value)
{
    return value - (floats){0};
}

INLINE integers pick(integers mask, integers chosen, integers otherwise)
{
    return (mask & chosen) | (~mask & otherwise);
}

/** A feed whose value is ready in every lane. */
typedef struct {
    const float *samples;
    floats value;
} wide_feed;

INLINE wide_feed widen(const feed *input)
{
    return (wide_feed){input->samples, spread((float)input->value)};
}

INLINE floats take(const wide_feed *input, int frame)
{
    return input->samples ? load(input->samples + frame) : input->value;
}

/** sin(2 pi turns) for half a turn either way, to about -120 dB, and exactly 0 at the ends. */
INLINE floats sine_of_turns(floats turns)
{
    const floats square = turns * turns;
    floats series = square * 12.235981F - 38.124186F;
    series = series * square + 67.044006F;
    series = series * square - 64.834685F;
    series = series * square + 25.13273F;
    return turns * (0.25F - square) * series;
}

INLINE void sine_loop(float *out, int frames, const phase_run *phases, const float *shift,
                      wide_feed mul, wide_feed add)
{
    const float rounder = 0x1.8p23F; /* Adding it pushes the fraction out of a float. */
    const uint32_t *each = phases->each;
    const uint32_t stride = phases->step * LANES;
    static const uint32_t counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    angles phase;
    memcpy(&phase, counting, sizeof phase);
    phase = phase * phases->step + phases->start;
    for (int i = 0; i < frames; i += LANES, phase += stride) {
        if (each) {
            memcpy(&phase, each + i, sizeof phase);
        }
        floats turns = __builtin_convertvector((integers)phase, floats) * 0x1p-32F;
        if (shift) {
            turns += load(shift + i) * (float)(0.5 / M_PI);
            turns -= (turns + rounder) - rounder;
        }
        store(out + i, sine_of_turns(turns) * take(&mul, i) + take(&add, i));
    }
}

TARGET static void sine(float *out, int frames, const phase_run *phases, const float *shift,
                        const feed *mul, const feed *add)
{
    if (shift) {
        sine_loop(out, frames, phases, shift, widen(mul), widen(add));
    } else {
        sine_loop(out, frames, phases, NULL, widen(mul), widen(add));
    }
}

TARGET static void scale(float *samples, int frames, const feed *mul, const feed *add)
{
    const wide_feed factor = widen(mul);
    const wide_feed offset = widen(add);
    for (int i = 0; i < frames; i += LANES) {
        store(samples + i, load(samples + i) * take(&factor, i) + take(&offset, i));
    }
}

/** Lambert's continued fraction gives tanh(x / 2), and the doubling formula the rest. */
TARGET static void saturate(float *out, int frames, const float *source)
{
    const floats limit = spread(4.5F);
    for (int i = 0; i < frames; i += LANES) {
        floats x = load(source + i) * 0.5F;
        x = (floats)pick(x > limit, (integers)limit, (integers)x);
        x = (floats)pick(x < -limit, (integers)-limit, (integers)x);
        const floats square = x * x;
        const floats above = x * (135135.0F + square * (17325.0F + square * (378.0F + square)));
        const floats below = 135135.0F + square * (62370.0F + square * (3150.0F + square * 28.0F));
        store(out + i, 2.0F * above * below / (above * above + below * below));
    }
}

/** Magnitudes are compared as integers, which puts NaN above all. */
TARGET static float mix(float *sum, int frames, const float *source)
{
    integers peaks = {0};
    int done = 0;
    for (; done + LANES <= frames; done += LANES) {
        const floats samples = load(source + done);
        const integers sizes = (integers)samples & INT32_MAX;
        peaks = pick(sizes > peaks, sizes, peaks);
        store(sum + done, load(sum + done) + samples);
    }
    int32_t largest = 0;
    for (int lane = 0; lane < LANES; lane++) {
        largest = peaks[lane] > largest ? peaks[lane] : largest;
    }
    float peak = 0;
    memcpy(&peak, &largest, sizeof peak);
    for (; done < frames; done++) {
        sum[done] += source[done];
        peak = isnan(peak) || fabsf(source[done]) <= peak ? peak : fabsf(source[done]);
    }
    return peak;
}

#endif
