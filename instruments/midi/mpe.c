#include "mpe.h"

#include <math.h>

enum { WHOLE_ZONE = (MIDI_CHANNELS - 1) * 128 };

void mpe_prepare_slot(channel_slot *slot)
{
    slot->claim = CLAIM_REQUIRED;
    slot->planned = MPE_MASTER;
    midi_parameters_set(&slot->wanted.parameters, RPN_MPE_ZONE, WHOLE_ZONE);
    midi_settings_clear(&slot->per_note);
}

void mpe_set_zone(midi_output *output, bool zoned)
{
    output->zoned = zoned;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        midi_channel_restore(&output->channels[channel]);
    }
    if (zoned) {
        midi_channel_set_parameter(&output->channels[MPE_MASTER], RPN_MPE_ZONE, WHOLE_ZONE);
        for (int channel = MPE_MASTER + 1; channel < MIDI_CHANNELS; channel++) {
            midi_parameters_set(&output->channels[channel].told.parameters, RPN_BEND_RANGE,
                                MPE_MEMBER_BEND_RANGE * 128);
        }
    }
}

/** The part's bend, in whatever range it has, and its tuning, as a bend of a member channel. */
static int member_bend(const channel_slot *slot)
{
    const midi_settings *own = &slot->per_note;
    const double bend = own->bend * midi_parameters_bend_range(&own->parameters) +
                        midi_parameters_tuning(&own->parameters) * MIDI_BEND_CENTRE;
    return (int)lround(bend / MPE_MEMBER_BEND_RANGE);
}

/** The emptiest channel of the zone, and of those the one whose last note ended longest ago. */
static midi_channel *next_member(midi_output *output)
{
    midi_channel *best = &output->channels[MPE_MASTER + 1];
    for (midi_channel *each = best + 1; each < output->channels + MIDI_CHANNELS; each++) {
        if (each->notes < best->notes ||
            (each->notes == best->notes && each->released < best->released)) {
            best = each;
        }
    }
    return best;
}

midi_channel *mpe_channel_for(midi_output *output, const channel_slot *slot)
{
    midi_channel *member = next_member(output);
    output->borrowers[member->number] = slot;
    midi_channel_match_controller(member, &slot->per_note, MIDI_CC_TIMBRE);
    midi_channel_match_pressure(member, &slot->per_note);
    member->told.bend = member_bend(slot);
    return member;
}

static bool is_per_note(const smuck_event *event)
{
    return event->kind == SMUCK_EVENT_PRESSURE ||
           (event->kind == SMUCK_EVENT_CONTROLLER && event->number == MIDI_CC_TIMBRE);
}

void mpe_control(midi_output *output, channel_slot *slot, const smuck_event *event)
{
    midi_channel *master = &output->channels[MPE_MASTER];
    midi_parameters parameters = slot->per_note.parameters;
    const int entered = midi_parameters_apply(&parameters, event);
    midi_settings_apply(&slot->per_note, event);
    for (midi_channel *member = master + 1; member < master + MIDI_CHANNELS; member++) {
        if (output->borrowers[member->number] == slot && member->notes > 0) {
            if (is_per_note(event)) {
                midi_channel_control(member, event);
            }
            member->told.bend = member_bend(slot);
            midi_channel_tune(member, member->detune);
        }
    }
    if (entered >= NRPN_FIRST && midi_parameters_has(&parameters, entered)) {
        const int value = midi_parameters_get(&parameters, entered);
        midi_parameters_set(&slot->wanted.parameters, entered, value);
        midi_channel_set_parameter(master, entered, value);
    } else if (!is_per_note(event) && event->kind != SMUCK_EVENT_BEND &&
               !midi_event_is_for_parameter(event)) {
        midi_settings_apply(&slot->wanted, event);
        // Every part of a file's zone has a copy of what its master channel said.
        if (!midi_settings_repeat(&master->told, event)) {
            midi_channel_control(master, event);
        }
    }
}
