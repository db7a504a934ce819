/** One channel of an output, and all that its receiver has been told. */
#ifndef SMUCK_MIDI_CHANNEL_H
#define SMUCK_MIDI_CHANNEL_H

#include "port.h"
#include "settings.h"

typedef struct {
    midi_port *port;
    int number;
    midi_settings told; /**< Its bend is the score's, without `detune`. */
    double detune;      /**< Semitones that the channel is bent by for a microtone. */
    int sent_bend;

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
void midi_channel_set_registered(midi_channel *channel, int parameter, int coarse, int fine);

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

/** Lifts the pedals that are down, and centres the bend. */
void midi_channel_relax(midi_channel *channel);

#endif
