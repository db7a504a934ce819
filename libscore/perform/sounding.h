/** Rules for notes that do not sound as they are printed. */
#ifndef SMUCK_SOUNDING_H
#define SMUCK_SOUNDING_H

#include "performance.h"

/**
 * These change the measures of a part before its notes are taken out, and silence a note by making
 * it a cue. Tablature may change the parts beside its own, which must not have been performed yet.
 */
void silence_tablature(performance *play);
void silence_slashes(performance *play);
void sound_harmonics(performance *play);

/** This adds to the list of played notes, once ornaments are in it. */
void double_octaves(performance *play);

static inline bool note_sounds(const smuck_note *note)
{
    return !note->rest && !note->notation.cue;
}

static inline bool may_be_harmonic(const smuck_note *note)
{
    return (note->notation.head == HEAD_DIAMOND || note->notation.signs & SIGN_HARMONIC) &&
           note_sounds(note) && !note->notation.unpitched;
}

#endif
