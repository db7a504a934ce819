#include "shared_events.h"

#include <support/midi_protocol.h>
#include <support/midi_system.h>

#include <math.h>

enum { LOWER_MASTER = 0, UPPER_MASTER = MIDI_CHANNELS - 1 };

/** Each part copies the events that reach it, so their number times the parts' is bounded. */
enum { MAX_COPIES = 3000000, SYSEX_BYTES_IN_A_COPY = 32 };

typedef struct {
    shared_events *shared;
    const smuck_part *parts[MIDI_CHANNELS]; /**< The first on each channel. The others repeat it. */
    channel_pitch pitches[MIDI_CHANNELS];
    uint32_t members[MIDI_CHANNELS]; /**< Of the zone that each channel is master of. */
} gathering;

static void add(shared_events *list, shared_event added)
{
    added.order = list->events.count;
    list->failed |= !isnan(added.beat) && !ARRAY_PUSH(list->events, added);
}

static int compare_beats(const void *a, const void *b)
{
    const shared_event *first = a;
    const shared_event *second = b;
    return compare_places(first->beat, second->beat, first->order, second->order);
}

/** The channels whose sound the SysEx of an event changes. */
static uint32_t system_reach(const smuck_event *event)
{
    if (event->kind != SMUCK_EVENT_SYSEX) {
        return 0;
    }
    if (midi_system_reset_of(event) || midi_system_apply(&(midi_system){-1}, event) > 0) {
        return UINT32_MAX;
    }
    uint32_t channels = 0;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        channels |= (uint32_t)(midi_system_apply(&(midi_system){channel}, event) > 0) << channel;
    }
    return channels;
}

/** Adds the part's events of kinds before `end`: for `channels`, or with 0 for those they reach. */
static void add_part(shared_events *list, const smuck_part *part, smuck_event_kind end,
                     uint32_t channels)
{
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t i = 0; i < smuck_measure_event_count(measure); i++) {
            const smuck_event *event = smuck_measure_event(measure, i);
            const uint32_t reached = channels ? channels : system_reach(event);
            if (reached && event->kind < end) {
                const smuck_beat beat = smuck_beat_add(smuck_measure_onset(measure), event->onset);
                add(list, (shared_event){SHARED_EVENT, smuck_beat_to_double(beat), *event,
                                         .channels = reached, part});
            }
        }
    }
}

/** Adds the events of those channels, each with the bit of its own. */
static void add_channels(shared_events *list, const gathering *work, const smuck_score *score,
                         uint32_t channels)
{
    int channel = 0;
    const smuck_event *event = NULL;
    for (size_t i = 0; (event = smuck_score_loose_event(score, i, &channel)); i++) {
        if (channel >= 0 && channel < MIDI_CHANNELS && channels >> channel & 1 &&
            event->kind < SMUCK_EVENT_SYSEX) {
            add(list, (shared_event){SHARED_EVENT, smuck_beat_to_double(event->onset), *event,
                                     .channels = 1U << channel});
        }
    }
    for (channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (work->parts[channel] && channels >> channel & 1) {
            add_part(list, work->parts[channel], SMUCK_EVENT_SYSEX, 1U << channel);
        }
    }
}

/* MPE zones */

static void share_range(gathering *work, double beat, uint32_t channels, int range)
{
    add(work->shared,
        (shared_event){SHARED_BEND_RANGE, beat, {.value = range}, .channels = channels});
}

static void declare_zone(gathering *work, double beat, int master)
{
    channel_pitch *pitch = &work->pitches[master];
    const int wanted = midi_parameters_get(&pitch->parameters, RPN_MPE_ZONE) / 128;
    const int count = wanted < MIDI_CHANNELS ? wanted : MIDI_CHANNELS - 1;
    const uint32_t members = ((1U << count) - 1) << (master == LOWER_MASTER ? 1 : master - count);
    const uint32_t leavers = work->members[master] & ~members;
    uint32_t *other = &work->members[UPPER_MASTER - master];
    *other &= count > 0 ? ~(members | 1U << master) : UINT32_MAX;
    work->members[master] = members;
    midi_parameters_set(&pitch->parameters, RPN_BEND_RANGE, MPE_MASTER_BEND_RANGE * 128);
    pitch->bend = 0;
    pitch->semitones = 0;
    add(work->shared, (shared_event){SHARED_PITCH, beat, .channels = members | leavers});
    share_range(work, beat, leavers, MPE_MASTER_BEND_RANGE * 128);
    share_range(work, beat, members, MPE_MEMBER_BEND_RANGE * 128);
}

static bool is_for_whole_zone(const smuck_event *event)
{
    if (event->kind != SMUCK_EVENT_CONTROLLER) {
        return event->kind == SMUCK_EVENT_PROGRAM || event->kind == SMUCK_EVENT_PRESSURE;
    }
    return !midi_event_is_for_parameter(event) &&
           (event->number < MIDI_CC_LOCAL_CONTROL || event->number == SMUCK_CC_ALL_NOTES_OFF);
}

static void follow_zones(gathering *work, const shared_event *heard)
{
    const int channel = __builtin_ctz(heard->channels);
    channel_pitch *pitch = &work->pitches[channel];
    midi_parameters tried = pitch->parameters;
    const int entered = midi_parameters_apply(&tried, &heard->event);
    const bool moved = channel_pitch_apply(pitch, &heard->event);
    const uint32_t members = work->members[channel];
    if (entered == RPN_MPE_ZONE && (channel == LOWER_MASTER || channel == UPPER_MASTER)) {
        declare_zone(work, heard->beat, channel);
        return;
    }
    if (members && is_for_whole_zone(&heard->event)) {
        add(work->shared,
            (shared_event){SHARED_EVENT, heard->beat, heard->event, .channels = members});
    }
    if (members && moved) {
        add(work->shared,
            (shared_event){SHARED_PITCH, heard->beat, {0}, pitch->semitones, members});
    }
    /* A bend range that is sent to one member is for them all. */
    for (int master = LOWER_MASTER; entered == RPN_BEND_RANGE && master < MIDI_CHANNELS;
         master += UPPER_MASTER) {
        if (work->members[master] & heard->channels) {
            share_range(work, heard->beat, work->members[master],
                        midi_parameters_get(&pitch->parameters, RPN_BEND_RANGE));
        }
    }
}

static bool selects_zone(const shared_events *heard)
{
    ARRAY_EACH (each, heard->events) {
        const smuck_event *event = &each->event;
        if (event->kind == SMUCK_EVENT_CONTROLLER && event->number == SMUCK_CC_RPN_FINE &&
            event->value == RPN_MPE_ZONE) {
            return true;
        }
    }
    return false;
}

static void add_zones(gathering *work, const smuck_score *score)
{
    const uint32_t masters = 1U << LOWER_MASTER | 1U << UPPER_MASTER;
    shared_events heard = {0};
    add_channels(&heard, work, score, masters);
    if (selects_zone(&heard)) {
        add_channels(&heard, work, score, ~masters);
        ARRAY_SORT(heard.events, compare_beats);
        ARRAY_EACH (each, heard.events) {
            follow_zones(work, each);
        }
    }
    work->shared->failed |= heard.failed;
    ARRAY_FREE(heard.events);
}

static void digest(shared_events *shared, double number)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    const uint64_t mixed = (shared->digest ^ bits) * UINT64_C(0x9E3779B97F4A7C15);
    shared->digest = (mixed ^ mixed >> 32) + 1;
}

static void digest_event(shared_events *shared, const shared_event *each)
{
    const smuck_event *event = &each->event;
    const double numbers[] = {each->kind,  each->beat,    each->semitones, each->channels,
                              event->kind, event->number, event->value};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        digest(shared, numbers[i]);
    }
    for (size_t i = 0; event->kind == SMUCK_EVENT_SYSEX && i < event->size; i++) {
        digest(shared, event->bytes[i]);
    }
}

static void cut_off(shared_events *shared, size_t part_count)
{
    uint64_t copies = 0;
    for (size_t i = 0; i < shared->events.count; i++) {
        copies +=
            (uint64_t)part_count * (1 + shared->events.items[i].event.size / SYSEX_BYTES_IN_A_COPY);
        if (copies > MAX_COPIES) {
            shared->events.count = i;
        }
    }
}

bool shared_events_gather(shared_events *shared, const smuck_score *score)
{
    *shared = (shared_events){0};
    gathering work = {shared};
    const size_t part_count = smuck_score_part_count(score);
    for (size_t i = 0; i < part_count; i++) {
        const smuck_part *part = smuck_score_part(score, i);
        const int channel = smuck_part_get(part, SMUCK_PART_CHANNEL);
        if (channel >= 0 && !work.parts[channel]) {
            work.parts[channel] = part;
        }
        add_part(shared, part, SMUCK_EVENT_META, 0);
    }
    add_zones(&work, score);
    ARRAY_SORT(shared->events, compare_beats);
    cut_off(shared, part_count);
    ARRAY_EACH (each, shared->events) {
        digest_event(shared, each);
    }
    return !shared->failed;
}

bool shared_events_of_part(shared_events *own, const smuck_part *part)
{
    *own = (shared_events){0};
    add_part(own, part, SMUCK_EVENT_META, UINT32_MAX);
    ARRAY_SORT(own->events, compare_beats);
    return !own->failed;
}

bool shared_event_reaches(const shared_event *shared, const smuck_part *part)
{
    const int channel = smuck_part_get(part, SMUCK_PART_CHANNEL);
    return shared->part != part && shared->channels >> (channel < 0 ? MIDI_CHANNELS : channel) & 1;
}
