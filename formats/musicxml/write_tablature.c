/* Tunings, and frets that fit the notes as they are now. */
#include "writer.h"

#include <math.h>

enum { HIGHEST_FRET = 24 };

bool tuning_follow(string_tuning *tuning, const placed_mark *mark)
{
    if (mark->number == TUNING_LINES) {
        const int before = tuning->lines;
        tuning->lines = (int)CLAMP(mark->value, 0, MAX_STRINGS);
        return tuning->lines != before;
    }
    if (mark->number < 0 || mark->number > MAX_STRINGS) {
        return false;
    }
    const double before = tuning->pitches[mark->number];
    const double lowest = mark->number ? 12 : 0; /* MusicXML has no octave below C0. */
    tuning->pitches[mark->number] = mark->value >= lowest && mark->value <= 127 ? mark->value : 0;
    tuning->has_had_capo |= tuning->pitches[TUNING_CAPO] > 0;
    tuning->strings = MAX(tuning->strings, mark->number);
    while (tuning->strings > 0 && tuning->pitches[tuning->strings] == 0) {
        tuning->strings--;
    }
    return tuning->pitches[mark->number] != before;
}

void write_tuning(xml_printer *xml, const string_tuning *tuning, bool is_tablature)
{
    const int lines = is_tablature && tuning->strings > 0 ? tuning->strings : tuning->lines;
    if (lines > 0) {
        xml_leaf_integer(xml, "staff-lines", lines);
    }
    for (int string = tuning->strings; string > 0; string--) {
        if (tuning->pitches[string] > 0) {
            const smuck_spelling open = smuck_spell(tuning->pitches[string], 0);
            xml_open(xml, "staff-tuning");
            xml_attribute_integer(xml, "line", tuning->strings + 1 - string);
            write_step(xml, "tuning-step", (int)open.letter);
            if (open.alteration != 0) {
                xml_leaf_number(xml, "tuning-alter", open.alteration);
            }
            xml_leaf_integer(xml, "tuning-octave", open.octave);
            xml_close(xml);
        }
    }
    if (tuning->has_had_capo) {
        xml_leaf_integer(xml, "capo", lround(tuning->pitches[TUNING_CAPO]));
    }
}

/** 0 if it is not known. */
static double tuned_pitch(const string_tuning *tuning, int string)
{
    return string > 0 && string <= tuning->strings ? tuning->pitches[string] : 0;
}

/** A staff of notes has the tuning of the tablature beside it. */
static const string_tuning *tuning_of(const part_writer *out, int staff)
{
    for (int i = 0; i < out->part->staves && out->tunings[staff].strings == 0; i++) {
        staff = i;
    }
    return &out->tunings[staff];
}

/** Whether the note has moved since it got its fret, and the tuning does not bear it out. */
static bool is_stale(const part_writer *out, const placed_note *placed)
{
    const string_technique given = note_technique(placed->note);
    const double open = placed->note->pitch - given.fret;
    if (!given.fretted || open == given.open_pitch) {
        return false;
    }
    const string_tuning *tuning = tuning_of(out, placed->staff);
    return open != tuned_pitch(tuning, given.string) + tuning->pitches[TUNING_CAPO];
}

/**
 * The note's fret on `string`, or -1. Only the intervals between strings count, since some files
 * tune in another octave than they sound, or count frets from the nut and not from the capo.
 */
static int fret_on(const string_tuning *tuning, const smuck_note *note, int string)
{
    const string_technique given = note_technique(note);
    const double own = tuned_pitch(tuning, given.string);
    const double other = tuned_pitch(tuning, string);
    const bool is_known = string == given.string || (own > 0 && other > 0);
    const double fret = note->pitch - given.open_pitch - (other - own);
    return is_known && fret >= 0 && fret <= HIGHEST_FRET && fret == floor(fret) ? (int)fret : -1;
}

/** Puts a note on the nearest string to its own that is not `taken` and can play it, if any. */
static void refret(part_writer *out, const placed_note *placed, string_technique *technique,
                   bool *taken)
{
    const string_tuning *tuning = tuning_of(out, placed->staff);
    /* A natural harmonic does not move with its fret. */
    const bool is_stopped =
        !(placed->note->notation.signs & SIGN_HARMONIC) || technique->artificial;
    for (int i = 0; is_stopped && i <= 2 * tuning->strings; i++) {
        const int string = technique->string + (i % 2 ? (i + 1) / 2 : -i / 2);
        const int fret = fret_on(tuning, placed->note, string);
        if (fret >= 0 && !taken[string]) {
            technique->string = (uint8_t)string;
            technique->fret = (uint8_t)fret;
            taken[string] = string > 0;
            return;
        }
    }
    technique->string = 0;
    technique->fretted = false;
    sink_lose(out->xml->sink, "the frets of notes that no string can play");
}

bool choose_frets(part_writer *out, const printed_head *heads, size_t count)
{
    if (!engraving_grew(out->part->page, ARRAY_RESERVE(out->techniques, count))) {
        return false;
    }
    bool taken[UINT8_MAX + 1] = {0};
    int lowest_stale = -1;
    for (size_t i = 0; i < count; i++) {
        out->techniques.items[i] = note_technique(heads[i].source->note);
        const int string = out->techniques.items[i].string;
        if (is_stale(out, heads[i].source)) {
            lowest_stale = MAX(lowest_stale, string);
        } else {
            taken[string] = string > 0;
        }
    }
    /* From the top, so that a note that has to move down a string moves on those below it. */
    for (int string = 0; string <= lowest_stale; string++) {
        for (size_t i = 0; i < count; i++) {
            const placed_note *placed = heads[i].source;
            if (note_technique(placed->note).string == string && is_stale(out, placed)) {
                refret(out, placed, &out->techniques.items[i], taken);
            }
        }
    }
    return true;
}
