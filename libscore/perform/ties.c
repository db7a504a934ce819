/* Tied notes are linked first and joined last, so that the rules between see each as written. */
#include "performance.h"
#include "place.h"

/** How many later tied notes of its pitch a tie looks through for its end. */
enum { FURTHEST_END = 32 };

typedef enum { SAME_VOICE, ANY_VOICE, AFTER_A_GAP, TIE_MATCHES } tie_match;

static bool has_tie(const played_note *played)
{
    const note_notation *notation = &played->note->notation;
    return notation->tie_start || notation->tie_stop;
}

/** A tie from a grace note is linked once that has its time. */
static bool is_open(const played_note *played)
{
    const note_notation *notation = &played->note->notation;
    return notation->tie_start && !notation->grace && played->tied_to == NOT_TIED;
}

static int compare_by_pitch(const void *a, const void *b)
{
    const played_note *first = *(played_note *const *)a;
    const played_note *second = *(played_note *const *)b;
    if (first->note->pitch != second->note->pitch) {
        return first->note->pitch < second->note->pitch ? -1 : 1;
    }
    const int by_time = smuck_beat_compare(first->start, second->start);
    return by_time ? by_time : ORDER_OF(first, second);
}

static bool ends_tie(const played_note *from, const played_note *to, tie_match match)
{
    if (!to->note->notation.tie_stop || to->tied_in) {
        return false;
    }
    /* The notes of a broken chord are tied over the others to the chord that they make. */
    if (match == AFTER_A_GAP) {
        return beat_less(from->end, to->start) && to->measure->index <= from->measure->index + 1;
    }
    return beat_equal(from->end, to->start) &&
           (match == ANY_VOICE || from->note->voice == to->note->voice);
}

static void link_matches(performance *play, const note_selection *tied, tie_match match)
{
    for (size_t i = 0; i < tied->count; i++) {
        played_note *from = tied->items[i];
        for (size_t j = i + 1; is_open(from) && j < tied->count && j <= i + FURTHEST_END &&
                               tied->items[j]->note->pitch == from->note->pitch;
             j++) {
            if (ends_tie(from, tied->items[j], match)) {
                from->tied_to = (size_t)(tied->items[j] - play->notes.items);
                tied->items[j]->tied_in = true;
            }
        }
    }
}

void link_ties(performance *play)
{
    note_selection tied = select_notes(play, has_tie, compare_by_pitch);
    for (tie_match match = 0; match < TIE_MATCHES; match++) {
        link_matches(play, &tied, match);
    }
    const played_note *loose = NULL;
    ARRAY_EACH (each, tied) {
        if (is_open(*each) && !play->tied_graces[(int)(*each)->note->pitch & 127] &&
            (!loose || beat_less((*each)->start, loose->start))) {
            loose = *each;
        }
    }
    if (loose && !play->warned_of_tie) {
        play->warned_of_tie = true;
        smuck_warn(play->warnings, "%s: a tie never ends, so its note keeps its own length",
                   place_of_measure(loose->measure).text);
    }
    ARRAY_FREE(tied);
}

played_note *last_tied(const performance *play, played_note *played)
{
    while (played->tied_to != NOT_TIED) {
        played = &play->notes.items[played->tied_to];
    }
    return played;
}

void join_ties(performance *play)
{
    ARRAY_EACH (head, play->notes) {
        while (!head->tied_in && head->tied_to != NOT_TIED) {
            played_note *next = &play->notes.items[head->tied_to];
            head->end = next->end;
            head->tied_to = next->tied_to;
            smuck_note_free(next->note);
            next->note = NULL;
        }
    }
}
