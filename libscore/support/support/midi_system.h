/**
 * What the SysEx of General MIDI, Roland's GS and Yamaha's XG says about one channel: resets,
 * master volume, tuning, key shift, and whether the channel plays drums.
 */
#ifndef SMUCK_MIDI_SYSTEM_H
#define SMUCK_MIDI_SYSTEM_H

#include <support/midi_parameters.h>

typedef enum { DIALECT_NONE, DIALECT_GM, DIALECT_GS, DIALECT_XG, DIALECT_COUNT } midi_dialect;

typedef enum {
    SYSTEM_VOLUME,
    SYSTEM_TUNING,
    SYSTEM_KEY_SHIFT,
    SYSTEM_PART_KEY_SHIFT, /**< From here on, they are for one channel. */
    SYSTEM_PART_DRUMS,
    SYSTEM_PART_SCALE, /**< The detuning of C, and then of the other eleven. */
    SYSTEM_SETTING_COUNT = SYSTEM_PART_SCALE + 12,
} system_setting;

/** A setting as it was sent, so that it can be sent again, or undone, in the same dialect. */
typedef struct {
    uint8_t dialect; /**< DIALECT_NONE if it is not set. */
    uint8_t device;
    uint16_t raw;
} system_value;

/** With only `channel` given, nothing is set. */
typedef struct {
    int channel; /**< -1 for a part that has none, which only the master settings reach. */
    system_value values[SYSTEM_SETTING_COUNT];
} midi_system;

/** The dialect of an event that resets a whole synthesizer; else DIALECT_NONE. */
midi_dialect midi_system_reset_of(const smuck_event *event);

/** GS or XG for an event that sets any of their parameters, known here or not. */
midi_dialect midi_system_dialect_of(const smuck_event *event);

/** Sends the reset of GS or XG. */
void midi_system_send_reset(midi_dialect dialect, midi_event_sink *send, void *context);

/** Takes any event. Returns how many of its data bytes were understood, and with a reset 0. */
size_t midi_system_apply(midi_system *state, const smuck_event *event);

/** The number of data bytes in a message of a kind that may be understood; else 0. */
size_t midi_system_data_size(const smuck_event *event);

/** Sends the SysEx that turns `from` into `to`. Its bytes last until `send` returns. */
void midi_system_chase(midi_system from, const midi_system *to, midi_event_sink *send,
                       void *context);

/** Sends the defaults of master volume, tuning and key shift, in every dialect. */
void midi_system_send_defaults(midi_event_sink *send, void *context);

/** Master volume, as a factor of amplitude. */
double midi_system_gain(const midi_system *state);

/** The semitones by which all the tunings and key shifts together move `pitch`. */
double midi_system_shift(const midi_system *state, double pitch);

#endif
