#include "channel.h"

#include <math.h>

enum { RELEASE_VELOCITY = 64 };

/** Notes that start closer together than this are a unison. */
static const double unison_seconds = 0.0002;

void midi_channel_init(midi_channel *channel, midi_port *port, int number)
{
    *channel = (midi_channel){.port = port, .number = number};
    midi_channel_forget(channel);
}

void midi_channel_forget(midi_channel *channel)
{
    // Not every receiver heeds a reset, so a pedal that was down must still be lifted.
    const midi_settings before = channel->told;
    midi_settings_clear(&channel->told);
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        if (general_midi_is_pedal(number) && before.controllers[number] > 0) {
            channel->told.controllers[number] = before.controllers[number];
        }
    }
    channel->detune = 0;
    channel->sent_bend = 0;
}

static void send(midi_channel *channel, midi_status status, int first, int second)
{
    channel->used = true;
    if (channel->port) {
        midi_port_send(channel->port, (int)status + channel->number, first, second);
    }
}

static int whole_bend(const midi_channel *channel)
{
    return midi_parameters_add_bend(&channel->told.parameters, channel->told.bend, channel->detune);
}

static void send_bend(midi_channel *channel)
{
    channel->sent_bend = whole_bend(channel);
    const int bend = channel->sent_bend + MIDI_BEND_CENTRE;
    send(channel, MIDI_BEND, bend, bend >> 7);
}

static void update_bend(midi_channel *channel)
{
    if (whole_bend(channel) != channel->sent_bend) {
        send_bend(channel);
    }
}

void midi_channel_control(midi_channel *channel, const smuck_event *event)
{
    midi_settings_apply(&channel->told, event);
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
        send(channel, MIDI_CONTROLLER, event->number, event->value);
        channel->ringing = channel->ringing && midi_settings_sustain(&channel->told);
        if (event->number == SMUCK_CC_RESET) {
            channel->sent_bend = 0;
            update_bend(channel);
        }
        break;
    case SMUCK_EVENT_PROGRAM:
        send(channel, MIDI_PROGRAM, event->value, 0);
        break;
    case SMUCK_EVENT_BEND:
        send_bend(channel);
        break;
    case SMUCK_EVENT_PRESSURE:
        send(channel, MIDI_PRESSURE, event->value, 0);
        break;
    case SMUCK_EVENT_KEY_PRESSURE:
        send(channel, MIDI_KEY_PRESSURE, event->number, event->value);
        break;
    default:
        break;
    }
}

void midi_channel_set(midi_channel *channel, int controller, int value)
{
    const smuck_event event = controller_event(controller, value);
    midi_channel_control(channel, &event);
}

static void take_event(void *channel, const smuck_event *event)
{
    midi_channel_control(channel, event);
}

void midi_channel_set_parameter(midi_channel *channel, int parameter, int value)
{
    midi_parameters wanted = channel->told.parameters;
    midi_parameters_set(&wanted, parameter, value);
    midi_parameters_chase(channel->told.parameters, &wanted, take_event, channel);
}

void midi_channel_match_controller(midi_channel *channel, const midi_settings *wanted, int number)
{
    const int told = channel->told.controllers[number];
    const int initial = number == SMUCK_CC_BANK && channel->number == MIDI_DRUM_CHANNEL
                            ? general_midi_drum_bank(told)
                            : general_midi_default(number);
    int value = wanted->controllers[number];
    if (value == MIDI_UNSET && told != MIDI_UNSET) {
        value = initial;
    }
    if (initial >= 0 && value != told) {
        midi_channel_set(channel, number, value);
    }
}

void midi_channel_match_pressure(midi_channel *channel, const midi_settings *wanted)
{
    if (wanted->pressure != channel->told.pressure) {
        midi_channel_control(
            channel, &(smuck_event){.kind = SMUCK_EVENT_PRESSURE, .value = wanted->pressure});
    }
}

/** Of the modes, General MIDI says how only these two are at first. */
static void match_modes(midi_channel *channel, const midi_settings *wanted)
{
    const int mono = wanted->controllers[MIDI_CC_MONO];
    if (mono != channel->told.controllers[MIDI_CC_MONO]) {
        midi_channel_set(channel, mono < 0 ? MIDI_CC_POLY : MIDI_CC_MONO, mono < 0 ? 0 : mono);
    }
    const bool is_off = wanted->controllers[MIDI_CC_LOCAL_CONTROL] == 0;
    if (is_off != (channel->told.controllers[MIDI_CC_LOCAL_CONTROL] == 0)) {
        midi_channel_set(channel, MIDI_CC_LOCAL_CONTROL, is_off ? 0 : MIDI_MAX_DATA);
    }
}

void midi_channel_match_sound(midi_channel *channel, const midi_settings *wanted)
{
    midi_channel_match_controller(channel, wanted, SMUCK_CC_BANK);
    midi_channel_match_controller(channel, wanted, SMUCK_CC_BANK_FINE);
    if (wanted->program != MIDI_UNSET &&
        (channel->told.bank_waits || wanted->program != channel->told.program)) {
        midi_channel_control(channel,
                             &(smuck_event){.kind = SMUCK_EVENT_PROGRAM, .value = wanted->program});
    }
}

void midi_channel_match(midi_channel *channel, const midi_settings *wanted)
{
    midi_channel_match_sound(channel, wanted);
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        midi_channel_match_controller(channel, wanted, number);
    }
    match_modes(channel, wanted);
    midi_parameters_chase(channel->told.parameters, &wanted->parameters, take_event, channel);
    midi_channel_match_pressure(channel, wanted);
    channel->told.bend = wanted->bend;
    update_bend(channel);
}

void midi_channel_tune(midi_channel *channel, double detune)
{
    const midi_parameters *told = &channel->told.parameters;
    if (detune != 0 && !midi_parameters_has(told, RPN_BEND_RANGE)) {
        midi_channel_set_parameter(channel, RPN_BEND_RANGE,
                                   midi_parameters_get(told, RPN_BEND_RANGE));
    }
    channel->detune = detune;
    update_bend(channel);
}

void midi_channel_press(midi_channel *channel, int key, int velocity, double time)
{
    const bool was_down = channel->holders[key]++ > 0;
    channel->notes++;
    if (was_down && fabs(time - channel->struck[key]) < unison_seconds) {
        return;
    }
    // Some receivers count the ons of a key and some do not. Both understand an off between two.
    if (was_down) {
        send(channel, MIDI_NOTE_OFF, key, RELEASE_VELOCITY);
    }
    send(channel, MIDI_NOTE_ON, key, velocity);
    channel->struck[key] = time;
}

void midi_channel_release(midi_channel *channel, int key, double time)
{
    channel->notes--;
    if (--channel->holders[key] == 0) {
        send(channel, MIDI_NOTE_OFF, key, RELEASE_VELOCITY);
        channel->ringing = midi_settings_sustain(&channel->told);
        channel->released = time;
    }
}

bool midi_channel_sounds(const midi_channel *channel)
{
    return channel->notes > 0 || channel->ringing;
}

void midi_channel_lift_pedals(midi_channel *channel)
{
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        if (general_midi_is_pedal(number) && channel->told.controllers[number] > 0) {
            midi_channel_set(channel, number, 0);
        }
    }
}

void midi_channel_restore(midi_channel *channel)
{
    midi_settings initial;
    midi_settings_clear(&initial);
    initial.program = channel->told.program;
    channel->detune = 0;
    midi_channel_match(channel, &initial);
}

bool midi_channel_is_changed(const midi_channel *channel)
{
    midi_channel trial = *channel;
    trial.port = NULL;
    trial.used = false;
    midi_channel_restore(&trial);
    return trial.used;
}

void midi_channel_resend(midi_channel *channel)
{
    if (channel->used) {
        const midi_settings wanted = channel->told;
        midi_channel_set(channel, SMUCK_CC_RESET, 0);
        midi_channel_set(channel, SMUCK_CC_ALL_NOTES_OFF, 0);
        midi_settings_clear(&channel->told);
        midi_channel_match(channel, &wanted);
    }
}
