/* A desk's events, and the levels and the tuning that they come to. */
#include "desk.h"

#include <support/general_midi.h>

#include <math.h>

/** Another machine is sent the SysEx, and acts on it. For all other instruments the desk does. */
static bool is_external(const smuck_desk *desk)
{
    return desk->instrument && desk->instrument->type.deadline;
}

double desk_shift(const smuck_desk *desk, double pitch)
{
    return is_external(desk) || desk->controls.drums
               ? 0
               : midi_system_shift(&desk->controls.system, pitch);
}

int desk_controller_value(const smuck_desk *desk, int value)
{
    if (value != DEFAULT_REVERB) {
        return value;
    }
    return is_external(desk) ? general_midi_default(SMUCK_CC_REVERB) : 0;
}

void desk_send_levels(smuck_desk *desk)
{
    if (!desk->instrument) {
        return;
    }
    const double master = is_external(desk) ? 1 : midi_system_gain(&desk->controls.system);
    if (desk->instrument->type.mix) {
        engine_send(desk->engine, (message){MESSAGE_MIX, .instrument = desk->instrument,
                                            .mix = {desk->gain * master, desk->pan}});
        return;
    }
    /* General MIDI's curves, moved so that a part that sets nothing plays at unity gain. */
    const uint8_t *controllers = desk->controls.controllers;
    const double volume = controllers[SMUCK_CC_VOLUME] / 100.0;
    const double expression = controllers[SMUCK_CC_EXPRESSION] / 127.0;
    const double gain = desk->gain * master * volume * volume * expression * expression;
    const double pan = fmin(fmax(desk->pan + (controllers[SMUCK_CC_PAN] - 64) / 63.0, -1), 1);
    engine_send(desk->engine,
                (message){MESSAGE_LEVELS, .instrument = desk->instrument,
                          .levels = {(float)(gain * sqrt(1 - pan)), (float)(gain * sqrt(1 + pan)),
                                     (float)(gain * desk->reverb)}});
}

static bool moves_levels(const smuck_event *event)
{
    return event->kind == SMUCK_EVENT_CONTROLLER &&
           (event->number == SMUCK_CC_VOLUME || event->number == SMUCK_CC_PAN ||
            event->number == SMUCK_CC_EXPRESSION || event->number == SMUCK_CC_RESET);
}

void desk_track_event(smuck_desk *desk, const smuck_event *event)
{
    const double before = midi_system_gain(&desk->controls.system);
    controls_apply(&desk->controls, event);
    if (midi_system_gain(&desk->controls.system) != before) {
        desk_send_levels(desk);
    }
}

static void send_to_instrument(smuck_desk *desk, smuck_event event, payload *shared)
{
    if (event.kind == SMUCK_EVENT_KEY_PRESSURE) {
        event.number =
            (int)lround(fmin(fmax(event.number + desk_shift(desk, event.number), 0), 127));
    }
    engine_send(desk->engine, (message){MESSAGE_CONTROL, .instrument = desk->instrument,
                                        .payload = payload_retain(shared), .event = event});
}

void desk_control(smuck_desk *desk, const smuck_event *event, payload *shared)
{
    smuck_event sent = *event;
    if (event->kind == SMUCK_EVENT_CONTROLLER) {
        sent.value = desk_controller_value(desk, event->value);
    }
    desk_track_event(desk, event);
    if (desk->instrument) {
        send_to_instrument(desk, sent, shared);
        if (!desk->instrument->type.mix && moves_levels(event)) {
            desk_send_levels(desk);
        }
    }
    if (cues_are_wanted(&desk->engine->cues, desk->listeners)) {
        desk_cue(desk, (queued_cue){{SMUCK_CUE_CONTROL}, .event = sent, .payload = shared});
    }
}

/** Copies the event's bytes for those who get it. False if memory ran out. */
static bool deliver_copy(smuck_desk *desk, smuck_event event, bool to_listeners)
{
    payload *shared = NULL;
    if (!payload_for_event(&event, &shared)) {
        return false;
    }
    if (to_listeners) {
        desk_control(desk, &event, shared);
    } else {
        send_to_instrument(desk, event, shared);
    }
    payload_release(shared);
    return true;
}

void desk_take_control(void *desk, const smuck_event *event)
{
    if (!deliver_copy(desk, *event, true)) {
        engine_report_memory(((smuck_desk *)desk)->engine);
    }
}

void desk_tell_instrument(void *desk, const smuck_event *event)
{
    if (!deliver_copy(desk, *event, false)) {
        engine_report_memory(((smuck_desk *)desk)->engine);
    }
}

static bool is_playable(const smuck_event *event)
{
    const bool value_fits = event->value >= 0 && event->value <= 127;
    switch (event->kind) {
    case SMUCK_EVENT_CONTROLLER:
    case SMUCK_EVENT_KEY_PRESSURE:
        return value_fits && event->number >= 0 && event->number <= 127;
    case SMUCK_EVENT_PROGRAM:
    case SMUCK_EVENT_PRESSURE:
        return value_fits;
    case SMUCK_EVENT_BEND:
        return event->value >= -8192 && event->value <= 8191;
    case SMUCK_EVENT_SYSEX:
        return event->bytes && event->size > 0;
    default:
        return false;
    }
}

smuck_status smuck_desk_control(smuck_desk *desk, const smuck_event *event)
{
    if (!is_playable(event)) {
        return SMUCK_ERROR_ARGUMENT;
    }
    return deliver_copy(desk, *event, true) ? SMUCK_OK : SMUCK_ERROR_MEMORY;
}
