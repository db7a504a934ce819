/** What words say of the tempo. */
#ifndef SMUCK_TEMPO_WORDS_H
#define SMUCK_TEMPO_WORDS_H

#include <score/metronome_text.h>

/** From PACE_FIRST to PACE_GRADUAL `amount` multiplies the tempo; from PACE_MOOD, in passing. */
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

/* The vocabulary, in tempo_terms.c */

typedef enum {
    TERM_UNKNOWN,
    TERM_PACE,        /**< It means something alone. */
    TERM_EVERYDAY,    /**< The same, but it is also said of other things: "slow", "ad lib.". */
    TERM_TEMPO,       /**< "tempo", "Zeitmaß" */
    TERM_FIRST,       /**< "primo", "erstes" */
    TERM_COMPARISON,  /**< "più": `amount` is 1 for more and -1 for less. */
    TERM_DEGREE,      /**< "poco": `amount` is the power to which a change is raised. */
    TERM_GRADUALLY,   /**< "poco a poco" */
    TERM_ALWAYS,      /**< "sempre", which makes only a comparison gradual. */
    TERM_DENIAL,      /**< "senza" */
    TERM_NOT_TOO,     /**< "non troppo" */
    TERM_CONJUNCTION, /**< "e", "con" */
    TERM_FILLER,      /**< "subito" */
    TERM_SUBJECT,     /**< "trill": a fast or slow word beside it is about it. */
    TERM_PROSE,       /**< "is": only a sentence has it. */
} term_role;

typedef struct {
    const char *patterns;
    term_role role;
    pace_kind kind;
    double amount;
    double bpm;
} tempo_term;

/** The longest term at `*word`, a place in a phrase, which it moves to the word after. */
const tempo_term *take_term(const char **word);

#endif
