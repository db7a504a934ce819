/** Which notes play a chord symbol. */
#ifndef SMUCK_VOICING_H
#define SMUCK_VOICING_H

#include <score/chord_symbol.h>

typedef struct {
    smuck_spelling bass;
    smuck_tones upper; /**< Rising, near middle C. None for "N.C.", which has no bass either. */
} voicing;

/** The voicing of `symbol` that moves least from `before`, which is zeroed for a first chord. */
voicing voice_chord(const score_mark *symbol, const voicing *before);

#endif
