/** One channel of an output, and all that its receiver has been told. */
#ifndef SMUCK_MIDI_CHANNEL_H
#define SMUCK_MIDI_CHANNEL_H

#include "port.h"
#include "settings.h"

typedef struct {
    midi_port *port; /**< Null to find out whether anything would be sent. */
    int number;
    midi_settings told; /**< Its bend is the score's, without `detune`. */
    double detune;      /**< Semitones that the channel is bent by for a microtone. */
    int sent_bend;
    bool used; /**< Something has been sent. */

    unsigned holders[MIDI_KEYS]; /**< How many notes keep each key down. */
    double struck[MIDI_KEYS];    /**< When each last went down. */
    unsigned notes;
    bool ringing;    /**< A pedal holds a key that was released. */
    double released; /**< When a key last came up. */
} midi_channel;

void midi_channel_init(midi_channel *channel, midi_port *port, int number);

/** Takes note that the receiver has been reset. */
void midi_channel_forget(midi_channel *channel);

/** Sends a controller, a program, a bend or a pressure. */
void midi_channel_control(midi_channel *channel, const smuck_event *event);
void midi_channel_set(midi_channel *channel, int controller, int value);

/** Sets a parameter of midi_parameters.h, and then selects the one that was selected before. */
void midi_channel_set_parameter(midi_channel *channel, int parameter, int value);

/** These two send one setting if it differs from that wanted. */
void midi_channel_match_controller(midi_channel *channel, const midi_settings *wanted, int number);
void midi_channel_match_pressure(midi_channel *channel, const midi_settings *wanted);

/** Sends the bank and the program, if they differ from those wanted. */
void midi_channel_match_sound(midi_channel *channel, const midi_settings *wanted);

/** Sends whatever differs, and undoes what is set but not wanted. */
void midi_channel_match(midi_channel *channel, const midi_settings *wanted);

/** Bends the channel for a microtone, on top of the score's bend. */
void midi_channel_tune(midi_channel *channel, double detune);

/** A key that is down is struck again, and comes up when the last of its notes ends. */
void midi_channel_press(midi_channel *channel, int key, int velocity, double time);
void midi_channel_release(midi_channel *channel, int key, double time);

bool midi_channel_sounds(const midi_channel *channel);

void midi_channel_lift_pedals(midi_channel *channel);

/** Gives all that was changed, but the program, the value that it has at first. */
void midi_channel_restore(midi_channel *channel);

/** Whether midi_channel_restore() would send anything. */
bool midi_channel_is_changed(const midi_channel *channel);

/** Ends the notes of a receiver that was out of reach, and tells it all the settings again. */
void midi_channel_resend(midi_channel *channel);

#endif
