#include "writer.h"

#include <score/notation_names.h>

static void write_numbered(xml_printer *xml, const char *name, const char *type, unsigned bits)
{
    for (; bits; bits &= bits - 1) {
        xml_open(xml, name);
        xml_attribute(xml, "type", type);
        xml_attribute_integer(xml, "number", __builtin_ctz(bits) + 1);
        xml_close(xml);
    }
}

static void write_accidental_mark(xml_printer *xml, const char *placement, int distance,
                                  int alteration)
{
    if (distance && abs(alteration) <= 2) {
        xml_text_with(xml, "accidental-mark", "placement", placement, accidental_name(alteration));
    }
}

/** A wavy line may end on the note that it starts on. Any other that ends there began earlier. */
static void write_line_ends(part_writer *out, const note_notation *notation,
                            const printed_head *head, note_line kind)
{
    static const char *const elements[] = {"slur", "wavy-line", "glissando", "slide"};
    const line_numbers *numbers = &out->lines[head->source - out->part->notes.items];
    for (int i = 0; i < 2; i++) {
        const bool starts = i == (kind != LINE_WAVY);
        if (note_line_bits(notation, kind, starts)) {
            write_numbered(out->xml, elements[kind], starts ? "start" : "stop",
                           numbers->bits[kind][starts]);
        }
    }
}

static uint32_t signs_in(const char *group, uint32_t signs)
{
    uint32_t found = 0;
    for (const sign_name *row = sign_names; signs && row->sign; row++) {
        found |= signs & row->sign && g_strcmp0(row->group, group) == 0 ? row->sign : 0;
    }
    return found;
}

/** Those that are empty elements. */
static void write_plain_signs(xml_printer *xml, uint32_t signs)
{
    for (const sign_name *row = sign_names; row->sign; row++) {
        if (signs & row->sign && !row->type && row->sign != SIGN_HARMONIC) {
            xml_leaf(xml, row->element, NULL);
        }
    }
}

static void write_signs(part_writer *out, const note_notation *notation, const printed_head *head)
{
    xml_printer *xml = out->xml;
    const uint32_t articulations = signs_in("articulations", notation->signs);
    const uint32_t ornaments = signs_in("ornaments", notation->signs);
    if (articulations) {
        xml_open(xml, "articulations");
        write_plain_signs(xml, articulations);
        xml_close(xml);
    }
    if (ornaments) {
        xml_open(xml, "ornaments");
        write_plain_signs(xml, ornaments);
        write_line_ends(out, notation, head, LINE_WAVY);
        write_accidental_mark(xml, "above", notation->ornament_above, head->alteration_above);
        write_accidental_mark(xml, "below", notation->ornament_below, head->alteration_below);
        xml_close(xml);
    }
    write_line_ends(out, notation, head, LINE_GLISSANDO);
    write_line_ends(out, notation, head, LINE_SLIDE);
}

static void write_fingering(xml_printer *xml, const char *fingering)
{
    g_auto(GStrv) fingers = g_strsplit(fingering, " ", 0);
    for (char **each = fingers; *each; each++) {
        const char *finger = *each;
        const char *role = finger[0] == '~'   ? "substitution"
                           : finger[0] == '/' ? "alternate"
                                              : NULL;
        if (finger[strspn(finger, "pimacPIMAC")]) {
            xml_text_with(xml, "fingering", role, role ? "yes" : NULL, finger + (role != NULL));
        } else {
            xml_stated_leaf(xml, "pluck", finger);
        }
    }
}

static void write_harmonic(xml_printer *xml, const string_technique *technique)
{
    xml_open(xml, "harmonic");
    if (technique->artificial || technique->harmonic) {
        xml_leaf(xml, technique->artificial ? "artificial" : "natural", NULL);
    }
    if (technique->harmonic) {
        xml_leaf(xml, harmonic_role_names[technique->harmonic], NULL);
    }
    xml_close(xml);
}

/** `way` is "pre-bend", "release" or null. */
static void write_bend(xml_printer *xml, double semitones, const char *way)
{
    xml_open(xml, "bend");
    xml_leaf_number(xml, "bend-alter", way ? -semitones : semitones);
    if (way) {
        xml_leaf(xml, way, NULL);
    }
    xml_close(xml);
}

/** Tablature needs a string and a fret on each tied piece. The rest is on the first. */
static bool has_technical(const printed_head *head, const string_technique *technique)
{
    const note_extras *extras = head->source->note->extras;
    return technique->string || technique->fretted ||
           (head->is_first && extras && (extras->fingering || technique->bend != 0));
}

static void write_technical(xml_printer *xml, uint32_t signs, const printed_head *head,
                            const string_technique *technique)
{
    const smuck_note *note = head->source->note;
    const double bend = head->is_first ? technique->bend : 0;
    xml_open(xml, "technical");
    write_plain_signs(xml, signs);
    if (signs & SIGN_HARMONIC) {
        write_harmonic(xml, technique);
    }
    if (head->is_first && note->extras && note->extras->fingering) {
        write_fingering(xml, note->extras->fingering);
    }
    if (technique->string) {
        xml_leaf_integer(xml, "string", technique->string);
    }
    if (technique->fretted) {
        xml_leaf_integer(xml, "fret", technique->fret);
    }
    /* A string that is let go after a tie was bent by the note before. */
    if (bend != 0 && !(technique->prebent && technique->released && note->notation.tie_stop)) {
        write_bend(xml, bend, technique->prebent ? "pre-bend" : NULL);
    }
    if (bend != 0 && technique->released) {
        write_bend(xml, bend, "release");
    }
    xml_close(xml);
}

static void write_tremolo(xml_printer *xml, const note_notation *notation)
{
    xml_open(xml, "ornaments");
    xml_text_with(xml, "tremolo", "type", tremolo_names[notation->tremolo],
                  decimal_exact(notation->tremolo_beams).text);
    xml_close(xml);
}

void write_notations(part_writer *out, const note_notation *notation, const printed_head *head,
                     const string_technique *technique)
{
    xml_printer *xml = out->xml;
    const bool is_technical = head && has_technical(head, technique);
    if (!(is_technical | notation->signs | notation->slur_starts | notation->slur_stops |
          notation->tuplet_starts | notation->tuplet_stops | notation->tremolo |
          notation->arpeggio | notation->fermata | notation->tie_start | notation->tie_stop)) {
        return;
    }
    xml_open(xml, "notations");
    if (notation->tie_stop) {
        xml_leaf_with(xml, "tied", "type", "stop");
    }
    if (notation->tie_start) {
        xml_leaf_with(xml, "tied", "type", "start");
    }
    if (head) {
        write_line_ends(out, notation, head, LINE_SLUR);
    }
    write_numbered(xml, "tuplet", "start", notation->tuplet_starts);
    write_numbered(xml, "tuplet", "stop", notation->tuplet_stops);
    if (notation->signs && head) {
        write_signs(out, notation, head);
    }
    const uint32_t technical_signs = signs_in("technical", notation->signs);
    if (head && (is_technical || technical_signs)) {
        write_technical(xml, technical_signs, head, technique);
    }
    if (notation->tremolo) {
        write_tremolo(xml, notation);
    }
    if (notation->fermata) {
        xml_leaf(xml, "fermata",
                 notation->fermata == FERMATA_NORMAL ? NULL : fermata_names[notation->fermata]);
    }
    if (notation->arpeggio) {
        xml_leaf_with(xml, "arpeggiate", "direction",
                      notation->arpeggio == ARPEGGIO_DOWN ? "down" : NULL);
    }
    xml_close(xml);
}
