#include "settings.h"

#include <support/array.h>

enum { FIRST_SOUND_CONTROLLER = 70, LAST_SOUND_CONTROLLER = 79, DATA_INCREMENT = 96 };

void midi_settings_clear(midi_settings *settings)
{
    *settings = (midi_settings){.program = MIDI_UNSET, .bend_cents = MIDI_UNSET};
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        settings->controllers[number] = MIDI_UNSET;
    }
}

bool midi_controller_is_pedal(int number)
{
    return number == SMUCK_CC_SUSTAIN || number == SMUCK_CC_SOSTENUTO || number == SMUCK_CC_SOFT ||
           number == SMUCK_CC_HOLD;
}

int midi_controller_default(int number)
{
    if (number == SMUCK_CC_DATA || number == SMUCK_CC_DATA_FINE ||
        (number >= DATA_INCREMENT && number <= SMUCK_CC_RPN) || number >= SMUCK_CC_ALL_SOUND_OFF) {
        return MIDI_UNSET;
    }
    switch (number) {
    case SMUCK_CC_VOLUME:
        return 100;
    case SMUCK_CC_EXPRESSION:
        return MIDI_MOST;
    case SMUCK_CC_REVERB:
        return 40;
    case SMUCK_CC_BALANCE:
    case SMUCK_CC_PAN:
        return MIDI_CENTRE;
    default:
        return number >= FIRST_SOUND_CONTROLLER && number <= LAST_SOUND_CONTROLLER ? MIDI_CENTRE
                                                                                   : 0;
    }
}

/** Reset All Controllers leaves the program, the mix and registered parameters alone. */
static void reset_controllers(midi_settings *settings)
{
    static const int numbers[] = {SMUCK_CC_MODULATION, SMUCK_CC_EXPRESSION, SMUCK_CC_SUSTAIN,
                                  SMUCK_CC_PORTAMENTO, SMUCK_CC_SOSTENUTO,  SMUCK_CC_SOFT};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        settings->controllers[numbers[i]] = MIDI_UNSET;
    }
    settings->bend = 0;
    settings->pressure = 0;
    settings->registered = false;
}

static void apply_controller(midi_settings *settings, int number, int value)
{
    settings->controllers[number] = (int16_t)value;
    const bool enters_range = settings->registered && settings->controllers[SMUCK_CC_RPN] == 0 &&
                              settings->controllers[SMUCK_CC_RPN_FINE] == 0;
    if (number >= SMUCK_CC_NRPN_FINE && number <= SMUCK_CC_RPN) {
        settings->registered = number >= SMUCK_CC_RPN_FINE;
    } else if (number == SMUCK_CC_DATA && enters_range) {
        settings->bend_cents = value * 100;
    } else if (number == SMUCK_CC_DATA_FINE && enters_range) {
        settings->bend_cents = midi_settings_bend_cents(settings) / 100 * 100 + value;
    } else if (number == SMUCK_CC_BANK || number == SMUCK_CC_BANK_FINE) {
        settings->bank_waits = true;
    } else if (number == SMUCK_CC_RESET) {
        reset_controllers(settings);
    }
}

void midi_settings_apply(midi_settings *settings, const smuck_event *event)
{
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
        apply_controller(settings, event->number, event->value);
        break;
    case SMUCK_EVENT_PROGRAM:
        settings->program = event->value;
        settings->bank_waits = false;
        break;
    case SMUCK_EVENT_BEND:
        settings->bend = event->value;
        break;
    case SMUCK_EVENT_PRESSURE:
        settings->pressure = event->value;
        break;
    default:
        break;
    }
}

int midi_settings_bend_cents(const midi_settings *settings)
{
    return settings->bend_cents == MIDI_UNSET ? 200 : settings->bend_cents;
}

bool midi_settings_sustain(const midi_settings *settings)
{
    return settings->controllers[SMUCK_CC_SUSTAIN] >= MIDI_CENTRE ||
           settings->controllers[SMUCK_CC_SOSTENUTO] >= MIDI_CENTRE ||
           settings->controllers[SMUCK_CC_HOLD] >= MIDI_CENTRE;
}

bool midi_sysex_resets(const uint8_t *bytes, size_t size)
{
    // A message is F0, its maker, a device number, and then these.
    static const struct {
        uint8_t maker;
        uint8_t size;
        uint8_t body[5];
    } resets[] = {
        {0x7E, 2, {0x09, 0x01}},
        {0x7E, 2, {0x09, 0x03}},
        {0x41, 5, {0x42, 0x12, 0x40, 0x00, 0x7F}},
        {0x43, 4, {0x4C, 0x00, 0x00, 0x7E}},
    };
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        if (size > 3U + resets[i].size && bytes[1] == resets[i].maker &&
            memcmp(bytes + 3, resets[i].body, resets[i].size) == 0) {
            return true;
        }
    }
    return false;
}
