/** Where a score's barlines and beats fall, by the part that has the most measures. */
#ifndef SMUCK_BARLINES_H
#define SMUCK_BARLINES_H

#include <smuck/score.h>

/** The measure that holds `beat`, or else the last; null if there is none. `index` may be null. */
const smuck_measure *measure_at(const smuck_score *score, double beat, size_t *index);

smuck_beat measure_end(const smuck_measure *measure);

/** The first barline after `beat`, or with `backwards` the last before it. It may be an end. */
smuck_beat barline_beyond(const smuck_score *score, double beat, bool backwards);

typedef struct {
    char text[24];
} measure_name;

/** Its label made printable, or its number counting from 1. */
measure_name measure_name_at(const smuck_score *score, double beat);

/** The beats that a musician counts in one measure: two in 6/8, and four with no meter. */
typedef struct {
    smuck_beat origin; /**< Where its downbeat is, which for a pickup is before the score starts. */
    smuck_beat step;
    int count;
} counted_beats;

counted_beats counted_beats_at(const smuck_score *score, double beat);

/** How many of them have passed from the downbeat to `beat`. */
double counted_beats_before(const counted_beats *counted, double beat);

#endif
