/* A harmonic that is printed where it is fingered sounds at the partial that has a node there. */
#include "sounding.h"

#include <math.h>

enum { STRING_COUNT = 6, LARGEST_CHORD = 8, FIFTH = 7 };

typedef struct {
    int first_program;
    int last_program;
    bool is_bowed;
    int strings[STRING_COUNT]; /**< Open, from the highest. */
} tuning;

static const tuning tunings[] = {
    {24, 31, false, {64, 59, 55, 50, 45, 40}},
    {32, 37, false, {43, 38, 33, 28}},
    {40, 40, true, {76, 69, 62, 55}},
    {41, 41, true, {69, 62, 55, 48}},
    {42, 42, true, {57, 50, 43, 36}},
    {43, 43, true, {43, 38, 33, 28}},
    {44, 49, true, {0}},
    {110, 110, true, {76, 69, 62, 55}},
    {0, 127, false, {0}},
};

/** The semitones that a string sounds above its pitch if it is touched so far up; else 0. */
static int partial_at(double semitones)
{
    static const int partials[] = {
        [3] = 31,  [4] = 28,  [5] = 24,  [7] = 19,  [9] = 28,
        [12] = 12, [16] = 28, [19] = 19, [24] = 24,
    };
    const long node = lround(semitones);
    return node > 0 && node < (long)COUNT_OF(partials) ? partials[node] : 0;
}

/** The pitch of a natural harmonic: on its own string, or the highest that has a node there. */
static double natural_pitch(const smuck_note *note, const tuning *instrument)
{
    const string_technique how = note_technique(note);
    const int *strings = instrument->strings;
    const bool is_fingered = how.harmonic == HARMONIC_TOUCHED ||
                             (instrument->is_bowed && note->notation.head == HEAD_DIAMOND);
    if (how.fretted && how.string && partial_at(how.fret)) {
        /* A guitar's note may show the pitch that sounds, which no tuning or capo would explain. */
        int usual = 0;
        for (int i = 0; i < how.string && i < STRING_COUNT && strings[i]; i++) {
            usual = strings[i];
        }
        const double open = note->pitch - how.fret;
        return is_fingered || open < usual + FIFTH ? open + partial_at(how.fret) : note->pitch;
    }
    for (int i = 0; is_fingered && i < STRING_COUNT && strings[i]; i++) {
        if ((!how.string || how.string == i + 1) && partial_at(note->pitch - strings[i])) {
            return strings[i] + partial_at(note->pitch - strings[i]);
        }
    }
    return note->pitch;
}

/** Files put a chord's signs on any one of its notes, so the one that sounds takes them. */
static void give_way(smuck_note *silent, smuck_note *sounding)
{
    silent->notation.cue = true;
    sounding->notation.signs |= silent->notation.signs & ~(uint32_t)SIGN_HARMONIC;
    sounding->notation.slur_starts |= silent->notation.slur_starts;
    sounding->notation.slur_stops |= silent->notation.slur_stops;
}

/** Gives `note` the `pitch`, unless the chord prints that too, and leaves no harmonic to play. */
static void settle(smuck_note *note, double pitch, smuck_note *const *chord, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (chord[i] != note && note_sounds(chord[i]) &&
            (chord[i]->pitch == pitch || note_technique(chord[i]).harmonic == HARMONIC_SOUNDING)) {
            give_way(note, chord[i]);
        }
    }
    if (pitch != note->pitch) {
        smuck_note_set_pitch(note, pitch);
    }
    note->notation.head = HEAD_NORMAL;
    note->notation.signs &= ~(uint32_t)SIGN_HARMONIC;
    if (note->extras) {
        note->extras->technique.harmonic = HARMONIC_UNSAID;
        note->extras->technique.artificial = false;
    }
}

/** The note of the chord that is stopped under `touched`, or null. */
static smuck_note *base_of(const smuck_note *touched, smuck_note *const *chord, size_t count)
{
    smuck_note *base = NULL;
    for (size_t i = 0; i < count; i++) {
        if (note_sounds(chord[i]) && chord[i]->notation.head != HEAD_DIAMOND &&
            note_technique(chord[i]).harmonic <= HARMONIC_BASE &&
            partial_at(touched->pitch - chord[i]->pitch) &&
            (!base || chord[i]->pitch > base->pitch)) {
            base = chord[i];
        }
    }
    return base;
}

static void sound_chord(smuck_note *const *chord, size_t count, const tuning *instrument)
{
    bool is_artificial = false;
    for (size_t i = 0; i < count; i++) {
        is_artificial |= note_technique(chord[i]).artificial;
    }
    for (size_t i = 0; i < count; i++) {
        smuck_note *note = chord[i];
        const string_technique how = note_technique(note);
        /* A guitar's diamond over a plain note is as often a natural harmonic over a bass. */
        const bool shows_finger =
            note->notation.head == HEAD_DIAMOND
                ? instrument->is_bowed || is_artificial || note->notation.signs & SIGN_HARMONIC
                : how.artificial;
        const bool is_touched = how.harmonic ? how.harmonic == HARMONIC_TOUCHED : shows_finger;
        smuck_note *base = is_touched ? base_of(note, chord, count) : NULL;
        if (base) {
            give_way(note, base);
            settle(base, base->pitch + partial_at(note->pitch - base->pitch), chord, count);
        } else if (count == 1 && how.artificial && how.harmonic == HARMONIC_BASE) {
            settle(note, note->pitch + 12, chord, count);
        } else if (may_be_harmonic(note) && !how.artificial &&
                   (is_touched || (how.fretted && !how.harmonic))) {
            settle(note, natural_pitch(note, instrument), chord, count);
        }
    }
}

void sound_harmonics(performance *play)
{
    const int program = play->part->settings[SMUCK_PART_PROGRAM];
    const tuning *instrument = tunings;
    while (program < instrument->first_program || program > instrument->last_program) {
        instrument++;
    }
    EACH_CHILD (measure, play->part->measures) {
        smuck_note *const *notes = measure->notes.items;
        for (size_t first = 0, end = 0; first < measure->notes.count; first = end) {
            bool has_harmonic = false;
            do {
                has_harmonic |= may_be_harmonic(notes[end++]);
            } while (end < measure->notes.count && notes[end]->notation.chord);
            if (has_harmonic && end - first <= LARGEST_CHORD) {
                sound_chord(notes + first, end - first, instrument);
            }
        }
    }
}
