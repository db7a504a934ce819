/** Metronome marks that were typed or scanned as words. */
#ifndef SMUCK_METRONOME_TEXT_H
#define SMUCK_METRONOME_TEXT_H

#include <stdbool.h>

typedef struct {
    double count; /**< In a minute; 0 if there is no metronome mark. */
    double unit;  /**< In quarter notes; 0 if the note is missing, as in "M.M. 80". */
} metronome_mark;

/**
 * The first in `text`, such as "Allegro (J. = 80)", "Viertel = 80" or "80 bpm". If the text is
 * known to name a tempo, a number at its end needs no other sign: "Allegro (c. 120)".
 */
metronome_mark metronome_in(const char *text, bool names_tempo);

/** The number in "96" or "c. 96", or the middle of "92-100". 0 if there is none. */
double metronome_count(const char *text);

#endif
