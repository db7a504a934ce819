#include "part_index.h"

#include <math.h>

enum { CHECKPOINT_SPACING = 64 };

typedef struct {
    part_events *events;
    bool failed;
    double beat;
    double entrance;
    controls opening; /**< With the part's settings. */
    controls state;
    int own_bend;
    double zone_semitones; /**< What the master of its MPE zone adds to that. */
} builder;

static controls opening_controls(const smuck_part *part)
{
    controls state = controls_initial();
    const int bank = smuck_part_get(part, SMUCK_PART_BANK);
    state.program = (uint8_t)smuck_part_get(part, SMUCK_PART_PROGRAM);
    state.controllers[SMUCK_CC_BANK] = (uint8_t)(bank / 128);
    state.controllers[SMUCK_CC_BANK_FINE] = (uint8_t)(bank % 128);
    state.controllers[SMUCK_CC_VOLUME] = (uint8_t)smuck_part_get(part, SMUCK_PART_VOLUME);
    state.controllers[SMUCK_CC_PAN] = (uint8_t)smuck_part_get(part, SMUCK_PART_PAN);
    state.drums = smuck_part_get(part, SMUCK_PART_PERCUSSION);
    state.system.channel = smuck_part_get(part, SMUCK_PART_CHANNEL);
    return state;
}

static void append(builder *work, const smuck_event *event, bool foreign)
{
    part_events *events = work->events;
    indexed_event entry = {work->beat, *event, .foreign = foreign};
    work->failed = work->failed || !ARRAY_RESERVE(events->list, events->list.count + 1) ||
                   !payload_for_event(&entry.event, &entry.payload) ||
                   !ARRAY_PUSH(events->list, entry);
    controls_apply(&work->state, event);
    if (!work->failed && events->list.count % CHECKPOINT_SPACING == 0) {
        work->failed = !ARRAY_PUSH(events->checkpoints, work->state);
    }
}

static void append_made(void *work, const smuck_event *event)
{
    append(work, event, false);
}

/** A part's settings are as they stand at its first note, so a reset before that leaves them. */
static void spell_out_reset(builder *work)
{
    controls target = work->opening;
    if (work->beat > work->entrance) {
        target = controls_initial();
        target.drums = work->opening.drums;
        target.system = work->opening.system;
        const smuck_event silence = controller_event(SMUCK_CC_ALL_SOUND_OFF, 0);
        append(work, &silence, false);
    }
    controls before = work->state;
    controls_chase(&before, &target, append_made, work);
    work->own_bend = 0;
}

static void append_bend(builder *work, bool even_if_same)
{
    const int value =
        midi_parameters_add_bend(&work->state.parameters, work->own_bend, work->zone_semitones);
    if (even_if_same || value != work->state.bend) {
        append(work, &(smuck_event){SMUCK_EVENT_BEND, {0, 1}, .value = value}, false);
    }
}

static void take_event(builder *work, const smuck_event *event, bool foreign)
{
    if (event->kind == SMUCK_EVENT_BEND) {
        work->own_bend = event->value;
        append_bend(work, true);
        return;
    }
    append(work, event, foreign);
    if (event->kind == SMUCK_EVENT_SYSEX && midi_system_reset_of(event)) {
        spell_out_reset(work);
    } else if (event->kind == SMUCK_EVENT_CONTROLLER && event->number == SMUCK_CC_RESET) {
        work->own_bend = 0;
    }
    if (work->zone_semitones != 0) {
        append_bend(work, false);
    }
}

static void take_shared(builder *work, const shared_event *shared)
{
    work->beat = shared->beat;
    if (shared->kind == SHARED_EVENT) {
        take_event(work, &shared->event, shared->event.kind == SMUCK_EVENT_SYSEX);
        return;
    }
    if (shared->kind == SHARED_PITCH) {
        work->zone_semitones = shared->semitones;
    } else {
        midi_parameters ranged = work->state.parameters;
        midi_parameters_set(&ranged, RPN_BEND_RANGE, shared->event.value);
        midi_parameters_chase(work->state.parameters, &ranged, append_made, work);
    }
    append_bend(work, false);
}

bool part_events_build(part_events *events, const smuck_part *part, const shared_events *shared,
                       double entrance)
{
    *events = (part_events){0};
    const controls opening = opening_controls(part);
    builder work = {events, .entrance = entrance, .opening = opening, .state = opening};
    shared_events own;
    work.failed = !shared_events_of_part(&own, part) || !ARRAY_PUSH(events->checkpoints, opening);
    /* At one beat the shared events come first, since they set up what the part's own refine. */
    size_t next = 0;
    for (size_t i = 0; i <= own.events.count; i++) {
        const double beat = i < own.events.count ? own.events.items[i].beat : INFINITY;
        for (; next < shared->events.count && shared->events.items[next].beat <= beat; next++) {
            if (shared_event_reaches(&shared->events.items[next], part)) {
                take_shared(&work, &shared->events.items[next]);
            }
        }
        if (i < own.events.count) {
            work.beat = beat;
            take_event(&work, &own.events.items[i].event, false);
        }
    }
    ARRAY_FREE(own.events);
    return !work.failed;
}

void part_events_free(part_events *events)
{
    ARRAY_EACH (event, events->list) {
        payload_release(event->payload);
    }
    ARRAY_FREE(events->list);
    ARRAY_FREE(events->checkpoints);
}

controls part_events_controls(const part_events *events, size_t count)
{
    controls state = events->checkpoints.items[count / CHECKPOINT_SPACING];
    for (size_t i = count - count % CHECKPOINT_SPACING; i < count; i++) {
        controls_apply(&state, &events->list.items[i].event);
    }
    return state;
}
