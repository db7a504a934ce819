/** General MIDI sounds for instruments that a score gives only by name. */
#ifndef SMUCK_SOUNDS_H
#define SMUCK_SOUNDS_H

#include <score/notation.h>

/**
 * These take a sound id such as "wind.reed.oboe", or a name such as "Klarinette in B", and return
 * -1 if it means nothing to them.
 */
int program_for_name(const char *name);
int drum_for_name(const char *name);

/** The drum of a kit that is usually written at this place on the staff, with this notehead. */
int drum_for_position(int staff_step, notehead head);

#endif
