/* Tunings, and frets that fit the notes as they are now. */
#include "writer.h"

#include <math.h>

enum { HIGHEST_FRET = 24 };

bool tuning_follow(string_tuning *tuning, const placed_mark *mark)
{
    if (mark->number < 0 || mark->number > MAX_STRINGS) {
        return false;
    }
    const double before = tuning->pitches[mark->number];
    const double lowest = mark->number ? 12 : 0; /* MusicXML has no octave below C0. */
    tuning->pitches[mark->number] = mark->value >= lowest && mark->value <= 127 ? mark->value : 0;
    tuning->strings = MAX(tuning->strings, mark->number);
    while (tuning->strings > 0 && tuning->pitches[tuning->strings] == 0) {
        tuning->strings--;
    }
    return tuning->pitches[mark->number] != before;
}

void write_tuning(xml_printer *xml, const string_tuning *tuning, bool is_tablature)
{
    if (is_tablature && tuning->strings > 0) {
        xml_leaf_integer(xml, "staff-lines", tuning->strings);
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
}

/** The pitch of a string at the capo; 0 if it is not known. */
static double open_pitch(const string_tuning *tuning, int string)
{
    const bool is_known = string > 0 && string <= tuning->strings && tuning->pitches[string] > 0;
    return is_known ? tuning->pitches[string] + tuning->pitches[CAPO] : 0;
}

/** A staff of notes has the tuning of the tablature beside it. */
static const string_tuning *tuning_of(const part_writer *out, int staff)
{
    for (int i = 0; i < out->part->staves && out->tunings[staff].strings == 0; i++) {
        staff = i;
    }
    return &out->tunings[staff];
}

/** A fret of which nothing else is known is trusted. */
static bool is_stale(const string_tuning *tuning, const smuck_note *note)
{
    const string_technique given = note_technique(note);
    const double tuned = open_pitch(tuning, given.string);
    const double open = note->pitch - given.fret;
    return given.fretted && open != given.open_pitch && open != tuned &&
           (given.open_pitch != 0 || tuned != 0);
}

/** The note's fret on `string`, or -1. */
static int fret_on(const string_tuning *tuning, const smuck_note *note, int string)
{
    const string_technique given = note_technique(note);
    const double tuned = open_pitch(tuning, given.string);
    double open = open_pitch(tuning, string);
    /* Some files tune in another octave than they sound, or count frets from the nut. */
    const double apart = given.open_pitch - tuned;
    if (open == 0) {
        open = string == given.string ? given.open_pitch : 0;
    } else if (given.open_pitch != 0 && tuned != 0 &&
               (fmod(apart, 12) == 0 || apart == -tuning->pitches[CAPO])) {
        open += apart;
    }
    const double fret = note->pitch - open;
    /* A natural harmonic does not move with its fret. */
    const bool is_stopped = !(note->notation.signs & SIGN_HARMONIC) || given.artificial;
    return open != 0 && is_stopped && fret >= 0 && fret <= HIGHEST_FRET && fret == floor(fret)
               ? (int)fret
               : -1;
}

/** Puts a note on the nearest string to its own that is not `taken` and can play it, if any. */
static void refret(const string_tuning *tuning, const smuck_note *note, string_technique *technique,
                   bool *taken)
{
    const int own = technique->string;
    technique->string = 0;
    technique->fretted = false;
    for (int i = 0; i <= 2 * tuning->strings && !technique->fretted; i++) {
        const int string = own + (i % 2 ? (i + 1) / 2 : -i / 2);
        const bool is_free = string >= 0 && string <= UINT8_MAX && !taken[string];
        const int fret = is_free ? fret_on(tuning, note, string) : -1;
        if (fret >= 0) {
            technique->string = (uint8_t)string;
            technique->fret = (uint8_t)fret;
            technique->fretted = true;
            taken[string] = string > 0;
        }
    }
}

bool choose_frets(part_writer *out, const printed_head *heads, size_t count)
{
    if (!engraving_grew(out->part->page, ARRAY_RESERVE(out->techniques, count))) {
        return false;
    }
    bool taken[UINT8_MAX + 1] = {0};
    int lowest_stale = -1;
    for (size_t i = 0; i < count; i++) {
        const placed_note *placed = heads[i].source;
        const string_technique given = out->techniques.items[i] = note_technique(placed->note);
        if (given.fretted && is_stale(tuning_of(out, placed->staff), placed->note)) {
            lowest_stale = MAX(lowest_stale, given.string);
        } else {
            taken[given.string] = given.string > 0;
        }
    }
    /* From the top, so that a note that has to move down a string moves on those below it. */
    for (int string = 0; string <= lowest_stale; string++) {
        for (size_t i = 0; i < count; i++) {
            const smuck_note *note = heads[i].source->note;
            const string_tuning *tuning = tuning_of(out, heads[i].source->staff);
            if (note_technique(note).string == string && is_stale(tuning, note)) {
                refret(tuning, note, &out->techniques.items[i], taken);
                if (!out->techniques.items[i].fretted) {
                    sink_lose(out->xml->sink, "the frets of notes that no string can play");
                }
            }
        }
    }
    return true;
}
