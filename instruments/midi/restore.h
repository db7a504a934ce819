/**
 * Keeps track of what an output's receiver has been told by SysEx, tells it everything again when
 * it comes back, and undoes everything when its parts have left. The output's lock is held.
 */
#ifndef SMUCK_MIDI_RESTORE_H
#define SMUCK_MIDI_RESTORE_H

#include "output.h"

/** Leaves out a message that would only repeat what the receiver was told. */
void restore_send_sysex(midi_output *output, const smuck_event *event);

/** Sends all the settings again, if the port has come back since the last call. */
void restore_after_return(midi_output *output);

/** Undoes what SysEx has set, unless a part is playing. */
void restore_system(midi_output *output);

/** Puts back the channels that no part has, and then calls restore_system(). */
void restore_unused(midi_output *output);

/** When to do that, so that the last notes die away first; 0 if there is nothing to put back. */
double restore_time(const midi_output *output);

#endif
