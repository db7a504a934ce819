/* The channel messages of each slot. */
#include "export.h"

#include <support/midi_parameters.h>

#include <math.h>

static void send(midi_export *out, const channel_slot *route, int64_t tick, message_rank rank,
                 smuck_event event)
{
    export_message(out, (message_place){route->track, tick, rank},
                   midi_message_from_event(&event, route->channel));
}

static void send_controller(midi_export *out, const channel_slot *route, int number, int value)
{
    send(out, route, 0, RANK_CONTROL, controller_event(number, value));
}

static void send_settings(midi_export *out, const channel_slot *route)
{
    const part_plan *plan = route->plan;
    const int *settings = plan->settings;
    if (plan->states[SMUCK_PART_BANK]) {
        send_controller(out, route, SMUCK_CC_BANK, settings[SMUCK_PART_BANK] / 128);
        send_controller(out, route, SMUCK_CC_BANK_FINE, settings[SMUCK_PART_BANK] % 128);
    }
    if (plan->states[SMUCK_PART_PROGRAM]) {
        send(out, route, 0, RANK_CONTROL,
             (smuck_event){.kind = SMUCK_EVENT_PROGRAM, .value = settings[SMUCK_PART_PROGRAM]});
    }
    if (plan->states[SMUCK_PART_VOLUME]) {
        send_controller(out, route, SMUCK_CC_VOLUME, settings[SMUCK_PART_VOLUME]);
    }
    if (plan->states[SMUCK_PART_PAN]) {
        send_controller(out, route, SMUCK_CC_PAN, settings[SMUCK_PART_PAN]);
    }
}

static void send_events(midi_export *out, const channel_slot *route)
{
    bool is_set_up = route->shares_channel;
    EACH_CHILD (measure, route->plan->part->measures) {
        ARRAY_EACH (event, measure->events) {
            const int64_t tick = export_tick_in(out, measure, event->onset);
            /* An opening SysEx may be a reset, which would undo the settings. */
            if (!is_set_up && (tick > 0 || event_is_for_channel(event))) {
                send_settings(out, route);
                is_set_up = true;
            }
            if (event_is_for_channel(event) ? !route->shares_channel : route->is_first) {
                send(out, route, tick, RANK_CONTROL, *event);
            }
        }
    }
    if (!is_set_up) {
        send_settings(out, route);
    }
}

static void send_notes(midi_export *out, const part_plan *plan)
{
    int bends[MIDI_CHANNELS] = {0};
    ARRAY_EACH (note, plan->notes) {
        const channel_slot *route = &out->slots.items[plan->first_slot + note->slot];
        if (note->bend != bends[note->slot]) {
            bends[note->slot] = note->bend;
            send(out, route, note->tick, RANK_NOTE_ON,
                 (smuck_event){.kind = SMUCK_EVENT_BEND, .value = note->bend});
        }
        /* A half lies between two velocities, and sums that come to it should all go one way. */
        const int velocity = (int)lround(fmax(note->note->velocity * 127 + 1e-9, 1));
        export_message(out, (message_place){route->track, note->tick, RANK_NOTE_ON},
                       midi_channel_message(MIDI_NOTE_ON, route->channel, note->key, velocity));
        /* A note of no length ends after it starts, and a release of 0 is spelt as a note on. */
        const message_rank rank = note->end > note->tick ? RANK_NOTE_OFF : RANK_NOTE_ON;
        const int release = note->note->release & 0x7F;
        export_message(out, (message_place){route->track, note->end, rank},
                       midi_channel_message(release ? MIDI_NOTE_OFF : MIDI_NOTE_ON, route->channel,
                                            note->key, release));
        if (note->note->extras && note->note->extras->numbers.count > 0) {
            sink_lose(out->sink, "user numbers");
        }
    }
}

void export_parts(midi_export *out)
{
    ARRAY_EACH (plan, out->parts) {
        for (size_t i = 0; i < plan->slot_count; i++) {
            send_events(out, &out->slots.items[plan->first_slot + i]);
        }
        send_notes(out, plan);
    }
}
