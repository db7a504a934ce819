#include "channel.h"

#include <math.h>

enum { BEND_RANGE_PARAMETER = 0, RELEASE_VELOCITY = 64 };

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
        if (midi_controller_is_pedal(number) && before.controllers[number] > 0) {
            channel->told.controllers[number] = before.controllers[number];
        }
    }
    channel->detune = 0;
    channel->sent_bend = 0;
}

static void send(const midi_channel *channel, midi_status status, int first, int second)
{
    midi_port_send(channel->port, (int)status + channel->number, first, second);
}

static int whole_bend(const midi_channel *channel)
{
    const double range = fmax(midi_settings_bend_cents(&channel->told), 1) / 100;
    const double bend = channel->told.bend + channel->detune / range * MIDI_BEND_CENTRE;
    return (int)lround(fmin(fmax(bend, -MIDI_BEND_CENTRE), MIDI_BEND_CENTRE - 1));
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
    midi_channel_control(
        channel,
        &(smuck_event){.kind = SMUCK_EVENT_CONTROLLER, .number = controller, .value = value});
}

void midi_channel_set_registered(midi_channel *channel, int parameter, int coarse, int fine)
{
    midi_channel_set(channel, SMUCK_CC_RPN, 0);
    midi_channel_set(channel, SMUCK_CC_RPN_FINE, parameter);
    midi_channel_set(channel, SMUCK_CC_DATA, coarse);
    if (fine != MIDI_UNSET) {
        midi_channel_set(channel, SMUCK_CC_DATA_FINE, fine);
    }
    midi_channel_set(channel, SMUCK_CC_RPN, MIDI_MOST);
    midi_channel_set(channel, SMUCK_CC_RPN_FINE, MIDI_MOST);
}

static void set_bend_range(midi_channel *channel, int cents)
{
    midi_channel_set_registered(channel, BEND_RANGE_PARAMETER, cents / 100, cents % 100);
}

static void match_controller(midi_channel *channel, const midi_settings *wanted, int number)
{
    const int told = channel->told.controllers[number];
    const int usual = midi_controller_default(number);
    int value = wanted->controllers[number];
    if (value == MIDI_UNSET && told != MIDI_UNSET) {
        value = usual;
    }
    if (usual != MIDI_UNSET && value != told) {
        midi_channel_set(channel, number, value);
    }
}

void midi_channel_match_sound(midi_channel *channel, const midi_settings *wanted)
{
    match_controller(channel, wanted, SMUCK_CC_BANK);
    match_controller(channel, wanted, SMUCK_CC_BANK_FINE);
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
        match_controller(channel, wanted, number);
    }
    if (midi_settings_bend_cents(wanted) != midi_settings_bend_cents(&channel->told)) {
        set_bend_range(channel, midi_settings_bend_cents(wanted));
    }
    if (wanted->pressure != channel->told.pressure) {
        midi_channel_control(
            channel, &(smuck_event){.kind = SMUCK_EVENT_PRESSURE, .value = wanted->pressure});
    }
    channel->told.bend = wanted->bend;
    update_bend(channel);
}

void midi_channel_tune(midi_channel *channel, double detune)
{
    if (detune != 0 && channel->told.bend_cents == MIDI_UNSET) {
        set_bend_range(channel, midi_settings_bend_cents(&channel->told));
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

void midi_channel_relax(midi_channel *channel)
{
    for (int number = 0; number < MIDI_CONTROLLERS; number++) {
        if (midi_controller_is_pedal(number) && channel->told.controllers[number] > 0) {
            midi_channel_set(channel, number, 0);
        }
    }
    channel->told.bend = 0;
    midi_channel_tune(channel, 0);
}
