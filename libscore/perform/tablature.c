/* Tablature that copies the notation, on another staff or in a part near it, is not played. */
#include "place.h"
#include "sounding.h"

#include <score/limits.h>

#include <math.h>

/** Programs disagree about the octave of a guitar, so notes go by their pitch class, or this. */
enum { SLASH_CLASS = 12 };

/** How many parts away the notation may be, as when a band's tablatures are printed together. */
enum { FARTHEST_PART = 4 };

typedef struct {
    double position;
    int pitch_class;
    smuck_note *note;
    smuck_note *twin; /**< For a note of the tablature, the same one in the notation. */
} placed_note;

typedef ARRAY(placed_note) note_list;

static int compare_places(const placed_note *a, const placed_note *b)
{
    const int by_time = ORDER_OF(a->position, b->position);
    return by_time ? by_time : a->pitch_class - b->pitch_class;
}

static int compare_notes(const void *a, const void *b)
{
    const placed_note *first = a;
    const placed_note *second = b;
    const int by_place = compare_places(first, second);
    return by_place ? by_place : ORDER_OF(first->note->pitch, second->note->pitch);
}

/** The notes that are under a tablature clef, or those that are not. */
static note_list notes_of(performance *play, const smuck_part *part, bool in_tablature)
{
    note_list notes = {0};
    bool is_tablature[LIMIT_STAVES] = {0};
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_CLEF) {
                is_tablature[mark->staff > 0 ? mark->staff % LIMIT_STAVES : 0] =
                    mark->text && strcmp(mark->text, "TAB") == 0;
            }
        }
        EACH_CHILD (note, measure->notes) {
            if (is_tablature[note->staff % LIMIT_STAVES] == in_tablature && note_sounds(note)) {
                const placed_note placed = {
                    smuck_beat_to_double(smuck_note_position(note)),
                    note->notation.head == HEAD_SLASH ? SLASH_CLASS : (int)lround(note->pitch) % 12,
                    note};
                performance_check(play, ARRAY_PUSH(notes, placed) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
            }
        }
    }
    ARRAY_SORT(notes, compare_notes);
    return notes;
}

/** Looks for the twin of each of `frets` in the notation of `part`. Returns how many have one. */
static size_t find_twins(performance *play, const note_list *frets, const smuck_part *part)
{
    note_list notation = notes_of(play, part, false);
    size_t next = 0;
    size_t count = 0;
    ARRAY_EACH (fret, *frets) {
        while (next < notation.count && compare_places(&notation.items[next], fret) < 0) {
            next++;
        }
        const bool found =
            next < notation.count && compare_places(&notation.items[next], fret) == 0;
        fret->twin = found ? notation.items[next++].note : NULL;
        count += found;
    }
    ARRAY_FREE(notation);
    return count;
}

/** A part of tablature alone often names no sound, and so has the piano's. */
static bool copies_part(performance *play, const note_list *frets, const smuck_part *other)
{
    enum { FAMILY = 8 };
    const int program = play->part->settings[SMUCK_PART_PROGRAM];
    return other && !other->settings[SMUCK_PART_PERCUSSION] &&
           (program == 0 || program / FAMILY == other->settings[SMUCK_PART_PROGRAM] / FAMILY) &&
           find_twins(play, frets, other) * 4 > frets->count * 3;
}

/** Bends, slides and harmonics are often shown in the tablature alone. */
static void hand_over(performance *play, const smuck_note *fret, smuck_note *twin)
{
    const string_technique own = note_technique(twin);
    const bool gives_harmonic =
        may_be_harmonic(fret) && fret->pitch == twin->pitch && !own.harmonic;
    twin->notation.signs |= fret->notation.signs & GLISSANDO_SIGNS;
    twin->notation.signs |= gives_harmonic ? SIGN_HARMONIC : 0;
    if (own.bend == 0 && (gives_harmonic || note_technique(fret).bend != 0)) {
        performance_check(play, note_set_technique(twin, note_technique(fret)));
    }
}

void silence_tablature(performance *play)
{
    note_list frets = notes_of(play, play->part, true);
    const smuck_score *score = play->part->score;
    const size_t index = frets.count > 0 ? index_of_part(play->part) : 0;
    /* Within a part the tablature is for the same player, who may have solos in it alone. */
    bool is_copy = frets.count > 0 && find_twins(play, &frets, play->part) > 0;
    for (size_t away = 1; frets.count > 0 && !is_copy && away <= FARTHEST_PART; away++) {
        is_copy =
            (index >= away && copies_part(play, &frets, smuck_score_part(score, index - away))) ||
            copies_part(play, &frets, smuck_score_part(score, index + away));
    }
    bool is_silenced[SLASH_CLASS + 1] = {0}; /* The latest of each class, for notes tied to it. */
    for (size_t i = 0; is_copy && i < frets.count; i++) {
        const placed_note *fret = &frets.items[i];
        if (fret->twin) {
            hand_over(play, fret->note, fret->twin);
        }
        bool *silenced = &is_silenced[fret->pitch_class];
        *silenced = fret->twin || (fret->note->notation.tie_stop && *silenced);
        fret->note->notation.cue = *silenced;
    }
    ARRAY_FREE(frets);
}
