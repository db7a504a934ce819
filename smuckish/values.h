/** Rhythm tokens and dynamic tokens. */
#ifndef SMUCK_SMUCKISH_VALUES_H
#define SMUCK_SMUCKISH_VALUES_H

#include "text.h"

#include <smuck/beat.h>

/** The letters of the note values. The first is four beats, and each is half the one before. */
#define RHYTHM_LETTERS "whqes"

typedef struct {
    smuck_beat step;  /**< The time until the next token. */
    smuck_beat sound; /**< The note's length: `step`, unless `~` gives another. */
    bool tied;
} rhythm;

/** False if `word` has not the form of a rhythm. Its beats may still be invalid, as in "q/0". */
bool rhythm_parse(span word, rhythm *value);

/** Fails for a rhythm whose beats are invalid. */
smuck_status rhythm_check(smuckish_text *text, span word, const rhythm *value);

enum { DYNAMIC_COUNT = 10 };

/** From the softest, which is 0.1, to the loudest, which is 1. */
extern const char *const dynamic_names[DYNAMIC_COUNT];

/** False if `word` is no dynamic. With `bare`, a number needs no prefix. */
bool dynamic_parse(span word, bool bare, double *level);

/** `level` within 0 to 1. The first that was not gets a warning. */
double dynamic_clamped(smuckish_text *text, span word, double level);

#endif
