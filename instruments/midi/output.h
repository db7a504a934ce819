/** An output port, with its sixteen channels shared out among the parts that play on it. */
#ifndef SMUCK_MIDI_OUTPUT_H
#define SMUCK_MIDI_OUTPUT_H

#include "channel.h"
#include "slots.h"

#include <support/midi_system.h>

#include <pthread.h>

/** Which of a port's clocks is sent. It is the conductor's, and needs no lock. */
typedef struct {
    const smuck_midi_clock *leader; /**< Null while none plays. */
    smuck_sample last_pulse;
    bool has_warned;
} clock_lead;

typedef struct {
    midi_port *port;
    const smuck_warnings *warnings;
    clock_lead clock;

    pthread_mutex_t lock; /**< Held for all that follows, and for the functions that take a slot. */
    midi_channel channels[MIDI_CHANNELS];
    const channel_slot *borrowers[MIDI_CHANNELS]; /**< Who last had each spare channel. */
    slot_list slots;
    uint64_t slots_made;
    midi_system systems[MIDI_CHANNELS];
    midi_dialect edited; /**< That of any SysEx that only a reset can undo. */
    unsigned returns;    /**< The port's, when the receiver was last told everything. */
    double last_left;    /**< The latest `last_played` of the slots that have left. */
    bool zoned;          /**< The receiver has been told to expect MPE. */
    bool crowded;        /**< The warning for too many parts has been given. */
} midi_output;

/** Opens its port. Null on failure. */
midi_output *midi_output_open(const midi_connection *found, const smuck_warnings *warnings,
                              smuck_error *error);

/** Puts back what was changed in the receiver, without waiting. Every slot has left. */
void midi_output_prepare_close(midi_output *output);

/** Comes after that, and after its port is closed. Both accept null. */
void midi_output_free(midi_output *output);

/** Lists the slot, which takes no channel until it plays. */
smuck_status midi_output_join(midi_output *output, channel_slot *slot, smuck_error *error);

/**
 * Lifts the pedals of the channels that it leaves empty, which are put back a moment later. Leaving
 * twice does no harm.
 */
void midi_output_leave(midi_output *output, const channel_slot *slot);

/**
 * Sets up the slot's channel as it wants it, unless that is done. The rest of its piece follows, so
 * that a part that enters late does not undo what another has since done to their channel.
 */
void midi_output_set_up(midi_output *output, channel_slot *slot);

/** The channel for a note that is `detune` semitones off its key, set up and tuned if it can be. */
midi_channel *midi_output_channel_for(midi_output *output, channel_slot *slot, double detune);

/** Sends an event to the slot's channel and to those that it has borrowed. */
void midi_output_control(midi_output *output, channel_slot *slot, const smuck_event *event);

#endif
