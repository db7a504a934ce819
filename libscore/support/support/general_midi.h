/** The names of the General MIDI programs, and the values that controllers start with. */
#ifndef SMUCK_GENERAL_MIDI_H
#define SMUCK_GENERAL_MIDI_H

#include <support/names.h>

/** The name of a program from 0 to 127. */
const char *general_midi_name(int program);

/** The program with this name, or with this everyday name such as "piano"; -1 if there is none. */
int general_midi_program(const char *name);

/** Offers every name that general_midi_program() knows. */
void general_midi_offer_names(name_search *search);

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
