/* A harmonic that is printed where it is fingered sounds at the partial that has a node there. */
#include "sounding.h"

#include <math.h>

enum { STRING_COUNT = 6, LARGEST_CHORD = 8 };

/** The open strings of General MIDI's programs, from the highest. */
static const struct {
    int first_program;
    int last_program;
    bool is_bowed;
    int strings[STRING_COUNT];
} tunings[] = {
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

static bool shows_finger(const smuck_note *note, bool is_bowed)
{
    const harmonic_role role = note_technique(note).harmonic;
    return role == HARMONIC_TOUCHED ||
           (role == HARMONIC_UNSAID && note->notation.head == HEAD_DIAMOND &&
            (is_bowed || note->notation.signs & SIGN_HARMONIC));
}

/** The pitch of a natural harmonic: on its own string, or the highest that has a node there. */
static double natural_pitch(const smuck_note *note, const int strings[STRING_COUNT], bool is_bowed)
{
    const string_technique how = note_technique(note);
    for (int i = 0; i < STRING_COUNT && strings[i]; i++) {
        const double node = note->pitch - strings[i];
        /* A guitar's diamond may show the pitch that sounds, so its fret must agree. */
        const bool is_fingered = is_bowed || how.harmonic == HARMONIC_TOUCHED ||
                                 (how.fretted && how.fret == node && how.string);
        if ((!how.string || how.string == i + 1) && is_fingered && partial_at(node)) {
            return strings[i] + partial_at(node);
        }
    }
    return note->pitch;
}

/** Gives `note` the `pitch`, unless the chord prints that too, and leaves no harmonic to play. */
static void settle(smuck_note *note, double pitch, smuck_note *const *chord, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        note->notation.cue |=
            chord[i] != note && note_sounds(chord[i]) &&
            (chord[i]->pitch == pitch || note_technique(chord[i]).harmonic == HARMONIC_SOUNDING);
    }
    if (pitch != note->pitch && pitch <= 127) {
        smuck_note_set_pitch(note, pitch);
    }
    note->notation.head = HEAD_NORMAL;
    note->notation.signs &= ~(uint32_t)SIGN_HARMONIC;
    if (note->extras) {
        note->extras->technique.harmonic = HARMONIC_UNSAID;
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

static void sound_chord(smuck_note *const *chord, size_t count, size_t tuning)
{
    const bool is_bowed = tunings[tuning].is_bowed;
    for (size_t i = 0; i < count; i++) {
        smuck_note *note = chord[i];
        const string_technique how = note_technique(note);
        const bool is_touched = shows_finger(note, is_bowed);
        smuck_note *base = is_touched ? base_of(note, chord, count) : NULL;
        if (base) {
            note->notation.cue = true;
            settle(base, base->pitch + partial_at(note->pitch - base->pitch), chord, count);
        } else if (count == 1 && how.artificial && how.harmonic == HARMONIC_BASE) {
            settle(note, note->pitch + 12, chord, count);
        } else if (is_touched ||
                   (how.fretted && !how.artificial && how.harmonic == HARMONIC_UNSAID &&
                    note->notation.signs & SIGN_HARMONIC)) {
            settle(note, natural_pitch(note, tunings[tuning].strings, is_bowed), chord, count);
        }
    }
}

static bool may_be_harmonic(const smuck_note *note)
{
    return (note->notation.head == HEAD_DIAMOND || note->notation.signs & SIGN_HARMONIC) &&
           note_sounds(note) && !note->notation.unpitched;
}

void sound_harmonics(performance *play)
{
    const int program = play->part->settings[SMUCK_PART_PROGRAM];
    size_t tuning = 0;
    while (program < tunings[tuning].first_program || program > tunings[tuning].last_program) {
        tuning++;
    }
    EACH_CHILD (measure, play->part->measures) {
        smuck_note *const *notes = measure->notes.items;
        for (size_t first = 0, end = 0; first < measure->notes.count; first = end) {
            bool has_harmonic = false;
            do {
                has_harmonic |= may_be_harmonic(notes[end++]);
            } while (end < measure->notes.count && notes[end]->notation.chord);
            if (has_harmonic && end - first <= LARGEST_CHORD) {
                sound_chord(notes + first, end - first, tuning);
            }
        }
    }
}
