/** How instruments are written for, and what they are called in several languages. */
#ifndef SMUCK_TRANSFORM_INSTRUMENTS_H
#define SMUCK_TRANSFORM_INSTRUMENTS_H

#include <score/interval.h>

typedef enum { CLEF_ANY, CLEF_TREBLE, CLEF_ALTO, CLEF_BASS } instrument_clef;

typedef struct {
    char name[48];  /**< Such as "Clarinet in Bb". */
    interval sound; /**< From what is printed to what is heard. */
    instrument_clef clef;
    int program;
} written_instrument;

/** Reads a name such as "Bb clarinet" or "corno in Fa". False unless all of it is understood. */
bool instrument_find(const char *name, written_instrument *found);

#endif
