/*
 * Notes on one key end first in, first out. So where a note off is lost, every later note on that
 * key would take the next one's. Such a key is paired again from its end.
 */
#include "sequence.h"

/** The first of a key's `notes` hold its offs. A note that no off is left for lasts to the next. */
static void pair_from_end(midi_note *const *notes, size_t count, const midi_note *all,
                          int64_t track_end)
{
    size_t offs = 0;
    while (offs < count && notes[offs]->end >= 0) {
        offs++;
    }
    for (size_t i = count; i-- > 0;) {
        midi_note *note = notes[i];
        const midi_note *next = i + 1 < count ? notes[i + 1] : NULL;
        note->lacks_off = offs == 0 || notes[offs - 1]->notes_before <= (size_t)(note - all);
        if (note->lacks_off) {
            note->end = !next ? track_end : next->tick > note->tick ? next->tick : next->end;
            note->release = 0;
        } else {
            offs--;
            note->end = notes[offs]->end;
            note->release = notes[offs]->release;
        }
    }
}

static int key_of(const midi_note *note)
{
    return note->channel * MIDI_KEYS + note->key;
}

static int compare_by_key(const void *a, const void *b)
{
    const midi_note *first = *(midi_note *const *)a;
    const midi_note *second = *(midi_note *const *)b;
    const int by_key = key_of(first) - key_of(second);
    return by_key ? by_key : ORDER_OF(first, second);
}

bool midi_end_open_notes(midi_note *notes, size_t first, size_t end, int64_t track_end)
{
    bool is_open[MIDI_CHANNELS * MIDI_KEYS] = {0};
    for (size_t i = first; i < end; i++) {
        is_open[key_of(&notes[i])] |= notes[i].end < 0;
    }
    ARRAY(midi_note *) sorted = {0};
    if (!ARRAY_RESERVE(sorted, end - first)) {
        return false;
    }
    for (size_t i = first; i < end; i++) {
        if (is_open[key_of(&notes[i])]) {
            sorted.items[sorted.count++] = &notes[i];
        }
    }
    ARRAY_SORT(sorted, compare_by_key);
    for (size_t start = 0, i = 1; i <= sorted.count; i++) {
        if (i == sorted.count || key_of(sorted.items[i]) != key_of(sorted.items[start])) {
            pair_from_end(sorted.items + start, i - start, notes, track_end);
            start = i;
        }
    }
    ARRAY_FREE(sorted);
    return true;
}
