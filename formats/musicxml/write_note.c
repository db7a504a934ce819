#include "sounds.h"
#include "writer.h"

#include <score/interval.h>
#include <score/notation_names.h>

#include <math.h>

/** The signs that belong to the end of a note, and so to the last of its tied pieces. */
enum {
    CLOSING_SIGNS = SIGN_STACCATO | SIGN_STACCATISSIMO | SIGN_SPICCATO | SIGN_BREATH |
                    SIGN_CAESURA | SIGN_WAVY_STOP | SIGN_GLISSANDO_START | SIGN_SLIDE_START,
};

const char *accidental_name(double alteration)
{
    const double index = 2 * alteration + NATURAL_ACCIDENTAL;
    const char *name =
        fabs(alteration) <= 3 && index == floor(index) ? accidental_names[(int)index] : "";
    return name[0] ? name : NULL;
}

/** The note's own flags count with a tremolo's beams, so another value needs another number. */
static void keep_tremolo_speed(note_notation *notation, int type)
{
    const int beams =
        notation->tremolo_beams + MAX(notation->type, TYPE_QUARTER) - MAX(type, TYPE_QUARTER);
    notation->tremolo_beams = (uint8_t)CLAMP(beams, 0, MAX_TREMOLO_BEAMS);
    notation->tremolo = beams > 0 ? TREMOLO_SINGLE : TREMOLO_NONE;
}

/** The share of its note's notation that one head has. */
static note_notation notation_of(const printed_head *head, const printed_chord *chord)
{
    const smuck_note *note = head->source->note;
    note_notation notation = note->notation;
    notation.tie_stop = !note->rest && (notation.tie_stop || !head->is_first);
    notation.tie_start = !note->rest && (notation.tie_start || !head->is_last);
    /* Where one slur ends and the next begins, both do so at once. */
    if (notation.slur_starts ? !head->is_first : !head->is_last) {
        notation.slur_stops = 0;
    }
    if (!head->is_first) {
        notation.signs &= CLOSING_SIGNS | SIGN_HARMONIC;
        notation.slur_starts = 0;
        notation.arpeggio = ARPEGGIO_NONE;
    }
    if (!head->is_last) {
        notation.signs &= ~(uint32_t)CLOSING_SIGNS;
        notation.fermata = FERMATA_NONE;
    }
    if (notation.tremolo == TREMOLO_SINGLE && notation.tremolo_beams > 0 && chord->length > 0) {
        keep_tremolo_speed(&notation, chord->type);
    }
    return notation;
}

static void write_grace(part_writer *out, const printed_chord *chord, const note_notation *notation)
{
    /* At the end of a bar, it is plain that a grace note follows its note. */
    const bool is_after = notation->grace == GRACE_AFTER;
    xml_open(out->xml, "grace");
    if (notation->grace_percent || (is_after && chord->start < out->bar->common->end)) {
        xml_attribute_integer(out->xml, is_after ? "steal-time-previous" : "steal-time-following",
                              notation->grace_percent);
    }
    if (notation->grace == GRACE_CRUSHED || notation->grace == GRACE_NONE) {
        xml_attribute(out->xml, "slash", "yes");
    }
    xml_close(out->xml);
}

void write_step(xml_printer *xml, const char *name, int letter)
{
    xml_leaf(xml, name, (const char[]){"CDEFGAB"[letter], '\0'});
}

static void write_pitch(xml_printer *xml, smuck_spelling printed)
{
    xml_open(xml, "pitch");
    write_step(xml, "step", (int)printed.letter);
    if (printed.alteration != 0) {
        xml_leaf_number(xml, "alter", printed.alteration);
    }
    xml_leaf_integer(xml, "octave", printed.octave);
    xml_close(xml);
}

static void write_unpitched(xml_printer *xml, int drum, note_notation *notation)
{
    if (!notation->unpitched) {
        notation->staff_step = (int8_t)drum_for_key(drum).staff_step;
        notation->head = (uint8_t)drum_for_key(drum).head;
    }
    xml_open(xml, "unpitched");
    write_step(xml, "display-step", wrap(notation->staff_step, 7));
    xml_leaf_integer(xml, "display-octave", 4 + wraps(notation->staff_step, 7));
    xml_close(xml);
}

static void write_value(xml_printer *xml, const printed_chord *chord, bool is_small,
                        const char *accidental)
{
    if (chord->type && !chord->fills_bar) {
        xml_text_with(xml, "type", "size", is_small ? "cue" : NULL, note_type_names[chord->type]);
        for (int i = 0; i < chord->dots; i++) {
            xml_leaf(xml, "dot", NULL);
        }
    }
    if (accidental) {
        xml_leaf(xml, "accidental", accidental);
    }
    if (chord->tuplet_actual && !chord->fills_bar) {
        xml_open(xml, "time-modification");
        xml_leaf_integer(xml, "actual-notes", chord->tuplet_actual);
        xml_leaf_integer(xml, "normal-notes", chord->tuplet_normal);
        xml_close(xml);
    }
}

static void write_beams(xml_printer *xml, const printed_chord *chord)
{
    static const char *const names[] = {"",    "begin",        "continue",
                                        "end", "forward hook", "backward hook"};
    for (int i = 0; i < MAX_BEAMS && chord->beams[i]; i++) {
        xml_open(xml, "beam");
        xml_attribute_integer(xml, "number", i + 1);
        xml_content(xml, names[chord->beams[i]]);
        xml_close(xml);
    }
}

static void write_lyric(xml_printer *xml, const lyric *syllable)
{
    static const char *const places[2][2] = {{"single", "begin"}, {"end", "middle"}};
    xml_open(xml, "lyric");
    xml_attribute_integer(xml, "number", syllable->verse);
    xml_leaf(xml, "syllabic", places[syllable->continued][syllable->hyphenated]);
    xml_leaf(xml, "text", syllable->text);
    if (syllable->extended) {
        xml_leaf(xml, "extend", NULL);
    }
    xml_close(xml);
}

static void write_lyrics(xml_printer *xml, const note_extras *extras)
{
    ARRAY_EACH (syllable, extras->lyrics) {
        write_lyric(xml, syllable);
    }
    if (extras->lyrics.count == 0 && extras->text) {
        write_lyric(xml, &(lyric){.verse = 1, .text = extras->text});
    }
}

/** An id comes again on a further tied piece, or on a repetition in a performed score. */
static void write_id(part_writer *out, uint64_t id)
{
    const size_t uses = GPOINTER_TO_SIZE(g_hash_table_lookup(out->id_uses, GSIZE_TO_POINTER(id)));
    g_hash_table_insert(out->id_uses, GSIZE_TO_POINTER(id), GSIZE_TO_POINTER(uses + 1));
    xml_note_id(out->xml, (int64_t)id, (int64_t)uses);
}

static void open_note(part_writer *out, const printed_head *head, bool is_hidden)
{
    xml_open(out->xml, "note");
    if (head) {
        write_id(out, head->source->note->id);
    }
    xml_attribute(out->xml, "print-object", is_hidden ? "no" : NULL);
    if (head && head->source->velocity >= 0 && !head->source->note->rest) {
        if (out->velocity != head->source->velocity) {
            out->velocity = head->source->velocity;
            out->velocity_text = decimal_rounded(out->velocity / MUSICXML_FORTE * 100, 7);
        }
        xml_attribute(out->xml, "dynamics", out->velocity_text.text);
    }
}

static void write_time(xml_printer *xml, const printed_chord *chord, const note_notation *notation)
{
    if (chord->length > 0) {
        xml_leaf_integer(xml, "duration", chord->length);
    }
    if (notation->tie_stop && !notation->cue) {
        xml_leaf_with(xml, "tie", "type", "stop");
    }
    if (notation->tie_start && !notation->cue) {
        xml_leaf_with(xml, "tie", "type", "start");
    }
}

/** `head` is the chord's head `index`, or null for a rest that fills a gap. */
static void write_note(part_writer *out, const printed_voice *line, const printed_chord *chord,
                       const printed_head *head, size_t index)
{
    const bool leads = index == 0;
    xml_printer *xml = out->xml;
    note_notation notation =
        head ? notation_of(head, chord) : (note_notation){.hidden = chord->is_hidden};
    notation.tuplet_starts = leads ? chord->tuplet_starts : 0;
    notation.tuplet_stops = leads ? chord->tuplet_stops : 0;
    const int staff = head ? head->source->staff : line->staff;
    const int drum = head ? drum_of(out->part->settings, head->source->note) : -1;
    open_note(out, head, notation.hidden);
    if (chord->length == 0) {
        write_grace(out, chord, &notation);
    }
    if (notation.cue) {
        xml_leaf(xml, "cue", NULL);
    }
    if (!leads) {
        xml_leaf(xml, "chord", NULL);
    }
    if (!head || chord->is_rest) {
        xml_leaf_with(xml, "rest", "measure", chord->fills_bar ? "yes" : NULL);
    } else if (drum >= 0) {
        write_unpitched(xml, drum, &notation);
    } else {
        write_pitch(xml, head->printed);
    }
    write_time(xml, chord, &notation);
    if (drum >= 0) {
        xml_leaf_with(xml, "instrument", "id", instrument_id(out->index, drum).text);
    }
    xml_leaf_integer(xml, "voice", line->number + 1);
    const bool has_accidental = head && head->has_accidental && drum < 0;
    write_value(xml, chord, notation.small,
                has_accidental ? accidental_name(head->printed.alteration) : NULL);
    if (line->stem && staff == line->staff && !chord->is_rest && chord->type > TYPE_WHOLE) {
        xml_leaf(xml, "stem", line->stem == STEM_UP ? "up" : "down");
    }
    if (notation.head || notation.ghost) {
        xml_text_with(xml, "notehead", "parentheses", notation.ghost ? "yes" : NULL,
                      notehead_names[notation.head]);
    }
    write_staff(out, staff);
    if (leads) {
        write_beams(xml, chord);
    }
    write_notations(out, &notation, head,
                    head ? &out->techniques.items[index] : &(string_technique){0});
    if (head && head->is_first && head->source->note->extras) {
        write_lyrics(xml, head->source->note->extras);
    }
    xml_close(xml);
}

void write_chord(part_writer *out, const printed_voice *line, const printed_chord *chord)
{
    if (chord->head_count == 0) {
        write_note(out, line, chord, NULL, 0);
        return;
    }
    const printed_head *heads = &out->bar->heads.items[chord->first_head];
    if (choose_frets(out, heads, chord->head_count)) {
        for (size_t i = 0; i < chord->head_count; i++) {
            write_note(out, line, chord, &heads[i], i);
        }
    }
}
