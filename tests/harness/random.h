/** Seeded random numbers for property tests, the same on every machine. */
#ifndef SMUCK_TEST_RANDOM_H
#define SMUCK_TEST_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} dice;

/** From 0 up to, but not including, 1. */
static inline double dice_fraction(dice *rolls)
{
    rolls->state = rolls->state * 6364136223846793005U + 1442695040888963407U;
    const uint64_t mixed = (rolls->state ^ rolls->state >> 29) * 0xBF58476D1CE4E5B9U;
    return (double)(mixed >> 11) * 0x1p-53;
}

/** From `least` to `most`, both included. */
static inline int dice_between(dice *rolls, int least, int most)
{
    return least + (int)(dice_fraction(rolls) * (most - least + 1));
}

#endif
