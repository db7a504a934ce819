/** What a series of MIDI events adds up to: the way a part wants a channel, or the way one is. */
#ifndef SMUCK_MIDI_SETTINGS_H
#define SMUCK_MIDI_SETTINGS_H

#include "message.h"

#include <smuck/event.h>

enum { MIDI_UNSET = -1 };

typedef struct {
    int16_t controllers[MIDI_CONTROLLERS]; /**< Each may be MIDI_UNSET, as may the next two. */
    int program;
    int bend_cents; /**< The range of pitch bend. */
    int bend;
    int pressure;
    bool bank_waits; /**< For the program change that makes it count. */
    bool registered; /**< Data entry goes to a registered parameter. */
} midi_settings;

void midi_settings_clear(midi_settings *settings);
void midi_settings_apply(midi_settings *settings, const smuck_event *event);

/** The range of pitch bend, which is two semitones until it is set. */
int midi_settings_bend_cents(const midi_settings *settings);

/** Whether a pedal keeps released keys sounding. */
bool midi_settings_sustain(const midi_settings *settings);

/** The value that General MIDI gives a controller at first; MIDI_UNSET if it is a command. */
int midi_controller_default(int number);

bool midi_controller_is_pedal(int number);

/** Whether a SysEx message is General MIDI's, Roland's or Yamaha's reset of all channels. */
bool midi_sysex_resets(const uint8_t *bytes, size_t size);

#endif
