/** Tempo words, which `perform` reads by what comes before them. */
#ifndef SMUCK_TRANSFORM_TEMPI_H
#define SMUCK_TRANSFORM_TEMPI_H

#include <score/nodes.h>

/** Whether a mark is words such as "Allegro", "rit." or "a tempo". */
bool mark_is_pace(const score_mark *mark);

/** The same, or a metronome mark. */
bool mark_is_tempo(const score_mark *mark);

/** Gives each word such as "Allegro" its number in the tempo map, if it has none. */
smuck_status number_tempo_words(smuck_score *score);

/** Puts all that the words mean into the tempo map, and removes those such as "rit.". */
smuck_status settle_tempo_words(smuck_score *score);

#endif
