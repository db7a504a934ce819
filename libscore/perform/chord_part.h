/** A part that plays a score's chord symbols. */
#ifndef SMUCK_CHORD_PART_H
#define SMUCK_CHORD_PART_H

#include <score/nodes.h>

/** The first measure with a chord symbol, in the first part that has one; or null. */
const smuck_measure *first_chord_symbol(const smuck_score *score);

/** Whether one of the parts is called "Chords". */
bool has_chord_part(const smuck_score *score);

/** Adds it as the last part of a written score that has chord symbols and no measure repeats. */
smuck_status add_chord_part(smuck_score *score);

#endif
