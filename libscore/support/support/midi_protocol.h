/** The numbers of the MIDI 1.0 protocol, beyond the controllers in <smuck/event.h>. */
#ifndef SMUCK_MIDI_PROTOCOL_H
#define SMUCK_MIDI_PROTOCOL_H

#include <stddef.h>

enum {
    MIDI_CHANNELS = 16,
    MIDI_KEYS = 128,
    MIDI_CONTROLLERS = 128,
    MIDI_MAX_DATA = 127, /**< The largest data byte. */
    MIDI_CENTRE = 64,
    MIDI_BEND_CENTRE = 8192,
    MIDI_DRUM_CHANNEL = 9,
};

enum {
    MIDI_CC_TIMBRE = 74,
    MIDI_CC_INCREMENT = 96,
    MIDI_CC_DECREMENT = 97,
    MIDI_CC_LOCAL_CONTROL = 122,
    MIDI_CC_OMNI_OFF = 124, /**< The first of those that change a channel's mode. */
    MIDI_CC_MONO = 126,
    MIDI_CC_POLY = 127,
};

/** Values of controller 0. XG's bank of sound effects is played as drums are. */
enum { GM2_DRUM_BANK = 120, GM2_MELODY_BANK = 121, XG_EFFECTS_BANK = 126, XG_DRUM_BANK = 127 };

/** The first byte of a message. Up to MIDI_BEND, the channel is added to it. */
typedef enum {
    MIDI_NOTE_OFF = 0x80,
    MIDI_NOTE_ON = 0x90,
    MIDI_KEY_PRESSURE = 0xA0,
    MIDI_CONTROLLER = 0xB0,
    MIDI_PROGRAM = 0xC0,
    MIDI_PRESSURE = 0xD0,
    MIDI_BEND = 0xE0,
    MIDI_SYSEX = 0xF0,
    MIDI_SONG_POSITION = 0xF2,
    MIDI_SYSEX_END = 0xF7,
    MIDI_CLOCK = 0xF8,
    MIDI_START = 0xFA,
    MIDI_CONTINUE = 0xFB,
    MIDI_STOP = 0xFC,
} midi_status;

/** The bytes in a message of any of those kinds but SysEx. */
static inline size_t midi_message_size(int status)
{
    if (status >= MIDI_CLOCK) {
        return 1;
    }
    return status >= MIDI_PROGRAM && status < MIDI_BEND ? 2 : 3;
}

#endif
