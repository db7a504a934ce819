#include "part_index.h"

#include <smuck/perform.h>

#include <math.h>

static int compare_starts(const void *a, const void *b)
{
    const indexed_note *first = a;
    const indexed_note *second = b;
    return compare_places(first->start, second->start, first->order, second->order);
}

static int compare_ends(const void *a, const void *b, void *notes)
{
    const size_t first = *(const size_t *)a;
    const size_t second = *(const size_t *)b;
    const indexed_note *all = notes;
    return compare_places(all[first].end, all[second].end, first, second);
}

static bool add_note(part_index *index, const smuck_note *note)
{
    const smuck_beat start = smuck_note_position(note);
    const smuck_beat length = smuck_note_length(note);
    indexed_note entry = {
        .start = smuck_beat_to_double(start),
        .end = smuck_beat_to_double(smuck_beat_add(start, length)),
        .played = {smuck_note_pitch(note), smuck_note_velocity(note), smuck_beat_to_double(length),
                   .text = smuck_note_text(note)},
        .origin = {smuck_note_id(note), smuck_measure_origin(smuck_note_measure(note))},
        .order = index->notes.count,
    };
    if (smuck_note_is_rest(note) || isnan(entry.end)) {
        return true;
    }
    entry.played.numbers = smuck_note_numbers(note, &entry.played.number_count);
    return ARRAY_RESERVE(index->notes, index->notes.count + 1) &&
           payload_for_note(&entry.played, &entry.payload) && ARRAY_PUSH(index->notes, entry);
}

static bool order_notes(part_index *index)
{
    const size_t count = index->notes.count;
    ARRAY_SORT(index->notes, compare_starts);
    for (index->leaves = 1; index->leaves < count;) {
        index->leaves *= 2;
    }
    index->by_end = calloc(count + 1, sizeof *index->by_end);
    index->reach = calloc(2 * index->leaves, sizeof *index->reach);
    index->slots = calloc(count + 1, sizeof *index->slots);
    if (!index->by_end || !index->reach || !index->slots) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        index->by_end[i] = i;
        index->reach[index->leaves + i] = index->notes.items[i].end;
    }
    qsort_r(index->by_end, count, sizeof *index->by_end, compare_ends, index->notes.items);
    for (size_t node = index->leaves; node-- > 1;) {
        index->reach[node] = fmax(index->reach[2 * node], index->reach[2 * node + 1]);
    }
    return true;
}

bool part_index_build(part_index *index, const smuck_part *part, const shared_events *shared)
{
    *index = (part_index){smuck_part_id(part), smuck_part_revision(part), shared->digest};
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t i = 0; i < smuck_measure_note_count(measure); i++) {
            if (!add_note(index, smuck_measure_note(measure, i))) {
                return false;
            }
        }
    }
    return order_notes(index) &&
           part_events_build(&index->events, part, shared,
                             index->notes.count > 0 ? index->notes.items[0].start : INFINITY);
}

void part_index_free(part_index *index)
{
    ARRAY_EACH (note, index->notes) {
        payload_release(note->payload);
    }
    ARRAY_FREE(index->notes);
    part_events_free(&index->events);
    free(index->by_end);
    free(index->reach);
    free(index->slots);
}

double part_index_end(const part_index *index)
{
    return index->reach[1];
}
