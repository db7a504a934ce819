/** Adding, matching and numbering measures. */
#ifndef SMUCK_TRANSFORM_BARS_H
#define SMUCK_TRANSFORM_BARS_H

#include <score/nodes.h>

/** The longest part, and of those the one with the most measures. Null if there is none. */
smuck_part *score_guide(const smuck_score *score);

/** Where the beats of a measure are counted from: before its start, if it is a pickup. */
smuck_beat measure_downbeat(const smuck_measure *measure);

/** A measure with the length, meter, number and barlines of `like`, and nothing in it. */
smuck_measure *measure_like(const smuck_measure *like);

/** Lengthens the part to `end`, if it is shorter: its last measure, and then more of that meter. */
smuck_status part_extend(smuck_part *part, smuck_beat end);

/** Lengthens the part to the end of `guide`, with empty measures that end where the guide's do. */
smuck_status part_pad(smuck_part *part, const smuck_part *guide);

/** The same, having first moved the part's barlines to the guide's if they differ. */
smuck_status part_align(smuck_part *part, const smuck_part *guide);

/** Makes all parts equally long, and long enough for all their notes to end. */
smuck_status score_pad(smuck_score *score);

/** The same, with the same barlines in all. */
smuck_status score_align(smuck_score *score);

/** If any measure has a number, numbers them all afresh. A pickup is 0. */
smuck_status score_renumber(smuck_score *score);

#endif
