/* A mark may have a sign that is printed, a <sound> that says what it does, or both. */
#include "writer.h"

#include <score/notation_names.h>

#include <math.h>

void write_staff(part_writer *out, int staff)
{
    if (staff >= 0 && out->part->staves > 1) {
        xml_leaf_integer(out->xml, "staff", staff + 1);
    }
}

/* Signs */

static void write_dynamic(xml_printer *xml, const char *name)
{
    static const char *const elements[] = {
        "p",    "pp",    "ppp",    "pppp", "ppppp", "pppppp", "f",   "ff",   "fff",
        "ffff", "fffff", "ffffff", "mp",   "mf",    "sf",     "sfp", "sfpp", "fp",
        "rf",   "rfz",   "sfz",    "sffz", "fz",    "n",      "pf",  "sfzp", NULL,
    };
    const int index = notation_name_index(elements, name);
    xml_open(xml, "dynamics");
    xml_leaf(xml, index < 0 ? "other-dynamics" : elements[index], index < 0 ? name : NULL);
    xml_close(xml);
}

static void open_line(xml_printer *xml, const char *name, const char *type, int number)
{
    xml_open(xml, name);
    xml_attribute(xml, "type", type);
    xml_attribute_integer(xml, "number", number);
}

/** The word for a line's `value`: above 0, below 0, or at its end. */
static const char *line_type(double value, const char *above, const char *below)
{
    return value > 0 ? above : value < 0 ? below : "stop";
}

static void write_line(part_writer *out, const placed_mark *mark)
{
    xml_printer *xml = out->xml;
    const double value = mark->value;
    if (mark->kind == MARK_HAIRPIN) {
        open_line(xml, "wedge", line_type(value, "crescendo", "diminuendo"), mark->number);
    } else if (mark->kind == MARK_DASHES) {
        open_line(xml, "dashes", line_type(value, "start", "start"), mark->number);
    } else if (mark->kind == MARK_OCTAVE_LINE) {
        open_line(xml, "octave-shift", line_type(value, "down", "up"), mark->number);
        long *size = &out->octave_sizes[mark->number - 1];
        *size = value != 0 ? 7 * lround(fabs(value)) + 1 : *size;
        xml_attribute_integer(xml, "size", *size ? *size : 8);
    } else {
        const bool is_middle = mark->number == SMUCK_CC_SOSTENUTO;
        const char *start = is_middle ? "sostenuto" : "start";
        open_line(xml, "pedal", line_type(value, start, "stop"), is_middle ? 2 : 1);
        xml_attribute(xml, "line", "yes");
    }
    xml_close(xml);
}

note_notation note_of_beats(double beats)
{
    for (int type = TYPE_MAXIMA; type <= TYPE_1024TH; type++) {
        for (uint8_t dots = 0; dots <= 3; dots++) {
            const note_notation note = {.type = (uint8_t)type, .dots = dots};
            if (smuck_beat_to_double(printed_length(&note)) == beats) {
                return note;
            }
        }
    }
    return (note_notation){.type = TYPE_QUARTER};
}

static void write_metronome(xml_printer *xml, const placed_mark *mark)
{
    const note_notation unit = note_of_beats(mark->value);
    const double count = mark->bpm / smuck_beat_to_double(printed_length(&unit));
    xml_open(xml, "metronome");
    xml_leaf(xml, "beat-unit", note_type_names[unit.type]);
    for (int i = 0; i < unit.dots; i++) {
        xml_leaf(xml, "beat-unit-dot", NULL);
    }
    xml_leaf(xml, "per-minute", decimal_rounded(count, count < 20 ? 2 : 0).text);
    xml_close(xml);
}

static bool is_jump(const placed_mark *mark)
{
    return mark->kind >= MARK_DA_CAPO;
}

/** A jump is printed by words of its own, if the bar has any. */
static bool has_sign(const part_writer *out, const placed_mark *mark)
{
    switch (mark->kind) {
    case MARK_DYNAMIC:
        return mark->text;
    case MARK_METRONOME:
        return mark->value > 0;
    case MARK_PEDAL:
        return mark->number == SMUCK_CC_SUSTAIN || mark->number == SMUCK_CC_SOSTENUTO;
    case MARK_SWING:
    case MARK_PIZZICATO:
    case MARK_MUTE:
    case MARK_INSTRUMENT:
        return false;
    default:
        return !is_jump(mark) || !out->bar->has_words;
    }
}

static void write_sign(part_writer *out, const placed_mark *mark)
{
    xml_printer *xml = out->xml;
    static const char *const jump_words[] = {"D.C.", "D.S.", "To Coda", "Fine"};
    switch (mark->kind) {
    case MARK_WORDS:
    case MARK_REHEARSAL:
        xml_leaf(xml, mark_kind_names[mark->kind], mark->text);
        break;
    case MARK_SEGNO:
    case MARK_CODA:
        xml_leaf(xml, mark_kind_names[mark->kind], NULL);
        break;
    case MARK_DYNAMIC:
        write_dynamic(xml, mark->text);
        break;
    case MARK_METRONOME:
        write_metronome(xml, mark);
        break;
    default:
        if (is_jump(mark)) {
            xml_leaf(xml, "words", jump_words[mark->kind - MARK_DA_CAPO]);
        } else {
            write_line(out, mark);
        }
    }
}

/* Sounds */

static const char *pedal_attribute(int controller)
{
    return controller == SMUCK_CC_SUSTAIN     ? "damper-pedal"
           : controller == SMUCK_CC_SOSTENUTO ? "sostenuto-pedal"
           : controller == SMUCK_CC_SOFT      ? "soft-pedal"
                                              : NULL;
}

static bool has_sound(const part_writer *out, const placed_mark *mark)
{
    switch (mark->kind) {
    case MARK_DYNAMIC:
        return mark->value > 0 && (!mark->text || mark->value != dynamic_level(mark->text));
    case MARK_SEGNO:
    case MARK_CODA:
        return mark->text;
    case MARK_PEDAL:
        return pedal_attribute(mark->number);
    case MARK_INSTRUMENT:
        return mark->number >= 0 && mark->number <= 127 &&
               !out->part->settings[SMUCK_PART_PERCUSSION];
    case MARK_METRONOME:
    case MARK_SWING:
    case MARK_PIZZICATO:
    case MARK_MUTE:
        return true;
    default:
        return is_jump(mark);
    }
}

static void write_swing(xml_printer *xml, const placed_mark *mark)
{
    enum { FINEST = 1000 };
    xml_open(xml, "swing");
    if (mark->value >= 1.0 / FINEST && mark->value <= 1 - 1.0 / FINEST) {
        smuck_beat share = smuck_beat_from_double(mark->value);
        if (share.denominator > FINEST) {
            share = smuck_beats(lround(mark->value * FINEST), FINEST);
        }
        xml_leaf_integer(xml, "first", share.numerator);
        xml_leaf_integer(xml, "second", share.denominator - share.numerator);
        xml_leaf(xml, "swing-type", mark->number == TYPE_16TH ? "16th" : "eighth");
    } else {
        xml_leaf(xml, "straight", NULL);
    }
    xml_close(xml);
}

static void write_mute(xml_printer *xml, const placed_mark *mark)
{
    static const char *const kinds[] = {
        "straight", "cup",      "harmon-no-stem", "harmon-stem", "bucket", "plunger", "hat",
        "solotone", "practice", "stop-mute",      "stop-hand",   "echo",   "palm",    NULL,
    };
    const bool is_known = mark->text && notation_name_index(kinds, mark->text) >= 0;
    xml_open(xml, "play");
    xml_leaf(xml, "mute", mark->value <= 0 ? "off" : is_known ? mark->text : "on");
    xml_close(xml);
}

static void write_form_sound(xml_printer *xml, const placed_mark *mark)
{
    static const struct {
        const char *attribute;
        const char *usual;
        bool is_named;
    } rows[] = {
        {"segno", "segno", true},    {"coda", "coda", true},   {"dacapo", "yes", false},
        {"dalsegno", "segno", true}, {"tocoda", "coda", true}, {"fine", "yes", false},
    };
    const size_t row = mark->kind - MARK_SEGNO;
    xml_attribute(xml, rows[row].attribute,
                  rows[row].is_named && mark->text ? mark->text : rows[row].usual);
    if (is_jump(mark)) {
        xml_attribute(xml, "time-only", passes_text((pass_set)mark->number).text);
    }
}

static void write_sound(part_writer *out, const placed_mark *mark)
{
    xml_printer *xml = out->xml;
    const double value = mark->value;
    xml_open(xml, "sound");
    if (mark->kind == MARK_METRONOME) {
        xml_attribute(xml, "tempo", decimal_rounded(mark->bpm, 9).text);
    } else if (mark->kind == MARK_DYNAMIC) {
        xml_attribute(xml, "dynamics", decimal_rounded(value / MUSICXML_FORTE * 100, 6).text);
    } else if (mark->kind == MARK_PIZZICATO) {
        xml_attribute(xml, "pizzicato", value > 0 ? "yes" : "no");
    } else if (mark->kind == MARK_PEDAL) {
        xml_attribute(xml, pedal_attribute(mark->number),
                      value <= 0   ? "no"
                      : value >= 1 ? "yes"
                                   : decimal_rounded(value * 100, 6).text);
    } else if (mark->kind == MARK_SWING) {
        write_swing(xml, mark);
    } else if (mark->kind == MARK_MUTE) {
        write_mute(xml, mark);
    } else if (mark->kind == MARK_INSTRUMENT) {
        xml_open(xml, "midi-instrument");
        xml_attribute(xml, "id", instrument_id(out->index, -1).text);
        xml_leaf_integer(xml, "midi-program", mark->number + 1);
        xml_close(xml);
    } else {
        write_form_sound(xml, mark);
    }
    xml_close(xml);
}

/** One <direction>, on the staff of `place`. `sign`, `line` and `sound` may each be null. */
static void write_together(part_writer *out, const placed_mark *place, const placed_mark *sign,
                           const placed_mark *line, const placed_mark *sound)
{
    xml_open(out->xml, "direction");
    xml_attribute(out->xml, "placement", placement_names[place->placement]);
    xml_open(out->xml, "direction-type");
    if (sign) {
        write_sign(out, sign);
    } else {
        /* With no words at all, MuseScore would make some up. */
        xml_leaf(out->xml, "words", " ");
    }
    xml_close(out->xml);
    if (line) {
        xml_open(out->xml, "direction-type");
        write_line(out, line);
        xml_close(out->xml);
    }
    write_staff(out, place->staff);
    if (sound) {
        write_sound(out, sound);
    }
    xml_close(out->xml);
}

/** Notation programs take dashes, a jump or a tempo to belong to the words in their direction. */
static bool write_pair(part_writer *out, const placed_mark *first, const placed_mark *second)
{
    const bool share_staff = first->staff == second->staff;
    const placed_mark *words = first->kind == MARK_WORDS ? first : second;
    const placed_mark *other = first->kind == MARK_WORDS ? second : first;
    if (words->kind != MARK_WORDS) {
        return false;
    }
    if (other->kind == MARK_DASHES && other->value != 0 && share_staff) {
        write_together(out, words, words, other, NULL);
        return true;
    }
    const bool joins = other == second && has_sound(out, other) && !has_sign(out, other) &&
                       (share_staff || (other->kind == MARK_METRONOME && words->staff <= 0));
    if (joins) {
        write_together(out, words, words, NULL, other);
    }
    return joins;
}

size_t write_direction(part_writer *out, mark_run marks)
{
    const placed_mark *mark = &marks.items[0];
    if (marks.count > 1 && write_pair(out, mark, mark + 1)) {
        return 2;
    }
    const placed_mark *sound = has_sound(out, mark) ? mark : NULL;
    /* A <sound> alone has no staff, and MuseScore prints its tempo. */
    const bool needs_direction =
        (mark->staff >= 0 && out->part->staves > 1) || mark->kind == MARK_METRONOME;
    if (mark->kind == MARK_CHORD_SYMBOL) {
        write_harmony(out, mark);
    } else if (has_sign(out, mark)) {
        write_together(out, mark, mark, NULL, sound);
    } else if (sound && needs_direction) {
        write_together(out, mark, NULL, NULL, sound);
    } else if (sound) {
        write_sound(out, sound);
    }
    return 1;
}
