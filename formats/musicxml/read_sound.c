/* <sound>, and the printed ways of giving a tempo. */
#include "reader.h"

#include <score/metronome_text.h>
#include <score/notation_names.h>
#include <score/phrase.h>

#include <math.h>

static void add_tempo(reader *in, pending_tempo tempo)
{
    tempo.measure = in->part->measures.count - 1;
    tempo.order = in->tempi.count;
    tempo.onset = beat_max(tempo.onset, BEAT_ZERO);
    if (tempo.bpm > 0 && reader_count(in, &in->mark_total, LIMIT_MARKS, "marks and syllables")) {
        reader_check(in, ARRAY_PUSH(in->tempi, tempo) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
}

/** The beats in a <beat-unit>, with the dots after it. NaN for an unknown unit. */
static double unit_length(const xml_element *unit)
{
    const int type = notation_name_index(note_type_names, unit->text);
    note_notation printed = {.type = type > 0 ? (uint8_t)type : TYPE_NONE};
    for (const xml_element *dot = unit->next; dot && xml_is(dot, "beat-unit-dot");
         dot = dot->next) {
        printed.dots++;
    }
    return smuck_beat_to_double(printed_length(&printed));
}

/** Even notes that equal a triplet's are swung. */
static void read_equation(reader *in, const xml_element *element, score_mark place)
{
    const xml_element *even = xml_child(element, "metronome-note");
    const int type = notation_name_index(note_type_names, xml_text(even, "metronome-type"));
    if ((type == TYPE_EIGHTH || type == TYPE_16TH) && !xml_child(even, "metronome-tuplet") &&
        xml_child(xml_child(element, "metronome-relation")->next, "metronome-tuplet")) {
        place.value = 2.0 / 3;
        place.number = type;
        reader_mark(in, MARK_SWING, place, NULL);
    } else {
        reader_warn_unplayed(in, "an equation of note values");
    }
}

void read_metronome(reader *in, const xml_element *element, score_mark place)
{
    double units[2] = {0, 0};
    size_t count = 0;
    XML_EACH (child, element) {
        if (xml_is(child, "beat-unit") && count < COUNT_OF(units)) {
            units[count++] = unit_length(child);
        } else if (xml_is(child, "beat-unit-tied") && child->child && count > 0) {
            units[count - 1] += unit_length(child->child);
        }
    }
    if (xml_child(element, "metronome-relation")) {
        read_equation(in, element, place);
    }
    pending_tempo tempo = {.onset = place.onset, .is_printed = true, .is_ratio = count == 2};
    tempo.bpm = count == 2 ? units[1] / units[0]
                           : units[0] * metronome_count(xml_text(element, "per-minute"));
    add_tempo(in, tempo);
    if (tempo.bpm > 0 && !tempo.is_ratio) {
        place.value = units[0];
        reader_mark(in, MARK_METRONOME, place, NULL);
    } else if (!tempo.is_ratio && xml_text(element, "per-minute")[0]) {
        reader_warn_unplayed(in, "a metronome mark with no number");
    }
}

void read_tempo_words(reader *in, const char *text, smuck_beat onset)
{
    /* A mark that has lost its note is left to `perform`, which goes by the meter. */
    const metronome_mark mark = metronome_in(text, false);
    if (mark.count == 0 && strchr(text, '=')) {
        const phrase words = phrase_of(text);
        if (phrase_has(&words, "half|quarter|eighth") && !phrase_has(&words, "swing|shuffle")) {
            reader_warn_unplayed(in, "an equation of note values");
        }
    }
    add_tempo(in,
              (pending_tempo){.onset = onset, .bpm = mark.count * mark.unit, .is_printed = true});
}

static void read_form(reader *in, const xml_element *element, score_mark mark)
{
    static const struct {
        const char *attribute;
        mark_kind kind;
        bool is_named;
    } rows[] = {
        {"segno", MARK_SEGNO, true},     {"coda", MARK_CODA, true},
        {"dacapo", MARK_DA_CAPO, false}, {"dalsegno", MARK_DAL_SEGNO, true},
        {"tocoda", MARK_TO_CODA, true},  {"fine", MARK_FINE, false},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *value = xml_get(element, rows[i].attribute);
        if (value[0] && strcmp(value, "no") != 0) {
            const bool is_place = rows[i].kind == MARK_SEGNO || rows[i].kind == MARK_CODA;
            mark.number = is_place ? 0 : (int)reader_passes(xml_get(element, "time-only"));
            reader_mark(in, rows[i].kind, mark, rows[i].is_named ? value : NULL);
        }
    }
    if (xml_says(element, "forward-repeat", "yes")) {
        (mark.onset.numerator > 0 ? &in->part->next_opening : &in->measure->opening)->repeat = true;
    }
}

static void read_switches(reader *in, const xml_element *element, score_mark mark)
{
    static const struct {
        const char *attribute;
        mark_kind kind;
        int number;
    } rows[] = {
        {"pizzicato", MARK_PIZZICATO, 0},
        {"damper-pedal", MARK_PEDAL, SMUCK_CC_SUSTAIN},
        {"sostenuto-pedal", MARK_PEDAL, SMUCK_CC_SOSTENUTO},
        {"soft-pedal", MARK_PEDAL, SMUCK_CC_SOFT},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *value = xml_get(element, rows[i].attribute);
        if (value[0]) {
            mark.number = rows[i].number;
            mark.value = strcmp(value, "yes") == 0  ? 1
                         : strcmp(value, "no") == 0 ? 0
                                                    : reader_number(in, value, 0, 100, 0) / 100;
            reader_mark(in, rows[i].kind, mark, NULL);
        }
    }
}

static void read_swing(reader *in, const xml_element *element, score_mark mark)
{
    const double first = reader_number(in, xml_text(element, "first"), 1, 1000, 0);
    const double second = reader_number(in, xml_text(element, "second"), 1, 1000, 0);
    mark.value = first > 0 && second > 0 ? first / (first + second) : 0;
    mark.number = strcmp(xml_text(element, "swing-type"), "16th") == 0 ? TYPE_16TH : TYPE_EIGHTH;
    reader_mark(in, MARK_SWING, mark, NULL);
}

static void read_mute(reader *in, const char *kind, score_mark mark)
{
    mark.value = strcmp(kind, "off") != 0;
    if (kind[0]) {
        reader_mark(in, MARK_MUTE, mark, mark.value > 0 && strcmp(kind, "on") != 0 ? kind : NULL);
    }
}

void read_sound(reader *in, const xml_element *element, score_mark place, bool has_dynamic)
{
    const smuck_beat offset = reader_beats(in, xml_text(element, "offset"));
    if (smuck_beat_is_valid(offset)) {
        place.onset = smuck_beat_add(in->cursor.exact, offset);
    }
    add_tempo(in, (pending_tempo){.onset = place.onset,
                                  .bpm = reader_number(in, xml_get(element, "tempo"), 0, 1e8, 0)});
    const char *percent = has_dynamic ? "" : xml_get(element, "dynamics");
    score_mark dynamic = place;
    dynamic.value = reader_number(in, percent, 0, 1e6, -1) / 100 * MUSICXML_FORTE;
    if (dynamic.value >= 0) {
        dynamic.value = fmin(fmax(dynamic.value, 1.0 / 127), 1);
        reader_mark(in, MARK_DYNAMIC, dynamic, NULL);
    }
    if (xml_get(element, "pan")[0] || xml_child(xml_child(element, "midi-instrument"), "pan") ||
        xml_child(xml_child(element, "midi-instrument"), "volume")) {
        reader_warn_unplayed(in, "a change of pan or volume in <sound>");
    }
    if (xml_get(element, "time-only")[0] &&
        (xml_get(element, "tempo")[0] || percent[0] || xml_get(element, "pizzicato")[0])) {
        reader_warn_unplayed(in, "a <sound>'s time-only, so it holds on every pass");
    }
    read_form(in, element, place);
    read_switches(in, element, place);
    const listed_instrument *changed = NULL;
    XML_EACH (child, element) {
        if (xml_is(child, "swing")) {
            read_swing(in, child, place);
        } else if (xml_is(child, "play")) {
            read_mute(in, xml_text(child, "mute"), place);
            if (xml_child(child, "semi-pitched") || xml_child(child, "other-play")) {
                reader_warn_unplayed(in, "a technique in <play>");
            }
        } else if (xml_is(child, "instrument-change") ||
                   (xml_is(child, "midi-instrument") && xml_child(child, "midi-program"))) {
            changed = read_instrument(in, child);
        }
    }
    if (changed) {
        reader_change_instrument(in, changed, place.onset);
    }
}

void read_lone_sound(reader *in, const xml_element *element)
{
    read_sound(in, element, (score_mark){.onset = in->cursor.exact, .staff = -1}, false);
}
