/** What the words in a score mean: Italian, French, German and English. */
#ifndef SMUCK_WORDS_H
#define SMUCK_WORDS_H

#include <score/notation.h>

typedef enum {
    PACE_NONE,
    PACE_TEMPO,   /**< "Allegro": `amount` is quarter notes a minute. */
    PACE_FIRST,   /**< "Tempo I" */
    PACE_RESUME,  /**< "a tempo" */
    PACE_SUDDEN,  /**< "meno mosso": `amount` multiplies the tempo. */
    PACE_GRADUAL, /**< "rit.": `amount` multiplies the tempo in the end. */
} pace_kind;

typedef struct {
    pace_kind kind;
    double amount;
} pace;

pace words_pace(const char *text);

/** How far "cresc." or "dim." moves the dynamic level; 0 for other words. */
double words_swell(const char *text);

/** What the words of a D.C. or a D.S. add to it. */
typedef struct {
    bool al_fine;
    bool al_coda;
    bool with_repeats;
} jump_terms;

jump_terms words_jump_terms(const char *text);

/** The mark itself, or for words such as "pizz." or "Fine" the mark that they stand for. */
score_mark mark_meaning(const score_mark *mark);

#endif
