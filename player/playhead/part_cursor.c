#include "part_cursor.h"

#include <math.h>

#define NO_NOTE SIZE_MAX

typedef enum { ENTRY, EXIT } note_edge;

part_cursor *cursor_new(const smuck_part *part, const shared_events *shared)
{
    part_cursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor || !part_index_build(&cursor->index, part, shared)) {
        cursor_free(cursor);
        return NULL;
    }
    cursor->heading = FORWARDS;
    cursor->sent = controls_initial();
    return cursor;
}

smuck_status cursor_set_instrument(part_cursor *cursor, smuck_instrument *instrument)
{
    if (cursor->desk) {
        return smuck_desk_swap(cursor->desk, instrument, 0);
    }
    smuck_instrument_free(cursor->instrument);
    cursor->instrument = instrument;
    cursor->instrument_given = true;
    return SMUCK_OK;
}

smuck_status cursor_take_over(part_cursor *cursor, part_cursor *fresh)
{
    SWAP(cursor->index, fresh->index);
    ARRAY_EACH (held, cursor->held) {
        held->index = NO_NOTE;
    }
    const smuck_status status =
        fresh->instrument_given ? cursor_set_instrument(cursor, fresh->instrument) : SMUCK_OK;
    fresh->instrument = NULL;
    cursor_free(fresh);
    return status;
}

/** Going backwards, a note is entered at its end and left at its start. */
static bool is_start(const part_cursor *cursor, note_edge edge)
{
    return (edge == ENTRY) == (cursor->heading == FORWARDS);
}

static double edge_of(const part_cursor *cursor, note_edge edge, const indexed_note *note)
{
    return (is_start(cursor, edge) ? note->start : note->end) * cursor->heading;
}

/** The note whose `edge` is reached `rank`th. */
static size_t note_at(const part_cursor *cursor, note_edge edge, size_t rank)
{
    const size_t place = cursor->heading == FORWARDS ? rank : cursor->index.notes.count - 1 - rank;
    return is_start(cursor, edge) ? place : cursor->index.by_end[place];
}

static double edge_at(const part_cursor *cursor, note_edge edge, size_t rank)
{
    return rank < cursor->index.notes.count
               ? edge_of(cursor, edge, &cursor->index.notes.items[note_at(cursor, edge, rank)])
               : INFINITY;
}

static double next_event(const part_cursor *cursor)
{
    const part_events *events = &cursor->index.events;
    const size_t before = cursor->events_before;
    if (cursor->heading == FORWARDS) {
        return before < events->list.count ? events->list.items[before].beat : INFINITY;
    }
    return before > 0 ? -events->list.items[before - 1].beat : INFINITY;
}

double cursor_next(const part_cursor *cursor)
{
    return fmin(fmin(edge_at(cursor, ENTRY, cursor->entered), edge_at(cursor, EXIT, cursor->left)),
                next_event(cursor));
}

static size_t count_before(const part_cursor *cursor, note_edge edge, double distance)
{
    const indexed_note *first = cursor->index.notes.items;
    return ARRAY_SEARCH(ranked, cursor->index.notes,
                        edge_at(cursor, edge, (size_t)(ranked - first)) < distance);
}

static void enter(part_cursor *cursor, size_t index, bool straddled)
{
    const indexed_note *note = &cursor->index.notes.items[index];
    if (ARRAY_PUSH(cursor->entering, (live_note){*note, index, .straddled = straddled})) {
        payload_retain(note->payload);
    } else {
        engine_report_memory(cursor->desk->engine);
    }
}

static void set_slot(part_cursor *cursor, size_t note, size_t slot)
{
    if (note != NO_NOTE) {
        cursor->index.slots[note] = slot;
    }
}

static void end_held(part_cursor *cursor, size_t place)
{
    const live_note ended = cursor->held.items[place];
    smuck_desk_note_off(cursor->desk, ended.ticket);
    payload_release(ended.note.payload);
    cursor->held.items[place] = cursor->held.items[--cursor->held.count];
    set_slot(cursor, cursor->held.items[place].index, place + 1);
    set_slot(cursor, ended.index, 0);
}

/** Ends the held notes that `beat` is not inside, keeping the order of their starts. */
static void end_held_outside(part_cursor *cursor, double beat)
{
    size_t kept = 0;
    ARRAY_EACH (held, cursor->held) {
        if (held->index != NO_NOTE && held->note.start < beat && beat < held->note.end) {
            cursor->held.items[kept++] = *held;
            set_slot(cursor, held->index, kept);
        } else {
            smuck_desk_note_off(cursor->desk, held->ticket);
            payload_release(held->note.payload);
            set_slot(cursor, held->index, 0);
        }
    }
    cursor->held.count = kept;
}

/** Forgets the entering notes, but with `keep_brief` not those that are already over. */
static void drop_entering(part_cursor *cursor, bool keep_brief)
{
    size_t kept = 0;
    ARRAY_EACH (waiting, cursor->entering) {
        if (keep_brief && waiting->brief && !waiting->straddled) {
            cursor->entering.items[kept++] = *waiting;
        } else {
            payload_release(waiting->note.payload);
        }
    }
    cursor->entering.count = kept;
}

/** A note that is held already goes on; after an edit, it is known by its start and pitch. */
static void land_in_note(part_cursor *cursor, size_t index)
{
    const indexed_note *note = &cursor->index.notes.items[index];
    for (size_t i = 0; !cursor->index.slots[index] && i < cursor->held.count; i++) {
        live_note *held = &cursor->held.items[i];
        if (held->index == NO_NOTE && held->note.start == note->start &&
            held->note.played.pitch == note->played.pitch) {
            held->index = index;
            held->note.end = note->end;
            cursor->index.slots[index] = i + 1;
        }
    }
    if (!cursor->index.slots[index]) {
        enter(cursor, index, true);
    }
}

/** Lands, in order, in each note that spans `beat` among the `width` from `first` below `node`. */
static void land_in_notes(part_cursor *cursor, double beat, size_t node, size_t first, size_t width)
{
    const part_index *index = &cursor->index;
    if (first >= index->notes.count || index->reach[node] <= beat ||
        index->notes.items[first].start >= beat) {
        return;
    }
    if (width == 1) {
        land_in_note(cursor, first);
        return;
    }
    land_in_notes(cursor, beat, 2 * node, first, width / 2);
    land_in_notes(cursor, beat, 2 * node + 1, first + width / 2, width / 2);
}

static void chase_controls(part_cursor *cursor)
{
    const controls target = part_events_controls(&cursor->index.events, cursor->events_before);
    controls_chase(&cursor->sent, &target, desk_take_control, cursor->desk);
}

static void play_event(part_cursor *cursor, const indexed_event *played)
{
    controls_apply(&cursor->sent, &played->event);
    if (played->foreign) {
        desk_track_event(cursor->desk, &played->event);
    } else {
        desk_control(cursor->desk, &played->event, played->payload);
    }
}

/** No event says which channel a part has, or that it is drums. */
static void introduce_part(const part_cursor *cursor, controls *state)
{
    const controls *opening = cursor->index.events.checkpoints.items;
    state->drums = opening->drums;
    state->system.channel = opening->system.channel;
}

static void land_controls(part_cursor *cursor, double beat, landing kind)
{
    const bool inclusive = cursor->heading == FORWARDS && kind == LANDING_JUMP;
    cursor->events_before = ARRAY_SEARCH(event, cursor->index.events.list,
                                         event->beat < beat || (inclusive && event->beat == beat));
    introduce_part(cursor, &cursor->sent);
    introduce_part(cursor, &cursor->desk->controls);
    for (size_t i = 0; kind == LANDING_FIRST && i < cursor->events_before; i++) {
        const indexed_event *skipped = &cursor->index.events.list.items[i];
        if (skipped->event.kind == SMUCK_EVENT_SYSEX) {
            play_event(cursor, skipped);
        }
    }
    if (kind == LANDING_JUMP) {
        controls_lift_pedals(&cursor->sent, desk_take_control, cursor->desk);
    }
    chase_controls(cursor);
}

void cursor_land(part_cursor *cursor, double distance, heading towards, landing kind)
{
    const double beat = distance * towards;
    cursor->heading = towards;
    cursor->entered = count_before(cursor, ENTRY, distance);
    cursor->left = count_before(cursor, EXIT, distance);
    drop_entering(cursor, true);
    land_in_notes(cursor, beat, 1, 0, cursor->index.leaves);
    end_held_outside(cursor, beat);
    land_controls(cursor, beat, kind);
}

static void pass_events(part_cursor *cursor, double limit)
{
    if (cursor->heading == FORWARDS) {
        while (next_event(cursor) < limit) {
            play_event(cursor, &cursor->index.events.list.items[cursor->events_before++]);
        }
    } else if (next_event(cursor) < limit) {
        /* Crossing an event backwards undoes it. */
        while (next_event(cursor) < limit) {
            cursor->events_before--;
        }
        chase_controls(cursor);
    }
}

void cursor_advance(part_cursor *cursor, double limit)
{
    for (; edge_at(cursor, EXIT, cursor->left) < limit; cursor->left++) {
        const size_t slot = cursor->index.slots[note_at(cursor, EXIT, cursor->left)];
        if (slot) {
            end_held(cursor, slot - 1);
        }
    }
    pass_events(cursor, limit);
    for (; edge_at(cursor, ENTRY, cursor->entered) < limit; cursor->entered++) {
        enter(cursor, note_at(cursor, ENTRY, cursor->entered), false);
    }
    ARRAY_EACH (waiting, cursor->entering) {
        waiting->brief |= edge_of(cursor, EXIT, &waiting->note) < limit;
    }
}

void cursor_finish_pass(part_cursor *cursor, double distance, bool instants)
{
    cursor_advance(cursor, distance);
    for (size_t rank = cursor->entered; instants && edge_at(cursor, ENTRY, rank) == distance;
         rank++) {
        const size_t index = note_at(cursor, ENTRY, rank);
        if (edge_of(cursor, EXIT, &cursor->index.notes.items[index]) == distance) {
            enter(cursor, index, false);
        }
    }
    ARRAY_EACH (waiting, cursor->entering) {
        waiting->brief = true;
    }
}

void cursor_make_room(part_cursor *cursor)
{
    size_t lasting = 0;
    size_t passing = 0;
    ARRAY_EACH (waiting, cursor->entering) {
        lasting += !waiting->brief;
        passing |= waiting->brief && !waiting->straddled;
    }
    if (!cursor->silenced) {
        desk_make_room(cursor->desk, lasting > 0 ? lasting : passing);
    }
}

static void start_note(part_cursor *cursor, live_note *waiting, note_timer *timer, void *context)
{
    /* A note that is landed in with less than a sample to go would only click. */
    if (!cursor->silenced && !(waiting->brief && waiting->straddled)) {
        smuck_played_note *played = &waiting->note.played;
        played->seconds =
            waiting->brief ? 0 : timer(context, edge_of(cursor, EXIT, &waiting->note));
        waiting->ticket =
            desk_start_note(cursor->desk, played, waiting->note.origin, waiting->note.payload);
    }
    if (!waiting->brief && ARRAY_PUSH(cursor->held, *waiting)) {
        cursor->index.slots[waiting->index] = cursor->held.count;
    } else {
        smuck_desk_note_off(cursor->desk, waiting->ticket);
        payload_release(waiting->note.payload);
    }
}

void cursor_start_notes(part_cursor *cursor, bool brief, note_timer *timer, void *context)
{
    size_t kept = 0;
    ARRAY_EACH (waiting, cursor->entering) {
        if (waiting->brief == brief) {
            start_note(cursor, waiting, timer, context);
        } else {
            cursor->entering.items[kept++] = *waiting;
        }
    }
    cursor->entering.count = kept;
}

void cursor_end_held(part_cursor *cursor)
{
    end_held_outside(cursor, NAN);
}

void cursor_silence(part_cursor *cursor)
{
    drop_entering(cursor, false);
    cursor_end_held(cursor);
    controls_lift_pedals(&cursor->sent, desk_take_control, cursor->desk);
    smuck_desk_silence(cursor->desk);
}

void cursor_free(part_cursor *cursor)
{
    if (cursor) {
        drop_entering(cursor, false);
        cursor_end_held(cursor);
        smuck_desk_free(cursor->desk);
        smuck_instrument_free(cursor->instrument);
        part_index_free(&cursor->index);
        ARRAY_FREE(cursor->held);
        ARRAY_FREE(cursor->entering);
        free(cursor);
    }
}
