/** Intervals that keep their spelling, the line of fifths, and scales. */
#ifndef SMUCK_INTERVAL_H
#define SMUCK_INTERVAL_H

#include <smuck/harmony.h>

/** A major third up is `{2, 4}`; a diminished fourth down is `{-3, -4}`. */
typedef struct {
    int steps;
    double semitones;
} interval;

/** The remainder from 0 up to `base`, for negative values too. */
static inline int wrap(int value, int base)
{
    return (value % base + base) % base;
}

/** The quotient that goes with wrap(). */
static inline int wraps(int value, int base)
{
    return (value - wrap(value, base)) / base;
}

/** The major or perfect interval up to `degree`, counted from 1, and then `alteration` more. */
interval interval_of_degree(int degree, int alteration);

interval interval_between(smuck_spelling from, smuck_spelling to);

/** Reads a name such as "M2", "-P5" or "A4". */
bool interval_parse(const char *name, interval *parsed);

/** How far an interval moves a key along the line of fifths. Microtones are rounded. */
int interval_fifths(interval distance);

smuck_spelling spelling_moved(smuck_spelling from, interval distance);

/** Letters above C0. */
int spelling_step(smuck_spelling spelling);

/** Fifths above C: Bb is -2. */
int spelling_fifths(smuck_spelling spelling);

/** The note so many fifths above C, in octave 4. */
smuck_spelling spelling_of_fifths(int fifths);

/** The semitones by which a key signature alters `letter`. */
int key_alteration(int fifths, smuck_letter letter);

/** Whether every tone is from 0 to 127. */
bool tones_are_in_range(const smuck_tones *tones);

/** A scale, as the intervals above any root. */
typedef struct {
    int count;
    interval degrees[SMUCK_MOST_TONES]; /**< Rising from the root, within an octave. */
} scale_shape;

/** SMUCK_ERROR_INPUT, with the likely name, if there is no such scale. */
smuck_status scale_find(const char *name, scale_shape *shape, smuck_error *error);

#endif
