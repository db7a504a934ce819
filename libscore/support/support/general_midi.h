/** The General MIDI programs, and the values that controllers start with. */
#ifndef SMUCK_GENERAL_MIDI_H
#define SMUCK_GENERAL_MIDI_H

#include <support/names.h>

/** The name of a program from 0 to 127. */
const char *general_midi_name(int program);

/** The program with this name, or with this everyday name such as "piano"; -1 if there is none. */
int general_midi_program(const char *name);

/** Offers every name that general_midi_program() knows. */
void general_midi_offer_names(name_search *search);

/** How an instrument is played, as bits. */
typedef enum {
    HAS_KEYS = 1 << 0,   /**< One key or string for each pitch: a keyboard or a harp. */
    HAS_PEDALS = 1 << 1, /**< A piano's. */
    HAS_FRETS = 1 << 2,
    HAS_MUTE = 1 << 3,
    IS_BRASS = 1 << 4,
    IS_DRUM = 1 << 5,
    CAN_SWELL = 1 << 6, /**< A note can grow louder once it has begun. */
    ANY_INSTRUMENT = (CAN_SWELL << 1) - 1,
} instrument_trait;

/** The instrument_trait bits of a program. */
unsigned general_midi_traits(int program);

/** The program for `program` with a mute; itself if there is none. */
int general_midi_muted(int program);

/** The value that a controller has at first; -1 for a command, or one that serves parameters. */
int general_midi_default(int controller);

/** Whether Reset All Controllers gives a controller that value again. */
bool general_midi_resets(int controller);

bool general_midi_is_pedal(int controller);

/**
 * The value of controller 0 that undoes `bank` on a channel of drums. It is 0 only for GS: XG and
 * General MIDI 2 have banks for drums, and would take 0 for a melodic voice.
 */
int general_midi_drum_bank(int bank);

#endif
