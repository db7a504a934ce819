/**
 * Rules for notes that do not sound as they are printed. They change the measures of a part that is
 * being performed, before its notes are taken out, and silence a note by making it a cue.
 */
#ifndef SMUCK_SOUNDING_H
#define SMUCK_SOUNDING_H

#include "performance.h"

/** `play->part` has the tablature. Its neighbours must not have been performed yet. */
void silence_tablature(performance *play);
void silence_slashes(performance *play);
void sound_harmonics(performance *play);
void double_octaves(performance *play);

static inline bool note_sounds(const smuck_note *note)
{
    return !note->rest && !note->notation.cue;
}

#endif
