/** General MIDI sounds for what a score only names or prints, and how its drums are printed. */
#ifndef SMUCK_SOUNDS_H
#define SMUCK_SOUNDS_H

#include <score/notation.h>

enum {
    BASS_GUITAR_PROGRAM = 33,
    VIOLA_PROGRAM = 41,
    CONTRABASS_PROGRAM = 43,
    TIMPANI_PROGRAM = 47,
    VOICE_PROGRAM = 52,
    LAST_VOICE_PROGRAM = 54,
};

/**
 * These take a sound id such as "wind.reed.oboe", or a name such as "Klarinette in B", and return
 * -1 if it means nothing to them.
 */
int program_for_name(const char *name);
int drum_for_name(const char *name);

/** The string instrument that shares its name with a voice, such as "Basso"; else -1. */
int instrument_for_voice_name(const char *name);

/** The drum of a kit that is usually written at this place on the staff, with this notehead. */
int drum_for_position(int staff_step, notehead head);

/** The open or the closed sound of a drum that has both, such as the hi-hat; else `key`. */
int drum_opened(int key, bool is_open);

typedef struct {
    const char *name;
    int staff_step; /**< As in note_notation. */
    notehead head;
} printed_drum;

/** For any key from 0 to 127. */
printed_drum drum_for_key(int key);

#endif
