/** `midi:PORT`: one part, played from a slot on an output. */
#ifndef SMUCK_MIDI_PART_H
#define SMUCK_MIDI_PART_H

#include <orchestra/family.h>

extern const instrument_family midi_family;

#endif
