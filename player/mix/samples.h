/** Small operations on buffers of samples, and the processor's mode for them. */
#ifndef SMUCK_SAMPLES_H
#define SMUCK_SAMPLES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/** -90 dB. Below this a tail has died away. */
#define SILENT_LEVEL 3e-5F

/** The largest magnitude; NaN if any sample is. Comparing bits lets the loop be vectorized. */
static inline float samples_peak(const float *samples, size_t count)
{
    int32_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        int32_t bits = 0;
        memcpy(&bits, samples + i, sizeof bits);
        bits &= INT32_MAX;
        largest = bits > largest ? bits : largest;
    }
    float peak = 0;
    memcpy(&peak, &largest, sizeof peak);
    return peak;
}

/** Adds `source` to `sum`, at a level that starts at `level` and moves by `step` each sample. */
static inline void samples_add(float *restrict sum, const float *restrict source, int count,
                               float level, float step)
{
    if (level == 0 && step == 0) {
        return;
    }
    for (int i = 0; i < count; i++) {
        sum[i] += source[i] * (level + step * (float)i);
    }
}

/* A dying filter or reverb ends in denormal numbers, which cost a hundred times as much. */
#if defined(__SSE__)
#include <xmmintrin.h>
enum { FLUSH_DENORMALS = 0x8040 };
#define float_mode() ((uint64_t)_mm_getcsr())
#define set_float_mode(mode) _mm_setcsr((unsigned)(mode))
#elif defined(__aarch64__)
enum { FLUSH_DENORMALS = 1 << 24 };
static inline uint64_t float_mode(void)
{
    uint64_t mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
#define set_float_mode(mode) __asm__ volatile("msr fpcr, %0" : : "r"((uint64_t)(mode)))
#elif defined(__ARM_FP)
enum { FLUSH_DENORMALS = 1 << 24 };
static inline uint64_t float_mode(void)
{
    uint32_t mode = 0;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(mode));
    return mode;
}
#define set_float_mode(mode) __asm__ volatile("vmsr fpscr, %0" : : "r"((uint32_t)(mode)))
#else
enum { FLUSH_DENORMALS = 0 };
#define float_mode() ((uint64_t)0)
#define set_float_mode(mode) ((void)(mode))
#endif

#endif
