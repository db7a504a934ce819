#include "lane.h"

#include <math.h>

#define NO_NOTE SIZE_MAX

lane *lane_new(const smuck_part *part, const shared_events *shared)
{
    lane *way = calloc(1, sizeof *way);
    if (!way) {
        return NULL;
    }
    way->part_id = smuck_part_id(part);
    way->revision = smuck_part_revision(part);
    way->shared_digest = shared->digest;
    way->heading = FORWARDS;
    way->sent = controls_initial();
    if (part_index_build(&way->index, part, shared)) {
        way->slots = calloc(way->index.notes.count + 1, sizeof *way->slots);
    }
    if (!way->slots) {
        lane_free(way);
        return NULL;
    }
    return way;
}

smuck_status lane_cast(lane *way, smuck_instrument *instrument)
{
    if (way->desk) {
        return smuck_desk_swap(way->desk, instrument, 0);
    }
    smuck_instrument_free(way->instrument);
    way->instrument = instrument;
    way->is_cast = true;
    return SMUCK_OK;
}

smuck_status lane_take_over(lane *way, lane *fresh)
{
    const part_index old_index = way->index;
    size_t *old_slots = way->slots;
    way->index = fresh->index;
    way->slots = fresh->slots;
    way->part_id = fresh->part_id;
    way->revision = fresh->revision;
    way->shared_digest = fresh->shared_digest;
    fresh->index = old_index;
    fresh->slots = old_slots;
    ARRAY_EACH (held, way->held) {
        held->index = NO_NOTE;
    }
    const smuck_status status = fresh->is_cast ? lane_cast(way, fresh->instrument) : SMUCK_OK;
    fresh->instrument = NULL;
    lane_free(fresh);
    return status;
}

static double entry_of(const lane *way, const indexed_note *note)
{
    return way->heading == FORWARDS ? note->start : -note->end;
}

static double exit_of(const lane *way, const indexed_note *note)
{
    return way->heading == FORWARDS ? note->end : -note->start;
}

/** The note that is entered `rank`th. */
static size_t entry_order(const lane *way, size_t rank)
{
    return way->heading == FORWARDS ? rank : way->index.by_end[way->index.notes.count - 1 - rank];
}

static size_t exit_order(const lane *way, size_t rank)
{
    return way->heading == FORWARDS ? way->index.by_end[rank] : way->index.notes.count - 1 - rank;
}

static double entry_at(const lane *way, size_t rank)
{
    return rank < way->index.notes.count
               ? entry_of(way, &way->index.notes.items[entry_order(way, rank)])
               : INFINITY;
}

static double exit_at(const lane *way, size_t rank)
{
    return rank < way->index.notes.count
               ? exit_of(way, &way->index.notes.items[exit_order(way, rank)])
               : INFINITY;
}

static double next_event(const lane *way)
{
    const part_events *events = &way->index.events;
    const size_t before = way->events_before;
    if (way->heading == FORWARDS) {
        return before < events->list.count ? events->list.items[before].beat : INFINITY;
    }
    return before > 0 ? -events->list.items[before - 1].beat : INFINITY;
}

double lane_next(const lane *way)
{
    return fmin(fmin(entry_at(way, way->entered), exit_at(way, way->left)), next_event(way));
}

static size_t count_before(const lane *way, double (*edge_at)(const lane *, size_t),
                           double distance)
{
    size_t low = 0;
    for (size_t high = way->index.notes.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (edge_at(way, middle) < distance) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void enter(lane *way, size_t index, bool straddled)
{
    const indexed_note *note = &way->index.notes.items[index];
    if (ARRAY_PUSH(way->entering, (live_note){*note, index, .straddled = straddled})) {
        payload_retain(note->payload);
    } else {
        engine_report_memory(way->desk->engine);
    }
}

static void set_slot(lane *way, size_t note, size_t slot)
{
    if (note != NO_NOTE) {
        way->slots[note] = slot;
    }
}

static void end_held(lane *way, size_t place)
{
    const live_note ended = way->held.items[place];
    smuck_desk_note_off(way->desk, ended.ticket);
    payload_release(ended.note.payload);
    way->held.items[place] = way->held.items[--way->held.count];
    set_slot(way, way->held.items[place].index, place + 1);
    set_slot(way, ended.index, 0);
}

/** Ends the held notes that `beat` is not inside, keeping the order of their starts. */
static void end_held_outside(lane *way, double beat)
{
    size_t kept = 0;
    ARRAY_EACH (held, way->held) {
        if (held->index != NO_NOTE && held->note.start < beat && beat < held->note.end) {
            way->held.items[kept++] = *held;
            set_slot(way, held->index, kept);
        } else {
            smuck_desk_note_off(way->desk, held->ticket);
            payload_release(held->note.payload);
            set_slot(way, held->index, 0);
        }
    }
    way->held.count = kept;
}

/** Forgets the entering notes, but with `keep_brief` not those that are already over. */
static void drop_entering(lane *way, bool keep_brief)
{
    size_t kept = 0;
    ARRAY_EACH (waiting, way->entering) {
        if (keep_brief && waiting->brief && !waiting->straddled) {
            way->entering.items[kept++] = *waiting;
        } else {
            payload_release(waiting->note.payload);
        }
    }
    way->entering.count = kept;
}

/** A note that is held already goes on; after an edit, it is known by its start and pitch. */
static void land_in_note(void *context, size_t index)
{
    lane *way = context;
    const indexed_note *note = &way->index.notes.items[index];
    for (size_t i = 0; !way->slots[index] && i < way->held.count; i++) {
        live_note *held = &way->held.items[i];
        if (held->index == NO_NOTE && held->note.start == note->start &&
            held->note.played.pitch == note->played.pitch) {
            held->index = index;
            held->note.end = note->end;
            way->slots[index] = i + 1;
        }
    }
    if (!way->slots[index]) {
        enter(way, index, true);
    }
}

static void chase_controls(lane *way)
{
    const controls target = part_events_controls(&way->index.events, way->events_before);
    controls_chase(&way->sent, &target, desk_take_control, way->desk);
}

static void play_event(lane *way, const indexed_event *played)
{
    controls_apply(&way->sent, &played->event);
    if (played->foreign) {
        desk_heed(way->desk, &played->event);
    } else {
        desk_control(way->desk, &played->event, played->payload);
    }
}

/** No event says which channel a part has, or that it is drums. */
static void introduce_part(const lane *way, controls *state)
{
    const controls *opening = way->index.events.checkpoints.items;
    state->drums = opening->drums;
    state->system.channel = opening->system.channel;
}

static void land_controls(lane *way, double beat, landing kind)
{
    const bool inclusive = way->heading == FORWARDS && kind == LANDING_JUMP;
    way->events_before = part_events_before(&way->index.events, beat, inclusive);
    introduce_part(way, &way->sent);
    introduce_part(way, &way->desk->controls);
    for (size_t i = 0; kind == LANDING_FIRST && i < way->events_before; i++) {
        const indexed_event *skipped = &way->index.events.list.items[i];
        if (skipped->event.kind == SMUCK_EVENT_SYSEX) {
            play_event(way, skipped);
        }
    }
    if (kind == LANDING_JUMP) {
        controls_lift_pedals(&way->sent, desk_take_control, way->desk);
    }
    chase_controls(way);
}

void lane_land(lane *way, double distance, heading towards, landing kind)
{
    const double beat = distance * towards;
    way->heading = towards;
    way->entered = count_before(way, entry_at, distance);
    way->left = count_before(way, exit_at, distance);
    drop_entering(way, true);
    part_index_stab(&way->index, beat, land_in_note, way);
    end_held_outside(way, beat);
    land_controls(way, beat, kind);
}

static void pass_events(lane *way, double limit)
{
    if (way->heading == FORWARDS) {
        while (next_event(way) < limit) {
            play_event(way, &way->index.events.list.items[way->events_before++]);
        }
    } else if (next_event(way) < limit) {
        /* Crossing an event backwards undoes it. */
        while (next_event(way) < limit) {
            way->events_before--;
        }
        chase_controls(way);
    }
}

void lane_advance(lane *way, double limit)
{
    for (; exit_at(way, way->left) < limit; way->left++) {
        const size_t slot = way->slots[exit_order(way, way->left)];
        if (slot) {
            end_held(way, slot - 1);
        }
    }
    pass_events(way, limit);
    for (; entry_at(way, way->entered) < limit; way->entered++) {
        enter(way, entry_order(way, way->entered), false);
    }
    ARRAY_EACH (waiting, way->entering) {
        waiting->brief |= exit_of(way, &waiting->note) < limit;
    }
}

void lane_finish_pass(lane *way, double distance, bool instants)
{
    lane_advance(way, distance);
    for (size_t rank = way->entered; instants && entry_at(way, rank) == distance; rank++) {
        const size_t index = entry_order(way, rank);
        if (exit_of(way, &way->index.notes.items[index]) == distance) {
            enter(way, index, false);
        }
    }
    ARRAY_EACH (waiting, way->entering) {
        waiting->brief = true;
    }
}

void lane_make_room(lane *way)
{
    size_t lasting = 0;
    size_t passing = 0;
    ARRAY_EACH (waiting, way->entering) {
        lasting += !waiting->brief;
        passing |= waiting->brief && !waiting->straddled;
    }
    if (!way->silenced) {
        desk_make_room(way->desk, lasting > 0 ? lasting : passing);
    }
}

static void strike(lane *way, live_note *waiting, note_timer *timer, void *context)
{
    /* A note that is landed in with less than a sample to go would only click. */
    if (!way->silenced && !(waiting->brief && waiting->straddled)) {
        smuck_played_note *played = &waiting->note.played;
        played->seconds = waiting->brief ? 0 : timer(context, exit_of(way, &waiting->note));
        waiting->ticket = desk_strike(way->desk, played, waiting->note.payload);
    }
    if (!waiting->brief && ARRAY_PUSH(way->held, *waiting)) {
        way->slots[waiting->index] = way->held.count;
    } else {
        smuck_desk_note_off(way->desk, waiting->ticket);
        payload_release(waiting->note.payload);
    }
}

void lane_strike(lane *way, bool brief, note_timer *timer, void *context)
{
    size_t kept = 0;
    ARRAY_EACH (waiting, way->entering) {
        if (waiting->brief == brief) {
            strike(way, waiting, timer, context);
        } else {
            way->entering.items[kept++] = *waiting;
        }
    }
    way->entering.count = kept;
}

void lane_end_held(lane *way)
{
    end_held_outside(way, NAN);
}

void lane_silence(lane *way)
{
    drop_entering(way, false);
    lane_end_held(way);
    controls_lift_pedals(&way->sent, desk_take_control, way->desk);
    smuck_desk_silence(way->desk);
}

void lane_free(lane *way)
{
    if (way) {
        drop_entering(way, false);
        lane_end_held(way);
        smuck_desk_free(way->desk);
        smuck_instrument_free(way->instrument);
        part_index_free(&way->index);
        ARRAY_FREE(way->held);
        ARRAY_FREE(way->entering);
        free(way->slots);
        free(way);
    }
}
