/** Random numbers that are the same on every machine: SplitMix64. */
#ifndef SMUCK_TRANSFORM_CHANCE_H
#define SMUCK_TRANSFORM_CHANCE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} chance;

static inline uint64_t chance_next(chance *luck)
{
    uint64_t bits = luck->state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

/** From 0 up to, but not including, `count`, which is not 0. */
static inline size_t chance_below(chance *luck, size_t count)
{
    return (size_t)(chance_next(luck) % count);
}

/** Between -1 and 1, and most often near 0. */
static inline double chance_deviation(chance *luck)
{
    const uint64_t bits = chance_next(luck);
    return ((double)(bits >> 32) - (double)(bits & UINT32_MAX)) * 0x1p-32;
}

#endif
