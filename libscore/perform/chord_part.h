/** A part that plays a score's chord symbols. */
#ifndef SMUCK_CHORD_PART_H
#define SMUCK_CHORD_PART_H

#include <score/nodes.h>
#include <smuck/harmony.h>

/** The first measure with a chord symbol, in the first part that has one; or null. */
const smuck_measure *first_chord_symbol(const smuck_score *score);

/** Whether it has no notes to play but slashes. */
bool is_chart(const smuck_score *score);

/** Whether one of the parts is called "Chords", and has notes to play. */
bool has_chord_part(const smuck_score *score);

/** Adds it as the last part of a written score that has chord symbols and no measure repeats. */
smuck_status add_chord_part(smuck_score *score);

/* voicing.c */

typedef struct {
    smuck_spelling bass;
    smuck_tones upper; /**< Rising, near middle C. None for "N.C.", which has no bass either. */
} voicing;

/** The voicing of `symbol` that moves least from `before`, which is zeroed for a first chord. */
voicing voice_chord(const score_mark *symbol, const voicing *before);

#endif
