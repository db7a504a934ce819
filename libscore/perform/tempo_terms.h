/** The vocabulary of tempo, in Italian, French, German and English. */
#ifndef SMUCK_TEMPO_TERMS_H
#define SMUCK_TEMPO_TERMS_H

#include "tempo_words.h"

#include <stdbool.h>

typedef enum {
    TERM_UNKNOWN,
    TERM_PACE,        /**< It means something alone. */
    TERM_EVERYDAY,    /**< The same, but it is also a word of common speech: "slow". */
    TERM_COMPARISON,  /**< "più": `amount` is 1 for more and -1 for less. */
    TERM_DEGREE,      /**< "poco": `amount` is the power to which a change is raised. */
    TERM_GRADUALLY,   /**< "poco a poco" */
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
