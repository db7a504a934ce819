/**
 * An output as MPE's lower zone: the first channel is for the whole instrument, and each note has
 * one of the others, with its part's bend, pressure and timbre. The output's lock is held.
 */
#ifndef SMUCK_MIDI_MPE_H
#define SMUCK_MIDI_MPE_H

#include "output.h"

enum { MPE_MASTER = 0 };

/** Puts a slot that is joining on the master channel. */
void mpe_prepare_slot(channel_slot *slot);

/** Declares the zone to the receiver, or ends it. */
void mpe_set_zone(midi_output *output, bool zoned);

/** The channel for a new note of the slot's, set up for it but not yet bent. */
midi_channel *mpe_channel_for(midi_output *output, const channel_slot *slot);

/** Sends an event to the channels of the slot's notes, or else to the master channel. */
void mpe_control(midi_output *output, channel_slot *slot, const smuck_event *event);

#endif
