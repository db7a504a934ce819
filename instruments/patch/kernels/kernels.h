/**
 * The inner loops, in sets that give the same sound: AVX-512, AVX2 with FMA, NEON on 32-bit ARM,
 * portable vectors (SSE2, or NEON on 64-bit ARM), and a plain reference.
 *
 * Except in `mix`, a buffer has room for BLOCK_FRAMES and a kernel may run past `frames` to the end
 * of a vector. So every sample meets the same instructions, wherever a block was split.
 */
#ifndef SMUCK_PATCH_KERNELS_H
#define SMUCK_PATCH_KERNELS_H

#include <stdbool.h>
#include <stdint.h>

enum { BLOCK_FRAMES = 256, MAX_LANES = 16 };

/** What an input is fed for one block: samples, or where that is null, one value throughout. */
typedef struct {
    const float *samples;
    double value;
} feed;

static inline double feed_at(feed input, int frame)
{
    return input.samples ? input.samples[frame] : input.value;
}

/** Phases in 2^-32 of a turn: one for each frame, or where that is null, a steady climb. */
typedef struct {
    const uint32_t *each;
    uint32_t start;
    uint32_t step;
} phase_run;

typedef struct {
    const char *name;
    bool (*is_supported)(void);

    /** out = sin(phase + shift) * mul + add. `shift` is in radians, and may be null. */
    void (*sine)(float *out, int frames, const phase_run *phases, const float *shift,
                 const feed *mul, const feed *add);

    /** samples = samples * mul + add. */
    void (*scale)(float *samples, int frames, const feed *mul, const feed *add);

    void (*tanh)(float *out, int frames, const float *source);

    /** Adds exactly `frames` to `sum`, and gives their largest magnitude; NaN if one is NaN. */
    float (*mix)(float *sum, int frames, const float *source);
} kernel_set;

/** A set for another family of processors has only its name. */
extern const kernel_set kernels_avx512, kernels_avx2, kernels_neon;
extern const kernel_set kernels_portable, kernels_reference;

/** The set called `name`, or for null the fastest. Null if this processor has no such set. */
const kernel_set *kernels_choose(const char *name);

#endif
