/** What words say of the tempo. */
#ifndef SMUCK_TEMPO_WORDS_H
#define SMUCK_TEMPO_WORDS_H

#include <score/metronome_text.h>

/** From PACE_FIRST to PACE_GRADUAL, `amount` multiplies the tempo. From PACE_MOOD on, in passing.
 */
typedef enum {
    PACE_NONE,
    PACE_TEMPO,   /**< "Allegro", or a metronome mark. */
    PACE_FIRST,   /**< "Tempo I" */
    PACE_RESUME,  /**< "a tempo" */
    PACE_SUDDEN,  /**< "meno mosso", until the next tempo. */
    PACE_MOOD,    /**< "animato", for a phrase. */
    PACE_BRIEF,   /**< "ritenuto" or "colla voce", for a measure or two. */
    PACE_GRADUAL, /**< "rit." */
    PACE_HOLD,    /**< "ten.": `amount` is the wait, as a share of the note's length. */
} pace_kind;

typedef struct {
    pace_kind kind;
    double amount;
    /** The usual beats a minute, for PACE_TEMPO and for words that may head a movement; else 0. */
    double bpm;
    metronome_mark metronome;
} pace;

pace words_pace(const char *text);

#endif
