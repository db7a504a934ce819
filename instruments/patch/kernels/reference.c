/* What the kernels mean, a sample at a time with the C library. Tests hold the others to this. */
#include "kernels.h"

#include <math.h>
#include <stddef.h>

static void sine(float *out, int frames, const phase_run *phases, const float *shift,
                 const feed *mul, const feed *add)
{
    for (int i = 0; i < frames; i++) {
        const uint32_t phase =
            phases->each ? phases->each[i] : phases->start + phases->step * (uint32_t)i;
        const double radians = phase * 0x1p-31 * M_PI + (shift ? shift[i] : 0);
        out[i] = (float)(sin(radians) * feed_at(*mul, i) + feed_at(*add, i));
    }
}

static void scale(float *samples, int frames, const feed *mul, const feed *add)
{
    for (int i = 0; i < frames; i++) {
        samples[i] = (float)(samples[i] * feed_at(*mul, i) + feed_at(*add, i));
    }
}

static void saturate(float *out, int frames, const float *source)
{
    for (int i = 0; i < frames; i++) {
        out[i] = tanhf(source[i]);
    }
}

static float mix(float *sum, int frames, const float *source)
{
    float peak = 0;
    for (int i = 0; i < frames; i++) {
        sum[i] += source[i];
        peak = isnan(source[i]) || isnan(peak) ? NAN : fmaxf(peak, fabsf(source[i]));
    }
    return peak;
}

const kernel_set kernels_reference = {"reference", NULL, sine, scale, saturate, mix};
