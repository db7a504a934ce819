/**
 * Keeps track of what an output's receiver has been told by SysEx, tells it everything again when
 * it comes back, and undoes everything when its parts have left. The output's lock is held.
 */
#ifndef SMUCK_MIDI_RESTORE_H
#define SMUCK_MIDI_RESTORE_H

#include "output.h"

/** `context` is the output. Leaves out a message that would only repeat what was told. */
void restore_send_sysex(void *context, const smuck_event *event);

/** Sends all the settings again, if the port has come back since the last call. */
void restore_after_return(midi_output *output);

/** Undoes what SysEx has set, unless a part needs it. A reset also waits until no part plays. */
void restore_system(midi_output *output);

/** Puts back the channels that no part has, and then calls restore_system(). */
void restore_unused(midi_output *output);

/** Whether there is something to put back, and notes that ended at `time` are still dying away. */
bool restore_must_wait(const midi_output *output, double time);

/**
 * Puts everything back now, and cuts off notes that are dying away. A moment later another program
 * may be playing on the receiver, and its settings would be undone.
 */
void restore_at_once(midi_output *output);

#endif
