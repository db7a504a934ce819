/* Trills, mordents and turns, on the notes of the key. */
#include "strokes.h"

#include <score/interval.h>

#include <math.h>

/** How many notes back an accidental is looked for, and how many on a wavy line's end. */
enum { NEARBY_NOTES = 64 };

/** Strokes that go above (1) and below (-1) the note. The last is held. */
static const struct {
    note_sign sign;
    bool delayed; /**< The note is held first instead. */
    int count;
    int steps[5];
} figures[] = {
    {SIGN_MORDENT, false, 3, {0, -1, 0}},
    {SIGN_INVERTED_MORDENT, false, 3, {0, 1, 0}},
    {SIGN_SHAKE, false, 5, {0, 1, 0, 1, 0}},
    {SIGN_TURN, false, 4, {1, 0, -1, 0}},
    {SIGN_INVERTED_TURN, false, 4, {-1, 0, 1, 0}},
    {SIGN_DELAYED_TURN, true, 5, {0, 1, 0, -1, 0}},
    {SIGN_DELAYED_INVERTED_TURN, true, 5, {0, -1, 0, 1, 0}},
};

static void extend_trill(performance *play, size_t first)
{
    played_note *notes = play->notes.items;
    const smuck_note *start = notes[first].note;
    size_t last = first;
    while (last < play->notes.count && last < first + NEARBY_NOTES &&
           notes[last].note->voice == start->voice &&
           !(notes[last].note->notation.signs & SIGN_WAVY_STOP)) {
        last++;
    }
    if (last == play->notes.count || !(notes[last].note->notation.signs & SIGN_WAVY_STOP)) {
        return;
    }
    for (size_t i = first + 1; i <= last; i++) {
        if (!notes[i].in_chord && !notes[i].note->notation.grace) {
            notes[i].note->notation.signs |= SIGN_TRILL;
        }
    }
}

void prepare_ornaments(performance *play)
{
    enum { LONG_TRILL = SIGN_TRILL | SIGN_WAVY_START };
    for (size_t i = 0; i < play->notes.count; i++) {
        if ((play->notes.items[i].note->notation.signs & LONG_TRILL) == LONG_TRILL) {
            extend_trill(play, i);
        }
    }
    /* A trill runs on through a tie. Any other figure needs its own note, so it is struck anew. */
    ARRAY_EACH (played, play->notes) {
        if (played->tied_to == NOT_TIED) {
            continue;
        }
        played_note *next = &play->notes.items[played->tied_to];
        const note_notation *from = &played->note->notation;
        const note_notation *to = &next->note->notation;
        const uint32_t fresh = to->signs & ORNAMENT_SIGNS & ~(from->signs & SIGN_TRILL);
        if (fresh || from->tremolo || to->tremolo) {
            played->tied_to = NOT_TIED;
            next->tied_in = false;
        }
    }
}

/** The pitch a step above or below a note: by its accidental, the measure's, or the key's. */
static double neighbour_of(const performance *play, const direction_list *keys, size_t index,
                           int side)
{
    const played_note *played = &play->notes.items[index];
    const smuck_note *note = played->note;
    const int given = side > 0 ? note->notation.ornament_above : note->notation.ornament_below;
    if (given || note->notation.unpitched) {
        return note->pitch + side * given;
    }
    const direction *key = direction_in_force(keys, played->start, note->staff);
    const int fifths = key ? (int)fmin(fmax(key->mark.value, -70), 70) : 0;
    smuck_spelling near = spelling_moved(note_spelling_in_key(note, fifths), (interval){side, 0});
    near.alteration = key_alteration(fifths, near.letter);
    double pitch = smuck_spelling_pitch(near);
    for (size_t i = index; i-- > 0 && index - i < NEARBY_NOTES;) {
        const smuck_note *earlier = play->notes.items[i].note;
        if (play->notes.items[i].measure == played->measure && earlier && earlier->spelled &&
            earlier->letter == near.letter && earlier->octave == near.octave) {
            pitch = earlier->pitch;
            break;
        }
    }
    const double distance = (pitch - note->pitch) * side;
    return note->pitch + side * (distance < 1 ? 1 : distance > 2 ? 2 : distance);
}

/** A trill starts and ends on its own note. The last stroke takes what is left over. */
static void play_trill(performance *play, const direction_list *keys, size_t index)
{
    const played_note whole = play->notes.items[index];
    const smuck_beat step =
        beat_min(quick_length(play, whole.start), beat_share(played_length(&whole), 1, 3));
    const double count = 2 * floor((strokes_in(whole.start, whole.end, step) - 1) / 2) + 1;
    if (count >= 3 && count < 1e15) {
        const smuck_beat end = smuck_beat_add(whole.start, beat_share(step, (int64_t)count, 1));
        strike_evenly(
            play, index,
            (stroke_run){whole.start, end, count, 0, 1, neighbour_of(play, keys, index, 1)});
        ARRAY_LAST(play->notes).end = whole.end;
    }
}

/** Plays the first of the figures whose sign the note has. */
static void play_figure(performance *play, const direction_list *keys, size_t index)
{
    const played_note whole = play->notes.items[index];
    const smuck_note model = *whole.note;
    size_t figure = 0;
    while (figure + 1 < COUNT_OF(figures) && !(model.notation.signs & figures[figure].sign)) {
        figure++;
    }
    const int count = figures[figure].count;
    const double pitches[] = {neighbour_of(play, keys, index, -1), model.pitch,
                              neighbour_of(play, keys, index, 1)};
    const smuck_beat step =
        beat_min(quick_length(play, whole.start), beat_share(played_length(&whole), 1, count));
    const smuck_beat origin = figures[figure].delayed
                                  ? smuck_beat_subtract(whole.end, beat_share(step, count, 1))
                                  : whole.start;
    for (int i = 0; i < count && allow_strokes(play, index, 1); i++) {
        const smuck_beat start = smuck_beat_add(origin, beat_share(step, i, 1));
        strike(play, index, &model, i == 0, i == 0 ? whole.start : start,
               i == count - 1 ? whole.end : smuck_beat_add(start, step),
               pitches[figures[figure].steps[i] + 1]);
    }
}

void play_ornaments(performance *play)
{
    direction_list keys = {0};
    performance_check(play, directions_gather(&keys, play->part, KIND_BIT(MARK_KEY)));
    const size_t written_count = play->notes.count;
    for (size_t i = 0; !play->status && i < written_count; i++) {
        const played_note *played = &play->notes.items[i];
        const uint32_t signs = is_sounding(played) && !played->note->notation.tremolo
                                   ? played->note->notation.signs
                                   : 0;
        if (signs & SIGN_TRILL) {
            play_trill(play, &keys, i);
        } else if (signs & ORNAMENT_SIGNS) {
            play_figure(play, &keys, i);
        }
    }
    ARRAY_FREE(keys);
}
