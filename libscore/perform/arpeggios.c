/* The notes of a part that are rolled at one time are one roll, over all voices and staves. */
#include "performance.h"

static bool is_rolled(const played_note *played)
{
    return played->note->notation.arpeggio && !played->tied_in;
}

/** `notes` rise in pitch. The roll starts on the beat, and takes at most half the shortest note. */
static void roll(const performance *play, played_note *const *notes, size_t count)
{
    const smuck_beat start = notes[0]->start;
    smuck_beat step = beat_share(quick_length(play, start), 1, 2);
    for (size_t i = 0; i < count; i++) {
        step = beat_min(step, beat_share(played_length(notes[i]), 1, 2 * (int64_t)count));
    }
    const bool falls = notes[0]->note->notation.arpeggio == ARPEGGIO_DOWN;
    const played_note *before = NULL;
    for (size_t i = 0; i < count; i++) {
        played_note *played = notes[falls ? count - 1 - i : i];
        played->start = !before ? start
                        : before->note->pitch == played->note->pitch
                            ? before->start
                            : smuck_beat_add(before->start, step);
        before = played;
    }
}

void roll_arpeggios(performance *play)
{
    note_selection rolled = select_notes(play, is_rolled, compare_by_time);
    for (size_t first = 0, end = 0; first < rolled.count; first = end) {
        while (end < rolled.count &&
               beat_equal(rolled.items[end]->start, rolled.items[first]->start)) {
            end++;
        }
        roll(play, rolled.items + first, end - first);
    }
    ARRAY_FREE(rolled);
}
