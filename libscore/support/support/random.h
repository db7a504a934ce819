/** Random numbers that are the same on every machine: SplitMix64. */
#ifndef SMUCK_RANDOM_H
#define SMUCK_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} random_generator;

/** Mixes the bits so that neighbours give unrelated results. */
static inline uint64_t random_scramble(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static inline uint64_t random_next(random_generator *generator)
{
    return random_scramble(generator->state += UINT64_C(0x9E3779B97F4A7C15));
}

/** From 0 up to, but not including, `count`, which is not 0. */
static inline size_t random_below(random_generator *generator, size_t count)
{
    return (size_t)(random_next(generator) % count);
}

/** From 0 up to, but not including, 1. */
static inline double random_fraction(random_generator *generator)
{
    return (double)(random_next(generator) >> 11) * 0x1p-53;
}

/** Between -1 and 1, and most often near 0. */
static inline double random_deviation(random_generator *generator)
{
    const uint64_t bits = random_next(generator);
    return ((double)(bits >> 32) - (double)(bits & UINT32_MAX)) * 0x1p-32;
}

#endif
