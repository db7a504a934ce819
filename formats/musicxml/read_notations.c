#include "reader.h"

#include <score/notation_names.h>

#include <glib.h>

#include <math.h>

static void read_sign(reader *in, const xml_element *element, note_notation *notation)
{
    bool is_known = false;
    for (const sign_name *row = sign_names; row->sign; row++) {
        is_known |= xml_is(element, row->element);
        if (xml_is(element, row->element) && (!row->type || xml_says(element, "type", row->type))) {
            notation->signs |= row->sign;
            return;
        }
    }
    if (!is_known) {
        reader_pass_over(in, element, UNREAD_SIGNS);
    }
}

static void read_tremolo(reader *in, const xml_element *element, note_notation *notation)
{
    const int kind = notation_name_index(tremolo_names, xml_get(element, "type"));
    notation->tremolo = kind > 0 ? (uint8_t)kind : TREMOLO_SINGLE;
    notation->tremolo_beams = (uint8_t)reader_integer(in, element->text, 0, 8, 3);
}

/** The semitones from a note to its neighbour, above or below, with the printed `alteration`. */
static uint8_t neighbour_distance(const reader *in, const smuck_note *note, int direction,
                                  int alteration)
{
    const interval by = in->part->transpositions[note->staff];
    const int steps = 7 * (note->octave + 30) + note->letter - by.steps + direction;
    const smuck_spelling printed = {(smuck_letter)(steps % 7), alteration, steps / 7 - 30};
    const long distance =
        lround(smuck_spelling_pitch(printed) + by.semitones - note->pitch) * direction;
    return distance > 0 && distance <= 4 ? (uint8_t)distance : 0;
}

static void read_accidental_mark(const reader *in, const xml_element *element, smuck_note *note)
{
    static const char *const names[] = {"flat-flat",    "flat",        "natural", "sharp",
                                        "double-sharp", "sharp-sharp", NULL};
    enum { ONLY_ABOVE = SIGN_TRILL | SIGN_INVERTED_MORDENT | SIGN_SHAKE };
    note_notation *notation = &note->notation;
    const int index = notation_name_index(names, element->text);
    if (index < 0 || !note->spelled) {
        return;
    }
    const int alteration = index > 4 ? 2 : index - 2;
    /* Only on a turn does the accidental's side say which note it is for. */
    const bool below = notation->signs & SIGN_MORDENT ||
                       (!(notation->signs & ONLY_ABOVE) &&
                        (xml_says(element, "placement", "below") || notation->ornament_above));
    if (below) {
        notation->ornament_below = neighbour_distance(in, note, -1, alteration);
    } else {
        notation->ornament_above = neighbour_distance(in, note, 1, alteration);
    }
}

static void read_ornaments(reader *in, const xml_element *element, smuck_note *note)
{
    XML_EACH (child, element) {
        if (xml_says(child, "start-note", "upper") || xml_says(child, "start-note", "below") ||
            xml_says(child, "long", "yes") || xml_get(child, "approach")[0]) {
            reader_warn_unplayed(in, "the special start or length of an ornament");
        }
        if (xml_is(child, "tremolo")) {
            read_tremolo(in, child, &note->notation);
        } else if (xml_is(child, "accidental-mark")) {
            read_accidental_mark(in, child, note);
        } else if (xml_is(child, "vertical-turn")) {
            note->notation.signs |= SIGN_TURN;
        } else if (xml_is(child, "inverted-vertical-turn")) {
            note->notation.signs |= SIGN_INVERTED_TURN;
        } else {
            read_sign(in, child, &note->notation);
        }
    }
}

static void read_fingering(reader *in, const xml_element *element, smuck_note *note)
{
    enum { LONG_ENOUGH = 256 };
    const char *old = note->extras && note->extras->fingering ? note->extras->fingering : "";
    if (!element->text[0] || strlen(old) > LONG_ENOUGH) {
        return;
    }
    const char *prefix = xml_says(element, "substitution", "yes") ? "~"
                         : xml_says(element, "alternate", "yes")  ? "/"
                                                                  : "";
    g_autofree char *joined = g_strconcat(old, old[0] ? " " : "", prefix, element->text, NULL);
    reader_check(in, note_need_extras(note) ? text_assign(&note->extras->fingering, joined)
                                            : SMUCK_ERROR_MEMORY);
}

/**
 * Each <bend> goes on from the one before. Programs differ over the sign of a pre-bend and of a
 * release, but a string can only be bent up.
 */
static void read_bend(reader *in, const xml_element *element, string_technique *technique)
{
    const double by = reader_number(in, xml_text(element, "bend-alter"), -MAX_BEND, MAX_BEND, 0);
    if (xml_child(element, "pre-bend")) {
        technique->prebent = true;
        technique->bend = fabs(by);
    } else if (xml_child(element, "release") && technique->bend == 0) {
        technique->prebent = technique->released = by != 0;
        technique->bend = fabs(by);
    } else if (xml_child(element, "release") || by * technique->bend < 0) {
        technique->released = true;
    } else if (by != 0) {
        technique->bend =
            technique->released ? by : CLAMP(technique->bend + by, -MAX_BEND, MAX_BEND);
        technique->released = false;
    }
}

static void read_harmonic(const xml_element *element, string_technique *technique)
{
    XML_EACH (child, element) {
        const int role = notation_name_index(harmonic_role_names, child->name);
        technique->harmonic = role > 0 ? (uint8_t)role : technique->harmonic;
        technique->artificial |= xml_is(child, "artificial");
    }
}

static void read_technical(reader *in, const xml_element *element, smuck_note *note)
{
    string_technique technique = note_technique(note);
    XML_EACH (child, element) {
        const char *harmon_closed = xml_text(child, "harmon-closed");
        if (xml_is(child, "fingering") || xml_is(child, "pluck")) {
            read_fingering(in, child, note);
        } else if (xml_is(child, "string")) {
            technique.string = (uint8_t)reader_integer(in, child->text, 0, UINT8_MAX, 0);
        } else if (xml_is(child, "fret")) {
            /* MuseScore writes -1 for a note that no string can play. */
            const int fret = reader_integer(in, child->text, -1, UINT8_MAX, -1);
            technique.fretted = fret >= 0;
            technique.fret = (uint8_t)MAX(fret, 0);
            technique.open_pitch = fret >= 0 ? note->pitch - fret : 0;
        } else if (xml_is(child, "bend")) {
            read_bend(in, child, &technique);
        } else if (xml_is(child, "harmonic")) {
            note->notation.signs |= SIGN_HARMONIC;
            read_harmonic(child, &technique);
        } else if (xml_is(child, "open") || strcmp(harmon_closed, "no") == 0) {
            note->notation.signs |= SIGN_OPEN;
        } else if (strcmp(harmon_closed, "yes") == 0) {
            note->notation.signs |= SIGN_STOPPED;
        } else {
            read_sign(in, child, &note->notation);
        }
    }
    reader_check(in, note_set_technique(note, technique));
}

static fermata_kind fermata_of(const char *shape)
{
    return strstr(shape, "angled") || strcmp(shape, "half-curve") == 0   ? FERMATA_SHORT
           : strstr(shape, "square") || strcmp(shape, "double-dot") == 0 ? FERMATA_LONG
                                                                         : FERMATA_NORMAL;
}

/** The bit for the element's number if it has this type, else 0. */
static unsigned line_bit(reader *in, const xml_element *element, const char *type)
{
    return xml_says(element, "type", type)
               ? 1U << (reader_integer(in, xml_get(element, "number"), 1, LINE_NUMBERS, 1) - 1)
               : 0;
}

void read_notations(reader *in, const xml_element *element, smuck_note *note)
{
    note_notation *notation = &note->notation;
    XML_EACH (child, element) {
        if (xml_is(child, "slur")) {
            notation->slur_starts |= (uint16_t)line_bit(in, child, "start");
            notation->slur_stops |= (uint16_t)line_bit(in, child, "stop");
        } else if (xml_is(child, "tied")) {
            notation->tie_start |= xml_says(child, "type", "start");
            notation->tie_stop |= xml_says(child, "type", "stop");
            if (xml_says(child, "type", "let-ring")) {
                reader_warn_unplayed(in, "a tie that lets a note ring");
            }
        } else if (xml_is(child, "tuplet")) {
            notation->tuplet_starts |= (uint8_t)line_bit(in, child, "start");
            notation->tuplet_stops |= (uint8_t)line_bit(in, child, "stop");
        } else if (xml_is(child, "technical")) {
            read_technical(in, child, note);
        } else if (xml_is(child, "articulations")) {
            XML_EACH (sign, child) {
                read_sign(in, sign, notation);
            }
        } else if (xml_is(child, "ornaments")) {
            read_ornaments(in, child, note);
        } else if (xml_is(child, "fermata")) {
            notation->fermata = (uint8_t)fermata_of(child->text);
        } else if (xml_is(child, "arpeggiate")) {
            notation->arpeggio = xml_says(child, "direction", "down") ? ARPEGGIO_DOWN : ARPEGGIO_UP;
        } else if (xml_is(child, "dynamics")) {
            read_dynamics(in, child, (score_mark){.onset = note->onset, .staff = note->staff});
        } else {
            read_sign(in, child, notation);
        }
    }
}
