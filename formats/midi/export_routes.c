/* Which port, channel and track each slot is written on. */
#include "export.h"

#include <score/beat_math.h>

typedef struct {
    const channel_slot *owner; /**< The first slot on the channel, or null. */
    bool has_loose_events;
} channel_use;

typedef struct {
    midi_export *out;
    channel_use channels[MIDI_PORTS][MIDI_CHANNELS];
} router;

/* The tracks of the source */

static source_track *need_source_track(midi_export *out, int track)
{
    while (out->source_tracks.count <= source_track_index(track)) {
        if (!ARRAY_PUSH(out->source_tracks, (source_track){0})) {
            return NULL;
        }
    }
    return &out->source_tracks.items[source_track_index(track)];
}

static bool survey_source(router *routes)
{
    midi_export *out = routes->out;
    ARRAY_EACH (loose, out->score->loose_events) {
        source_track *track = need_source_track(out, loose->track);
        if (!track) {
            return false;
        }
        track->has_loose_events = true;
        if (loose_is_meta(loose, META_PORT) && loose->event.size > 0 && !out->one_track) {
            track->port = loose->event.bytes[0] % MIDI_PORTS;
        }
    }
    ARRAY_EACH (loose, out->score->loose_events) {
        const int port = out->source_tracks.items[source_track_index(loose->track)].port;
        routes->channels[port][loose->channel & 0x0F].has_loose_events |= loose->channel >= 0;
    }
    EACH_CHILD (part, out->score->parts) {
        source_track *track = need_source_track(out, part->track);
        if (!track) {
            return false;
        }
        track->has_parts = true;
    }
    return need_source_track(out, 0) != NULL;
}

/* Channels */

typedef struct {
    const smuck_part *part;
    size_t measure;
    size_t index;
} event_cursor;

/** The part's next event for its channel, and its position; null after the last. */
static const smuck_event *next_channel_event(event_cursor *cursor, smuck_beat *position)
{
    for (; cursor->measure < cursor->part->measures.count; cursor->measure++, cursor->index = 0) {
        const smuck_measure *measure = cursor->part->measures.items[cursor->measure];
        while (cursor->index < measure->events.count) {
            const smuck_event *event = &measure->events.items[cursor->index++];
            if (event_is_for_channel(event)) {
                *position = smuck_beat_add(measure->onset, event->onset);
                return event;
            }
        }
    }
    return NULL;
}

static bool have_same_events(const smuck_part *a, const smuck_part *b)
{
    event_cursor cursors[2] = {{a}, {b}};
    for (;;) {
        smuck_beat positions[2];
        const smuck_event *first = next_channel_event(&cursors[0], &positions[0]);
        const smuck_event *second = next_channel_event(&cursors[1], &positions[1]);
        if (!first || !second) {
            return !first && !second;
        }
        if (first->kind != second->kind || first->number != second->number ||
            first->value != second->value || !beat_equal(positions[0], positions[1])) {
            return false;
        }
    }
}

/** Whether `other` would sound as it should with what `owner` sends to the channel. */
static bool can_share(const channel_slot *owner, const channel_slot *other)
{
    const part_plan *first = owner->plan;
    const part_plan *second = other->plan;
    for (int i = 0; i < PART_SETTING_COUNT; i++) {
        if ((first->states[i] || second->states[i]) && first->settings[i] != second->settings[i]) {
            return false;
        }
    }
    return !owner->bends && !other->bends && have_same_events(first->part, second->part);
}

static void assign_channel(router *routes, channel_slot *each, int port, int channel)
{
    channel_use *use = &routes->channels[port][channel];
    each->port = port;
    each->channel = channel;
    each->shares_channel = use->owner != NULL;
    use->owner = use->owner ? use->owner : each;
}

static bool suits(const channel_slot *each, int channel)
{
    return each->plan->settings[SMUCK_PART_PERCUSSION] == (channel == MIDI_DRUM_CHANNEL);
}

static void assign_requested_channel(router *routes, channel_slot *each)
{
    const smuck_part *part = each->plan->part;
    const int channel = part->settings[SMUCK_PART_CHANNEL];
    if (channel < 0 || (part->track < 0 && !suits(each, channel))) {
        return;
    }
    const int port = part->track < 0
                         ? 0
                         : routes->out->source_tracks.items[source_track_index(part->track)].port;
    const channel_slot *owner = routes->channels[port][channel].owner;
    if (!owner || (part->track >= 0 && can_share(owner, each))) {
        assign_channel(routes, each, port, channel);
    }
}

typedef enum { FREE_CHANNEL, SHARED_CHANNEL, ANY_CHANNEL } channel_choice;

static bool try_port(router *routes, channel_slot *each, int port, channel_choice choice)
{
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        const channel_use *use = &routes->channels[port][channel];
        const bool is_usable = choice == FREE_CHANNEL ? !use->owner && !use->has_loose_events
                               : choice == SHARED_CHANNEL
                                   ? use->owner && can_share(use->owner, each)
                                   : true;
        if (is_usable && suits(each, channel)) {
            assign_channel(routes, each, port, channel);
            return true;
        }
    }
    return false;
}

/** Many players know of one port only, so a channel is shared before another port is opened. */
static void find_channel(router *routes, channel_slot *each)
{
    const int ports = routes->out->one_track ? 1 : MIDI_PORTS;
    for (int port = 0; port < ports; port++) {
        if (try_port(routes, each, port, FREE_CHANNEL) ||
            try_port(routes, each, port, SHARED_CHANNEL)) {
            return;
        }
    }
    sink_lose(routes->out->sink, "the sounds of parts for which no channel is left");
    try_port(routes, each, 0, ANY_CHANNEL);
}

/** Whether the two are one channel before and after it turns to drums, which tells them apart. */
static bool take_turns(const channel_slot *melodic, const channel_slot *drums)
{
    return melodic && drums->shares_channel && drums->channel == melodic->channel &&
           drums->plan->settings[SMUCK_PART_PERCUSSION] &&
           !melodic->plan->settings[SMUCK_PART_PERCUSSION];
}

static void route_channels(router *routes)
{
    midi_export *out = routes->out;
    ARRAY_EACH (plan, out->parts) {
        assign_requested_channel(routes, &out->slots.items[plan->first_slot]);
    }
    ARRAY_EACH (each, out->slots) {
        if (each->is_first && each->channel < 0) {
            find_channel(routes, each);
        }
    }
    ARRAY_EACH (each, out->slots) {
        if (each->channel < 0) {
            find_channel(routes, each);
        }
        if (each->shares_channel && out->one_track &&
            !take_turns(routes->channels[0][each->channel].owner, each)) {
            sink_lose(out->sink, "the division of a channel into parts");
        }
    }
}

/* Tracks */

static uint16_t add_track(midi_export *out, int port)
{
    out->sink->out_of_memory |= !ARRAY_PUSH(out->ports, port);
    return (uint16_t)(out->ports.count - 1);
}

/** Gives tracks to those of the source before `end` that hold no part but have events to keep. */
static void add_loose_tracks(midi_export *out, size_t *next, size_t end)
{
    for (; *next < end; ++*next) {
        source_track *track = &out->source_tracks.items[*next];
        if (track->has_loose_events && !track->has_parts) {
            track->track = add_track(out, track->port);
        }
    }
}

/** Parts that were channels of one track stay together, unless that was the conductor's. */
static bool follows_on_track(const channel_slot *before, const channel_slot *each)
{
    const smuck_part *part = each->plan->part;
    return part->track > 0 && part->track == before->plan->part->track &&
           each->port == before->port &&
           (each->channel > before->channel || take_turns(before, each)) &&
           strcmp(smuck_part_name(part), smuck_part_name(before->plan->part)) == 0;
}

static void route_tracks(midi_export *out)
{
    add_track(out, out->source_tracks.items[0].port);
    size_t next_source = 1;
    const channel_slot *before = NULL;
    ARRAY_EACH (plan, out->parts) {
        const size_t source = source_track_index(plan->part->track);
        add_loose_tracks(out, &next_source, source);
        channel_slot *each = &out->slots.items[plan->first_slot];
        each->track =
            before && follows_on_track(before, each) ? before->track : add_track(out, each->port);
        if (source > 0 && out->source_tracks.items[source].track == 0) {
            out->source_tracks.items[source].track = each->track;
        }
        before = each;
    }
    add_loose_tracks(out, &next_source, out->source_tracks.count);
    /* Further slots come last, so that the parts keep their numbers when the file is read. */
    ARRAY_EACH (each, out->slots) {
        if (!each->is_first) {
            each->track = add_track(out, each->port);
        }
    }
}

void export_route_slots(midi_export *out)
{
    router routes = {.out = out};
    if (!survey_source(&routes)) {
        out->sink->out_of_memory = true;
        return;
    }
    route_channels(&routes);
    route_tracks(out);
}
