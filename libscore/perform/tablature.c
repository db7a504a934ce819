/* Tablature that copies the notation, on another staff or in the part beside it, is not played. */
#include "sounding.h"

#include <score/limits.h>

#include <math.h>

typedef struct {
    double position;
    int pitch_class; /**< Programs disagree about the octave of a guitar. */
    smuck_note *note;
} placed_note;

typedef ARRAY(placed_note) note_list;

static int compare_notes(const void *a, const void *b)
{
    const placed_note *first = a;
    const placed_note *second = b;
    const int by_time = ORDER_OF(first->position, second->position);
    const int by_class = by_time ? by_time : first->pitch_class - second->pitch_class;
    return by_class ? by_class : ORDER_OF(first->note->pitch, second->note->pitch);
}

/** The staves, as bits, that have a tablature clef and no other. */
static unsigned tablature_staves(const smuck_part *part)
{
    unsigned staves[2] = {0};
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_CLEF) {
                staves[mark->text && strcmp(mark->text, "TAB") == 0] |=
                    1U << (mark->staff > 0 ? mark->staff % LIMIT_STAVES : 0);
            }
        }
    }
    return staves[true] & ~staves[false];
}

static note_list notes_on(performance *play, const smuck_part *part, unsigned staves)
{
    note_list notes = {0};
    PART_EACH_NOTE (note, part) {
        if (note_sounds(note) && staves >> note->staff % LIMIT_STAVES & 1 &&
            !ARRAY_PUSH(notes, (placed_note){smuck_beat_to_double(smuck_note_position(note)),
                                             (int)lround(note->pitch) % 12, note})) {
            performance_check(play, SMUCK_ERROR_MEMORY);
        }
    }
    ARRAY_SORT(notes, compare_notes);
    return notes;
}

/** The note of `notation` at the same place and of the same name, or null. Each is given once. */
static smuck_note *take_twin(const note_list *notation, size_t *next, const placed_note *fret)
{
    for (; *next < notation->count; ++*next) {
        const placed_note *other = &notation->items[*next];
        if (other->position == fret->position && other->pitch_class == fret->pitch_class) {
            return notation->items[(*next)++].note;
        }
        if (compare_notes(other, fret) > 0) {
            break;
        }
    }
    return NULL;
}

/** Bends and slides are often shown in the tablature alone. */
static void hand_over(performance *play, const smuck_note *fret, smuck_note *twin)
{
    twin->notation.signs |= fret->notation.signs & GLISSANDO_SIGNS;
    if (note_technique(fret).bend != 0 && note_technique(twin).bend == 0 &&
        performance_check(play, note_need_extras(twin) ? SMUCK_OK : SMUCK_ERROR_MEMORY)) {
        twin->extras->technique = fret->extras->technique;
    }
}

/** If most of `frets` are in `other` too, those are silenced. What only they have is played. */
static bool silence_copies(performance *play, const note_list *frets, const smuck_part *other)
{
    note_list notation = notes_on(play, other, ~tablature_staves(other));
    size_t twins = 0;
    size_t next = 0;
    ARRAY_EACH (fret, *frets) {
        twins += take_twin(&notation, &next, fret) != NULL;
    }
    /* Within a part the tablature is for the same player, who may have solos in it alone. */
    const bool is_copy = other == play->part ? twins > 0 : twins * 4 > frets->count * 3;
    bool is_silenced[12] = {0}; /* The latest of each name, for the notes that are tied to it. */
    next = 0;
    for (size_t i = 0; is_copy && i < frets->count; i++) {
        smuck_note *fret = frets->items[i].note;
        smuck_note *twin = take_twin(&notation, &next, &frets->items[i]);
        bool *silenced = &is_silenced[frets->items[i].pitch_class];
        fret->notation.cue = *silenced = twin || (fret->notation.tie_stop && *silenced);
        if (twin) {
            hand_over(play, fret, twin);
        }
    }
    ARRAY_FREE(notation);
    return is_copy;
}

/** A part of tablature alone often names no sound, and so has the piano's. */
static bool is_same_instrument(const smuck_part *frets, const smuck_part *other)
{
    enum { FAMILY = 8 };
    const int program = frets->settings[SMUCK_PART_PROGRAM];
    return !other->settings[SMUCK_PART_PERCUSSION] &&
           (program == 0 || program / FAMILY == other->settings[SMUCK_PART_PROGRAM] / FAMILY);
}

void silence_tablature(performance *play)
{
    const smuck_part *part = play->part;
    const unsigned staves = tablature_staves(part);
    if (!staves) {
        return;
    }
    note_list frets = notes_on(play, part, staves);
    bool is_copy = silence_copies(play, &frets, part);
    const smuck_score *score = part->score;
    for (size_t i = 0; !is_copy && i < score->parts.count; i++) {
        const smuck_part *other = score->parts.items[i];
        const bool is_beside = smuck_score_part(score, i + 1) == part ||
                               (i > 0 && smuck_score_part(score, i - 1) == part);
        is_copy =
            is_beside && is_same_instrument(part, other) && silence_copies(play, &frets, other);
    }
    ARRAY_FREE(frets);
}
