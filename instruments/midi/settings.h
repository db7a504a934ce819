/** What a series of MIDI events adds up to: the way a part wants a channel, or the way one is. */
#ifndef SMUCK_MIDI_SETTINGS_H
#define SMUCK_MIDI_SETTINGS_H

#include <support/general_midi.h>
#include <support/midi_parameters.h>
#include <support/midi_protocol.h>

enum { MIDI_UNSET = -1 };

typedef struct {
    int16_t controllers[MIDI_CONTROLLERS]; /**< Each may be MIDI_UNSET, as may the program. */
    int program;
    int bend;
    int pressure;
    bool bank_waits; /**< For the program change that makes it count. */
    midi_parameters parameters;
} midi_settings;

void midi_settings_clear(midi_settings *settings);
void midi_settings_apply(midi_settings *settings, const smuck_event *event);

/** Whether the event would only set a program or a controller to what it is. */
bool midi_settings_repeat(const midi_settings *settings, const smuck_event *event);

/** Whether a pedal keeps released keys sounding. */
bool midi_settings_sustain(const midi_settings *settings);

#endif
