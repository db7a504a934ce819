/** The names of the General MIDI programs. */
#ifndef SMUCK_GENERAL_MIDI_H
#define SMUCK_GENERAL_MIDI_H

#include <support/names.h>

/** The name of a program from 0 to 127. */
const char *general_midi_name(int program);

/** The program with this name, or with this everyday name such as "piano"; -1 if there is none. */
int general_midi_program(const char *name);

/** Offers every name that general_midi_program() knows. */
void general_midi_offer_names(name_search *search);

#endif
