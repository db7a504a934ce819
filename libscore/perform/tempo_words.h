/** What words say of the tempo. */
#ifndef SMUCK_TEMPO_WORDS_H
#define SMUCK_TEMPO_WORDS_H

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

#endif
