#include "reader.h"

#include <score/notation_names.h>
#include <score/phrase.h>

#include <glib.h>

#include <math.h>

/** Where a direction's marks go. */
typedef struct {
    score_mark place;   /**< Where it takes effect. */
    smuck_beat printed; /**< Where it is printed, which is where a line starts or ends. */
    const xml_element *sound;
} direction;

static bool is_dynamic(const char *text)
{
    return text[0] && !text[strspn(text, "pmfsrzn")];
}

bool read_dynamics(reader *in, const xml_element *element, score_mark place)
{
    char name[16] = "";
    XML_EACH (child, element) {
        const char *text = xml_is(child, "other-dynamics") ? child->text : child->name;
        if (is_dynamic(text)) {
            g_strlcat(name, text, sizeof name);
        } else if (child->text[0]) {
            reader_mark(in, MARK_WORDS, place, child->text);
        }
    }
    if (name[0]) {
        place.value = dynamic_level(name);
        reader_mark(in, MARK_DYNAMIC, place, name);
    }
    return name[0];
}

/** The start or the end of a line, with its number. */
static score_mark line_mark(reader *in, const xml_element *element, const direction *at)
{
    score_mark mark = at->place;
    mark.onset = at->printed;
    mark.number = reader_integer(in, xml_get(element, "number"), 1, LINE_NUMBERS, 1);
    return mark;
}

static void read_line(reader *in, const xml_element *element, const direction *at)
{
    static const struct {
        const char *element;
        const char *type;
        mark_kind kind;
        int value;
    } rows[] = {
        {"wedge", "crescendo", MARK_HAIRPIN, 1},
        {"wedge", "diminuendo", MARK_HAIRPIN, -1},
        {"wedge", "stop", MARK_HAIRPIN, 0},
        {"dashes", "start", MARK_DASHES, 1},
        {"dashes", "stop", MARK_DASHES, 0},
        /* The type says which way the notes were moved to be printed. */
        {"octave-shift", "down", MARK_OCTAVE_LINE, 1},
        {"octave-shift", "up", MARK_OCTAVE_LINE, -1},
        {"octave-shift", "stop", MARK_OCTAVE_LINE, 0},
    };
    bool is_known = xml_is(element, "rehearsal");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        is_known |= xml_is(element, rows[i].element);
        if (xml_is(element, rows[i].element) && xml_says(element, "type", rows[i].type)) {
            score_mark mark = line_mark(in, element, at);
            const int octaves = (reader_integer(in, xml_get(element, "size"), 1, 50, 8) + 2) / 7;
            mark.value = rows[i].value * MAX(octaves, 1);
            reader_mark(in, rows[i].kind, mark, NULL);
        }
    }
    if (!is_known) {
        reader_pass_over(in, element, UNREAD_DIRECTIONS);
    }
}

static void read_pedal(reader *in, const xml_element *element, const direction *at)
{
    score_mark mark = line_mark(in, element, at);
    const bool changes = xml_says(element, "type", "change");
    const bool starts =
        xml_says(element, "type", "start") || xml_says(element, "type", "sostenuto");
    bool *sostenuto = &in->part->sostenuto[mark.number];
    *sostenuto = starts ? xml_says(element, "type", "sostenuto") : *sostenuto;
    mark.number = *sostenuto ? SMUCK_CC_SOSTENUTO : SMUCK_CC_SUSTAIN;
    if (xml_get(at->sound, *sostenuto ? "sostenuto-pedal" : "damper-pedal")[0] && !changes) {
        return;
    }
    if (changes || xml_says(element, "type", "stop")) {
        reader_mark(in, MARK_PEDAL, mark, NULL);
    }
    if (changes || starts || xml_says(element, "type", "resume")) {
        mark.value = 1;
        reader_mark(in, MARK_PEDAL, mark, NULL);
    }
}

/** A <sound> says more exactly what its direction's sign is for, and then makes the mark itself. */
static void read_landmark(reader *in, const xml_element *element, const direction *at)
{
    const bool is_segno = xml_is(element, "segno");
    if (!xml_get(at->sound, element->name)[0] &&
        !xml_get(at->sound, is_segno ? "dalsegno" : "tocoda")[0]) {
        reader_mark(in, is_segno ? MARK_SEGNO : MARK_CODA, at->place, NULL);
    }
}

static bool is_glyph(const char *character)
{
    return g_unichar_type(g_utf8_get_char(character)) == G_UNICODE_PRIVATE_USE;
}

/** Whether `text` is the raised end of a word whose `last` letter is given: "1er", "Mouvt". */
static bool is_ending(char last, const char *text)
{
    const phrase piece = phrase_of(text);
    return g_ascii_isdigit(last) || last == 'I'
               ? phrase_match(piece.text, "er|re|ere|eme|o|mo|va|ve|st|nd|rd|th") ||
                     phrase_is(&piece, "e|a|ma")
               : g_ascii_islower(last) && phrase_is(&piece, "t|to|tto");
}

/**
 * A change of font starts a new <words>, and the spaces at their ends are not to be relied on. So
 * a space goes between two, except around stops, before an ending, and in a run of glyphs.
 */
static void join_words(GString *words, const char *text)
{
    const char *last = words->len > 0 ? g_utf8_prev_char(words->str + words->len) : "(";
    if (text[0] && *last != '(' && !strchr(".,:;)", text[0]) && !is_ending(*last, text) &&
        !(is_glyph(last) && is_glyph(text))) {
        g_string_append_c(words, ' ');
    }
    g_string_append(words, text);
}

static void join_symbol(reader *in, GString *words, const char *name)
{
    char glyph[8] = "";
    g_unichar_to_utf8(glyph_named(name, strlen(name)), glyph);
    if (is_glyph(glyph)) {
        join_words(words, glyph);
    } else {
        in->score->unread |= UNREAD_DIRECTIONS;
    }
}

/** Returns whether it held a dynamic. */
static bool read_type(reader *in, const xml_element *type, const direction *at, GString *words)
{
    bool has_dynamic = false;
    XML_EACH (child, type) {
        if (xml_is(child, "dynamics")) {
            has_dynamic |= read_dynamics(in, child, at->place);
        } else if (xml_is(child, "words")) {
            join_words(words, child->text);
        } else if (xml_is(child, "symbol")) {
            join_symbol(in, words, child->text);
        } else if (xml_is(child, "string-mute") && !xml_child(at->sound, "play")) {
            score_mark mute = at->place;
            mute.value = xml_says(child, "type", "on");
            reader_mark(in, MARK_MUTE, mute, NULL);
        } else if (xml_is(child, "pedal")) {
            read_pedal(in, child, at);
        } else if (xml_is(child, "metronome")) {
            read_metronome(in, child, at->place);
        } else if (xml_is(child, "segno") || xml_is(child, "coda")) {
            read_landmark(in, child, at);
        } else if (xml_is(child, "rehearsal") && child->text[0]) {
            reader_mark(in, MARK_REHEARSAL, at->place, child->text);
        } else {
            read_line(in, child, at);
        }
    }
    return has_dynamic;
}

static direction locate(reader *in, const xml_element *element)
{
    const int placement = notation_name_index(placement_names, xml_get(element, "placement"));
    direction at = {
        .place = {.onset = in->cursor.exact,
                  .staff = reader_staff(in, xml_text(element, "staff")),
                  .placement = placement > 0 ? (mark_placement)placement : PLACED_ANYWHERE},
        .printed = in->cursor.exact,
        .sound = xml_child(element, "sound"),
    };
    const xml_element *offset = xml_child(element, "offset");
    const smuck_beat shift = offset ? reader_beats(in, offset->text) : BEAT_INVALID;
    if (smuck_beat_is_valid(shift)) {
        at.printed = smuck_beat_add(at.printed, shift);
        /* An offset that is not said to sound may be a mere nudge, away from a stem. */
        const bool is_nudge = at.sound || fabs(smuck_beat_to_double(shift)) < 0.5;
        if (xml_says(offset, "sound", "yes") || !is_nudge) {
            at.place.onset = at.printed;
        }
    }
    return at;
}

void read_direction(reader *in, const xml_element *element)
{
    const direction at = locate(in, element);
    g_autoptr(GString) words = g_string_new("");
    bool has_dynamic = false;
    XML_EACH (child, element) {
        if (xml_is(child, "direction-type")) {
            has_dynamic |= read_type(in, child, &at, words);
        }
    }
    if (words->len > 0) {
        reader_mark(in, MARK_WORDS, at.place, words->str);
        read_tempo_words(in, words->str, at.place.onset);
    }
    if (at.sound) {
        read_sound(in, at.sound, at.place, has_dynamic);
    }
}
