/** Where a score's barlines fall, by the part that has the most of them. */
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

#endif
