/** An output port, with its sixteen channels shared out among the parts that play on it. */
#ifndef SMUCK_MIDI_OUTPUT_H
#define SMUCK_MIDI_OUTPUT_H

#include "channel.h"

#include <support/array.h>
#include <support/midi_system.h>

#include <pthread.h>

/** Why a part is on its channel, from the weakest reason to the strongest. */
typedef enum {
    CLAIM_ALLOTTED, /**< It was free. */
    CLAIM_WRITTEN,  /**< The score asks for it, or it is for drums. */
    CLAIM_PINNED,   /**< The user asks for it, so the part's notes go nowhere else. */
} channel_claim;

/** A part's place on an output. */
typedef struct {
    channel_claim claim;
    int channel;
    bool mpe;
    unsigned identity; /**< The same for a part and its reloaded self; 0 for no part. */
    uintptr_t score;   /**< The same for parts of one score; 0 for no score. */
    midi_settings wanted;
    midi_settings per_note; /**< With MPE, for the channels of its notes. */
    bool needs_system;      /**< Its score has sent SysEx, which must last while it plays. */
    bool settled;           /**< It has sent something, and can no longer be moved. */
    bool unheeded;          /**< The receiver has been reset since. */
    bool out_of_tune;
    double last_played; /**< When it last sent an off or an event, on the monotonic clock. */
} midi_seat;

typedef struct {
    midi_port *port;
    const smuck_warnings *warnings;

    pthread_mutex_t lock; /**< Held for all that follows, and for the functions that take a seat. */
    midi_channel channels[MIDI_CHANNELS];
    const midi_seat *borrowers[MIDI_CHANNELS]; /**< Who last had each spare channel. */
    ARRAY(midi_seat *) seats;
    midi_system systems[MIDI_CHANNELS];
    midi_dialect edited; /**< That of any SysEx that only a reset can undo. */
    unsigned returns;    /**< The port's, when the receiver was last told everything. */
    double last_left;    /**< The latest `last_played` of the seats that have left. */
    bool zoned;          /**< The receiver has been told to expect MPE. */
    bool crowded;        /**< The warning for too many parts has been given. */
} midi_output;

/** Takes the back end of `address`. Null on failure. */
midi_output *midi_output_open(midi_address *address, const smuck_warnings *warnings,
                              smuck_error *error);

/** Puts back what was changed in the receiver, without waiting. Every seat has left. */
void midi_output_prepare_close(midi_output *output);

/** Comes after that. Both accept null. */
void midi_output_close(midi_output *output);

/** Gives the seat a channel, unless it claims one. */
smuck_status midi_output_join(midi_output *output, midi_seat *seat, smuck_error *error);

/**
 * Lifts the pedals of the channels that it leaves empty, which are put back a moment later. Leaving
 * twice does no harm.
 */
void midi_output_leave(midi_output *output, const midi_seat *seat);

/**
 * Sets up the seat's channel as it wants it, unless that is done. The rest of its score follows, so
 * that a part that enters late does not undo what another has since done to their channel.
 */
void midi_output_settle(midi_output *output, const midi_seat *seat);

/** The channel for a note that is `detune` semitones off its key, set up and tuned if it can be. */
midi_channel *midi_output_channel_for(midi_output *output, midi_seat *seat, double detune);

/** Sends an event to the seat's channel and to those that it has borrowed. */
void midi_output_control(midi_output *output, midi_seat *seat, const smuck_event *event);

#endif
