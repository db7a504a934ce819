/** How the General MIDI drums are named and printed. */
#ifndef SMUCK_DRUMS_H
#define SMUCK_DRUMS_H

#include <score/notation.h>

typedef struct {
    const char *name;
    int staff_step; /**< As in note_notation. */
    notehead head;
} printed_drum;

/** For any key from 0 to 127. */
printed_drum drum_for_key(int key);

#endif
