#include "channel.h"

#include <support/array.h>
#include <support/midi_system.h>
#include <support/monotonic.h>

/** About what a MIDI cable needs for the offs of one channel. Its driver's buffer is small. */
static const double seconds_for_each_channel = 0.1;

static void stop_sound(midi_port *port, int channel)
{
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        if (general_midi_is_pedal(number) || number == SMUCK_CC_ALL_SOUND_OFF ||
            number == SMUCK_CC_ALL_NOTES_OFF) {
            midi_port_send(port, MIDI_CONTROLLER + channel, number, 0);
        }
    }
    midi_port_send(port, MIDI_BEND + channel, 0, MIDI_CENTRE);
}

/** Only General MIDI's own controllers: a synthesizer may use the others to edit its sound. */
static void send_defaults(midi_port *port, int number)
{
    static const int controllers[] = {SMUCK_CC_MODULATION, SMUCK_CC_VOLUME, SMUCK_CC_PAN,
                                      SMUCK_CC_EXPRESSION, SMUCK_CC_REVERB, SMUCK_CC_CHORUS};
    midi_channel channel;
    midi_channel_init(&channel, port, number);
    midi_channel_set(&channel, SMUCK_CC_RESET, 0);
    midi_port_send(port, MIDI_PRESSURE + number, 0, 0);
    for (size_t i = 0; i < COUNT_OF(controllers); i++) {
        midi_channel_set(&channel, controllers[i], general_midi_default(controllers[i]));
    }
    // No one bank means drums to every receiver.
    if (number != MIDI_DRUM_CHANNEL) {
        midi_channel_set(&channel, SMUCK_CC_BANK, 0);
        midi_channel_set(&channel, SMUCK_CC_BANK_FINE, 0);
    }
    if (number == 0) {
        midi_channel_set_parameter(&channel, RPN_MPE_ZONE, 0);
    }
    for (int parameter = RPN_BEND_RANGE; parameter <= RPN_COARSE_TUNING; parameter++) {
        midi_channel_set_parameter(&channel, parameter,
                                   midi_parameters_get(&(midi_parameters){0}, parameter));
    }
}

static void send_sysex(void *port, const smuck_event *event)
{
    midi_port_send_bytes(port, event->bytes, event->size);
}

smuck_status smuck_midi_panic(smuck_midi_api api, const char *port, const smuck_warnings *warnings,
                              smuck_error *error)
{
    midi_connection found;
    if (midi_connection_find(&found, api, SMUCK_MIDI_OUTPUT, port, warnings, error)) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    midi_port *opened = midi_port_open(&found, (midi_callbacks){0}, warnings, error);
    if (!opened) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        stop_sound(opened, channel);
    }
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        send_defaults(opened, channel);
    }
    midi_system_send_defaults(send_sysex, opened);
    // Older receivers know none of those commands, and need to hear of every key.
    const double start = monotonic_time();
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        monotonic_sleep_until(start + channel * seconds_for_each_channel);
        for (int key = 0; key < MIDI_KEYS; key++) {
            midi_port_send(opened, MIDI_NOTE_OFF + channel, key, 0);
        }
    }
    midi_port_close(opened);
    return SMUCK_OK;
}
