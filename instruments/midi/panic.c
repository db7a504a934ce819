#include "port.h"
#include "settings.h"

#include <support/monotonic.h>

/** A MIDI cable carries a thousand messages a second, and its driver's buffer is small. */
static const double seconds_for_each_channel = 0.05;

static void send_commands(midi_port *port, int channel)
{
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        if (midi_controller_is_pedal(number) || number == SMUCK_CC_ALL_SOUND_OFF ||
            number == SMUCK_CC_ALL_NOTES_OFF) {
            midi_port_send(port, MIDI_CONTROLLER + channel, number, 0);
        }
    }
    midi_port_send(port, MIDI_BEND + channel, 0, MIDI_CENTRE);
}

smuck_status smuck_midi_panic(smuck_midi_api api, const char *port, const smuck_warnings *warnings,
                              smuck_error *error)
{
    midi_address address;
    if (midi_address_find(&address, api, SMUCK_MIDI_OUTPUT, port, warnings, error)) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    midi_port *opened = midi_port_open(&address, NULL, warnings, error);
    if (!opened) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        send_commands(opened, channel);
    }
    // Older receivers know none of those commands, and need to hear of every key.
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        monotonic_sleep_until(monotonic_time() + seconds_for_each_channel);
        for (int key = 0; key < MIDI_KEYS; key++) {
            midi_port_send(opened, MIDI_NOTE_OFF + channel, key, 0);
        }
    }
    midi_port_close(opened);
    return SMUCK_OK;
}
