/* A keyboard has one key for each pitch, so a note that two voices share is struck once. */
#include "performance.h"

#include <math.h>

static bool are_apart(const smuck_note *a, const smuck_note *b)
{
    return a->voice != b->voice || a->staff != b->staff;
}

bool may_have_unisons(const smuck_part *part)
{
    const smuck_note *last = NULL;
    bool has_voices = false;
    /* A part whose every note has a velocity of its own is a record of playing. */
    bool is_written = false;
    if (part_traits(part) & HAS_KEYS) {
        PART_EACH_NOTE (note, part) {
            has_voices = has_voices || (last && are_apart(last, note));
            last = note;
            is_written |= !note->rest && !note->notation.own_velocity;
        }
    }
    return has_voices && is_written;
}

/** Leaves the longest of `notes`, as loud as the loudest and with the syllable of any. */
static void merge(played_note *const *notes, size_t count)
{
    played_note *kept = notes[0];
    for (size_t i = 1; i < count; i++) {
        played_note *dropped = notes[i];
        if (beat_less(kept->end, dropped->end)) {
            SWAP(kept, dropped);
        }
        kept->note->velocity = fmax(kept->note->velocity, dropped->note->velocity);
        if (dropped->note->extras && !(kept->note->extras && kept->note->extras->text)) {
            SWAP(kept->note->extras, dropped->note->extras);
        }
        smuck_note_free(dropped->note);
        dropped->note = NULL;
    }
}

void merge_unisons(performance *play)
{
    if (!may_have_unisons(play->written)) {
        return;
    }
    note_selection notes = notes_by_time(play);
    for (size_t first = 0, end = 0; first < notes.count; first = end) {
        const played_note *head = notes.items[first];
        while (end < notes.count && notes.items[end]->note->pitch == head->note->pitch &&
               beat_equal(notes.items[end]->start, head->start)) {
            end++;
        }
        if (general_midi_traits(head->program) & HAS_KEYS) {
            merge(notes.items + first, end - first);
        }
    }
    ARRAY_FREE(notes);
}
