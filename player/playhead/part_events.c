#include "part_events.h"

#include "places.h"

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

typedef struct {
    double beat;
    const smuck_event *event;
    size_t order; /**< In the part, to keep sorting stable. */
} own_event;

typedef ARRAY(own_event) own_events;

static int compare_beats(const void *a, const void *b)
{
    const own_event *first = a;
    const own_event *second = b;
    return compare_places(first->beat, second->beat, first->order, second->order);
}

static bool list_own(own_events *own, const smuck_part *part)
{
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t i = 0; i < smuck_measure_event_count(measure); i++) {
            const smuck_event *event = smuck_measure_event(measure, i);
            const double beat =
                smuck_beat_to_double(smuck_beat_add(smuck_measure_onset(measure), event->onset));
            if (event->kind != SMUCK_EVENT_META && !isnan(beat) &&
                !ARRAY_PUSH(*own, (own_event){beat, event, own->count})) {
                return false;
            }
        }
    }
    ARRAY_SORT(*own, compare_beats);
    return true;
}

bool part_events_build(part_events *events, const smuck_part *part, const shared_events *shared,
                       double entrance)
{
    *events = (part_events){0};
    const controls opening = opening_controls(part);
    builder work = {events, .entrance = entrance, .opening = opening, .state = opening};
    own_events own = {0};
    work.failed = !list_own(&own, part) || !ARRAY_PUSH(events->checkpoints, opening);
    /* At one beat the shared events come first, since they set up what the part's own refine. */
    size_t next = 0;
    for (size_t i = 0; i <= own.count; i++) {
        const double beat = i < own.count ? own.items[i].beat : INFINITY;
        for (; next < shared->events.count && shared->events.items[next].beat <= beat; next++) {
            if (shared_event_reaches(&shared->events.items[next], part)) {
                take_shared(&work, &shared->events.items[next]);
            }
        }
        if (i < own.count) {
            work.beat = beat;
            take_event(&work, own.items[i].event, false);
        }
    }
    ARRAY_FREE(own);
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

size_t part_events_before(const part_events *events, double beat, bool inclusive)
{
    size_t low = 0;
    for (size_t high = events->list.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const double there = events->list.items[middle].beat;
        if (there < beat || (inclusive && there == beat)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

controls part_events_controls(const part_events *events, size_t count)
{
    controls state = events->checkpoints.items[count / CHECKPOINT_SPACING];
    for (size_t i = count - count % CHECKPOINT_SPACING; i < count; i++) {
        controls_apply(&state, &events->list.items[i].event);
    }
    return state;
}
