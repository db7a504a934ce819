#include "settings.h"

void midi_settings_clear(midi_settings *settings)
{
    *settings = (midi_settings){.program = MIDI_UNSET};
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        settings->controllers[number] = MIDI_UNSET;
    }
}

static void apply_controller(midi_settings *settings, int number, int value)
{
    settings->controllers[number] = (int16_t)value;
    if (number == SMUCK_CC_BANK || number == SMUCK_CC_BANK_FINE) {
        settings->bank_waits = true;
    } else if (number == SMUCK_CC_RESET) {
        // It leaves the program, the mix and the values of parameters alone.
        for (int each = 0; each < MIDI_CONTROLLERS; each++) {
            if (general_midi_resets(each)) {
                settings->controllers[each] = MIDI_UNSET;
            }
        }
        settings->bend = 0;
        settings->pressure = 0;
    } else if (number == MIDI_CC_POLY) {
        settings->controllers[MIDI_CC_MONO] = MIDI_UNSET;
    }
}

void midi_settings_apply(midi_settings *settings, const smuck_event *event)
{
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
        apply_controller(settings, event->number, event->value);
        midi_parameters_apply(&settings->parameters, event);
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

bool midi_settings_repeat(const midi_settings *settings, const smuck_event *event)
{
    if (event->kind == SMUCK_EVENT_PROGRAM) {
        return event->value == settings->program && !settings->bank_waits;
    }
    return event->kind == SMUCK_EVENT_CONTROLLER && general_midi_default(event->number) >= 0 &&
           event->value == settings->controllers[event->number];
}

bool midi_settings_sustain(const midi_settings *settings)
{
    return settings->controllers[SMUCK_CC_SUSTAIN] >= MIDI_CENTRE ||
           settings->controllers[SMUCK_CC_SOSTENUTO] >= MIDI_CENTRE ||
           settings->controllers[SMUCK_CC_HOLD] >= MIDI_CENTRE;
}
